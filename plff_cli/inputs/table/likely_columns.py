"""Columns whose headers are none of a field's names: those made of its words, and those that only its cells show."""

import re

from plff_cli.inputs.cells import dates, texts
from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.table import Row, Table, cures, header_words
from plff_cli.model.columns import NUMERIC, Column, Schema
from plff_cli.model.text import listed
from plff_cli.model.units import TO_MEGA, is_energy

UNIT_ID = re.compile(r"(?i)(?:GU|DSU|AGU|AU|IU|CMU|CAU)[_ -]?\d{2}\w*")
_SUGGESTED = 3  # headers for one missing column


def sample(table: Table, index: int) -> list[str]:
    """The first cells of a column, on rows that are entries and not remarks."""
    return [row[index].strip() for row in table.sample if index < len(row) and sum(map(bool, row)) > 1]


def filled_sample(table: Table, index: int) -> list[str]:
    return list(filter(texts.is_filled, sample(table, index)))


def fits(table: Table, index: int, column: Column) -> bool:
    cells = filled_sample(table, index)
    return 2 * sum(texts.fits(column, text) for text in cells) > len(cells)


def is_worded_as(header: str, column: Column) -> bool:
    """Whether the header has one of the column's key words, and no word that could change its meaning."""
    if column.wording is None or not header or header[0].isdigit():
        return False
    words, (keys, others) = set(header_words.name(header).words), map(str.split, column.wording)
    return bool(words & set(keys)) and words <= {*keys, *others}


def by_wording(table: Table, column: Column, free: list[int], found: dict[str, int]) -> int | None:
    """The one free column that could be `column` by both its header and its cells, as "Award (MW)" can."""
    matches = [i for i in free if is_worded_as(table.header[i], column) and fits(table, i, column)]
    words = {i: set(header_words.name(table.header[i]).words) for i in matches}
    if column.kind == "year" and not found.keys() & {"duration_years", "end_date"}:
        matches = [i for i in matches if not words[i] & {"first", "start"}]  # nothing would say how long it lasts
    if column.kind == "power" and not column.needed:
        matches = [i for i in matches if header_words.name(table.header[i]).unit in TO_MEGA]
    if len(matches) > 1:  # an id beats a name, and an award beats any other quantity
        preferred = {"award", "awarded"} if column.kind == "power" else {"id", "ref", "reference", "code"}
        matches = [i for i in matches if words[i] & preferred]
    return matches[0] if len(matches) == 1 else None


def year_named(header: str) -> int | None:
    """The one Capacity Year that a header names, as in "Awarded 2025/26"."""
    years = texts.capacity_years_in(header)
    return years.pop() if len(years) == 1 else None


def of_years(table: Table, column: Column, among: list[int]) -> dict[int, int]:
    """The Capacity Year of each column of quantities that names one."""
    years = {index: year for index in among if (year := year_named(table.header[index])) is not None}
    return {index: year for index, year in years.items() if fits(table, index, column)}


def by_contents(table: Table, schema: Schema, column: Column, free: list[int]) -> tuple[int | None, bool]:
    """The one free column that a needed one could be, and whether that is more than a guess."""
    if column.kind != "power":
        cells = {index: found for index in free if (found := filled_sample(table, index))}
        ids = [i for i, names in cells.items() if 2 * sum(bool(UNIT_ID.fullmatch(one)) for one in names) > len(names)]
        likely = ids or [index for index, names in cells.items() if _are_names(table, names)]
        return (likely[0] if len(likely) == 1 else None), bool(ids)
    headers = {index: header_words.name(table.header[index]) for index in free if fits(table, index, column)}
    free = [i for i, header in headers.items() if not any(one.heads(header.words) for one in schema.descriptive)]
    if years := of_years(table, column, free):
        likely = [index for index in years if years[index] == schema.year]
    else:
        likely = [index for index in free if _is_in_power(table.header[index])]
    if len(likely) != 1:
        return None, False
    rest = " ".join(word for word in headers[likely[0]].words if not re.fullmatch(r"(?:cy)?\d*|mw", word))
    return likely[0], bool(years) and (not rest or is_worded_as(rest, column) or rest == "capacity")


def _is_in_power(header: str) -> bool:
    unit = header_words.name(header).unit or ""
    return unit in TO_MEGA and not is_energy(unit) and not re.search(r"(?i)[€£$]|/ ?[mk]w|\bper\b", header)


def _are_names(table: Table, cells: list[str]) -> bool:
    is_distinct = len(set(cells)) == len(cells) >= max(len(table.sample) - 1, 3)
    return is_distinct and all(re.match(r"[^\W\d]", one) and not dates.is_date(one) for one in cells)


def has_quantity(row: Row) -> bool:
    """Whether a row of headers has one in a unit of power, or one that names a year."""
    return any(_is_in_power(text) or year_named(text) for text in row)


def is_data(row: Row) -> bool:
    """Whether a row has a unit's id or several numbers other than years, as no header has."""
    numbers = [text for text in row if is_number(text) and not re.fullmatch(r"20\d\d", text)]
    return any(map(UNIT_ID.fullmatch, row)) or len(numbers) > 2


def runs_across(row: Row) -> bool:
    """Whether a row gives a unit to each column."""
    return len(row) > 4 and all(map(UNIT_ID.fullmatch, row[1:]))


def suggestion(table: Table, column: Column, free: list[int]) -> str:
    """The flags that would give a missing column, from the free ones whose cells could be it."""
    likely = [index for index in free if table.header[index] and fits(table, index, column)]
    if column.kind == "text":
        variety = {index: len(set(filled_sample(table, index))) for index in likely}
        named = [i for i in likely if not all(map(is_number, filled_sample(table, i)))] or likely
        likely = [i for i in named if variety[i] == max(variety[one] for one in named)]
    elif column.kind in NUMERIC:
        likely = [i for i in likely if header_words.name(table.header[i]).unit in TO_MEGA] or likely
    likely = [index for index in likely if is_worded_as(table.header[index], column)] or likely
    flags = [cures.to_map(table, index, column.name) for index in likely[:_SUGGESTED]]
    return listed(flags, "or") or f'--map "{column.name}=HEADER"'
