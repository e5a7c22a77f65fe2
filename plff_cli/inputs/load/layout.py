"""Which columns of a load table say when, where and how much."""

import re
from typing import NamedTuple

from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Row, Table, header_words, is_number
from plff_cli.inputs.time import dates
from plff_cli.inputs.time.columns import When, find_when, mostly
from plff_cli.model.columns import DATE_NAMES, TIME_NAMES
from plff_cli.model.text import did_you_mean, first_few, quoted

_REGION = "region, area, jurisdiction"
_FIELD = "field, field name, series, variable, data item"

_DEMAND = {"load", "demand", "last", "consumption", "verbrauch", "netzlast", "lastprognose"}
_FORECAST = {"forecast", "forecasted", "fcst", "prognose", "lastprognose", "ahead"}
_OUTTURN = {"actual", "actuals", "outturn", "metered"}
_NEUTRAL = {"system", "total", "day", "tso", "value", "wert", "in", "annual", "electricity", "power", "energy"}
_NEUTRAL |= {"mw", "gw", "kw", "mwh", "gwh", "kwh", "half", "hourly", "bzn", "cta"}
_NOT_DEMAND = re.compile("wind|solar|generation|renewable|price|flow|interconn|imbalance|co2|frequency|snsp")
_REGIONS = {
    "all": {"all", "island", "ai", "sem", "aggregated"},
    "NI": {"ni", "nie", "northern", "soni"},
    "IE": {"ie", "roi", "ireland", "republic", "eirgrid", "of"},
}
_KNOWN = _DEMAND | _FORECAST | _OUTTURN | _NEUTRAL | set().union(*_REGIONS.values())
PERIODS_IN_DAY = 48


class Layout(NamedTuple):
    when: When
    loads: list[int]  # in a table with a row for each day, the day's half hours
    region: int | None
    field: int | None  # says what each row measures
    is_daily: bool = False


def region_of(text: str) -> str | None:
    """all, IE or NI, if a header or a cell names one."""
    words = set(header_words.name(text).words)
    return next((region for region, marks in _REGIONS.items() if words & marks - {"of"}), None)


def kind_of(text: str) -> str | None:
    """forecast or outturn, if a header or a field name says."""
    words = set(header_words.name(text).words)
    return "forecast" if words & _FORECAST else "outturn" if words & _OUTTURN else None


def is_other_quantity(text: str) -> bool:
    return _NOT_DEMAND.search(header_words.name(text).key) is not None


def is_demand(text: str) -> bool:
    return bool(set(header_words.name(text).words) & _DEMAND) and not is_other_quantity(text)


def _is_load(header: str) -> bool:
    """Only a header made wholly of known words is trusted: ENGLAND_WALES_DEMAND is demand, but not the one."""
    words = set(header_words.name(header).words)
    return bool(words) and words <= _KNOWN and not words <= {"day", "in", "of", "half", "hourly", "system"}


def header_score(row: Row) -> int:
    has_time = any(header_words.rank(text, f"{TIME_NAMES}, {DATE_NAMES}") is not None for text in row)
    if not has_time or any(map(dates.is_date, row)) or sum(map(bool, row)) < 2:
        return 0
    return 2 + any(map(_is_load, row))


def _half_hours(header: Row, taken: list[int]) -> list[int]:
    label = re.compile(r"([A-Za-z _]{0,18}\d\d?(\.0)?|(1899-12-3[01] |1900-01-01 )?\d\d?:\d\d.*|0[.,]\d+)")
    found = [index for index, text in enumerate(header) if index not in taken and label.fullmatch(text)]
    return found if len(found) >= PERIODS_IN_DAY else []


def _worded(table: Table, taken: list[int | None], means: re.Pattern[str]) -> int | None:
    """A column with no header, known by its cells."""
    unnamed = [index for index, text in enumerate(table.header) if not text and index not in taken]
    return next((index for index in unnamed if mostly(table, index, means.match)), None)


def layout(table: Table, column: str | None) -> Layout:
    header, when = table.header, find_when(table)
    if when is None:
        text = f"has no column of dates and times; it has {table.listed_header()}."
        raise refusal("missing-column", table.file, text, "Name that column timestamp.")
    field, region = table.find(_FIELD), table.find(_REGION)
    if region is None:
        region = _worded(table, [*when.columns], re.compile(r"(?i)(all|all.island|roi|ie|ni|ireland|north\w+ \w+)$"))
    if field is None and not any(header):
        field = _worded(table, [*when.columns, region], re.compile(r"[A-Za-z]{2}(?!$)"))
    if len(when.columns) == 1 and (half_hours := _half_hours(header, when.columns)):
        return Layout(when, half_hours, region, field, is_daily=True)
    free = [index for index in range(len(header)) if index not in (*when.columns, region, field)]
    return Layout(when, _named(table, free, column) if column else _recognised(table, free), region, field)


def _named(table: Table, free: list[int], column: str) -> list[int]:
    labels = {index: table.label(index) for index in free}
    matches = [index for index, text in labels.items() if text.casefold() == column.casefold()]
    matches = matches or [
        index for index, text in labels.items() if header_words.name(text).key == header_words.name(column).key
    ]
    if len(matches) != 1:
        text = f"has {'several columns' if matches else 'no column'} named {quoted(column)}."
        raise _which(table, free, text + did_you_mean(column, labels.values()) * (not matches))
    return matches


def _recognised(table: Table, free: list[int]) -> list[int]:
    header = table.header
    loads = [index for index in free if _is_load(header[index])]
    if any(is_demand(header[index]) for index in loads):
        loads = [i for i in loads if is_demand(header[i]) or kind_of(header[i]) or region_of(header[i])]
    elif table.subject and is_other_quantity(table.subject):
        raise not_demand(table, [table.subject])
    if len({(kind_of(header[index]), region_of(header[index])) for index in loads}) < len(loads):
        raise _which(table, loads, "has several columns that could be the load.")
    numeric = [index for index in free if any(is_number(row[index]) for row in table.sample)]
    numeric = [index for index in numeric if not _is_index(table, index)]
    if loads:
        _check_rivals(table, loads, [index for index in numeric if index not in loads])
        return loads
    if numeric and all(is_other_quantity(header[index]) for index in numeric):
        raise not_demand(table, [header[index] for index in numeric])
    if len(numeric) != 1:
        raise _which(table, numeric or free, "has no column that is plainly the load.")
    return numeric


def _check_rivals(table: Table, loads: list[int], others: list[int]) -> None:
    """A header with an unknown word may be the very load that is meant, and "Demand" beside one region the other."""
    if [table.header[index].lower() for index in loads] == ["load_mw"]:
        return
    spoken_of = [index for index in others if is_demand(table.header[index]) or kind_of(table.header[index])]
    rivals = [index for index in spoken_of if not is_other_quantity(table.header[index])]
    if rivals or {region_of(table.header[index]) for index in loads} in ({None, "IE"}, {None, "NI"}):
        raise _which(table, sorted(loads + rivals), "has several columns that could be the load.")


def _is_index(table: Table, index: int) -> bool:
    texts = [row[index].strip() for row in table.sample[:3]]
    return texts in (["0", "1", "2"], ["1", "2", "3"])


def _which(table: Table, choices: list[int], text: str) -> Exception:
    options = first_few([quoted(table.label(index)) for index in choices], few=12)
    cure = f"Pass --column with one of {options}." if choices else "Add a column named load_mw."
    return refusal("which-column", table.file, text, cure)


def not_demand(table: Table, held: list[str]) -> Exception:
    text = f"holds {first_few(list(map(quoted, held)))}, which is not demand."
    return refusal("not-demand", table.file, text, "Give a file of system demand.")
