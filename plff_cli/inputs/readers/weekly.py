"""Weekly values: a table of them, or Table 1 as a paper prints it, which is found by the shape of its rows."""

import re
from datetime import date
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.formats.archive import open_zip
from plff_cli.inputs.readers.records import read_records
from plff_cli.inputs.refusals import check_size, damage_refused, refusal
from plff_cli.inputs.snapshot import kind_of_source
from plff_cli.model import limits
from plff_cli.model.columns.series import WEEKLY_VALUES
from plff_cli.model.findings import Finding, refuse_errors
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import quoted

_MAY_OCCUR_TWICE = (39.0, 40.0)  # ISO weeks, at both ends of a Capacity Year
_DAY = r"(\d\d?/\d\d?/\d{4})"
_WEEK = r"(\d\d?)"
_VALUE = r"(\d+(?:[.,]\d+)?)"
_GAP = r"[^\w\s]?(?:\s+[^\w\s])?\s+"  # a space, and perhaps the mark of a week that has gaps
_LAYOUTS = {
    re.compile(rf"(?<!\S){_WEEK}{_GAP}{_DAY}{_GAP}{_DAY}{_GAP}{_VALUE}(?![\w/])"): (1, 2, 3, 4),
    re.compile(rf"(?<!\S){_DAY}{_GAP}{_DAY}{_GAP}{_WEEK}{_GAP}{_VALUE}(?![\w/])"): (3, 1, 2, 4),
}
_NEXT_ROW, _NEXT_PAGE = 6, 600  # characters between two rows of one table: on a page, and across its footer and header
_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_DOCUMENT = "word/document.xml"


def read_weekly(source: Source, reading: Reading) -> tuple[pl.DataFrame, list[Finding]]:
    records = read_records(source, WEEKLY_VALUES, reading)
    week = pl.col("week")
    records = records.refusing(week % 1 != 0, "week {week:g} is not a whole number.", "Correct it.")
    earlier = pl.int_range(pl.len()).over(week)
    is_far = pl.col("line") - pl.col("line").min().over(week) > 40
    is_repeat = (earlier > 0) & ~(week.is_in(_MAY_OCCUR_TWICE) & (earlier == 1) & is_far)
    records = records.refusing(is_repeat, "week {week:g} stands on an earlier line too.", "Remove one.")
    refuse_errors(records.findings)
    return records.frame.select(week.cast(pl.Int64), "start", "end", "plff"), records.findings


class _Row(NamedTuple):
    week: str
    start: str
    end: str
    plff: str


def read_table_1(text: str, file: str) -> pl.DataFrame:
    """The longest run of such rows is the table: a cover letter may quote a few."""
    tables = [table for layout, order in _LAYOUTS.items() for table in _tables(text, layout, order)]
    if not tables:
        cure = "Give the paper itself, with text that can be selected, or its values as a CSV file."
        raise refusal("no-rows", file, "prints no table of week numbers, dates and values.", cure)
    longest = {tuple(table) for table in tables if len(table) == max(map(len, tables))}
    if len(longest) > 1:
        cure = "Give a copy that has only the one meant, or the run's folder."
        raise refusal("conflicting-values", file, "prints several tables of weekly values, which differ.", cure)
    rows = [_typed(row, file) for row in longest.pop()]
    if len({(week, start) for week, start, *_ in rows}) < len(rows):
        raise refusal("repeated-name", file, "prints a week twice in its table.", "Remove one of the two rows.")
    return pl.DataFrame(rows, {"week": pl.Int64, "start": pl.Date, "end": pl.Date, "plff": pl.Float64}, orient="row")


def _tables(text: str, layout: re.Pattern[str], order: tuple[int, ...]) -> list[list[_Row]]:
    tables: list[list[_Row]] = []
    reached = 0
    for match in layout.finditer(text):
        row, between = _Row(*map(match.group, order)), len("".join(text[reached : match.start()].split()))
        end, start = dates.day(tables[-1][-1].end, "dmy") if tables else None, dates.day(row.start, "dmy")
        follows = end and start and 0 < (start - end).days <= 8  # it may be after a row that could not be read
        if not tables or not (between <= _NEXT_ROW or (between <= _NEXT_PAGE and follows)):
            tables.append([])
        tables[-1].append(row)
        reached = match.end()
    return tables


def _typed(row: _Row, file: str) -> tuple[int, date, date, float]:
    start, end, value = dates.day(row.start, "dmy"), dates.day(row.end, "dmy"), float(row.plff.replace(",", "."))
    if start is None or end is None:
        text = f"prints {quoted(row.end if start else row.start)} in week {row.week}, which is not a date."
        raise refusal("bad-date", file, text, "Give it as day/month/year.")
    if value > 1:
        raise refusal("out-of-range", file, f"prints {row.plff} for week {row.week}.", "A factor is from 0 to 1.")
    return int(row.week), start, end, value


def is_word_file(source: Source) -> bool:
    return kind_of_source(source) == "zip" and _DOCUMENT in open_zip(source).namelist()


def word_text(source: Source) -> str:
    """What a Word file shows with its tracked changes accepted."""
    from defusedxml import ElementTree

    with damage_refused(source.name, "Word file"), open_zip(source) as archive:
        check_size(source.name, archive.getinfo(_DOCUMENT).file_size, limits.WORD_TEXT_BYTES, "the text of a Word file")
        root = ElementTree.fromstring(archive.read(_DOCUMENT))
    moved_away = {words for moved in root.iter(f"{_WORD}moveFrom") for words in moved.iter(f"{_WORD}t")}
    return "\n".join(
        "".join(
            " " if part.tag != f"{_WORD}t" else part.text or ""
            for part in paragraph.iter()
            if part.tag in (f"{_WORD}t", f"{_WORD}tab", f"{_WORD}br") and part not in moved_away
        )
        for paragraph in root.iter(f"{_WORD}p")
    )
