"""The names submitted:YEAR and approved:YEAR, and the out folders in which they are looked up."""

from datetime import date
from pathlib import Path

from plff_cli import resources
from plff_cli.jobs.steps.record.workspace import open_workspace
from plff_cli.jobs.steps.settings.given import choose_year, parsed
from plff_cli.model import values
from plff_cli.model.errors import UsageError
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.text import listed, printable, quoted, year_label
from plff_cli.runs import ledger, record

_KINDS: dict[str, record.Kind] = {"submitted": "submission", "approved": "approval"}


def is_name(run: object) -> bool:
    return isinstance(run, str) and run.startswith(tuple(f"{word}:" for word in _KINDS))


def bundled_year(run: object) -> int | None:
    """The year, if `run` names one of the approved tables that come with plff."""
    if not is_name(run):
        return None
    kind, year = _parts(str(run))
    return year if kind == "approval" and (resources.APPROVED / f"{year}.csv").exists() else None


def locate(
    run: StrPath, config: StrPath | None = None, out: StrPath | None = None, window: tuple[date, date] | None = None
) -> Path:
    """The path that `run` stands for. The settings file is read only if it is a name.

    Where a year has several windows, one that shares a day with `window` is preferred.
    """
    if not is_name(run):
        return parsed("RUN", values.path, run)
    name, (kind, year) = printable(run), _parts(str(run))
    workspace = open_workspace(config, out)
    places = dict.fromkeys([workspace.out(year), workspace.usual.out(year)])
    found = next(filter(None, (record.entries(place, year, kind) for place in places)), [])
    if bundled_year(run):
        own = f", {listed((printable(one.folder) for one in found), 'or')}" if found else ""
        raise UsageError(f"{name} is the table that comes with plff, and not a run. Give your own run's folder{own}.")
    if not found:
        where = listed(map(printable, places), "or")
        raise UsageError(f"There is no {kind} for {year_label(year)} in {where}. {_cure(kind)}")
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


def _parts(name: str) -> tuple[record.Kind, int]:
    word, _, year = name.partition(":")
    try:
        return _KINDS[word], choose_year(year)
    except UsageError:
        raise UsageError(f"{quoted(name)} names no year. Give a Capacity Year, as in {word}:2025.") from None


def _cure(kind: record.Kind) -> str:
    elsewhere = "If your runs are elsewhere, pass --config or give the run's folder."
    if kind == "submission":
        return f"plff submit makes one. {elsewhere}"
    bundled = sorted(f"approved:{path.stem}" for path in resources.APPROVED.glob("*.csv"))
    return f"plff approve makes one, and only {listed(bundled)} are bundled. {elsewhere}"
