"""`plff status`: where each year stands, and what has happened to its record.

The `text` of each warning is a sentence that stands alone in a mail from cron.
"""

import shlex
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

import polars as pl

from plff_cli.jobs.steps.calculating.plff import window
from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.record.stored_runs import recalculate
from plff_cli.jobs.steps.record.workspace import Workspace, described, entering, open_workspace
from plff_cli.jobs.steps.settings.clock import today
from plff_cli.jobs.steps.settings.given import parse_flags, parsed
from plff_cli.jobs.steps.verification.run import verify_run
from plff_cli.model import values
from plff_cli.model.findings import Finding, InputRefused, UsageError, at_lines, finding
from plff_cli.model.results.record import KeptRun, State, Status, YearStatus
from plff_cli.model.settings.options import STATUS, StrPath
from plff_cli.model.text import count, fixed, long_day, printable, ranges, year_label
from plff_cli.outputs.tables import public_tables
from plff_cli.outputs.views.record import status_view
from plff_cli.rules.years import deadline, due_year
from plff_cli.runs import ledger, record
from plff_cli.runs.manifest import file_hash, sha256
from plff_cli.runs.record import Entry
from plff_cli.runs.stored import StoredRun, open_folder

_ORDER = ("draft", "submission", "approval")
NOTICE_DAYS = 30
_RESTORE = "Restore it from a backup."
_MOVE = "Move it out of the out folder."
_ON_PURPOSE = f"If you removed it on purpose, delete its lines from {ledger.NAME}."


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
    return export(result, status_view, output, [], config=config)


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
            faults[folder] = _against_approval(folder, approval)
            if approval and approval.run_id and not faults[folder]:
                with entering(path, []):
                    ledger.enter_public(path, None, approval.run_id, sorted(folder.glob(f"{folder.name}*")))
    return faults


def _year(
    year: int, named: list[Entry], lines: list[ledger.Line], outs: Sequence[Path], public: list[Finding], now: date
) -> tuple[YearStatus, list[Finding]]:
    named = sorted(named, key=lambda one: _ORDER.index(one.kind))
    faults = {one.folder: _damage(one) for one in named}
    damaged, entries = [folder for folder in faults if faults[folder]], [one for one in named if not one.is_misnamed]
    submissions, approvals = ([one for one in entries if one.kind == kind] for kind in _ORDER[1:])
    needs = [
        *([] if submissions or approvals else _deadline_near(year, now)),
        *_changed_drafts(entries, damaged),
        *(found for each in faults.values() for found in each),
        *_against_ledger(lines, outs, damaged),
        *_missing_submissions(year, submissions, lines),
        *_unfounded_approvals(approvals, submissions),
        *public,
    ]
    state = YearStatus(
        year=year,
        due=deadline(year),
        state=_state(entries, submissions, approvals),
        submissions=len(submissions),
        approved_on=max((one.day for one in approvals if one.day), default=None),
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
        on=entry.day,
        start=window.first if window else None,
        end=window.last if window else None,
        run_id=entry.run_id,
        intact=is_intact,
        folder=entry.folder,
    )


def _deadline_near(year: int, today: date) -> list[Finding]:
    """For a year with nothing submitted. A missed deadline is reported for as long as a coming one, then dropped."""
    due = deadline(year)
    if abs(days := (due - today).days) > NOTICE_DAYS:
        return []
    when = f"in {count(days, 'day')}" if days > 0 else f"{count(-days, 'day')} ago" if days else "today"
    text = f"{year_label(year)} {'was' if days < 0 else 'is'} due on {long_day(due)}, {when}, and nothing is submitted."
    return [finding("deadline-near", text, "When the paper is sent, record it with plff submit.")]


def _changed_drafts(entries: Sequence[Entry], damaged: Collection[Path]) -> Iterator[Finding]:
    for draft in (one for one in entries if one.kind == "draft"):
        for other in _in_force([one for one in entries if one.overlaps(draft.window)]):
            is_sound = draft.folder not in damaged and other.folder not in damaged
            if is_sound and draft.run and other.run and draft.run_id != other.run_id:
                try:
                    yield from _difference(draft, other, _by_day(draft.run), _by_day(other.run))
                except InputRefused as refused:
                    text = f"{printable(draft.folder)} could not be compared with {printable(other.folder)}."
                    yield finding("record-damaged", f"{text} {refused.findings[0].text}", "Run plff verify on each.")


def _in_force(entries: Sequence[Entry]) -> list[Entry]:
    """The approvals, and each window's last submission unless an approval has settled that window since."""
    approvals, submissions = ([one for one in entries if one.kind == kind] for kind in ("approval", "submission"))

    def is_overtaken(sent: Entry) -> bool:
        is_resent = any(one.number > sent.number and one.overlaps(sent.window) for one in submissions)
        return is_resent or any(
            one.proposed_run == sent.run_id or (one.day or date.max) >= (sent.day or date.min)
            for one in approvals
            if one.overlaps(sent.window)
        )

    return [*approvals, *(one for one in submissions if not is_overtaken(one))]


def _by_day(run: StoredRun) -> pl.DataFrame:
    """Days can be compared even where two runs cut their weeks or their windows differently."""
    return recalculate(run).weeks.select("week", "plff", day=pl.date_ranges("start", "end")).explode("day")


def _difference(draft: Entry, other: Entry, ours: pl.DataFrame, theirs: pl.DataFrame) -> Iterator[Finding]:
    change = (pl.col("plff") - pl.col("plff_right")).abs().round(3)
    days = ours.join(theirs, on="day", maintain_order="left").filter(change > 0)
    if days.is_empty():
        return
    week, now, before = days.sort(-change, "day").select("week", "plff", "plff_right").row(0)
    text = (
        f"{year_label(draft.year)}: the draft in {printable(draft.folder)} differs from {described(other)} in "
        f"{count(days['week'].n_unique(), 'week')}. The largest change is in week {week}, "
        f"from {fixed(before)} to {fixed(now)}."
    )
    command = printable(shlex.join(["plff", "diff", str(other.folder), str(draft.folder)]))
    yield finding("draft-differs", text, f"To see why: {command}", printable(draft.folder))


def _damage(entry: Entry) -> list[Finding]:
    try:
        faults = [one.text for one in (entry.run or open_folder(entry.folder)).damage()]
    except InputRefused as refused:
        faults = [one.text for one in refused.findings]
    cure = "Compute it again." if entry.kind == "draft" else _RESTORE
    if not record.is_written_by_plff(entry.folder):
        cure = f"{_RESTORE} If it is a folder of your own, rename it."
    elif not faults and entry.is_misnamed:
        faults, cure = ["It holds a run of another year or kind than its name says."], _MOVE
    elif not faults and not entry.is_as_numbered:
        faults, cure = ["It was not submitted under that number."], _MOVE
    if not faults:
        return []
    more = f" There {'is' if len(faults) == 2 else 'are'} {count(len(faults) - 1, 'more fault')}." if faults[1:] else ""
    text = f"the {entry.kind} in {printable(entry.folder)} is damaged. {faults[0]}{more}"
    return [_damaged(entry.folder, text, cure)]


def _damaged(folder: Path, text: str, cure: str) -> Finding:
    return finding("record-damaged", f"{year_label(record.year_of(folder) or 0)}: {text}", cure, printable(folder))


def _missing_submissions(year: int, submissions: Sequence[Entry], lines: Sequence[ledger.Line]) -> list[Finding]:
    """The numbers that were used before there was a ledger, and have no folder."""
    numbers = {*(one.number for one in submissions), *(record.number_of(one.folder) for one in lines)}
    missing = [number for number in range(1, max(numbers, default=0)) if number not in numbers]
    if not missing:
        return []
    text = f"{year_label(year)} has a submission {max(numbers)}, but no folder for submission {ranges(missing)}."
    return [finding("record-damaged", text, "Restore what is missing from a backup.")]


def _unfounded_approvals(approvals: Sequence[Entry], submissions: Sequence[Entry]) -> Iterator[Finding]:
    """An approval that came after a submission had to be of one, so that submission's folder is gone."""
    for approval in approvals:
        on, sent = approval.day, {one.run_id for one in submissions}
        earlier = [one for one in submissions if on and (one.day or on) < on and one.overlaps(approval.window)]
        if earlier and None not in sent and approval.proposed_run not in sent:
            text = f"{described(approval)} is of run {printable(approval.proposed_run)}, which no submission holds."
            yield _damaged(approval.folder, text, "Restore that submission from a backup, or submit that run.")


def _against_ledger(lines: Sequence[ledger.Line], outs: Sequence[Path], reported: Sequence[Path]) -> Iterator[Finding]:
    """Each folder that is not as the ledger has it, but for those `reported` already."""
    approved = {line.run for line in lines if line.event == "approved"}
    seen, own = set(map(ledger.absolute, reported)), list(map(ledger.absolute, outs))
    for line in (one for one in lines if one.event != "replaced"):
        if line.folder in seen:
            continue
        is_public, is_kept = line.event == "published", line.is_kept(outs)
        folder = line.folder.relative_to(Path.cwd()) if line.folder.is_relative_to(Path.cwd()) else line.folder
        if is_public and line.run not in approved:
            if not is_kept or line.folder.parent in own:  # those in an out folder are set against today's approval
                continue
            text, cure = f"{printable(folder)} holds the public files of an approval that was replaced.", "Remove it."
        elif is_kept or (is_public and line.folder.parent not in own and not folder.exists()):
            continue
        elif is_public:
            state = "has changed since it was published" if line.file.exists() else "is missing"
            text, cure = f"the public file {printable(folder / line.file.name)} {state}.", "Run plff publish again."
        else:
            number = record.number_of(folder)
            what = f"submission {number}" if number else "the approval"
            text = f"there is no folder for {what}, which the ledger has as {printable(folder)}."
            text = f"{printable(folder)} is not {what} that plff wrote there." if folder.exists() else text
            cure = f"{_RESTORE} {_ON_PURPOSE}"
        seen.add(line.folder)
        yield _damaged(folder, text, cure)


def _against_approval(folder: Path, approval: Entry | None) -> list[Finding]:
    """For public files that the ledger lacks, as an earlier release wrote them."""
    if approval is None:
        return [_damaged(folder, f"{printable(folder)} holds public files of no approval.", f"{_MOVE} {_RESTORE}")]
    with suppress(InputRefused):
        calculation = recalculate(open_folder(approval.folder))
        decision = calculation.facts.approval  # a damaged manifest may have lost it
        tables = public_tables(calculation, decision, window(calculation.settings)) if decision else {}
        paper = verify_run(folder / f"{folder.name}.pdf")
        is_same = all(file_hash(folder / f"{folder.name}-{by}.csv") == sha256(data) for by, data in tables.items())
        if tables and is_same and paper.run_id == approval.run_id and not paper.exit_code:
            return []
    cure = f"Write them again: plff publish {printable(shlex.quote(str(approval.folder)))}"
    return [_damaged(folder, f"the public files in {printable(folder)} are not those of {described(approval)}.", cure)]
