"""What a run stores about itself, in its manifest and in its PDF, with its comparison and how its load was built.

Users keep these files, so a field is never renamed or removed, and a new one needs a default. `runs/schema.py`
migrates earlier formats.
"""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any, Literal

from plff_cli.model import text
from plff_cli.model.findings import Finding
from plff_cli.model.method import Basis, is_daily

Fault = Literal["gap", "spike", "dip", "level", "zero", "stuck", "straight"]
Exclusion = Literal["too-late", "too-few-days", "no-match", "not-chosen"]

FAULTS: dict[Fault, str] = {
    "gap": "a gap",
    "spike": "a spike",
    "dip": "a dip",
    "level": "out of scale",
    "zero": "no load",
    "stuck": "a stuck reading",
    "straight": "a straight line",
}


@dataclass(frozen=True)
class Cause:
    name: str  # calendar, load, capacity, requirement or reserve
    effect: float  # on the week's unrounded value


@dataclass(frozen=True)
class WeekChange:
    week: int
    a: float | None
    b: float | None
    causes: tuple[Cause, ...] = ()
    capped: bool = False  # whether the cap of 1 hid part of the change

    @property
    def change(self) -> float | None:
        return None if self.a is None or self.b is None else round(self.b - self.a, 9)


@dataclass(frozen=True)
class ParameterChange:
    name: str
    a: str
    b: str


@dataclass(frozen=True)
class CapacityChange:
    """Why C moved. It names units, so no public paper has it."""

    steps: tuple[tuple[str, float, float], ...]  # each step of the bridge, in A and in B. The last is C
    movers: tuple[tuple[str, float], ...]  # each unit that counts for more or less, with the largest change first


@dataclass(frozen=True)
class Comparison:
    """How values B differ from the values A of `other`, in totals only."""

    other: str
    weeks: int
    changed: tuple[WeekChange, ...]
    parameters: tuple[ParameterChange, ...] = ()
    entries_changed: int | None = None
    without_cap: tuple[WeekChange, ...] = ()  # the weeks whose change the cap hid, with their values if it had not
    cited: str = "an earlier table of values"  # `other` as a paper names it, with no file, folder or run

    @property
    def largest(self) -> WeekChange | None:
        """The earliest of the weeks that moved most. One that is on one side only has not moved."""
        return max((one for one in self.changed if one.change), key=lambda one: abs(one.change or 0), default=None)

    @property
    def main_cause(self) -> str | None:
        """The cause whose effects are largest over all weeks, whatever their signs."""
        sizes: dict[str, float] = {}
        for cause in (cause for week in self.changed for cause in week.causes):
            sizes[cause.name] = sizes.get(cause.name, 0) + abs(cause.effect)
        return max(sizes, key=sizes.__getitem__, default=None)


@dataclass(frozen=True)
class DayLeftOut:
    day: dt.date
    fault: Fault


@dataclass(frozen=True)
class YearLeftOut:
    year: int
    reason: Exclusion
    usable_days: int


def why_left_out(year: YearLeftOut) -> str:
    """A clause to follow the year's name."""
    return {
        "too-late": "which is not before the year that is built",
        "too-few-days": f"which has {text.count(year.usable_days, 'usable day')}",
        "no-match": "which lacks a like day for some day of the year",
        "not-chosen": "as another year was chosen",
    }[year.reason]


@dataclass(frozen=True)
class BaseYear:
    """A past Capacity Year, laid over the year that is built and scaled as `offset_mw` + `multiplier` × load."""

    year: int
    offset_mw: float
    multiplier: float
    usable_days: int
    days_left_out: tuple[DayLeftOut, ...]
    source_days: tuple[dt.date, ...]  # the real day behind each day of the year that is built, from 1 October


@dataclass(frozen=True)
class WeekSource:
    """The base year that a week is taken from, and the least and the most that any base year would have given."""

    week: int
    start: dt.date
    end: dt.date
    base_year: int
    low_mw: float
    high_mw: float
    low_plff: float | None = None  # known once the load has met the capacity
    high_plff: float | None = None


@dataclass(frozen=True)
class History:
    base_years: tuple[BaseYear, ...]
    years_left_out: tuple[YearLeftOut, ...]
    weeks: tuple[WeekSource, ...]  # of the window
    given_peak_mw: float
    given_energy_twh: float
    percentile: float
    peak_mw: float  # of the whole year as built, which may differ a little from the figure given
    energy_twh: float

    @property
    def years(self) -> list[int]:
        return [one.year for one in self.base_years]

    def origin(self, day: dt.date) -> tuple[BaseYear, dt.date]:
        """The base year and the real day behind a day of the window. A period keeps its Irish clock time."""
        week = next(one for one in self.weeks if one.start <= day <= one.end)
        base = next(one for one in self.base_years if one.year == week.base_year)
        october = dt.date(day.year - (day.month < 10), 10, 1)
        return base, base.source_days[(day - october).days]


@dataclass(frozen=True)
class StoredInput:
    role: str  # the setting that named it
    name: str
    size: int
    sha256: str
    encoding: str | None = None  # in which a text file was read. None for any other, and before format 3


BRIDGE_STEPS = {
    "awarded_mw": "Awarded",
    "filtered_mw": "Left out by a filter on the rows",
    "terminated_mw": "Terminated",
    "late_mw": "Excluded by its commissioning date",
    "losses_mw": "Loss adjustment",
    "other_days_mw": "Not in force on the fullest day",
    "total_mw": "C",
}


@dataclass(frozen=True)
class Bridge:
    """From the capacity awarded for the year to the largest total in force. The steps are signed, and add up."""

    entries: int
    counted: int
    awarded_mw: float
    terminated_mw: float
    late_mw: float
    losses_mw: float
    other_days_mw: float
    total_mw: float
    day: dt.date
    filtered_mw: float = 0.0  # the year's rows that `--where` left out. `awarded_mw` has them
    of_year: int | None = None  # how many of `entries` are for the year. Version 1 of the method did not count them
    trades: int = 0  # how many of those are secondary trades, which only a daily basis has in `awarded_mw`

    def steps(self, basis: Basis, year: int) -> list[tuple[str, float]]:
        """The bridge as it is printed: the award, each signed step, and C."""
        net = ", net of secondary trades" if self.trades and is_daily(basis) else ""
        labels = BRIDGE_STEPS | {
            "awarded_mw": f"Awarded for {text.year_label(year)}{net}",
            "other_days_mw": f"Not counted on {text.day(self.day)}, the day of the largest total",
            "total_mw": "Largest C of the year" if is_daily(basis) else "C",
        }
        shown = (name for name in labels if getattr(self, name) or name not in ("filtered_mw", "other_days_mw"))
        return [(labels[name], getattr(self, name)) for name in shown]


@dataclass(frozen=True)
class Approval:
    on: dt.date
    reference: str | None
    proposed_on: dt.date
    proposed_run: str
    by: str | None = None  # the approving body
    proposed_version: str | None = None  # of the plff that made the proposed run, and so read the inputs
    keeps_commentary: bool = False  # whether its commentary is the proposal's


@dataclass(frozen=True)
class Facts:
    """What the PLFF paper says beyond the settings and the periods."""

    periods: int
    load_kind: str  # forecast, outturn or supplier-units
    gaps: tuple[tuple[dt.datetime, dt.datetime], ...] = ()
    bridge: Bridge | None = None
    comparison: Comparison | None = None
    approval: Approval | None = None
    is_public: bool = False  # the paper leaves out file names, warnings and any comparison with a draft
    history: History | None = None  # how the load was built, if it was


@dataclass(frozen=True, kw_only=True)
class Manifest:
    format: int
    version: str
    kind: str  # plff or fpf
    name: str  # of the folder, and of the paper without its suffix
    run_id: str  # the same for the same inputs, settings and version
    date: dt.date  # on the paper
    settings: dict[str, Any]  # with paths relative to the run folder
    inputs: tuple[StoredInput, ...]
    findings: tuple[Finding, ...]
    facts: Facts | None = None
    files: dict[str, str] = field(default_factory=dict)  # SHA-256 by path
