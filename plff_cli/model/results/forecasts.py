"""What `forecast`, `scenarios` and `backtest` return."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import polars as pl

from plff_cli.model.record import History
from plff_cli.model.results import Result
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.plff import LoadSettings


@dataclass(frozen=True, kw_only=True)
class Forecast(Result):
    """A year's half-hourly load, built from history."""

    settings: LoadSettings
    periods: pl.DataFrame  # `time` (UTC), `week`, `load_mw` and `base_year`
    weeks: pl.DataFrame  # `week`, `start`, `end`, `peak_mw`, `peak_time`, `low_mw`, `high_mw`, `base_year`, `real_day`
    history: History
    saved: tuple[Path, ...] = ()  # the files of the example's history, if they were asked for


@dataclass(frozen=True, kw_only=True)
class Backcast(Result):
    """The error in weekly peaks when each year of the history is built from the others."""

    settings: LoadSettings
    weeks: pl.DataFrame  # `year`, `week`, `start`, `actual_mw`, `built_mw`, `single_year_error_mw`, `low_mw`, `high_mw`
    years: pl.DataFrame  # `year`, and the four figures below for that year
    mean_absolute_error_mw: float
    bias_mw: float
    single_year_error_mw: float
    within_range: float  # the share of real weekly peaks that lay within the range of the other years
    saved: tuple[Path, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Scenario:
    name: str
    capacity_mw: float | None  # C, or None if it varies
    capacity_change_mw: float
    capacity_months: tuple[int, ...] = ()  # in which C changes; empty for the whole year
    demand_change: float
    demand_months: tuple[int, ...] = ()  # in which the demand changes; empty for the whole year
    without: tuple[str, ...] = ()  # units that are left out
    delays: dict[str, date] = field(default_factory=dict)  # the day that each of these units commissions
    weeks: pl.DataFrame  # with each week's `change` from the base


@dataclass(frozen=True, kw_only=True)
class Scenarios(Result):
    base: Calculation
    run: str | None = None  # the name, date and id of the finished run that is the base
    scenarios: tuple[Scenario, ...]


@dataclass(frozen=True, kw_only=True)
class Backtest(Result):
    against: str
    outturn: Calculation
    weeks: pl.DataFrame
    mean_absolute_error: float
    bias: float
    example: bool  # whether the table is example data
