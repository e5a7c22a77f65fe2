"""What the PLFF jobs return. The manual lists the columns of each frame."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from plff_cli.model.findings import Finding
from plff_cli.model.record import Comparison, Facts, HowRead
from plff_cli.model.settings import Settings


@dataclass(frozen=True, kw_only=True)
class Result:
    findings: tuple[Finding, ...]


@dataclass(frozen=True, kw_only=True)
class Published:
    """Where a run went."""

    folder: Path
    files: tuple[Path, ...]
    unchanged: bool  # the folder already held this very run, and was left as it was
    superseded: Path | None  # where an earlier run was moved


@dataclass(frozen=True, kw_only=True)
class Calculation(Result):
    """One year's weekly values, with all that they were worked from."""

    settings: Settings
    weeks: pl.DataFrame
    periods: pl.DataFrame  # those that have an FSQC
    register: pl.DataFrame | None
    facts: Facts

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


@dataclass(frozen=True, kw_only=True)
class Check(Result):
    settings: Settings
    files: tuple[HowRead, ...]

    @property
    def ok(self) -> bool:
        return all(finding.severity != "error" for finding in self.findings)


@dataclass(frozen=True, kw_only=True)
class Setup(Result):
    year: int
    config: Path
    written: tuple[Path, ...]
    kept: tuple[Path, ...]


@dataclass(frozen=True, kw_only=True)
class Explanation(Result):
    settings: Settings
    week: dict[str, Any]  # a row of `Calculation.weeks`
    periods: pl.DataFrame  # the peak, then the runner-up
    left_out: pl.DataFrame | None  # register entries that do not count at the peak


@dataclass(frozen=True, kw_only=True)
class Difference(Result):
    a: str
    b: str
    comparison: Comparison
    changed: pl.DataFrame
    entries: pl.DataFrame | None  # register entries that changed, if both sides have a register
    example: bool  # whether either side is example data


@dataclass(frozen=True, kw_only=True)
class Verification(Result):
    path: Path
    recalculated: bool
    checked: tuple[str, ...]
    not_checked: tuple[str, ...]
    example: bool
    calculation: Calculation | None  # the PLFF values as they were worked again

    @property
    def ok(self) -> bool:
        return all(finding.severity != "error" for finding in self.findings)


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


@dataclass(frozen=True, kw_only=True)
class Backtest(Result):
    against: str
    outturn: Calculation
    weeks: pl.DataFrame
    mean_absolute_error: float
    bias: float
    example: bool  # whether the table is example data


@dataclass(frozen=True, kw_only=True)
class WeeklyValues:
    """One side of a comparison: a table of values, and the calculation behind it if that is at hand."""

    label: str
    weeks: pl.DataFrame  # week, start, end, plff; a CSV may leave the dates null
    calculation: Calculation | None = None
    findings: tuple[Finding, ...] = ()

    @property
    def first_day(self) -> dt.date | None:
        return min(self.weeks["start"].drop_nulls(), default=None)
