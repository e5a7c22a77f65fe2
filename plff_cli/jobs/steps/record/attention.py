"""Deadlines, and drafts that have moved. Each `text` is a sentence that stands alone in a mail from cron."""

import shlex
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from pathlib import Path

import polars as pl

from plff_cli.jobs.steps.record.on_record import described
from plff_cli.jobs.steps.record.stored_runs import recalculate
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import count, fixed, long_day, printable, year_label
from plff_cli.rules.years import deadline
from plff_cli.runs.record import Entry
from plff_cli.runs.stored import StoredRun
from plff_cli.runs.submission import day_of

NOTICE_DAYS = 30


def deadline_near(year: int, today: date) -> list[Finding]:
    """For a year with nothing submitted. A missed deadline is reported for as long as a coming one, then dropped."""
    due = deadline(year)
    if abs(days := (due - today).days) > NOTICE_DAYS:
        return []
    when = f"in {count(days, 'day')}" if days > 0 else f"{count(-days, 'day')} ago" if days else "today"
    text = f"{year_label(year)} {'was' if days < 0 else 'is'} due on {long_day(due)}, {when}, and nothing is submitted."
    return [finding("deadline-near", text, "When the paper is sent, record it with plff submit.")]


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
