"""Which columns of a load table say when, and which say how much."""

import re
from statistics import median
from typing import NamedTuple

from plff_cli.inputs.cells import dates
from plff_cli.inputs.cells.numbers import MISSING
from plff_cli.inputs.readers.load import wide
from plff_cli.inputs.readers.load.bystanders import is_named_derived
from plff_cli.inputs.readers.load.words import (
    is_all_known,
    is_demand,
    is_other_quantity,
    kind_of,
    names_other_quantity,
    region_of,
    words,
)
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Row, Table, header_words, is_number
from plff_cli.inputs.time.columns import When, find_when
from plff_cli.inputs.time.sample import mostly, sampled
from plff_cli.model.columns import DATE_NAMES, TIME_NAMES
from plff_cli.model.errors import InputRefused
from plff_cli.model.text import did_you_mean, first_few, listed, quoted
from plff_cli.model.units import TO_MEGA

REGION_FIELDS = {"IE": "ie_mw", "NI": "ni_mw"}  # for `--map`, beside `load_mw`
_FAR_SMALLER = 20  # Northern Ireland's energy in a quarter hour is about this much smaller than the island's power


class Layout(NamedTuple):
    when: When
    loads: dict[int, str | None]  # each column, and the region that it is for. With a row for each day, its periods.
    is_daily: bool = False
    is_settled: bool = False  # the user named the load, so no other column is its rival


def header_score(row: Row) -> int:
    if wide.is_headed_by_periods(row):
        return 2
    if any(map(dates.is_date, row)):
        return int(bool(wide.day_columns(row)))
    has_time = any(header_words.rank(text, f"{TIME_NAMES}, {DATE_NAMES}") is not None for text in row)
    if not has_time or sum(map(bool, row)) < 2:
        return 0
    return 2 + any(map(is_all_known, row))


def layout(table: Table) -> Layout:
    when = find_when(table)
    if when is None:
        text = f"has no column of dates and times; it has {table.listed_header()}."
        cure = f'Each row needs a date such as {dates.EXAMPLES}. If a column holds them, pass --map "timestamp=HEADER".'
        raise refusal("missing-column", table.file, text, cure)
    taken = [*when.columns, *table.ignored, *table.filtered]
    if not when.has_time_column and (periods := wide.period_columns(table.header, taken)):
        return Layout(when, dict.fromkeys(periods), is_daily=True)
    free = [index for index in range(len(table.header)) if index not in taken]
    regions = {index: name for name, field in REGION_FIELDS.items() if (index := table.mapped(field)) is not None}
    named = table.mapped("load_mw")
    if regions:
        beside = {index: region_of(table.header[index]) for index in _known(table, free) if index not in regions}
        other = {index: name for index, name in beside.items() if name in set(REGION_FIELDS) - set(regions.values())}
        return Layout(when, {**other, **regions}, is_settled=True)
    if named is None and table.reading.column:
        named = _named(table, free, table.reading.column)
    loads = _recognised(table, free) if named is None else [named]
    # A lone "EirGrid forecast" names its author, and not the part of the island that EirGrid runs.
    headers = {i: table.header[i] if len(loads) > 1 else table.header[i].replace("EirGrid", "") for i in loads}
    return Layout(when, {index: region_of(text) for index, text in headers.items()}, is_settled=named is not None)


def not_demand(table: Table, held: list[str]) -> InputRefused:
    text = f"holds {first_few(list(map(quoted, held)))}, which is not demand."
    return refusal("not-demand", table.file, text, "Give a file of system demand.")


def _named(table: Table, free: list[int], column: str) -> int:
    labels = {index: table.label(index) for index in free}
    matches = [index for index in table.all_named(column) if index in free] or [
        index for index, text in labels.items() if header_words.name(text).key == header_words.name(column).key
    ]
    if len(matches) != 1:
        text = f"has {'several columns' if matches else 'no column'} named {quoted(column)}."
        hint = "" if matches else did_you_mean(column, labels.values())
        elsewhere = (
            "" if matches else ' If that name is meant for another file, give it under [file."NAME"] in plff.toml.'
        )
        raise _which(table, matches or _numeric(table, free) or free, text + hint, elsewhere)
    return matches[0]


def _known(table: Table, free: list[int]) -> list[int]:
    """The columns whose headers are made of a load's usual words."""
    header = table.header
    loads = [index for index in free if is_all_known(header[index])]
    loads = [i for i in loads if not mostly(table, i, _is_text)] or [i for i in loads if not _numeric(table, free)]
    if any(is_demand(header[index]) for index in loads):
        loads = [i for i in loads if is_demand(header[i]) or kind_of(header[i]) or region_of(header[i])]
    return loads


def _recognised(table: Table, free: list[int]) -> list[int]:
    header, loads, numeric = table.header, _known(table, free), _numeric(table, free)
    own = [index for index in loads if header[index].lower() == "load_mw"]
    if len(own) == 1:  # it beats any other column that is not told apart by its kind or its region
        loads = [i for i in loads if i in own or kind_of(header[i]) or region_of(header[i])]
    # SEMO's wind report has the load report's field names, but none of them says "demand".
    if table.subject and is_other_quantity(table.subject) and not any("demand" in words(header[i]) for i in loads):
        raise not_demand(table, [table.subject])
    if len({(kind_of(header[index]), region_of(header[index])) for index in loads}) < len(loads):
        raise _which(table, loads, "has several columns that could be the load.")
    if loads:
        _check_rivals(table, loads, [index for index in numeric if index not in loads])
        return loads
    if numeric and all(is_other_quantity(header[index]) for index in numeric):
        raise not_demand(table, [header[index] for index in numeric])
    choices = [index for index in numeric if not is_other_quantity(header[index])]
    in_units = [index for index in choices if header_words.name(header[index]).unit in TO_MEGA]
    found = numeric if len(numeric) == 1 else in_units
    if len(found) == 2 and {region_of(header[index]) for index in found} == set(REGION_FIELDS):
        return found
    if len(found) == 2 and _are_forecast_and_outturn([header[index] for index in found]):
        return found
    if len(found) != 1 or names_other_quantity(header[found[0]]):
        raise _which(table, choices or free, "has no column that is plainly the load.")
    return found


def _are_forecast_and_outturn(headers: list[str]) -> bool:
    """As "2026 forecast" and "2025 outturn" are, once their years are set aside."""
    bare = [re.sub(r"\b20\d\d([/-]\d+)?", "", text) for text in headers]
    return all(map(is_all_known, bare)) and set(map(kind_of, bare)) == {"forecast", "outturn"}


def _check_rivals(table: Table, loads: list[int], others: list[int]) -> None:
    """A header with an unknown word may be the very load that is meant, and "Demand" beside one region the other."""
    if sorted(table.header[index].lower() for index in loads) in (["load_mw"], sorted(REGION_FIELDS.values())):
        return
    least = min(_size(table, index) for index in loads) / _FAR_SMALLER
    spoken_of = [index for index in others if is_demand(table.header[index]) or kind_of(table.header[index])]
    spoken_of = [index for index in spoken_of if not is_named_derived(table.header[index])]  # their numbers will show
    rivals = [i for i in spoken_of if not names_other_quantity(table.header[i]) and _size(table, i) >= least]
    if rivals or {region_of(table.header[index]) for index in loads} in ({None, "IE"}, {None, "NI"}):
        raise _which(table, sorted(loads + rivals), "has several columns that could be the load.")


def _size(table: Table, index: int) -> float:
    """Roughly how large a column's first numbers are, in MW. Where a mark could be either, it parts thousands."""
    wholes = [re.sub(r"\D", "", re.sub(r"[.,](\d\d?|\d{4,})$", "", text))[:15] for text in sampled(table, index)]
    sizes = [float(whole) for whole in wholes if whole]
    return median(sizes or [0]) * TO_MEGA.get(header_words.name(table.header[index]).unit or "", 1)


def _is_text(text: str) -> bool:
    return not re.search("[0-9#]", text) and text.lower() not in MISSING


def _numeric(table: Table, free: list[int]) -> list[int]:
    """The columns that hold numbers, other than one that only counts the rows."""
    numeric = [index for index in free if any(is_number(row[index]) for row in table.sample)]
    return [index for index in numeric if sampled(table, index)[:3] not in (["0", "1", "2"], ["1", "2", "3"])]


def _which(table: Table, choices: list[int], text: str, more: str = "") -> InputRefused:
    if not choices:
        return refusal("which-column", table.file, text, "Add a column named load_mw.")
    labels = [table.label(i) if table.header.count(table.header[i]) == 1 else f"column {i + 1}" for i in choices]
    cure = f"Pass --column with {'one of ' * (len(labels) > 1)}{listed(map(quoted, labels))}."
    if {region_of(table.header[index]) for index in choices} & set(REGION_FIELDS):
        cure += ' To add two regions, pass --map "ie_mw=HEADER" --map "ni_mw=HEADER" in its place.'
    return refusal("which-column", table.file, text, cure + more)
