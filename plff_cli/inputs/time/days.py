"""Which day a date in a series means: whether its day or its month is first, and its year if it gives none."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.cells.texts import capacity_years_in
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Table
from plff_cli.model import values
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import long_day, quoted, year_label
from plff_cli.rules.years import first_day, last_day

_DAY = timedelta(days=1)
_YEAR_FIRST = re.compile(r"[0-9]{4}-|[0-9]{5}$")  # how a workbook's true dates arrive
_YEAR_LAST = re.compile(r"[0-9]{1,2}[-/.][0-9]{1,2}[-/.]")
Window = tuple[date, date] | None

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WEEKDAY = rf"(?:(?P<weekday>{'|'.join(_WEEKDAYS)})[a-z]*[,. ]+)?"
_NO_YEAR = re.compile(
    rf"{_WEEKDAY}(?P<day>\d\d?(?:st|nd|rd|th)?[-/. ]{{0,2}}[a-z]{{3,9}}|[a-z]{{3,9}}[-. ]{{0,2}}\d\d?(?:st|nd|rd|th)?"
    r"|\d\d?[-/]\d\d?|\d\d?\.\d\d?\.)(?P<rest>,? +\d\d?:\d\d.*)?",
    re.IGNORECASE,
)
_MADE_ON = re.compile(
    r"(?i)\b(issued?|created|published|printed|prepared|produced|generated|exported|extracted|updated|revised|run|"
    r"version|as (of|at)|based on|compared)\b[^;|]*?(\d{4}([-/]\d+)*|$)|©.*"
)
_CAPACITY_YEAR = re.compile(r"(?i)\b(?:capacity year|cy) ?(20\d\d)")
_YEAR = re.compile(r"(?<![\d.])20\d\d(?!\d| ?[MGk]W)")
_LEAP_YEAR = 2000
_MOST_WORDS = 4  # in a date, as in Thursday 1 October 2026


def other_order(order: str) -> str:
    return "mdy" if order == "dmy" else "dmy"


def order_of(texts: list[str]) -> tuple[str, str | None]:
    """As `dates.settle_order`, which goes by the dates that fit, but knowing that a series' days follow one another."""
    order, doubtful = dates.settle_order(texts)
    ours, theirs = (_read(texts, one).values() for one in (order, other_order(order)))
    if _with_neighbours(theirs) > _with_neighbours(ours):  # a date that fits only the first order is that line's fault
        ours, theirs, order = theirs, ours, other_order(order)
    return order, None if _is_unbroken(ours) and not _is_unbroken(theirs) else doubtful


def days_of(
    file: str, texts: pl.Series, position: pl.Series, given: str | None
) -> tuple[dict[str, date], str, list[Finding]]:
    """The day that each date means, and the order in which they were read. `position` gives each row's text."""
    distinct = texts.drop_nulls().unique().to_list()
    order, doubtful = (given, None) if given else order_of(list(filter(_YEAR_LAST.match, distinct)))
    known = _read(distinct, order)
    findings = [dates.order_doubt(file, doubtful, order)] if doubtful else []
    swapped = _swapped_back(known, texts, position)
    if swapped and not given:
        example = next(text for text in sorted(swapped) if swapped[text] != known[text])
        text = (
            f"A spreadsheet seems to have swapped day and month in some dates of {file}: the rest are text, and the "
            f"rows are in order only once they are swapped back. {long_day(known[example])} was read as "
            f"{long_day(swapped[example])}."
        )
        cure = f"Check the dates, then pass --date-order {order}."
        findings.append(finding("date-order", text, cure, file, subject="day and month swapped back"))
    return known | swapped, order, findings


def _read(texts: list[str], order: str) -> dict[str, date]:
    return {text: found for text in texts if (found := dates.day(text, order)) and found.year in values.YEARS}


def _with_neighbours(days: Iterable[date]) -> int:
    held = set(days)
    return sum(day - _DAY in held or day + _DAY in held for day in held)


def _is_unbroken(days: Iterable[date]) -> bool:
    return all(later - earlier == _DAY for earlier, later in pairwise(sorted(set(days))))


def _swapped_back(known: dict[str, date], texts: pl.Series, position: pl.Series) -> dict[str, date]:
    """A spreadsheet that expects the other order makes true dates of the days up to 12, and leaves the rest as text."""
    true = {text: day for text, day in known.items() if _YEAR_FIRST.match(text)}
    if not true or any(day.day > 12 for day in true.values()) or not any(map(_YEAR_LAST.match, known)):
        return {}
    swapped = {text: date(day.year, day.day, day.month) for text, day in true.items()}
    in_order = [text for text in texts.gather(position).unique(maintain_order=True) if text in known]

    def steps_of_a_day(meanings: dict[str, date]) -> int:
        return sum(abs(meanings[one] - meanings[other]) == _DAY for one, other in pairwise(in_order))

    return swapped if steps_of_a_day(known | swapped) > steps_of_a_day(known) else {}


class Dated(NamedTuple):
    texts: list[str]  # each with its year, or as it was if it is no such date
    is_assumed: bool  # the year is the window's, and neither a title nor a day of the week bears that out


def lacks_year(text: str) -> bool:
    return any(_in_leap_year(text, order) for order in ("dmy", "mdy"))


def about_the_rows(title: str) -> str:
    """A title, less any clause that says when the file was made."""
    return _MADE_ON.sub(" ", title)


@lru_cache(maxsize=4096)
def date_in(prose: str) -> str | None:
    """The one date that some words give, with or without its year. A span of days is none."""
    prose = re.sub(r"^\d\d\.\d\d$", r"\g<0>.", prose)  # a sheet's name cannot hold a stroke
    words = about_the_rows(prose).replace("_", " ").replace(" 00:00:00", "").split()[:40]
    if any(re.search(r"\d:\d\d", word) for word in words[:2]):  # a reading, whose time comes first
        return None
    found, start = [], 0
    while start < len(words):
        runs = (words[start : start + size] for size in range(_MOST_WORDS, 0, -1))
        run = next((run for run in runs if _is_just_a_date(" ".join(run).strip("():;,"))), [])
        found += [" ".join(run).strip("():;,")] if run else []
        start += len(run) or 1
    return found[0] if len(found) == 1 else None


def _is_just_a_date(text: str) -> bool:
    parts = dates.parts(text)
    if parts and not parts[1] and (dates.is_date(text) or re.fullmatch(r"20\d\d[01]\d[0-3]\d", text)):
        return not text.startswith(("1899", "1900"))
    return ":" not in text and lacks_year(text)


def days_of_year(text: str) -> set[tuple[int, int]]:
    """The months and days that a date could mean, with or without its year."""
    whole = (dates.parts(text) or ("",))[0]
    days = (_in_leap_year(text, order) or dates.day(whole, order) for order in ("dmy", "mdy"))
    return {(day.month, day.day) for day in days if day}


def with_years(table: Table, texts: Sequence[str], window: Window) -> Dated:
    """`texts` are in the file's order, in which January follows December."""
    order = table.reading.date_order or _order(table.file, texts)
    known = {index: day for index, text in enumerate(texts) if (day := _in_leap_year(text, order))}
    days, titles = list(known.values()), [about_the_rows(title.text) for title in table.titles]
    said = " ".join([*titles, *table.header, table.sheet or ""])
    spans = list(years_named(said).values())
    if not days or not (spans or window):
        text = f"has dates with no year, such as {quoted(texts[0])}."
        raise refusal("bad-date", table.file, text, "Give the year in the dates, or in a title above them.")
    later = _years_later(days)

    def days_within(year: int, within: Sequence[tuple[date, date]]) -> int:
        held = {(year + more, day.month, day.day) for day, more in zip(days, later, strict=True)}
        return sum(first.timetuple()[:3] <= day <= last.timetuple()[:3] for day in held for first, last in within)

    def merit(year: int) -> tuple[bool, int, int]:
        return days_within(year, spans) > 1 - (len(set(days)) < 3), days_within(year, wanted), days_within(year, spans)

    wanted = [window] if window else []
    year = max(sorted({first.year + step for first, _ in spans or wanted for step in (-1, 0, 1)}), key=merit)
    written = list(texts)
    for (index, day), more in zip(known.items(), later, strict=True):
        written[index] = _written(table, texts[index], day, year + more)
    has_weekdays = any(match and match["weekday"] for match in map(_NO_YEAR.fullmatch, map(str.strip, texts)))
    return Dated(written, not (spans or has_weekdays))


@lru_cache(maxsize=4096)
def _in_leap_year(text: str, order: str) -> date | None:
    match = _NO_YEAR.fullmatch(text.strip())
    return dates.day(f"{match['day']} {_LEAP_YEAR}", order) if match else None


def _order(file: str, texts: Sequence[str]) -> str:
    matches = filter(None, (_NO_YEAR.fullmatch(text.strip()) for text in set(texts)))
    order, doubtful = order_of([f"{match['day'].rstrip('.')}/{_LEAP_YEAR}" for match in matches])
    if doubtful:
        text = f"has dates with no year, such as {quoted(texts[0])}, that fit both day first and month first."
        raise refusal("bad-date", file, text, "Pass --date-order dmy or --date-order mdy.")
    return order


def years_named(prose: str) -> dict[str, tuple[date, date]]:
    """The Capacity Years that some text names, or else its calendar years, each with its first and last day."""
    starts = sorted(capacity_years_in(prose) | set(map(int, _CAPACITY_YEAR.findall(prose))))
    years = sorted(map(int, _YEAR.findall(prose)))
    return {year_label(year): (first_day(year), last_day(year)) for year in starts} or {
        str(year): (date(year, 1, 1), date(year, 12, 31)) for year in (range(years[0], years[-1] + 1) if years else ())
    }


def _years_later(days: list[date]) -> list[int]:
    """How many New Years lie between the first day and each. Days in no order are taken as one Capacity Year."""
    turns = [round((one - two).days / 366) for one, two in pairwise(days)]
    if sum(map(abs, turns)) > 1:
        return [int(day.month < 10) for day in days]
    passed = list(accumulate(turns, initial=0))
    return [one - min(passed) for one in passed]


def _written(table: Table, text: str, day: date, year: int) -> str:
    """A day of the week shows up another year's file, and so does 29 February."""
    match, written = _NO_YEAR.fullmatch(text.strip()), f"{year}-{day:%m-%d}"
    assert match is not None
    whole, weekday = dates.day(written, "dmy"), (match["weekday"] or "").lower()
    if whole is None or weekday not in ("", _WEEKDAYS[whole.weekday()]):
        why = f"{long_day(whole)} is a {whole:%A}" if whole else f"{year} has no such day"
        cure = "It may be another year's load. Give this year's, or correct the date."
        raise refusal("bad-date", table.file, f"has the date {quoted(text)} with no year, but {why}.", cure)
    return written + (match["rest"] or "")
