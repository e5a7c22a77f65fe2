"""What a run stores about itself, in its manifest and in its PDF.

Users keep these files, so a field is never renamed or removed, and a new one needs a default. `runs/schema.py`
migrates earlier formats."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

from plff_cli.model.comparison import Comparison
from plff_cli.model.findings import Finding
from plff_cli.model.history import History


@dataclass(frozen=True)
class StoredInput:
    role: str  # the setting that named it
    name: str
    size: int
    sha256: str
    encoding: str | None = None  # in which a text file was read. None for any other, and before format 3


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
