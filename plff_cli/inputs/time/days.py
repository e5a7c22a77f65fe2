"""Dates that lack their year, and the dates and years that a title or a sheet's name gives."""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from itertools import accumulate, pairwise

from plff_cli.inputs.cells import date_order, dates
from plff_cli.inputs.cells.texts import capacity_years_in
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Table
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import listed, long_day, quoted, year_label
from plff_cli.rules.years import first_day, last_day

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


def with_years(table: Table, texts: Sequence[str], window: Window) -> tuple[list[str], list[Finding]]:
    """Each text with its year, or as it was if it is no such date. In the file's order, January follows December."""
    matches = [match for text in set(texts) if (match := _NO_YEAR.fullmatch(text.strip()))]
    given, in_leap_year = table.reading.date_order, [f"{match['day'].rstrip('.')}/{_LEAP_YEAR}" for match in matches]
    order, doubtful = (given, None) if given else date_order.of_series(in_leap_year)
    if doubtful:
        text = f"has dates with no year, such as {quoted(texts[0])}, that fit both day first and month first."
        raise refusal("bad-date", table.file, text, "Pass --date-order dmy or --date-order mdy.")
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
    has_weekdays = any(match["weekday"] for match in matches)
    return written, [] if spans or has_weekdays else _assumed_year(table.file, sorted(written[i][:10] for i in known))


def _assumed_year(file: str, days: list[str]) -> list[Finding]:
    """A year that only the window gives is a doubt, unless the file's name gives that year and no other."""
    in_name, years = years_named(file.replace("_", " ")), listed(sorted({day[:4] for day in days}))
    if len(in_name) == 1 and any(str(first) <= days[0] <= str(last) for first, last in in_name.values()):
        return []
    text = f"The dates of {file} have no year, and were read as {years}."
    text += f" Its name says {listed(in_name)}." if in_name else ""
    cure = "Check that it is this year's load. A year in the dates, or in a title above them, settles it."
    return [finding("assumed-year", text, cure, file, subject=years)]


@lru_cache(maxsize=4096)
def _in_leap_year(text: str, order: str) -> date | None:
    match = _NO_YEAR.fullmatch(text.strip())
    return dates.day(f"{match['day']} {_LEAP_YEAR}", order) if match else None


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
