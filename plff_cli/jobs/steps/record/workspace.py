"""Where a user keeps the record, what submitted:YEAR and approved:YEAR stand for, and what a job says of it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from plff_cli import resources
from plff_cli.jobs.steps.settings import settings_file
from plff_cli.jobs.steps.settings.given import choose_year, config_path, parsed
from plff_cli.jobs.steps.settings.settings_file import Config, Layer
from plff_cli.model import values
from plff_cli.model.findings import Finding, MachineError, UsageError, finding
from plff_cli.model.results.compute import Run
from plff_cli.model.settings.options import StrPath
from plff_cli.model.text import day, listed, long_day, printable, quoted, year_label
from plff_cli.runs import ledger, record

_KINDS: dict[str, record.Kind] = {"submitted": "submission", "approved": "approval"}


@dataclass(frozen=True)
class Workspace:
    """The user's settings file, if there is one, and the out folder that a flag names in its place."""

    config: Config | None
    given_out: Path | None

    def settings(self, year: int | None) -> Layer:
        return self.config.shared | self.config.years.get(year or 0, {}) if self.config else {}

    def out(self, year: int | None) -> Path:
        default = self.config.path.parent / "out" if self.config else Path("out")
        return self.given_out or Path(self.settings(year).get("out", default))

    @property
    def usual(self) -> "Workspace":
        """As it is without the flag, which may only say where to write, as a nightly job's does."""
        return Workspace(self.config, None)

    @property
    def years(self) -> list[int]:
        return sorted(self.config.years) if self.config else []

    @property
    def outs(self) -> list[Path]:
        """A year may have an out folder of its own."""
        return list(dict.fromkeys(self.out(year) for year in [None, *self.years]))

    def record_for(self, run: Path, year: int) -> Path:
        """The out folder that takes a run's submission or approval: the year's own, wherever the draft was made."""
        usual, home = self.out(year), record.home(run)
        if self.given_out or usual.resolve() == home.resolve():
            return self.given_out or home
        in_use = [out for out in (usual, home) if any(one.kind != "draft" for one in record.entries(out, year))]
        return in_use[0] if in_use else usual if self.config or record.entries(usual, year) else home

    def ledger(self, out: Path) -> Path:
        """It lies beside the settings file of `out`, or where that would be. Any other out folder holds its own."""
        if self.config and out.resolve() in [one.resolve() for one in self.usual.outs]:
            return self.config.path.with_name(ledger.NAME)
        is_beside = out.name == "out" or (out.parent / settings_file.NAME).exists()
        return (out.parent if is_beside else out) / ledger.NAME


def open_workspace(config: StrPath | None, out: StrPath | None) -> Workspace:
    path = config_path(config)
    read = settings_file.read_config(path) if config is not None or os.path.lexists(path) else None
    return Workspace(read, None if out is None else parsed("--out", values.path, out))


@contextmanager
def entering(path: Path, findings: list[Finding]) -> Iterator[None]:
    """Around a write to the ledger. The folders are the record, so a ledger that cannot be written stops nothing."""
    try:
        yield
    except (MachineError, OSError):
        text = f"The ledger {printable(path)} could not be written, so a deletion from the record may go unnoticed."
        findings.append(finding("ledger-behind", text, "Check its permissions and the disk, and run plff status."))


def _named(run: object) -> tuple[record.Kind, int] | None:
    """None if `run` is no name such as approved:2025."""
    if not (isinstance(run, str) and run.startswith(tuple(f"{word}:" for word in _KINDS))):
        return None
    word, _, year = run.partition(":")
    try:
        return _KINDS[word], choose_year(year)
    except UsageError:
        raise UsageError(f"{quoted(run)} names no year. Give a Capacity Year, as in {word}:2025.") from None


def bundled_year(run: object) -> int | None:
    """The year, if `run` names one of the approved tables that come with plff."""
    kind, year = _named(run) or (None, None)
    return year if kind == "approval" and (resources.APPROVED / f"{year}.csv").exists() else None


def locate(
    run: StrPath, config: StrPath | None = None, out: StrPath | None = None, window: tuple[date, date] | None = None
) -> Path:
    """The path that `run` stands for. The settings file is read only if it is a name.

    Where a year has several windows, one that shares a day with `window` is preferred.
    """
    if not (named := _named(run)):
        return parsed("RUN", values.path, run)
    name, (kind, year) = printable(run), named
    workspace = open_workspace(config, out)
    places = dict.fromkeys([workspace.out(year), workspace.usual.out(year)])
    found = next(filter(None, (record.entries(place, year, kind) for place in places)), [])
    if bundled_year(run):
        own = f", {listed((printable(one.folder) for one in found), 'or')}" if found else ""
        raise UsageError(f"{name} is the table that comes with plff, and not a run. Give your own run's folder{own}.")
    if not found:
        where = listed(map(printable, places), "or")
        cure = "plff status lists what there is. If your runs are elsewhere, pass --config or give the run's folder."
        raise UsageError(f"There is no {kind} for {year_label(year)} in {where}. {cure}")
    if kind == "submission":
        path = workspace.ledger(found[-1].folder.parent)
        if (last := ledger.last_submission(path, year)) > found[-1].number:
            text = f"{name} is submission {last} by {printable(path)}, but its folder is not beside the others."
            raise UsageError(f"{text} Give the folder that you mean. plff status says what is missing.")
    if window:
        found = [one for one in found if one.overlaps(record.Window(*window))] or found
    if kind == "approval" and len(found) > 1:
        folders = listed((printable(one.folder) for one in found), "or")
        raise UsageError(f"{name} could be any of {len(found)} windows of the year. Give {folders}.")
    return found[-1].folder


def described(entry: record.Entry) -> str:
    what = {"draft": "the draft", "submission": f"submission {entry.number}", "approval": "the approval"}[entry.kind]
    return f"{what} of {long_day(on)}" if (on := entry.day) else what


def already_on_record(out: Path, year: int, consequence: str, cure: str = "") -> list[Finding]:
    held = [*record.entries(out, year, "submission")[-1:], *record.entries(out, year, "approval")]
    if not held:
        return []
    text = f"{year_label(year)} already has {listed(map(described, held))}. {consequence}"
    return [finding("on-record", text, cure)]


def if_superseded(draft: Path) -> list[Finding]:
    text = f"{printable(draft)} is a superseded draft: a later run has taken its place."
    return [finding("superseded-run", text, "Check that it is the one you mean.")] * record.is_superseded(draft)


def notes_on_draft(run: Run) -> list[Finding]:
    """They are about the out folder and not the run, so they are not stored with it."""
    settings = run.settings
    if settings.example:
        return []
    consequence = "This run is only a draft, and changes nothing that was submitted or approved."
    cure = "plff status says whether its values differ."
    notes = already_on_record(settings.paper.out, settings.year, consequence, cure)
    if run.folder.name != record.year_name(settings.year):
        window = f"{day(settings.from_)} to {day(settings.to)}"
        text = f"The year has a draft for other days, so this one, for {window}, is in {printable(run.folder)}."
        notes.append(finding("other-window", text))
    return notes
