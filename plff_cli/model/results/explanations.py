"""What `register`, `explain` and `diff` return."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from plff_cli.model.findings import Finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.record import Bridge, CapacityChange, Comparison, Manifest
from plff_cli.model.results import Result
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.plff import RegisterSettings, Settings


@dataclass(frozen=True, kw_only=True)
class Register(Result):
    settings: RegisterSettings
    run: str | None = None  # the name, date and id of the finished run that was read
    tables: tuple[HowRead, ...]  # how each was read
    bridge: Bridge
    least_mw: float  # C on the day on which it is smallest. It differs from `capacity_mw` only under per-period
    entries: pl.DataFrame  # every row of the register, with its verdict, `counted_mw` and `group`
    left_out: pl.DataFrame  # the year's own entries that do not count in full
    by: str  # the column that `totals` is grouped by
    totals: pl.DataFrame  # group, entries, awarded_mw and counted_mw, for the year's own entries

    @property
    def capacity_mw(self) -> float:
        return self.bridge.total_mw


@dataclass(frozen=True, kw_only=True)
class Explanation(Result):
    settings: Settings
    run: str | None = None  # the name, date and id of the finished run that was read
    week: dict[str, Any]  # a row of `Calculation.weeks`
    periods: pl.DataFrame  # the peak, then the runner-up
    left_out: pl.DataFrame | None  # register entries that do not count at the peak, other years' among them
    left_out_of_year: pl.DataFrame | None = None  # the year's own, with those that are terminated in part
    real_day: tuple[int, dt.date] | None = None  # the base year and the day behind the peak, if built from history

    @property
    def other_years(self) -> int:
        """How many of the register's entries are not for this year."""
        return 0 if self.left_out is None else self.left_out.filter(verdict="outside-year").height


@dataclass(frozen=True, kw_only=True)
class Difference(Result):
    a: str
    b: str
    week: int | None = None  # if only that one was compared
    comparison: Comparison
    tables: tuple[pl.DataFrame, pl.DataFrame]  # all the weeks of A, and of B
    changed: pl.DataFrame
    entries: pl.DataFrame | None  # register entries that changed, if both sides have a register
    capacity: CapacityChange | None = None
    example: bool  # whether either side is example data

    @property
    def exit_code(self) -> int:
        return int(self.changed.height > 0)


@dataclass(frozen=True, kw_only=True)
class WeeklyValues:
    """One side of a comparison: a table of values, and the calculation behind it if that is at hand."""

    label: str
    weeks: pl.DataFrame  # week, start, end, plff; a CSV may leave the dates null
    calculation: Calculation | None = None
    findings: tuple[Finding, ...] = ()
    path: Path | None = None  # None for a bundled table
    run: Manifest | None = None  # of the calculation

    @property
    def first_day(self) -> dt.date | None:
        return min(self.weeks["start"].drop_nulls(), default=None)
