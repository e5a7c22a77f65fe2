"""The record: the drafts, submissions and approvals in an out folder. They are found by the folders' names.

    plff-2028-29                 the draft
    plff-2028-29-submission-1    a submission, which nothing replaces
    plff-2028-29-approved        the approval
    plff-2028-29-public          what may be published of it

A second window of the year, which shares no day with the first, has -from-2029-01-01 after the year. Submissions are
numbered through the year, whatever their window. Each is a copy of a run's folder, whose manifest also lists the
files that were sent, the annex and the receipt, so that it verifies as any run does.
"""

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal, NamedTuple

from plff_cli.model.findings import InputRefused
from plff_cli.model.record import Manifest
from plff_cli.model.settings.plff import Settings
from plff_cli.model.text import year_label
from plff_cli.runs.stored import StoredRun, open_folder

Kind = Literal["draft", "submission", "approval"]

SUPERSEDED = "superseded"
APPROVED = "-approved"
_PUBLIC = "-public"
SEND = "send"
CONFIDENTIAL = "confidential"
_NAME = re.compile(
    r"plff-(?P<year>\d{4})-\d\d(?:-submission-(?P<number>[1-9]\d*)|(?:-from-\d{4}-\d\d-\d\d)?(?P<approved>-approved)?)"
)
RECEIPT = "submission.json"


class Window(NamedTuple):
    first: date
    last: date

    def overlaps(self, other: "Window") -> bool:
        return self.first <= other.last and other.first <= self.last


@dataclass(frozen=True)
class Entry:
    folder: Path
    year: int
    kind: Kind
    number: int  # of a submission; otherwise 0
    run: StoredRun | None  # None if its manifest cannot be read

    @property
    def window(self) -> Window | None:
        return window_of(self.run.manifest) if self.run else None

    @property
    def run_id(self) -> str | None:
        return self.run.manifest.run_id if self.run else None

    @property
    def proposed_run(self) -> str | None:
        """Of an approval, the id of the run that it approves."""
        facts = self.run.manifest.facts if self.run else None
        return facts.approval.proposed_run if facts and facts.approval else None

    @property
    def is_misnamed(self) -> bool:
        """Whether it holds a run of another year or kind than its name says, as a folder copied by hand may."""
        if self.run is None or not self.run.is_sealed:
            return False
        is_approval = self.proposed_run is not None
        return self.run.manifest.settings.get("year") != self.year or is_approval != (self.kind == "approval")

    @property
    def is_as_numbered(self) -> bool:
        """False only of a submission whose folder has another number than it was given."""
        receipt = receipt_of(self.run) if self.kind == "submission" else None
        return self.number == (receipt.submission if receipt else 0)

    @property
    def day(self) -> date | None:
        """When it was submitted or approved; for a draft, the date on its paper."""
        if self.run is None or self.kind == "submission":
            return receipt.submitted_on if (receipt := receipt_of(self.run)) else None
        facts = self.run.manifest.facts
        return facts.approval.on if facts and facts.approval else self.run.manifest.date

    def overlaps(self, window: Window | None) -> bool:
        """A window that is not known may overlap any other."""
        return self.window is None or window is None or self.window.overlaps(window)


def window_of(manifest: Manifest) -> Window | None:
    try:
        return Window(date.fromisoformat(manifest.settings["from"]), date.fromisoformat(manifest.settings["to"]))
    except (KeyError, TypeError, ValueError):
        return None


def entries(out: Path, year: int | None = None, kind: Kind | None = None) -> list[Entry]:
    """Submissions come in the order of their numbers. Examples and misnamed folders are no part of the record."""
    return [one for one in named_entries(out, year, kind) if not one.is_misnamed]


def named_entries(out: Path, year: int | None = None, kind: Kind | None = None) -> list[Entry]:
    """All that has the name of a draft, a submission or an approval."""
    found = []
    for folder in out.iterdir() if out.is_dir() else ():
        if (name := _NAME.fullmatch(folder.name)) and year in (None, int(name["year"])) and kind in (None, _kind(name)):
            found.append(Entry(folder, int(name["year"]), _kind(name), int(name["number"] or 0), readable(folder)))
    return sorted(found, key=lambda entry: (entry.year, entry.number, entry.folder.name))


def _kind(name: re.Match[str]) -> Kind:
    return "submission" if name["number"] else "approval" if name["approved"] else "draft"


def year_of(folder: Path) -> int | None:
    """The year in the name of a folder of the record, or of its public files."""
    name = _NAME.fullmatch(folder.name.removesuffix(_PUBLIC))
    return int(name["year"]) if name else None


def number_of(folder: Path) -> int:
    """The number in a submission's name, or 0."""
    name = _NAME.fullmatch(folder.name)
    return int(name["number"] or 0) if name else 0


def public_folders(out: Path) -> list[Path]:
    return sorted(filter(year_of, out.glob(f"plff-*{_PUBLIC}")))


def readable(folder: Path) -> StoredRun | None:
    with suppress(InputRefused):
        return open_folder(folder)
    return None


def home(folder: Path) -> Path:
    """The out folder that a run lies in."""
    beside = folder.parent if folder.name not in ("", "..") else folder.resolve().parent
    return beside.parent if beside.name == SUPERSEDED else beside


def year_name(year: int) -> str:
    return f"plff-{year_label(year, '-')}"


def public_name(approval_name: str) -> str:
    return approval_name.removesuffix(APPROVED) + _PUBLIC


def is_written_by_plff(folder: Path) -> bool:
    """By its manifest. Public files have none, and a damaged run may have lost it, so these go by their other files."""
    if folder.name.startswith("plff-") and folder.name.endswith(_PUBLIC):
        return any(folder.glob("plff-*-public[.-]*"))
    has_files = all(os.path.lexists(folder / name) for name in ("periods.csv", "inputs"))
    return (has_files and folder.name.startswith(("plff-", "fpf-"))) or readable(folder) is not None


def is_superseded(folder: Path) -> bool:
    return folder.resolve().parent.name == SUPERSEDED


def name_for(settings: Settings, *, is_approval: bool) -> str:
    """For a run that is about to be written: the year's plain name, unless a window that shares no day has it."""
    out, year, ending = settings.paper.out, year_name(settings.year), APPROVED if is_approval else ""
    if settings.example:
        return f"{year}-example{ending}"
    plain, dated, window = year + ending, f"{year}-from-{settings.from_}{ending}", Window(settings.from_, settings.to)
    if not os.path.lexists(out / plain):
        return dated if os.path.lexists(out / dated) else plain
    holder = readable(out / plain)
    held = window_of(holder.manifest) if holder else None
    return dated if held and not held.overlaps(window) else plain


def displaced(out: Path, name: str, window: Window | None) -> list[Path]:
    """What a new run takes the place of: the folder of its name, and any other of its kind that shares a day with it.

    An approval takes its public files with it, so that they never outlive it.
    """
    folders = [out / name]
    if (parts := _NAME.fullmatch(name)) and window:
        rivals = entries(out, int(parts["year"]), _kind(parts))
        folders += [one.folder for one in rivals if one.window and one.overlaps(window) and one.folder.name != name]
    folders = [folder for folder in folders if os.path.lexists(folder)]
    public = [out / public_name(folder.name) for folder in folders if folder.name.endswith(APPROVED)]
    return folders + [folder for folder in public if os.path.lexists(folder)]


@dataclass(frozen=True)
class Receipt:
    """Users keep these, so a field is never renamed or removed, and a new one needs a default."""

    submission: int
    submitted_on: date
    accepted: tuple[str, ...]  # the codes of the doubts and warnings that it was sent with
    checked_by: str | None = None


def receipt_of(run: StoredRun | None) -> Receipt | None:
    import msgspec

    try:
        return msgspec.json.decode(run.read(RECEIPT) or b"", type=Receipt) if run else None
    except (msgspec.DecodeError, RecursionError, UnicodeError):
        return None
