"""One entry of the capacity register: when it is in force, and whether and why it counts under a basis."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from datetime import date, timedelta
from fractions import Fraction
from typing import Any, Literal, NamedTuple, Self, TypeVar, assert_never

import polars as pl

from plff_cli.model import text
from plff_cli.model.columns.register import DEFAULTS
from plff_cli.model.findings import Finding, Places, cited
from plff_cli.model.method import Basis, Verdict, is_daily
from plff_cli.model.units import exact
from plff_cli.rules.years import first_day, last_day, year_of

K = TypeVar("K")
DAY = timedelta(days=1)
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


@dataclass(frozen=True, kw_only=True)
class Entry:
    file: str
    sheet: str | None = None
    line: int
    cmu: str
    capacity_mw: float = 0
    entry: str | None = None
    type: str = "existing"
    status: str = "active"
    terminated_mw: float = 0
    loss_factor: float = 1
    start_date: date | None = None
    end_date: date | None = None
    capacity_year: int | None = None
    commissioning_date: date | None = None
    long_stop_date: date | None = None
    name: str | None = None
    duration_years: int | None = None
    side: str | None = None
    termination_date: date | None = None
    origin: str | None = None
    counterparty: str | None = None  # the other unit, in a table of sellers and buyers
    amended: str | None = None  # each field that another row gave, and where that row stands
    blank: frozenset[str] = frozenset()  # the fields that nothing gave
    is_relisted: bool = False  # a row of a later year stands for the same award

    @property
    def unit(self) -> str:
        return self.cmu.casefold()

    @property
    def table(self) -> tuple[str, str | None]:
        return self.file, self.sheet

    @property
    def place(self) -> str:
        return cited(self.file, self.sheet, self.line)

    @property
    def is_trade(self) -> bool:
        return self.origin == "secondary"

    def given(self, name: str) -> Any:
        """A field's value, unless it is only the default."""
        return None if name in self.blank else getattr(self, name)

    def without(self, name: str) -> Self:
        blank: dict[str, Any] = {name: None}
        return replace(self, **blank)

    def with_field(self, name: str, value: Any, source: "Entry") -> Self:
        amended = "; ".join(filter(None, (self.amended, f"{name} from {source.place}")))
        return replace(self, amended=amended, blank=self.blank - {name}, **{name: value})


class Fault(NamedTuple):
    code: str
    entries: list[Entry]  # that have it, which may be none
    text: str  # it names no unit, since a paper may print it
    cure: str
    field: str = ""  # where one code serves several


def reported(faults: Iterable[Fault]) -> list[Finding]:
    """A finding for each fault in each table that has it. Its subject is the units."""
    found = []
    for code, entries, said, cure, field in faults:
        for table, own in grouped(entries, lambda entry: entry.table).items():
            one = Places(*table).at_lines(code, sorted({entry.line for entry in own}), said, cure)
            found.append(replace(one, subject=f"{field}{field and ' of '}{units_of(own)}" if one.is_doubt else ""))
    return found


def grouped(entries: Iterable[Entry], key: Callable[[Entry], K]) -> dict[K, list[Entry]]:
    """A key that no entry has gives an empty list."""
    groups = defaultdict(list)
    for entry in entries:
        groups[key(entry)].append(entry)
    return groups


def units_of(entries: list[Entry]) -> str:
    return ", ".join(sorted({entry.cmu for entry in entries}))


def rows_of(register: pl.DataFrame) -> list[Entry]:
    """A table's rows as they stand, but with each sale negative."""
    names = [field.name for field in fields(Entry) if field.name in register.columns]
    entries = []
    for row in register.select(names).iter_rows(named=True):
        given = {name: value for name, value in row.items() if value is not None}
        if given.get("side") == "sell":
            given["capacity_mw"] = -abs(given["capacity_mw"])
        entries.append(Entry(**given, blank=frozenset({*DEFAULTS, "origin"} - given.keys())))
    return entries


def entries_of(register: pl.DataFrame, year: int) -> list[Entry]:
    return relisted(rows_of(register), year)


def relisted(entries: list[Entry], year: int) -> list[Entry]:
    """The entries, with each award that is listed year by year counted once."""
    later = later_listings(entries, year)
    is_yearly = all(any(row.capacity_year == year for row in rows) for rows in later.values())
    earlier = {one for one, rows in later.items() if any(_is_same_award(one, row, is_yearly) for row in rows)}
    return [replace(entry, is_relisted=True) if entry in earlier else entry for entry in entries]


def later_listings(entries: list[Entry], year: int) -> dict[Entry, list[Entry]]:
    """For each entry of an earlier year that runs on into `year`, its unit's later rows with the same term."""
    by_unit = grouped(entries, lambda entry: entry.unit)
    return {
        entry: [
            row
            for row in by_unit[entry.unit]
            if entry.capacity_year < (row.capacity_year or 0) <= year and _has_same_term(entry, row)
        ]
        for entry in entries
        if entry.capacity_year and entry.capacity_year < year and term(entry)[1] >= first_day(year)
    }


def _has_same_term(one: Entry, other: Entry) -> bool:
    return term(one)[1] == term(other)[1] or (not one.end_date and one.duration_years == other.duration_years)


def _is_same_award(one: Entry, later: Entry, is_yearly: bool) -> bool:
    """A row that starts before its own year restates an award. So does an equal one, if every award has such rows."""
    has_same_start = one.start_date is not None and one.start_date == later.start_date
    return has_same_start or (is_yearly and one.capacity_mw == later.capacity_mw)


def term(entry: Entry) -> tuple[date, date]:
    """The first and the last day in force. With an end date or a duration, the Capacity Year is only the first."""
    own, end = entry.capacity_year, entry.end_date
    first = max(entry.start_date or date.min, first_day(own) if own else date.min)
    if own and entry.is_relisted:
        return first, min(end or date.max, last_day(own))
    if own and end and end > last_day(own) and end == first_day(end.year):
        return first, end - DAY  # a whole number of years, given by the day on which they are over
    if end:
        return first, end
    if own:
        return first, last_day(own + (entry.duration_years or 1) - 1)
    if entry.start_date and entry.duration_years:
        return first, last_day(min(year_of(entry.start_date) + entry.duration_years - 1, date.max.year - 1))
    return first, date.max


def first_year(entry: Entry) -> int | None:
    return entry.capacity_year or (year_of(entry.start_date) if entry.start_date else None)


def in_force(entry: Entry, year: int) -> tuple[date, date]:
    """The entry's first and last day within the year. They cross if it lies outside."""
    first, last = term(entry)
    return max(first, first_day(year)), min(last, last_day(year))


def is_of_year(entry: Entry, year: int) -> bool:
    first, last = in_force(entry, year)
    return first <= last


def is_ended(entry: Entry) -> bool:
    """Whether the whole entry is terminated, now or from its termination date."""
    if entry.status == "terminated":
        return True
    return entry.terminated_mw == entry.capacity_mw if entry.terminated_mw else entry.termination_date is not None


def remaining(entry: Entry, day: date) -> Fraction:
    """The award less what is terminated by that day."""
    if entry.termination_date and day < entry.termination_date:
        return exact(entry.capacity_mw)
    return Fraction(0) if is_ended(entry) else exact(entry.capacity_mw) - exact(entry.terminated_mw)


def quantity(entry: Entry, day: date) -> Fraction:
    """qCLF: the loss-adjusted quantity of one entry."""
    return remaining(entry, day) * exact(entry.loss_factor)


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
