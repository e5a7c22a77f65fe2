"""One entry of the capacity register: when it is in force, and how much of it stands on a day."""

from collections import defaultdict
from dataclasses import dataclass, fields, replace
from datetime import date, timedelta
from fractions import Fraction

import polars as pl

from plff_cli.model.units import exact
from plff_cli.rules.years import first_day, last_day, year_of

DAY = timedelta(days=1)


@dataclass(frozen=True)
class Entry:
    line: int
    cmu: str
    entry: str | None
    type: str
    status: str
    capacity_mw: float
    terminated_mw: float
    loss_factor: float
    start_date: date | None
    end_date: date | None
    capacity_year: int | None
    commissioning_date: date | None
    long_stop_date: date | None
    duration_years: int | None = None
    side: str | None = None
    termination_date: date | None = None
    is_relisted: bool = False  # a row of a later year stands for the same award


def entries_of(register: pl.DataFrame, year: int) -> list[Entry]:
    """A register's rows, with each sale negative, and each award that is listed year by year counted once."""
    names = [field.name for field in fields(Entry) if field.name in register.columns]
    entries = [Entry(**row) for row in register.select(names).iter_rows(named=True)]
    entries = [replace(e, capacity_mw=-e.capacity_mw) if e.side == "sell" and e.capacity_mw > 0 else e for e in entries]
    later = later_listings(entries, year)
    is_yearly = all(any(row.capacity_year == year for row in rows) for rows in later.values())
    relisted = {one.line for one, rows in later.items() if any(_is_same_award(one, row, is_yearly) for row in rows)}
    return [replace(entry, is_relisted=True) if entry.line in relisted else entry for entry in entries]


def later_listings(entries: list[Entry], year: int) -> dict[Entry, list[Entry]]:
    """For each entry of an earlier year that runs on into `year`, its unit's later rows with the same term."""
    by_unit = defaultdict(list)
    for entry in entries:
        by_unit[entry.cmu.casefold()].append(entry)
    return {
        entry: [
            row
            for row in by_unit[entry.cmu.casefold()]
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


def in_force(entry: Entry, year: int) -> tuple[date, date]:
    """The entry's first and last day within the year. They cross if it lies outside."""
    first, last = term(entry)
    return max(first, first_day(year)), min(last, last_day(year))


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
