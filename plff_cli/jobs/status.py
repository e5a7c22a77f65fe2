"""`plff status`: where each year stands, and what has happened to its record."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.record import attention
from plff_cli.jobs.steps.record.workspace import Workspace, entering, open_workspace
from plff_cli.jobs.steps.settings.clock import today
from plff_cli.jobs.steps.settings.given import parse_flags, parsed
from plff_cli.jobs.verify import verify
from plff_cli.model import values
from plff_cli.model.errors import UsageError
from plff_cli.model.findings import Finding, at_lines, finding
from plff_cli.model.results.status import KeptRun, State, Status, YearStatus
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.options import STATUS
from plff_cli.model.text import printable
from plff_cli.outputs.views.status import view
from plff_cli.rules.years import deadline, due_year
from plff_cli.runs import ledger, record
from plff_cli.runs.record import Entry
from plff_cli.runs.submission import day_of

_ORDER = ("draft", "submission", "approval")


def status(
    *,
    drafts: StrPath | None = None,
    config: StrPath | None = None,
    output: StrPath | None = None,
    **options: object,
) -> Status:
    """Every year that has a run or is in the settings file, and the year that is due next.

    What needs attention is returned as warnings. The folders are only read, and the ledger gains those that it lacks.
    """
    workspace, now = open_workspace(config, parse_flags(options, STATUS).get("out")), today()
    kept = [one for out in workspace.outs for one in record.named_entries(out)]
    if drafts is not None:
        if not (folder := parsed("--drafts", values.path, drafts)).is_dir():
            raise UsageError(f"--drafts {printable(folder)} is not a folder. Give the --out of the runs to compare.")
        kept += record.entries(folder, kind="draft")
    kept = list({one.folder.resolve(): one for one in kept}.values())

    path = workspace.ledger(workspace.out(None))
    public = _catch_up(path, workspace, kept)
    by_file, unreadable = ledger.read(path)
    lines, findings = list(by_file.values()), []
    if unreadable:
        text, cure = "the ledger's line cannot be read.", "Restore the line from a backup, or delete it."
        findings.append(at_lines("record-damaged", printable(path), unreadable, text, cure))
    if (workspace.given_out or not workspace.config) and not workspace.out(None).is_dir():
        text = f"There is no folder {printable(workspace.out(None))}, so no run was found."
        findings.append(finding("no-record", text, "Change folder, or check --config and --out."))
    folders = [*(one.folder for one in kept), *(one.folder for one in lines), *public]
    years = []
    for year in sorted({due_year(now), *workspace.years, *filter(None, map(record.year_of, folders))}):
        own_lines = [one for one in lines if record.year_of(one.folder) == year]
        faults = [one for folder, found in public.items() if record.year_of(folder) == year for one in found]
        state, needs = _year(year, [one for one in kept if one.year == year], own_lines, workspace.outs, faults, now)
        years.append(state)
        findings += needs
    result = Status(today=now, years=tuple(years), findings=tuple(findings))
    return export(result, view, output, [], config=config)


def _catch_up(path: Path, workspace: Workspace, entries: list[Entry]) -> dict[Path, list[Finding]]:
    """Enter what the ledger lacks, if this user may. Returns the faults of the public folders that it lacked."""
    with entering(path, []):
        ledger.catch_up(path, workspace.outs)
    published = {(line.folder, line.run) for line in ledger.read(path)[0].values() if line.event == "published"}
    approvals = [one for one in entries if one.kind == "approval" and not one.is_misnamed]
    faults = {}
    for folder in (one for out in workspace.outs for one in record.public_folders(out)):
        approval = next((one for one in approvals if record.public_name(one.folder.name) == folder.name), None)
        if approval is None or (ledger.absolute(folder), approval.run_id) not in published:
            faults[folder] = attention.against_approval(folder, approval, verify)
            if approval and approval.run_id and not faults[folder]:
                with entering(path, []):
                    ledger.enter_public(path, None, approval.run_id, sorted(folder.glob(f"{folder.name}*")))
    return faults


def _year(
    year: int, named: list[Entry], lines: list[ledger.Line], outs: Sequence[Path], public: list[Finding], now: date
) -> tuple[YearStatus, list[Finding]]:
    named = sorted(named, key=lambda one: _ORDER.index(one.kind))
    faults = {one.folder: attention.damage(one) for one in named}
    damaged, entries = [folder for folder in faults if faults[folder]], [one for one in named if not one.is_misnamed]
    submissions, approvals = ([one for one in entries if one.kind == kind] for kind in _ORDER[1:])
    needs = [
        *([] if submissions or approvals else attention.deadline_near(year, now)),
        *attention.changed_drafts(entries, damaged),
        *(found for each in faults.values() for found in each),
        *attention.against_ledger(lines, outs, damaged),
        *attention.missing_submissions(year, submissions, lines),
        *attention.unfounded_approvals(approvals, submissions),
        *public,
    ]
    state = YearStatus(
        year=year,
        due=deadline(year),
        state=_state(entries, submissions, approvals),
        submissions=len(submissions),
        approved_on=max(filter(None, map(day_of, approvals)), default=None),
        attention=tuple(one.text for one in needs),
        runs=tuple(_kept(one, submissions, is_intact=one.folder not in damaged) for one in named),
    )
    return state, needs


def _state(entries: list[Entry], submissions: list[Entry], approvals: list[Entry]) -> State:
    """A year with two windows is approved only when no submitted window still waits."""
    if any(not any(approval.overlaps(one.window) for approval in approvals) for one in submissions):
        return "submitted"
    return "approved" if approvals else "draft" if entries else "none"


def _kept(entry: Entry, submissions: list[Entry], *, is_intact: bool) -> KeptRun:
    window = entry.window
    approved = [one.number for one in submissions if one.run_id and one.run_id == entry.proposed_run]
    return KeptRun(
        kind=entry.kind,
        submission=entry.number or max(approved, default=None),
        on=day_of(entry),
        start=window.first if window else None,
        end=window.last if window else None,
        run_id=entry.run_id,
        intact=is_intact,
        folder=entry.folder,
    )
