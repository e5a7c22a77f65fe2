"""Unread dates and years in a register that fall so as to start, end, delay or prolong an entry."""

import re
from bisect import bisect
from collections.abc import Iterator
from datetime import date
from typing import TYPE_CHECKING

from plff_cli.inputs.cells import texts
from plff_cli.inputs.table import header_words
from plff_cli.inputs.table.loose_headers import filled_sample
from plff_cli.inputs.table.rivals import vocabulary
from plff_cli.inputs.table.rivals.columns import restates_a_column
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.inputs.table.rivals.stake import Rival
from plff_cli.model.text import first_few, year_label
from plff_cli.rules import register
from plff_cli.rules.years import first_day, last_day, year_of

if TYPE_CHECKING:
    from plff_cli.inputs.readers.register_stake import RegisterStake

_TERM = re.compile(
    r"(?i)\b(?:(\d\d?)[ -]?(?:y|yrs?|years?)|(?:multi|ten|five|long)[ -]?(?:years?|annual|term)|^ten$)\b"
)
_UNTIL = re.compile(
    r"(?i)(?:\b(?:until|till|to|through|expir\w+|ends?)\b|20\d\d ?[-–])\D{0,12}(?:\d\d?\D{1,11}){0,2}(20\d\d)"
)
_YEAR_ENDING = re.compile(r"(?i)\b(?:year|yr|cy)[ _-](?:end|to\b)|\bY/?E\b")
_CODE = "unread-column"
_LONG_AGO = 15  # years: an earlier date is when a plant was built, and not when an award ended
_FAR_AHEAD = 6  # years: a later date is when something ends, and not when an award starts


def years_in(text: str, *, bare: bool = False) -> set[int]:
    """The Capacity Years that a text names, as 2025/26 or, if `bare`, as 2025."""
    return texts.capacity_years_in(text) or {
        int(year) for year in re.findall(r"\b20\d\d\b" if bare else r"(?i)\b(?:CY|year) ?(20\d\d)\b", text)
    }


def guesses(spare: Spare, stake: "RegisterStake") -> list[Rival] | None:
    """None if the column holds neither dates nor years."""
    if spare.spans:
        return list(_as_span(spare, stake))
    if stake.is_undated and (rivals := list(_as_capacity_year(spare, stake))):
        return rivals
    if not (spare.days or spare.years) or spare.is_other_measure or header_words.name(spare.header).unit:
        return None
    key = header_words.name(spare.header).key
    is_clerical = vocabulary.CLERICAL.search(key) and not spare.is_about_ending
    if is_clerical or (spare.is_constant and len(spare.cells) > 1):
        return []
    is_end = spare.is_about_ending or bool(spare.words & vocabulary.LAST)
    is_start = bool(vocabulary.BEGINNING.search(key)) and not is_end
    if is_start:
        return list(_as_start(spare, stake, is_said=True))
    return [
        *_as_end(spare, stake, is_said=is_end),
        *_as_last_day(spare, stake),
        *([] if is_end else _as_start(spare, stake)),
    ]


def as_labelled_years(spare: Spare, stake: "RegisterStake") -> list[Rival]:
    return list(_as_capacity_year(spare, stake)) if _is_labelled(spare) else []


def _as_capacity_year(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """In a register with no years of its own, a column that names them."""
    named = {line: years for line, said in spare.filled.items() if (years := years_in(said))}
    is_labelled = 2 * len(named) > len(spare.cells)
    if named and len(named) == len(spare.filled) < len(spare.cells) and min(spare.cells) in named:
        yield from _as_year_of_a_block(named, stake)
    if not is_labelled and _YEAR_ENDING.search(spare.header) and stake.year + 1 in spare.years.values():
        others = sorted({spare.cells[line] for line, year in spare.years.items() if year != stake.year + 1})
        yield stake.as_exclusion(spare, others, "give the year in which each entry's Capacity Year ends")
        return
    if not is_labelled:
        is_near = all(abs(year - stake.year) <= _FAR_AHEAD for year in spare.years.values())
        if not (spare.is_full and is_near and stake.year in spare.years.values()) or _has_labelled_years(stake):
            return
        named = {line: {year} for line, year in spare.years.items()}
    if not (others := sorted({spare.cells[line] for line, years in named.items() if stake.year not in years})):
        return
    every = sorted({year for years in named.values() for year in years})
    claim = f"give each entry's Capacity Year ({first_few([year_label(year) for year in every])})"
    rival = stake.as_exclusion(
        spare, others, claim, "suspect-column" if is_labelled and len(every) > 1 else "rival-column"
    )
    if stake.year not in every:
        yield rival._replace(cure="check --year, and that this is the year's register")
    elif len(spare.years) == len(spare.cells):
        yield stake.as_field(spare, "capacity_year", rival.frame, claim, rival.code)
    else:
        yield rival


def _as_year_of_a_block(named: dict[int, set[int]], stake: "RegisterStake") -> Iterator[Rival]:
    """A year that stands only on the first of its rows."""
    starts = sorted(named)
    others = {line for line in stake.bearing if stake.year not in named[starts[bisect(starts, line) - 1]]}
    claim = "give the Capacity Year of each block of rows"
    yield Rival(stake.without(others), claim, "give the year on every row, in a column named capacity_year")


def _has_labelled_years(stake: "RegisterStake") -> bool:
    """Whether an unread column spells out several Capacity Years, and so has a better claim than bare years have."""
    columns = (filled_sample(stake.table, index) for index in stake.records.unread)
    return any(all(map(years_in, cells)) and len(years_in(" | ".join(cells))) > 1 for cells in columns)


def _as_span(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """A first and a last day in one cell."""
    if not stake.records.found.keys() & {"start_date", "end_date"}:
        frame = stake.with_values("start_date", {line: first for line, (first, _) in spare.spans.items()})
        ends = stake.with_values("end_date", {line: last for line, (_, last) in spare.spans.items()})["end_date"]
        yield Rival(frame.with_columns(ends), "say when each entry is in force", "give start_date and end_date", _CODE)


def _is_labelled(spare: Spare) -> bool:
    return any(years_in(spare.cells[line]) for line in spare.years)


def spares_enough(lines: set[int], stake: "RegisterStake") -> bool:
    """A meaning that would take out most of the register, by rows and by MW, is not plausible."""
    kept = stake.bearing - lines
    size = [sum(abs(stake.entries[line].capacity_mw) for line in side) for side in (kept, lines)]
    return bool(lines) and (len(kept) >= len(lines) or size[0] >= size[1])


def _as_end(spare: Spare, stake: "RegisterStake", *, is_said: bool) -> Iterator[Rival]:
    year = stake.year
    if spare.days:
        ended = {line: day.year for line, day in spare.last_days.items() if day < last_day(year)}
    else:
        is_labelled = _is_labelled(spare)
        ended = {line: one for line, one in spare.years.items() if one < year + (not is_labelled)}
        if spare.is_full and max(spare.years.values()) <= year and not is_said:
            return  # when each was built, or first awarded
    lines = set(ended) & stake.unexplained
    is_milestone = restates_a_column({line: line in spare.filled for line in spare.cells}, stake)
    is_recent = min(ended.values(), default=year) >= year - _LONG_AGO
    is_said = is_said and (spare.is_about_ending or lines != stake.bearing)
    if lines and (is_said or (is_recent and not is_milestone and spares_enough(lines, stake))):
        yield _dated(spare, stake, "termination_date", lines, "say when what is on {} ends")


def _as_start(spare: Spare, stake: "RegisterStake", *, is_said: bool = False) -> Iterator[Rival]:
    year = stake.year
    if spare.days:
        limit = last_day(year) if stake.basis == "awarded" else first_day(year)
        late = {line: day.year for line, day in spare.days.items() if day > limit}
        if not is_said and all((day.month, day.day) == (9, 30) for day in spare.days.values()):
            return  # the ends of Capacity Years
    else:
        is_firm = is_said or not spare.is_full or _is_labelled(spare)
        late = {line: one for line, one in spare.years.items() if one > year + (not is_firm)}
    lines = set(late) & stake.bearing
    if lines and (is_said or (max(late.values()) <= year + _FAR_AHEAD and spares_enough(lines, stake))):
        yield _dated(spare, stake, "commissioning_date", lines, "say when what is on {} starts")


def _dated(spare: Spare, stake: "RegisterStake", name: str, lines: set[int], claim: str) -> Rival:
    """The column as a field of dates, if it can be read as that. Otherwise its rows are left out."""
    column = stake.records.schema[name]
    is_readable = spare.days and all(texts.fits(column, said) for said in spare.filled.values())
    if is_readable and name not in stake.records.found:
        frame = stake.with_values(name, dict(spare.days))
        found = register.capacity(frame, stake.year, stake.basis, stake.table.file).findings
        is_year_end = name == "termination_date" and last_day(stake.year) in spare.days.values()
        if not is_year_end and all(one.severity != "error" for one in found):
            return stake.as_field(spare, name, frame, claim.format(stake.at(lines)), _CODE)
    said = sorted({spare.cells[line] for line in lines})
    return stake.as_exclusion(spare, said, claim, _CODE if spare.days else "rival-column")


def carried_on(spare: Spare, last_years: dict[int, int], stake: "RegisterStake") -> set[int]:
    """Earlier years' lines that would last into this one. A cell that the unit repeats this year is about the unit."""
    entries = stake.entries
    current = {(entries[line].cmu.casefold(), spare.cells[line]) for line in stake.bearing}
    lasting = {
        line for line, last in last_years.items() if (entries[line].capacity_year or stake.year) < stake.year <= last
    }
    alone = {line for line in lasting if (entries[line].cmu.casefold(), spare.cells[line]) not in current}
    return alone if 2 * len(alone) >= len(lasting) else set()


def _as_last_day(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """Ends that lie beyond each entry's own Capacity Year, so that earlier years' awards would still count."""
    ends = dict(spare.days) or {line: last_day(min(year, date.max.year - 1)) for line, year in spare.years.items()}
    owns = {line: stake.entries[line].capacity_year for line in ends}
    if "end_date" in stake.records.found or not all(own and ends[line] >= last_day(own) for line, own in owns.items()):
        return
    # A bare year may be the one in which the last Capacity Year ends.
    shift = (
        not spare.days and not _is_labelled(spare) and all(spare.years[line] > (own or 0) for line, own in owns.items())
    )
    if lines := carried_on(spare, {line: year_of(day) - shift for line, day in ends.items()}, stake):
        frame = stake.with_values("end_date", {line: ends[line] for line in lines})
        claim = f"say that what is on {stake.at(lines)} runs on into {year_label(stake.year)}"
        rival = stake.as_field(spare, "end_date", frame, claim, _CODE if spare.days else "rival-column")
        is_readable = all(texts.fits(stake.records.schema["end_date"], said) for said in spare.filled.values())
        yield rival if is_readable else rival._replace(cure="give end_date or duration_years")


def as_long_term(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """Words that would carry earlier years' rows on, such as "10-year award", "until 2034" or a lone yes."""
    if stake.records.found.keys() & {"duration_years", "end_date"} or "capacity_year" not in stake.records.found:
        return
    last_years = {}
    answers = {line: said.casefold() in vocabulary.YES for line, said in spare.filled.items()}
    if {said.casefold() for said in spare.filled.values()} <= vocabulary.YES | vocabulary.NO:
        is_news = not spare.is_about_ending and not any(answers.get(line) for line in stake.bearing)
        last_years = {line: stake.year for line, is_yes in answers.items() if is_yes and is_news}
    for line, said in spare.filled.items():
        own = stake.entries[line].capacity_year or stake.year
        if term := _TERM.search(said):
            last_years[line] = own + int(term[1]) - 1 if term[1] else stake.year
        elif until := _UNTIL.search(said):
            last_years[line] = int(until[1]) - (not years_in(said[until.start() :]))
    if lines := carried_on(spare, last_years, stake):
        frame = stake.with_values("end_date", dict.fromkeys(lines, last_day(stake.year)))
        claim = f"say that what is on {stake.at(lines)} runs on into {year_label(stake.year)}"
        yield Rival(frame, claim, "give each award's duration_years or end_date in a column")
