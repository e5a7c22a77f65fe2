"""Unread whole numbers in a register that could be the length of each award, counted from a start beside them."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import TYPE_CHECKING

from plff_cli.inputs.readers.register_times import spares_enough
from plff_cli.inputs.table.rivals import vocabulary
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.inputs.table.rivals.stake import Rival
from plff_cli.model.text import quoted
from plff_cli.rules.years import first_day

if TYPE_CHECKING:
    from plff_cli.inputs.readers.register_stake import RegisterStake

_DAYS_IN = {"years": 365, "quarters": 91, "months": 30, "weeks": 7, "days": 1}  # rounded down, so no term runs over
_FEW = 5  # awards come in no more lengths than this
_LONGEST = 25 * 366  # days


def as_length(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """In a register that gives no ends, lengths by which some awards would have run out before the year."""
    lengths = {line: number for line, number in spare.numbers.items() if number}
    has_ends = stake.records.found.keys() & {"capacity_year", "end_date", "duration_years"}
    if has_ends or not lengths or not all(number > 0 and number % 1 == 0 for number in lengths.values()):
        return
    said = [unit for unit in _DAYS_IN if spare.words & {unit, unit[:-1]}]
    if not said and len(set(lengths.values())) > _FEW:
        return
    units = [unit for unit in said or ("years", "months") if max(lengths.values()) * _DAYS_IN[unit] <= _LONGEST]
    for index, starts in _starts(spare, stake):
        for unit in units:
            left = {line: first_day(stake.year) - starts[line] for line in lengths.keys() & starts.keys()}
            over = {line for line, gap in left.items() if timedelta(lengths[line] * _DAYS_IN[unit]) <= gap}
            if spares_enough(over := over & stake.bearing, stake):
                start = quoted(stake.table.label(index))
                claim = f"be a length in {unit} from {start}, by which what is on {stake.at(over)} has run out"
                yield Rival(stake.without(over), claim, "give each award's start_date and end_date")


def _starts(length: Spare, stake: "RegisterStake") -> Iterator[tuple[int, dict[int, date]]]:
    """Each column in which awards could start. An unread one must hold years, or mostly the first days of months."""
    if "start_date" in stake.records.found:
        yield stake.records.found["start_date"], dict(stake.frame.select("line", "start_date").drop_nulls().iter_rows())
        return
    for other in stake.spares.values():
        if other.header == length.header or vocabulary.CLERICAL.search(other.header.casefold()):
            continue
        days = other.days or {line: first_day(year) for line, year in other.years.items() if year < date.max.year}
        if 2 * sum(day.day == 1 for day in days.values()) > len(other.cells):
            yield other.index, days
