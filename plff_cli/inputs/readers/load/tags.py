"""The columns of text that say what each row of a load is: for which region, of what, and in which unit.

A header may propose one, but most are known by their cells.
"""

import re
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.readers.load.row_units import unit_of
from plff_cli.inputs.readers.load.words import is_all_known, is_demand, is_other_quantity, kind_of, region_of, words
from plff_cli.inputs.table import Table, cell, header_words, is_number
from plff_cli.inputs.table.cells import as_text
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.sample import mostly
from plff_cli.model import limits

_REGION = "region, area, jurisdiction"
_COUNTRIES = {"area", "country", "zone", "map"}  # a column so headed may also list places off the island
_COUNTRY_CODE = re.compile(r"\b[A-Z]{2}(?![a-zA-Z])")
_NEIGHBOURS = {"GB", "UK", "FR"}  # at the far ends of the interconnectors
_FIELD = "field, field name, series, variable, data item"
_SOURCES = {"scenario", "version"}  # by their cells alone, these cannot be told from seasons or kinds of day
_OPERATORS = ({"eirgrid"}, {"soni"})


class Tags(NamedTuple):
    region: int | None
    field: int | None  # says what each row measures, or whether it is a forecast
    unit: int | None
    source: int | None  # says that some stretches are of another kind, scenario or version than the rest

    @property
    def meanings(self) -> dict[int, str]:
        return {index: name for name, index in self._asdict().items() if index is not None}


def find_tags(table: Table, cells: pl.DataFrame, when: When, spare: list[int], loads: list[int]) -> Tags:
    """`spare` are the columns that hold neither the time nor the load."""
    held = {
        index: as_text(cells[cell(index)]).unique().to_list()
        for index in spare
        if words(table.header[index]) & _SOURCES or not mostly(table, index, is_number)
        if cells[cell(index)].n_unique() <= limits.COLUMNS
    }
    full = {index: texts for index, texts in held.items() if all(texts)}
    others = [index for index in range(len(table.header)) if index not in spare]
    region = _first(table.mapped("region"), table.find(_REGION, *others), _region(table, full))
    full = {index: texts for index, texts in full.items() if index != region}
    # Where the load's header has a unit, a column of units is some other column's, unless it comes next.
    has_unit = any(header_words.name(table.header[load]).unit for load in loads)
    units = [i for i, texts in full.items() if all(map(unit_of, texts)) and (not has_unit or i - 1 in loads)]
    unit = next(iter(units), None)

    def tells_apart(index: int) -> bool:
        place = [cell(one) for one in (*when.columns, region) if one is not None]
        return cells.n_unique([*place, cell(index)]) > 1.2 * cells.n_unique(place)

    def is_field(index: int, texts: list[str]) -> bool:
        if len(texts) > 1:
            return (any(map(is_demand, texts)) or all(map(is_kind, texts))) and tells_apart(index)
        if is_other_quantity(texts[0]):
            return not any(is_demand(table.header[load]) for load in loads)
        return is_kind(texts[0]) or (is_demand(texts[0]) and is_all_known(texts[0]))

    named = table.find(_FIELD, *others)
    if named is not None and not any(is_demand(t) or is_other_quantity(t) or is_kind(t) for t in held.get(named, [])):
        named = None  # its series are scenarios, say
    found = (index for index, texts in sorted(full.items(), key=lambda one: -len(one[1])) if is_field(index, texts))
    field = _first(table.mapped("field"), named, next(found, None))
    sources = (
        index
        for index, texts in full.items()
        if {"forecast", "outturn"} <= set(map(kind_of, texts))
        or (len(texts) > 1 and words(table.header[index]) & _SOURCES)
        if index != field and not tells_apart(index)
    )
    return Tags(region, field, unit, next(sources, None))


def is_abroad(header: str, place: str) -> bool:
    """Whether a place is plainly another country, and not a part of the island under an unknown name."""
    is_listed_country = bool(words(header) & _COUNTRIES and _COUNTRY_CODE.search(place))
    return not region_of(place) and (is_listed_country or place in _NEIGHBOURS)


def is_kind(text: str) -> bool:
    """Whether a cell says forecast or outturn, and nothing that is not known."""
    return is_all_known(text) and kind_of(text) is not None


def _first(*indices: int | None) -> int | None:
    return next((index for index in indices if index is not None), None)


def _region(table: Table, full: dict[int, list[str]]) -> int | None:
    """The column that names the most regions. One operator on every row is the file's author, and no region."""
    counts = {}
    for index, texts in full.items():
        named = [text for text in texts if region_of(text) and not is_demand(text) and not kind_of(text)]
        is_of_places = bool(words(table.header[index]) & {"region", *_COUNTRIES})
        is_of_regions = len(named) == len(set(texts) - _NEIGHBOURS) and all(map(is_all_known, named))
        if named and (is_of_places or (is_of_regions and not (len(texts) == 1 and words(texts[0]) in _OPERATORS))):
            regions = set(map(region_of, named))
            counts[index] = (len(regions), regions != {"all"})
    return max(counts, key=counts.__getitem__, default=None)
