"""Whether an entry of the register counts under a basis, on which days, and why."""

from datetime import date
from fractions import Fraction
from typing import Literal, NamedTuple, assert_never

from plff_cli.model import text
from plff_cli.model.method import Basis, Verdict, is_daily
from plff_cli.rules.entries import DAY, Entry, in_force, is_ended, quantity
from plff_cli.rules.years import first_day, last_day

# Stored with each run, so a code is never renamed. The sentence that goes with it may be reworded.
Reason = Literal[
    "in-force",
    "part-terminated",
    "not-in-force",
    "relisted",
    "secondary-trade",
    "terminated-in-full",
    "terminated-by-date",
    "after-year-end",
    "after-year-start",
    "after-long-stop",
    "after-last-day",
    "not-on-fullest-day",
]


class Judgement(NamedTuple):
    verdict: Verdict
    code: Reason
    reason: str


def commissioning_limit(entry: Entry, year: int, basis: Basis) -> tuple[date, Reason, str]:
    """The last day on which an entry may commission and still count, and what that day is."""
    match basis:
        case "awarded":
            return last_day(year), "after-year-end", "the year's last day"
        case "per-period":
            return _days_held(entry, year, basis)[1], "after-last-day", "its last day in force in the year"
        case "long-stop":
            if entry.long_stop_date and entry.long_stop_date > first_day(year):
                return entry.long_stop_date, "after-long-stop", "its long stop date"
            return first_day(year), "after-year-start", "the year's first day"
        case _:
            assert_never(basis)


def settled_on(year: int, basis: Basis, day: date) -> date:
    """The day whose terminations apply on `day`. One total for the year takes in all of the year's."""
    return day if is_daily(basis) else last_day(year)


def _days_held(entry: Entry, year: int, basis: Basis) -> tuple[date, date]:
    first, last = in_force(entry, year)
    if is_daily(basis) and is_ended(entry) and entry.termination_date:
        last = min(last, entry.termination_date - DAY)
    return first, last


def counted_days(entry: Entry, year: int, basis: Basis) -> tuple[date, date]:
    first, last = _days_held(entry, year, basis)
    if is_daily(basis) and entry.commissioning_date:
        first = max(first, entry.commissioning_date)
    return first, last


def exclusion(entry: Entry, year: int, basis: Basis) -> Judgement | None:
    """Why an entry counts on no day, if that is so."""
    first, last = in_force(entry, year)
    if first > last and entry.is_relisted:
        return Judgement("outside-year", "relisted", "A later year's row stands for the same award")
    if first > last:
        return Judgement("outside-year", "not-in-force", f"Not in force in {text.year_label(year)}")
    if entry.is_trade and not is_daily(basis):
        return Judgement("trade", "secondary-trade", "A secondary trade, which awards nothing")
    if is_ended(entry) and not entry.termination_date:
        return Judgement("terminated", "terminated-in-full", "Terminated in full")
    if is_ended(entry) and entry.termination_date and entry.termination_date <= settled_on(year, basis, first):
        return Judgement("terminated", "terminated-by-date", f"Terminated from {text.day(entry.termination_date)}")
    limit, code, name = commissioning_limit(entry, year, basis)
    if entry.commissioning_date and entry.commissioning_date > limit:
        reason = f"Commissions on {text.day(entry.commissioning_date)}, after {name}, {text.day(limit)}"
        return Judgement("late", code, reason)
    return None


def daily_totals(entries: list[Entry], year: int, basis: Basis) -> dict[date, Fraction]:
    """Σ qCLF over the entries that count, on each day of the year."""
    steps: dict[date, Fraction] = {}
    for entry in entries:
        if not exclusion(entry, year, basis):
            first, last = counted_days(entry, year, basis)
            opening, closing = (quantity(entry, settled_on(year, basis, day)) for day in (first, last))
            for day, step in ((first, opening), (entry.termination_date, closing - opening), (last + DAY, -closing)):
                if day and step:
                    steps[day] = steps.get(day, 0) + step
    totals, total, day = {}, Fraction(0), first_day(year)
    while day <= last_day(year):
        if day in steps:
            total += steps[day]
        totals[day] = total
        day += DAY
    return totals


def judge(entry: Entry, year: int, basis: Basis, fullest: date) -> Judgement:
    """What became of an entry, and why. `fullest` is the day with the largest total."""
    if excluded := exclusion(entry, year, basis):
        return excluded
    first, last = counted_days(entry, year, basis)
    reason = f"{'Counts' if is_daily(basis) else 'In force'} from {text.day(first)} to {text.day(last)}"
    if not (is_daily(basis) or first <= fullest <= last):
        reason += f", but not on {text.day(fullest)}, the day of the largest total"
        return Judgement("other-days", "not-on-fullest-day", reason)
    since = entry.termination_date
    if entry.terminated_mw and not is_ended(entry) and (since or date.min) <= settled_on(year, basis, last):
        return Judgement("counted", "part-terminated", reason)
    return Judgement("counted", "in-force", reason)
