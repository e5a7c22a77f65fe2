"""Headers that are none of a column's names, but are made of its words, as "CMU Ref" and "Award (MW)" are."""

from plff_cli.inputs.cells import texts
from plff_cli.inputs.table import Table, cures, header_words, is_number
from plff_cli.model.columns import NUMERIC, Column
from plff_cli.model.text import listed
from plff_cli.model.units import TO_MEGA

_SUGGESTED = 3  # headers for one missing column


def is_loosely(header: str, column: Column) -> bool:
    """Whether the header has one of the column's key words, and no word that could change its meaning."""
    if column.wording is None or not header or header[0].isdigit():
        return False
    words, (keys, others) = set(header_words.name(header).words), map(str.split, column.wording)
    return bool(words & set(keys)) and words <= {*keys, *others}


def filled_sample(table: Table, index: int) -> list[str]:
    """The first cells of a column that are not empty, on rows that are entries and not totals or remarks."""
    return list(filter(texts.is_filled, sample(table, index)))


def sample(table: Table, index: int) -> list[str]:
    return [row[index].strip() for row in table.sample if index < len(row) and sum(map(bool, row)) > 1]


def _fits(table: Table, index: int, column: Column) -> bool:
    cells = filled_sample(table, index)
    return 2 * sum(texts.fits(column, text) for text in cells) > len(cells)


def only_match(table: Table, column: Column, free: list[int], found: dict[str, int]) -> int | None:
    """The one free column that could be `column` by both its header and its cells."""
    matches = [i for i in free if is_loosely(table.header[i], column) and _fits(table, i, column)]
    words = {i: set(header_words.name(table.header[i]).words) for i in matches}
    if column.kind == "year" and not found.keys() & {"duration_years", "end_date"}:
        matches = [i for i in matches if not words[i] & {"first", "start"}]  # nothing would say how long it lasts
    if column.kind == "power" and not column.needed:
        matches = [i for i in matches if header_words.name(table.header[i]).unit in TO_MEGA]
    if len(matches) > 1:  # an id beats a name, and an award beats any other quantity
        preferred = {"award", "awarded"} if column.kind == "power" else {"id", "ref", "reference", "code"}
        matches = [i for i in matches if words[i] & preferred]
    return matches[0] if len(matches) == 1 else None


def suggestion(table: Table, column: Column, free: list[int]) -> str:
    """The flags that would give a missing column, from the free ones whose cells could be it."""
    likely = [index for index in free if table.header[index] and _fits(table, index, column)]
    if column.kind == "text":
        variety = {index: len(set(filled_sample(table, index))) for index in likely}
        named = [i for i in likely if not all(map(is_number, filled_sample(table, i)))] or likely
        likely = [i for i in named if variety[i] == max(variety[one] for one in named)]
    elif column.kind in NUMERIC:
        likely = [i for i in likely if header_words.name(table.header[i]).unit in TO_MEGA] or likely
    likely = [index for index in likely if is_loosely(table.header[index], column)] or likely
    flags = [cures.to_map(table, index, column.name) for index in likely[:_SUGGESTED]]
    return listed(flags, "or") or f'--map "{column.name}=HEADER"'
