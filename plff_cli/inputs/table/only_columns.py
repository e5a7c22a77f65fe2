"""A needed column that no header names, where the cells and the units leave only one that it could be."""

import re

from plff_cli.inputs.cells import dates, texts
from plff_cli.inputs.table import Row, Table, header_words, is_number
from plff_cli.inputs.table.loose_headers import filled_sample
from plff_cli.model.columns import Column
from plff_cli.model.units import TO_MEGA, is_energy

_UNIT_ID = re.compile(r"(?i)(?:GU|DSU|AGU|AU|IU|CMU|CAU)[_ -]?\d{2}\w*")
# A header with one of these says that its figures are not awards, so the user must say that they are.
_NO_AWARD = re.compile(
    r"[€£$%]|/ ?[mk]w|\b(?:per|eur|gbp|price|payment|fee|cost|install|nameplate|name plate|rating|rated(?<!de rated)"
    r"|regist|mec|m[ai][xn]|gross|initial|offer|bid|qualif|export|import|connect|size|peak|load|demand|output|generat"
    r"|avail|requir|terminat|cancel|withdr|laps|lost|unsucc|reduc|chang|prior|previous|provisional|draft)"
)


def year_named(header: str) -> int | None:
    """The one Capacity Year that a header names, as in "Awarded 2025/26"."""
    years = texts.capacity_years_in(header)
    return years.pop() if len(years) == 1 else None


def could_head(row: Row) -> bool:
    """Whether a row that has no known header has the look of one: words alone, with a unit of power or a year."""
    has_sign = any(header_words.name(text).unit in TO_MEGA or year_named(text) for text in row)
    return len(row) > 1 and has_sign and not any(map(is_number, row))


def is_data(row: Row) -> bool:
    """Whether a row has a unit's id or several numbers other than years, as no header has."""
    return (
        any(map(_UNIT_ID.fullmatch, row))
        or sum(is_number(text) and not re.fullmatch(r"20\d\d", text) for text in row) > 2
    )


def runs_across(row: Row) -> bool:
    """Whether a row gives a unit to each column."""
    return len(row) > 4 and all(map(_UNIT_ID.fullmatch, row[1:]))


def of_years(table: Table, free: list[int]) -> dict[int, int]:
    """The Capacity Year of each column of numbers that names one."""
    years = {index: year for index in free if (year := year_named(table.header[index])) is not None}
    return {index: year for index, year in years.items() if _has_numbers(table, index)}


def is_one_year_of_several(table: Table, index: int) -> bool:
    years = of_years(table, list(range(len(table.header))))
    return index in years and len(set(years.values())) > 1


def only_one(table: Table, column: Column, free: list[int], year: int) -> int | None:
    likely = _awards(table, free, year) if column.kind == "power" else _labels(table, free)
    return likely[0] if len(likely) == 1 else None


def _awards(table: Table, free: list[int], year: int) -> list[int]:
    """The columns that name the year if any name one, and otherwise the one in a unit of power."""
    if years := of_years(table, free):
        return [index for index in years if years[index] == year and may_be_award(table.header[index])]
    units = {index: header_words.name(table.header[index]).unit for index in free if _has_numbers(table, index)}
    powers = [index for index, unit in units.items() if unit in TO_MEGA and not is_energy(unit or "")]
    powers = [index for index in powers if not re.search(r"[€£$]|/ ?[MK]W|\bPER\b", table.header[index].upper())]
    is_plain = all(may_be_award(table.header[i]) and not re.search(r"\d\d", table.header[i]) for i in powers)
    return powers if is_plain else []


def names_power(row: Row) -> bool:
    """Whether a row of headers has one in a unit of power that could be the award."""
    return any(header_words.name(text).unit in TO_MEGA and may_be_award(text) for text in row)


def unapplied_factor(table: Table, free: list[int]) -> int | None:
    """A column of de-rating factors, in a table whose quantities all say that they are not awards."""
    factors = (index for index in free if re.search("derat|drf", header_words.name(table.header[index]).key))
    return None if names_power(table.header) else next((i for i in factors if _has_shares(table, i)), None)


def _has_shares(table: Table, index: int) -> bool:
    cells = filled_sample(table, index)
    is_percent = header_words.name(table.header[index]).unit == "%"
    return bool(cells) and (is_percent or all(re.fullmatch(r"0?[.,]\d+|[01]([.,]0+)?|.*%", text) for text in cells))


def may_be_award(header: str) -> bool:
    return not _NO_AWARD.search(f"{header.casefold().replace('-', ' ')} {' '.join(header_words.name(header).words)}")


def _has_numbers(table: Table, index: int) -> bool:
    cells = filled_sample(table, index)
    return 2 * sum(map(is_number, cells)) >= len(cells) > 0


def _labels(table: Table, free: list[int]) -> list[int]:
    """The columns of the market's unit ids, or failing those, of names that differ on every row."""
    cells = {index: found for index in free if (found := filled_sample(table, index))}
    ids = [i for i, names in cells.items() if 2 * sum(bool(_UNIT_ID.fullmatch(one)) for one in names) > len(names)]
    return ids or [
        index
        for index, names in cells.items()
        if len(set(names)) == len(names) >= max(len(table.sample) - 1, 3)
        and all(re.match(r"[^\W\d]", one) and not dates.is_date(one) for one in names)
    ]
