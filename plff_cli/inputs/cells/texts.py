"""Reads the cells that are not numbers: words, dates, years and names."""

import math
import re
import unicodedata
from collections.abc import Callable
from datetime import date, datetime, timedelta, timezone
from typing import NamedTuple
from zoneinfo import ZoneInfo

from plff_cli.inputs.cells import dates
from plff_cli.inputs.cells.numbers import MISSING, is_number
from plff_cli.model import values
from plff_cli.model.columns import NUMERIC, Column
from plff_cli.model.text import IRISH_TIME, listed, quoted
from plff_cli.rules.years import first_day, last_day

_YEARS = re.compile(r"(\d{1,3}(?:\.\d+)?)[ -]?(?:y|yrs?|years?|(m|mths?|months?))?", re.IGNORECASE)
_LABEL = re.compile(r"(?<![\d/-])(?:20)?(\d\d) ?[/_–-] ?(?:20)?(\d\d)(?![\d/-])")
_FIRST_YEAR = 1901  # a spreadsheet shows an empty date as a day of 1899 or 1900
_LONGEST_TERM = 50  # years


class Reader(NamedTuple):
    read: Callable[[str], object]  # gives None for a cell that it cannot read
    code: str
    cure: str


def reader_of(column: Column, order: str = "dmy") -> Reader:
    if words := column.words:
        ours = [word for word, meaning in words.items() if word == meaning] or list(words)[:1]
        flags = listed((f'--means "WORD={word}"' for word in ours[:2]), "or")
        cure = f"Give {listed(map(quoted, words), 'or')}, or say what the word means: {flags}."
        return Reader(lambda text: words.get(_word(text)), "bad-word", cure)
    if column.kind == "date":
        cure = f"Give a date such as {dates.EXAMPLES}; --date-order sets day or month first."
        return Reader(lambda text: day(text, order, column.name), "bad-date", cure)
    if column.kind == "year":
        return Reader(capacity_year, "bad-date", "Give one Capacity Year, such as 2025/26.")
    if column.kind == "years":
        return Reader(whole_years, "bad-number", "Give a whole number of years, such as 10.")
    if column.kind == "month":
        return Reader(dates.month, "bad-date", "Give a month such as 2016-01.")
    return Reader(str, "bad-word", "")


def why_unread(column: Column, text: str) -> str:
    """What to say of a cell that its column's reader gave nothing for."""
    if column.kind == "date" and (parts := dates.parts(text.strip())):
        found = dates.day(parts[0], "dmy") or dates.day(parts[0], "mdy")
        if found and found.year < _FIRST_YEAR:
            return f"which is outside the years that plff reads, from {_FIRST_YEAR} on"
    if column.kind == "date" and re.fullmatch(r"\+\d{5}(\.\d+)?", text):
        return "which is a number with no date format, in a workbook that counts its dates from 1904"
    year = re.match(r"(?i)(?:CY ?)?(\d{4})\b", text)
    if column.kind == "year" and year and int(year[1]) not in values.YEARS:
        return f"which is outside the years that plff reads, {values.YEARS[0]} to {values.YEARS[-1]}"
    return "which is not understood"


def is_filled(text: str) -> bool:
    return text.strip().lower() not in MISSING


def fits(column: Column, text: str) -> bool:
    """Whether a cell could belong to the column."""
    if column.kind in NUMERIC:
        return is_number(text)
    return any(reader_of(column, order).read(text.strip()) is not None for order in ("dmy", "mdy"))


def _word(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).lower().removesuffix(".0").rstrip(".").split())


def capacity_year(text: str) -> int | None:
    try:
        return values.capacity_year(re.sub(r"^(CY ?)?(?=\d\d/\d\d$)", "20", text.removesuffix(".0")))
    except ValueError:
        return None


def capacity_years_in(text: str) -> set[int]:
    """Those that a text spells out, as in "T-4 2025/26"."""
    return {2000 + int(a) for a, b in _LABEL.findall(text) if int(b) == int(a) + 1}


def whole_years(text: str) -> int | None:
    """A term as 10, "10 years" or "120 months". One of under a year lies within its Capacity Year."""
    if not (match := _YEARS.fullmatch(text)):
        return None
    years = float(match[1]) / (12 if match[2] else 1)
    return math.ceil(years) if 0 < years <= _LONGEST_TERM and (years < 1 or years % 1 == 0) else None


def day(text: str, order: str, field: str = "") -> date | None:
    """The Irish date of a cell. An entry that starts at 23:00 belongs to the trading day that follows."""
    if field in ("start_date", "end_date") and "/" in text and (year := capacity_year(text)):
        return first_day(year) if field == "start_date" else last_day(year)
    parts = dates.parts(text)
    found, clock = (dates.day(parts[0], order), dates.clock(parts[1])) if parts else (None, None)
    if found is None or clock is None or found.year < _FIRST_YEAR:
        return None
    if found.year == date.max.year:
        return found
    moment = datetime(found.year, found.month, found.day) + timedelta(seconds=min(clock.seconds, dates.DAY_SECONDS - 1))
    if clock.offset is not None:
        moment = moment.replace(tzinfo=timezone(timedelta(seconds=clock.offset))).astimezone(ZoneInfo(IRISH_TIME))
    return moment.date() + timedelta(days=field in ("start_date", "termination_date") and moment.hour == 23)
