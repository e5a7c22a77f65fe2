"""What `scenarios` returns."""

from dataclasses import dataclass

import polars as pl

from plff_cli.model.results import Result
from plff_cli.model.results.compute import Calculation


@dataclass(frozen=True, kw_only=True)
class Scenario:
    name: str
    capacity_change_mw: float
    demand_change: float
    weeks: pl.DataFrame


@dataclass(frozen=True, kw_only=True)
class Scenarios(Result):
    base: Calculation
    scenarios: tuple[Scenario, ...]
