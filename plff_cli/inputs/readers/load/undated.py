"""Loads whose rows do not carry their whole date: it lacks its year, heads the day's rows, or names the sheet."""

import re
from dataclasses import replace

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.readers.load.day_headings import from_headings
from plff_cli.inputs.readers.load.redating import all_rows, holding, in_year
from plff_cli.inputs.table import Table, cell, is_number
from plff_cli.inputs.time.columns import When, find_when
from plff_cli.inputs.time.sample import counts, mostly, named, sampled
from plff_cli.inputs.time.spelled import whole_number
from plff_cli.inputs.time.time_of_day import holds_times
from plff_cli.inputs.time.years import Window, about_the_rows, lacks_year
from plff_cli.model.findings import Finding
from plff_cli.model.text import IRISH_TIME, MONTHS


def with_whole_dates(table: Table, calendar: pl.DataFrame | None) -> tuple[Table, list[Finding]]:
    """The table with a whole date in each row or header, if the file gives one in some other way. Others are let be."""
    window = _window(calendar)
    if _has_a_column_for_each_day(table):
        header, findings = in_year(table, table.header, window)
        return replace(table, header=header), findings
    free = [index for index in range(len(table.header)) if index not in table.ignored]
    short = [index for index in free if mostly(table, index, lacks_year) and _is_in_readings(table, index)]
    when = find_when(replace(table, sample=[_blanked(row, short) for row in table.sample]) if short else table)
    if when is not None and when.month is not None:
        has_year = when.year is not None or any("-" in (dates.month(t) or "") for t in sampled(table, when.month))
        return (table, []) if has_year else _from_month_and_day(table, when, window)
    if _has_dates(table, when) and when is not None and when.stamp not in short:
        return table, []
    if short:
        return _from_short_dates(table, short[0], window)
    day = named(table, "day of month, day, date", free)
    if day is not None and counts(table, day) and (month := _month_of_sheet(table)):
        rows = all_rows(table)
        rows = rows.with_columns(
            (whole_number(rows[cell(day)]).cast(pl.String) + f" {month}").fill_null(rows[cell(day)])
        )
        return _from_short_dates(holding(table, rows), day, window)
    return from_headings(table, free, window)


def _month_of_sheet(table: Table) -> str | None:
    """The one month that the sheet's name and its titles speak of, if they name no day of it."""
    texts = [table.sheet or "", *(about_the_rows(" ".join(row)) for row in table.titles)]
    said = {word for text in texts for word in re.findall(r"\b[A-Z][A-Za-z]+", text)}
    months = {number for word in said if (number := dates.month(word))}
    has_a_day = any(re.search(r"(?<![\d/-])\d\d?(st|nd|rd|th)?\b", text) for text in texts[1:])
    return MONTHS[int(months.pop()) - 1] if len(months) == 1 and not has_a_day else None


def _window(calendar: pl.DataFrame | None) -> Window:
    if calendar is None:
        return None
    days: pl.Series = calendar["time"].gather([0, -1]).dt.convert_time_zone(IRISH_TIME).dt.date()
    return days[0], days[1]


def _has_a_column_for_each_day(table: Table) -> bool:
    """Headers such as 1-2 might be hours, so the rows must have no dates of their own."""
    if sum(map(lacks_year, table.header)) < 2:
        return False
    return not mostly(table, 0, lacks_year) and not _has_dates(table, find_when(table))


def _blanked(row: list[str], columns: list[int]) -> list[str]:
    return ["" if index in columns else text for index, text in enumerate(row)]


def _is_in_readings(table: Table, index: int) -> bool:
    """Whether a column is filled in rows that hold a number too, and not only in rows of its own."""
    return any(row[index].strip() and any(map(is_number, _blanked(row, [index]))) for row in table.sample)


def _has_dates(table: Table, when: When | None) -> bool:
    if when is None or holds_times(table, when.stamp) or not _is_in_readings(table, when.stamp):
        return False
    return mostly(table, when.stamp, lambda text: len(text) > 4) or table.mapped("timestamp") is not None


def _with_year_added(table: Table, texts: pl.Series, window: Window) -> tuple[pl.Series, list[Finding]]:
    """Each day is worked on once for each run of rows that it has."""
    parts = texts.str.strip_chars().str.extract_groups(r"^(.*?)(,? +\d\d?:\d\d.*)?$").struct.unnest()
    days, times = parts[:, 0].fill_null(""), parts[:, 1].fill_null("")
    runs = days.rle().struct.field("value")
    written, findings = in_year(table, runs.to_list(), window)
    return pl.Series(written, dtype=pl.String).gather(days.rle_id()) + times, findings


def _from_short_dates(table: Table, index: int, window: Window) -> tuple[Table, list[Finding]]:
    rows = all_rows(table)
    written, findings = _with_year_added(table, rows[cell(index)], window)
    return holding(table, rows.with_columns(written.alias(cell(index)))), findings


def _from_month_and_day(table: Table, when: When, window: Window) -> tuple[Table, list[Finding]]:
    assert when.month is not None
    rows = all_rows(table)
    months, days = (rows[cell(index)].replace("", None).forward_fill() for index in (when.month, when.stamp))
    numbers = {text: dates.month(text.removesuffix(".0")) for text in months.drop_nulls().unique()}
    names = {text: MONTHS[int(number[-2:]) - 1] for text, number in numbers.items() if number}
    short = whole_number(days).cast(pl.String) + " " + months.replace_strict(names, default="", return_dtype=pl.String)
    written, findings = _with_year_added(table, short.fill_null(""), window)
    return holding(table, rows.with_columns(written.str.head(4).alias(cell(len(table.header)))), "year"), findings
