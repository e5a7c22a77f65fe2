"""Dates and times of day, as people and spreadsheets spell them."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from plff_cli.model.text import MONTHS

DAY_SECONDS = 86_400
DRIFT_SECONDS = 5  # how far from the minute a spreadsheet's rounding may leave a stamp
EXAMPLES = "2025-10-01, 01/10/2025 or 1 October 2025"

_EXCEL_EPOCH = date(1899, 12, 30)
_GERMAN = {"mrz": 3, "mär": 3, "märz": 3, "mai": 5, "juni": 6, "juli": 7, "okt": 10, "oktober": 10, "dez": 12}
_MONTHS = {name.lower()[:length]: number for number, name in enumerate(MONTHS, 1) for length in (3, 4, 9)}
_MONTHS |= _GERMAN | {"januar": 1, "februar": 2, "dezember": 12}
OFFSET_HOURS = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "ist": 1, "bst": 1, "west": 1, "cet": 1, "cest": 2}
OFFSET_HOURS |= {"mez": 1, "mesz": 2, "eet": 2, "eest": 3}

# Written for both Python's and polars' engines. What follows the date is read by `clock`.
_STAMP = (
    r"^(?:(?:[Mm]on|[Tt]ue|[Ww]ed|[Tt]hu|[Ff]ri|[Ss]at|[Ss]un)[a-z]*,? )?(?P<date>"
    r"[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}"
    r"|[0-9]{1,2}[-/.][0-9]{1,2}[-/.](?:[0-9]{4}|[0-9]{2})"
    r"|[0-9]{1,2}(?:st|nd|rd|th)?[-/. ]{0,2}[A-Za-zä]{3,9}[-/., ]{0,2}(?:[0-9]{4}|[0-9]{2})"
    r"|[A-Za-z]{3,9}[. ]{1,2}[0-9]{1,2}(?:st|nd|rd|th)?,? [0-9]{4}"
    r"|[0-9]{8}|[0-9]{5}"
    r")(?P<rest>.*)$"
)
_TIME_FIRST = r"^([0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?(?: ?[AaPp][Mm])?),? ([0-9][^:]{5,})$"
_TIME = re.compile(
    r"(?P<h>\d\d?)(?:[:.]|(?=\d\d(?:\d\d)?(?!\d)))(?P<m>\d\d)(?:[:.]?(?P<s>\d\d(?:[.,]\d+)?))?"
    r" ?(?:(?P<half>[ap])\.?m\.?|uhr)?"
    r" ?\(?(?P<zone>[a-z]{1,4})?(?:(?P<sign>[+-])(?P<oh>\d\d?)(?::?(?P<om>\d\d))?)?\)?",
    re.ASCII,
)
_AROUND_TIME = re.compile(r"^(1899-12-3[01])?[Tt ,_:]*|\*$|(?<=[+-]\d\d:\d\d)\[\w+/\w+\]$")
_WHOLE_HOUR = re.compile(r"^(\d\d?)( ?[ap]m)$")
_INTERVAL_END = re.compile(r"(?: +(?:-|–|to|bis) +|–|/(?=\d{4}-))\w.*")
_DASHED_END = re.compile(r"-\d\d?:\d\d$")


class Clock(NamedTuple):
    seconds: int  # since the day began; 86,400 for 24:00
    offset: int | None  # seconds ahead of UTC, if the text says
    is_24: bool = False  # written as the end of the day, and not just rounded up to it


@lru_cache(maxsize=4096)
def parts(text: str) -> tuple[str, str] | None:
    """The date with which a text starts, and the rest."""
    match = re.match(_STAMP, re.sub(_TIME_FIRST, r"\2 \1", text.strip()))
    return (match["date"], match["rest"]) if match else None


def is_date(text: str) -> bool:
    """Whether text starts with a date that no plain number could be mistaken for."""
    found = parts(text)
    return bool(found and not found[0].isdigit() and (day(found[0], "dmy") or day(found[0], "mdy")))


def split(texts: pl.Series) -> pl.DataFrame:
    """`parts` for a whole column, as `date` and `rest`. Both are null where there is no date."""
    if texts.head(5).str.contains(_TIME_FIRST).any():
        texts = texts.str.replace(_TIME_FIRST, "${2} ${1}")
    return texts.str.extract_groups(_STAMP).struct.unnest()


@lru_cache(maxsize=4096)
def day(text: str, order: str) -> date | None:
    """The date part of a stamp. `order` is dmy or mdy, and matters only where the month is a number."""
    words = re.findall(r"\d+|[a-zä]{3,}", text.lower())
    try:
        if len(words) == 1:
            return _EXCEL_EPOCH + timedelta(days=int(text)) if len(text) == 5 else date.fromisoformat(text)
        first, second, year = words
        if first.isdigit() and len(first) == 4:
            return date(int(first), int(second), int(year))
        if not first.isdigit() or (order == "mdy" and second.isdigit()):
            first, second = second, first
        month = int(second) if second.isdigit() else _MONTHS[re.sub("^(st|nd|rd|th)", "", second)]
        return date(_full_year(year), month, int(first))
    except (ValueError, KeyError):
        return None


def _full_year(digits: str) -> int:
    return int(digits) + (0 if len(digits) == 4 else 2000 if int(digits) < 50 else 1900)


def is_zone(text: str) -> bool:
    return text.lower() in OFFSET_HOURS or re.fullmatch(r"Europe/\w+", text) is not None


def clocks(texts: Iterable[str]) -> dict[str, Clock | None]:
    """Read the times of a column. Of an interval, the start is taken."""
    starts = {text: _INTERVAL_END.sub("", text) for text in texts}
    # "00:00-00:30" is an interval if the part after the dash varies more than an offset from UTC could.
    if len({match[0] for start in starts.values() if (match := _DASHED_END.search(start))}) > 3:
        starts = {text: _DASHED_END.sub("", start) for text, start in starts.items()}
    read = {start: clock(start) for start in set(starts.values())}
    return {text: read[start] for text, start in starts.items()}


def clock(text: str) -> Clock | None:
    """A time of day, or a spreadsheet's fraction of a day, to the nearest second. No text means midnight."""
    if re.fullmatch(r"[.,][0-9]+|0[.,](0+|5|[27]5|[0-9]{3,})|[01]|", text):
        return Clock(round(float(text.replace(",", ".") or 0) * DAY_SECONDS), None, text == "1")
    if text.startswith("1900-01-01 00:00"):  # how a workbook's 24:00 arrives
        return Clock(DAY_SECONDS, None, True)
    bare = _AROUND_TIME.sub("", text).lower()
    match = _TIME.fullmatch(_WHOLE_HOUR.sub(r"\1:00\2", bare) if bare.endswith("m") else bare)
    if not match or (match["zone"] and match["zone"] not in OFFSET_HOURS):
        return None
    hour, minute, second = int(match["h"]), int(match["m"]), float((match["s"] or "0").replace(",", "."))
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0) if 1 <= hour <= 12 else 99
    seconds = hour * 3600 + minute * 60 + round(second)
    if minute > 59 or second >= 60 or seconds > DAY_SECONDS:
        return None
    offset = OFFSET_HOURS[match["zone"]] * 3600 if match["zone"] else None
    if match["sign"]:
        offset = (int(match["oh"]) * 3600 + int(match["om"] or 0) * 60) * (1 if match["sign"] == "+" else -1)
    return Clock(seconds, offset, hour == 24) if abs(offset or 0) <= 14 * 3600 else None


def wall(text: str, order: str) -> datetime | None:
    """The date and time that a stamp shows, or with which an interval starts, whatever its zone."""
    found = parts(text)
    known, time = (day(found[0], order), clock(_INTERVAL_END.sub("", found[1]))) if found else (None, None)
    if known is None or time is None or known == date.max:
        return None
    return datetime(known.year, known.month, known.day) + timedelta(seconds=time.seconds)


def month(text: str) -> str | None:
    """A month as 2016-01, or as 01 where the year is not given."""
    if is_date(text) and (stamp := parts(text)):
        firsts = [found for order in ("dmy", "mdy") if (found := day(stamp[0], order)) and found.day == 1]
        return f"{firsts[0]:%Y-%m}" if firsts else None
    words = re.findall(r"[0-9]+|[a-zä]+", text.lower())
    if len(words) == 2 and len(words[0]) == 4 and words[0].isdigit():
        words.reverse()
    if len(words) not in (1, 2) or (len(words) == 2 and not (words[1].isdigit() and len(words[1]) in (2, 4))):
        return None
    number = int(words[0][:3]) if words[0].isdigit() else _MONTHS.get(words[0], 0)
    prefix = f"{_full_year(words[1])}-" if len(words) == 2 else ""
    return f"{prefix}{number:02d}" if 1 <= number <= 12 else None
