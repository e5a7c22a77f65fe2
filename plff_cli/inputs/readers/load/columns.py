"""Which columns of a load table say when, and which say how much, and which say what each row is."""

import re
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.cells.numbers import MISSING, is_number
from plff_cli.inputs.readers.load import layouts, words
from plff_cli.inputs.readers.load.words import REGION_FIELDS, is_all_known, is_demand, kind_of, region_of
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Row, Table, cell, cures, header_words
from plff_cli.inputs.table.cells import as_text
from plff_cli.inputs.time.columns import When, find_when, mostly, sampled
from plff_cli.model import limits
from plff_cli.model.columns import DATE_NAMES, TIME_NAMES
from plff_cli.model.findings import InputRefused
from plff_cli.model.text import did_you_mean, first_few, listed, quoted
from plff_cli.model.units import TO_MEGA

_REGION = "region, area, jurisdiction"
_COUNTRIES = {"area", "country", "zone", "map"}  # a column so headed may also list places off the island
_COUNTRY_CODE = re.compile(r"\b[A-Z]{2}(?![a-zA-Z])")
_NEIGHBOURS = {"GB", "UK", "FR"}  # at the far ends of the interconnectors
_FIELD = "field, field name, series, variable, data item"
_OPERATORS = ({"eirgrid"}, {"soni"})


class Layout(NamedTuple):
    when: When
    loads: dict[int, str | None]  # each column, and the region that it is for. With a row for each day, its periods.
    is_daily: bool = False
    is_named: bool = False  # by the user


def header_score(row: Row) -> int:
    if layouts.is_headed_by_periods(row):
        return 2
    if any(map(dates.is_date, row)):
        return int(bool(layouts.day_columns(row)))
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
    if not when.has_time_column and (periods := layouts.period_columns(table.header, taken)):
        return Layout(when, dict.fromkeys(periods), is_daily=True)
    free = table.besides(*taken)
    regions = {index: name for name, field in REGION_FIELDS.items() if (index := table.mapped(field)) is not None}
    named = table.mapped("load_mw")
    if regions:
        beside = {index: region_of(table.header[index]) for index in _known(table, free) if index not in regions}
        other = {index: name for index, name in beside.items() if name in set(REGION_FIELDS) - set(regions.values())}
        return Layout(when, {**other, **regions}, is_named=True)
    if named is None and table.reading.column:
        named = _named(table, free, table.reading.column)
    loads = _recognised(table, free) if named is None else [named]
    # A lone "EirGrid forecast" names its author, and not the part of the island that EirGrid runs.
    headers = {i: table.header[i] if len(loads) > 1 else table.header[i].replace("EirGrid", "") for i in loads}
    return Layout(when, {index: region_of(text) for index, text in headers.items()}, is_named=named is not None)


def not_demand(table: Table, held: list[str]) -> InputRefused:
    text = f"holds {first_few(list(map(quoted, held)))}, which is not demand."
    return refusal("not-demand", table.file, text, "Give a file of system demand.")


def _named(table: Table, free: list[int], column: str) -> int:
    labels = {index: table.label(index) for index in free}
    matches = [index for index in table.all_named(column) if index in free] or [
        index for index, text in labels.items() if header_words.name(text).key == header_words.name(column).key
    ]
    if len(matches) > 1:
        raise _which(table, matches, f"has several columns named {quoted(column)}.")
    if not matches:
        text = f"has no column named {quoted(column)}.{did_you_mean(column, labels.values())}"
        elsewhere = ' If that name is meant for another file, give it under [file."NAME"] in plff.toml.'
        raise _which(table, _numeric(table, free) or free, text, elsewhere)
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
    subject, says_demand = table.source.subject, any("demand" in words.words_in(header[i]) for i in loads)
    if subject and words.is_other_quantity(subject) and not says_demand:
        raise not_demand(table, [subject])
    is_one_twice = len({(kind_of(header[index]), region_of(header[index])) for index in loads}) < len(loads)
    # Beside one region's column, a plain "Demand" may be the island's or the other region's.
    is_open = {region_of(header[index]) for index in loads} in ({None, "IE"}, {None, "NI"})
    if is_one_twice or is_open:
        raise _which(table, loads, "has several columns that could be the load.")
    if loads:
        return loads
    if numeric and all(words.is_other_quantity(header[index]) for index in numeric):
        raise not_demand(table, [header[index] for index in numeric])
    choices = [index for index in numeric if not words.is_other_quantity(header[index])]
    in_units = [index for index in choices if header_words.name(header[index]).unit in TO_MEGA]
    found = numeric if len(numeric) == 1 else in_units
    if len(found) == 2 and _are_a_pair([header[index] for index in found]):
        return found
    if len(found) != 1 or words.names_other_quantity(header[found[0]]):
        raise _which(table, choices or free, "has no column that is plainly the load.")
    return found


def _are_a_pair(headers: list[str]) -> bool:
    """The two regions are, and so are "2026 forecast" and "2025 outturn" once their years are set aside."""
    bare = [re.sub(r"\b20\d\d([/-]\d+)?", "", text) for text in headers]
    are_kinds = all(map(is_all_known, bare)) and set(map(kind_of, bare)) == {"forecast", "outturn"}
    return are_kinds or set(map(region_of, headers)) == set(REGION_FIELDS)


def _is_text(text: str) -> bool:
    return not re.search("[0-9#]", text) and text.lower() not in MISSING


def _numeric(table: Table, free: list[int]) -> list[int]:
    """The columns that hold numbers, other than one that only counts the rows."""
    numeric = [index for index in free if any(is_number(row[index]) for row in table.sample)]
    return [index for index in numeric if sampled(table, index)[:3] not in (["0", "1", "2"], ["1", "2", "3"])]


def _which(table: Table, choices: list[int], text: str, more: str = "") -> InputRefused:
    if not choices:
        return refusal("which-column", table.file, text, "Add a column named load_mw.")
    labels = [cures.name_of(table, index) for index in choices]
    cure = f"Pass --column with {'one of ' * (len(labels) > 1)}{listed(map(quoted, labels))}."
    if {region_of(table.header[index]) for index in choices} & set(REGION_FIELDS):
        cure += ' To add two regions, pass --map "ie_mw=HEADER" --map "ni_mw=HEADER" in its place.'
    return refusal("which-column", table.file, text, cure + more)


class Tags(NamedTuple):
    """The columns of text that say what each row is. A header may propose one, but most are known by their cells."""

    region: int | None
    field: int | None  # says what each row measures, or whether it is a forecast
    unit: int | None

    @property
    def meanings(self) -> dict[int, str]:
        return {index: name for name, index in self._asdict().items() if index is not None}


def find_tags(table: Table, cells: pl.DataFrame, when: When, spare: list[int], loads: list[int]) -> Tags:
    """`spare` are the columns that hold neither the time nor the load."""
    held = {
        index: as_text(cells[cell(index)]).unique().to_list()
        for index in spare
        if not mostly(table, index, is_number) and cells[cell(index)].n_unique() <= limits.COLUMNS
    }
    full = {index: texts for index, texts in held.items() if all(texts)}
    region = _first(table.mapped("region"), table.find(_REGION, spare), _region(table, full))
    full = {index: texts for index, texts in full.items() if index != region}
    # Where the load's header has a unit, a column of units is some other column's, unless it comes next.
    has_unit = any(header_words.name(table.header[load]).unit for load in loads)
    units = [i for i, texts in full.items() if all(map(words.unit_of, texts)) and (not has_unit or i - 1 in loads)]
    unit = next(iter(units), None)

    def tells_apart(index: int) -> bool:
        place = [cell(one) for one in (*when.columns, region) if one is not None]
        return cells.n_unique([*place, cell(index)]) > 1.2 * cells.n_unique(place)

    def is_field(index: int, texts: list[str]) -> bool:
        if len(texts) > 1:
            return (any(map(is_demand, texts)) or all(map(words.is_kind, texts))) and tells_apart(index)
        if words.is_other_quantity(texts[0]):
            return not any(is_demand(table.header[load]) for load in loads)
        return words.is_kind(texts[0]) or (is_demand(texts[0]) and is_all_known(texts[0]))

    named = table.find(_FIELD, spare)
    said = [] if named is None else held.get(named, [])
    if not any(is_demand(text) or words.is_other_quantity(text) or words.is_kind(text) for text in said):
        named = None  # its series are scenarios, say
    found = (index for index, texts in sorted(full.items(), key=lambda one: -len(one[1])) if is_field(index, texts))
    return Tags(region, _first(table.mapped("field"), named, next(found, None)), unit)


def _first(*indices: int | None) -> int | None:
    return next((index for index in indices if index is not None), None)


def is_abroad(header: str, place: str) -> bool:
    """Whether a place is plainly another country, and not a part of the island under an unknown name."""
    is_listed_country = bool(words.words_in(header) & _COUNTRIES and _COUNTRY_CODE.search(place))
    return not region_of(place) and (is_listed_country or place in _NEIGHBOURS)


def _region(table: Table, full: dict[int, list[str]]) -> int | None:
    """The column that names the most regions. One operator on every row is the file's author, and no region."""
    counts = {}
    for index, texts in full.items():
        named = [text for text in texts if region_of(text) and not is_demand(text) and not kind_of(text)]
        is_of_places = bool(words.words_in(table.header[index]) & {"region", *_COUNTRIES})
        is_of_regions = len(named) == len(set(texts) - _NEIGHBOURS) and all(map(is_all_known, named))
        is_author = len(texts) == 1 and words.words_in(texts[0]) in _OPERATORS
        if named and (is_of_places or (is_of_regions and not is_author)):
            regions = set(map(region_of, named))
            counts[index] = (len(regions), regions != {"all"})
    return max(counts, key=counts.__getitem__, default=None)
