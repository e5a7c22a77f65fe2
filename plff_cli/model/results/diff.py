"""What `diff` returns."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from plff_cli.model.comparison import CapacityChange, Comparison
from plff_cli.model.findings import Finding
from plff_cli.model.record import Manifest
from plff_cli.model.results import Result
from plff_cli.model.results.compute import Calculation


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
