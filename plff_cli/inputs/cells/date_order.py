"""Whether a file's dates give the day or the month first, and whether a spreadsheet has swapped them."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from itertools import pairwise

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.model import values
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import long_day, quoted

NAMES = {"dmy": "day first", "mdy": "month first"}
YEAR_LAST = re.compile(r"[0-9]{1,2}[-/.][0-9]{1,2}[-/.]")
_YEAR_FIRST = re.compile(r"[0-9]{4}-|[0-9]{5}$")  # how a workbook's true dates arrive
_DAY = timedelta(days=1)


def other(order: str) -> str:
    return "mdy" if order == "dmy" else "dmy"


def of_list(texts: Iterable[str]) -> tuple[str, str | None]:
    """The order that fits more of a file's dates. Where both fit as well, day first, and a date that is in doubt."""
    both = [(text, dates.day(text, "dmy"), dates.day(text, "mdy")) for text in sorted(set(texts))]
    lead = sum(bool(dmy) - bool(mdy) for _, dmy, mdy in both)
    if lead:
        return ("dmy" if lead > 0 else "mdy"), None
    return "dmy", next((text for text, dmy, mdy in both if dmy and mdy and dmy != mdy), None)


def of_series(texts: list[str]) -> tuple[str, str | None]:
    """As `of_list`, which goes by the dates that fit, but knowing that a series' days follow one another."""
    order, doubtful = of_list(texts)
    ours, theirs = (_read(texts, one).values() for one in (order, other(order)))
    if _with_neighbours(theirs) > _with_neighbours(ours):  # a date that fits only the first order is that line's fault
        ours, theirs, order = theirs, ours, other(order)
    return order, None if _is_unbroken(ours) and not _is_unbroken(theirs) else doubtful


def doubt(file: str, example: str, order: str) -> Finding:
    taken = NAMES[order].capitalize()
    text = f"The dates of {file}, such as {quoted(example)}, fit both day first and month first. {taken} was taken."
    cure = "Pass --date-order dmy or --date-order mdy to settle it."
    return finding("date-order", text, cure, file, subject=NAMES[order])


def days_of(
    file: str, texts: pl.Series, position: pl.Series, given: str | None
) -> tuple[dict[str, date], str, list[Finding]]:
    """The day that each date means, and the order in which they were read. `position` gives each row's text."""
    distinct = texts.drop_nulls().unique().to_list()
    order, doubtful = (given, None) if given else of_series(list(filter(YEAR_LAST.match, distinct)))
    known = _read(distinct, order)
    findings = [doubt(file, doubtful, order)] if doubtful else []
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
    if not true or any(day.day > 12 for day in true.values()) or not any(map(YEAR_LAST.match, known)):
        return {}
    swapped = {text: date(day.year, day.day, day.month) for text, day in true.items()}
    in_order = [text for text in texts.gather(position).unique(maintain_order=True) if text in known]

    def steps_of_a_day(meanings: dict[str, date]) -> int:
        return sum(abs(meanings[one] - meanings[two]) == _DAY for one, two in pairwise(in_order))

    return swapped if steps_of_a_day(known | swapped) > steps_of_a_day(known) else {}
