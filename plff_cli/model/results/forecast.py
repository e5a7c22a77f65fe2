"""What `forecast` returns."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from plff_cli.model.history import History
from plff_cli.model.results import Result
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
