"""What a run stores about itself, in its manifest and in its PDF.

Users keep these files, so a field is never renamed or removed, and a new one needs a default.
"""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

from plff_cli.model.findings import Finding


@dataclass(frozen=True)
class HowRead:
    """How one file was understood."""

    file: str
    form: str
    rows: int
    columns: tuple[str, ...]
    unit: str | None = None
    zone: str | None = None
    minutes: int | None = None
    first: dt.datetime | None = None
    last: dt.datetime | None = None


@dataclass(frozen=True)
class StoredInput:
    role: str  # the setting that named it
    name: str
    size: int
    sha256: str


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


@dataclass(frozen=True)
class Cause:
    name: str  # calendar, load, capacity, requirement or reserve
    effect: float  # on the week's unrounded value, with the causes before it already applied


@dataclass(frozen=True)
class WeekChange:
    week: int
    a: float | None
    b: float | None
    causes: tuple[Cause, ...] = ()


@dataclass(frozen=True)
class ParameterChange:
    name: str
    a: str
    b: str


@dataclass(frozen=True)
class Comparison:
    """How values B differ from the values A of `other`, in totals only."""

    other: str
    weeks: int
    changed: tuple[WeekChange, ...]
    parameters: tuple[ParameterChange, ...] = ()
    entries_changed: int | None = None


@dataclass(frozen=True)
class Approval:
    on: dt.date
    reference: str | None
    proposed_on: dt.date
    proposed_run: str


@dataclass(frozen=True)
class Facts:
    """What the PLFF paper says beyond the settings and the periods."""

    periods: int
    load_kind: str  # forecast, outturn or supplier-units
    gaps: tuple[tuple[dt.datetime, dt.datetime], ...] = ()
    bridge: Bridge | None = None
    comparison: Comparison | None = None
    approval: Approval | None = None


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
