"""What in the record needs somebody's attention. Each `text` is a sentence that stands alone in a mail from cron."""

import shlex
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from pathlib import Path

import polars as pl

from plff_cli.jobs.steps.record.on_record import described
from plff_cli.jobs.steps.record.stored_runs import recalculate
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import count, fixed, long_day, printable, ranges, year_label
from plff_cli.rules.years import deadline
from plff_cli.runs.record import Entry
from plff_cli.runs.stored import StoredRun, open_folder
from plff_cli.runs.submission import day_of, receipt_of

NOTICE_DAYS = 30


def deadline_near(year: int, today: date) -> list[Finding]:
    """For a year with nothing submitted. A missed deadline is reported for as long as a coming one, then dropped."""
    due = deadline(year)
    if abs(days := (due - today).days) > NOTICE_DAYS:
        return []
    when = f"in {count(days, 'day')}" if days > 0 else f"{count(-days, 'day')} ago" if days else "today"
    text = f"{year_label(year)} {'was' if days < 0 else 'is'} due on {long_day(due)}, {when}, and nothing is submitted."
    return [finding("deadline-near", text, "When the paper is sent, record it with plff submit.")]


def damage(entry: Entry) -> list[Finding]:
    try:
        faults = [one.text for one in (entry.run or open_folder(entry.folder)).damage()]
    except InputRefused as refused:
        faults = [one.text for one in refused.findings]
    if not faults and entry.kind == "submission":
        receipt = receipt_of(entry.run)
        faults = [] if receipt and receipt.submission == entry.number else ["It was not submitted under that number."]
    return [_damaged(entry, faults)] if faults else []


def _damaged(entry: Entry, faults: Sequence[str]) -> Finding:
    more = f" There {'is' if len(faults) == 2 else 'are'} {count(len(faults) - 1, 'more fault')}." if faults[1:] else ""
    text = f"{year_label(entry.year)}: the {entry.kind} in {printable(entry.folder)} is damaged. {faults[0]}{more}"
    cure = "Compute it again." if entry.kind == "draft" else "Restore the folder from a backup."
    return finding("record-damaged", text, cure, printable(entry.folder))


def missing_submissions(year: int, submissions: Sequence[Entry]) -> list[Finding]:
    numbers = {one.number for one in submissions}
    missing = [number for number in range(1, max(numbers, default=0)) if number not in numbers]
    if not missing:
        return []
    text = f"{year_label(year)} has a submission {max(numbers)}, but no folder for submission {ranges(missing)}."
    return [finding("record-damaged", text, "Restore what is missing from a backup.")]


def unfounded_approvals(approvals: Sequence[Entry], submissions: Sequence[Entry]) -> Iterator[Finding]:
    """An approval that came after a submission had to be of one, so that submission's folder is gone."""
    for approval in approvals:
        on, sent = day_of(approval), {one.run_id for one in submissions}
        earlier = [one for one in submissions if on and (day_of(one) or on) < on and one.overlaps(approval.window)]
        if earlier and None not in sent and approval.proposed_run not in sent:
            text = (
                f"{year_label(approval.year)}: {described(approval)} is of run {printable(approval.proposed_run)}, "
                "which no submission holds."
            )
            yield finding("record-damaged", text, "Restore that submission from a backup, or submit that run.")


def changed_drafts(entries: Sequence[Entry], damaged: Collection[Path]) -> Iterator[Finding]:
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
            one.proposed_run == sent.run_id or (day_of(one) or date.max) >= (day_of(sent) or date.min)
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
