"""What `scenarios` returns."""

from dataclasses import dataclass, field
from datetime import date

import polars as pl

from plff_cli.model.results import Result
from plff_cli.model.results.compute import Calculation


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
