"""What a run stores about itself, in its manifest and in its PDF.

Users keep these files, so a field is never renamed or removed, and a new one needs a default. `runs/schema.py`
migrates earlier formats."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

from plff_cli.model import text
from plff_cli.model.comparison import Comparison
from plff_cli.model.findings import Finding
from plff_cli.model.history import History
from plff_cli.model.method import Basis, is_daily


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
