"""What `compute` returns."""

import datetime as dt
from dataclasses import dataclass

import polars as pl

from plff_cli.model.method import Method
from plff_cli.model.record import Facts
from plff_cli.model.results import Published, Result
from plff_cli.model.settings.plff import Settings


@dataclass(frozen=True, kw_only=True)
class Calculation(Result):
    """One year's weekly values, with all that they were worked from."""

    settings: Settings
    weeks: pl.DataFrame
    periods: pl.DataFrame  # those that have an FSQC
    register: pl.DataFrame | None
    facts: Facts

    @property
    def method(self) -> Method:
        return self.settings.method

    def real_day(self, day: dt.date) -> tuple[int, dt.date] | None:
        """The base year and the real day behind a `day` of `periods`. None if the load was not built from history."""
        if self.facts.history is None:
            return None
        base, source = self.facts.history.origin(day)
        return base.year, source

    @property
    def capacity_mw(self) -> float | None:
        """C, or None if it varies."""
        least, most = self.capacity_range
        return least if least == most else None

    @property
    def capacity_range(self) -> tuple[float, float]:
        totals = self.periods["capacity_mw"].unique().sort()
        return totals[0], totals[-1]


@dataclass(frozen=True, kw_only=True)
class Run(Calculation, Published):
    """A calculation and its run folder."""
