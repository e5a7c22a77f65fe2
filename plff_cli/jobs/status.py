"""`plff status`: where each year stands, read from the folders alone."""

from datetime import date

from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.record import attention
from plff_cli.jobs.steps.record.named_runs import open_desk
from plff_cli.jobs.steps.settings.clock import today
from plff_cli.jobs.steps.settings.given import parse_flags, parsed
from plff_cli.model import values
from plff_cli.model.errors import UsageError
from plff_cli.model.findings import Finding, finding
from plff_cli.model.results.status import KeptRun, State, Status, YearStatus
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.options import STATUS
from plff_cli.model.text import printable
from plff_cli.outputs.views.status import view
from plff_cli.rules.years import deadline, due_year
from plff_cli.runs import record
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

    What needs attention is returned as warnings. The record is only read.
    """
    desk, now = open_desk(config, parse_flags(options, STATUS).get("out")), today()
    kept = [one for out in desk.outs for one in record.entries(out)]
    if drafts is not None:
        if not (folder := parsed("--drafts", values.path, drafts)).is_dir():
            raise UsageError(f"--drafts {printable(folder)} is not a folder. Give the --out of the runs to compare.")
        kept += record.entries(folder, kind="draft")
    kept = list({one.folder.resolve(): one for one in kept}.values())

    findings: list[Finding] = []
    if (desk.given_out or not desk.config) and not desk.out(None).is_dir():
        text = f"There is no folder {printable(desk.out(None))}, so no run was found."
        findings.append(finding("no-record", text, "Change folder, or check --config and --out."))
    years = []
    for year in sorted({due_year(now), *desk.years, *(one.year for one in kept)}):
        state, needs = _year(year, [one for one in kept if one.year == year], now)
        years.append(state)
        findings += needs
    result = Status(today=now, years=tuple(years), findings=tuple(findings))
    return export(result, view, output, [], config=config)


def _year(year: int, entries: list[Entry], now: date) -> tuple[YearStatus, list[Finding]]:
    entries = sorted(entries, key=lambda one: _ORDER.index(one.kind))
    damage = {one.folder: attention.damage(one) for one in entries}
    submissions, approvals = ([one for one in entries if one.kind == kind] for kind in _ORDER[1:])
    needs = [
        *([] if submissions or approvals else attention.deadline_near(year, now)),
        *attention.changed_drafts(entries, {folder for folder, found in damage.items() if found}),
        *(found for each in damage.values() for found in each),
        *attention.missing_submissions(year, submissions),
        *attention.unfounded_approvals(approvals, submissions),
    ]
    standing = YearStatus(
        year=year,
        due=deadline(year),
        state=_state(entries, submissions, approvals),
        submissions=len(submissions),
        approved_on=max(filter(None, map(day_of, approvals)), default=None),
        attention=tuple(one.text for one in needs),
        runs=tuple(_kept(one, submissions, is_intact=not damage[one.folder]) for one in entries),
    )
    return standing, needs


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
