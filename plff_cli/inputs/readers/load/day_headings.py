"""Loads whose date stands above each day's rows, in a title, or in the name of the sheet."""

from dataclasses import replace
from datetime import date

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.readers.load.redating import all_rows, holding, in_year
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.time.time_of_day import main_column
from plff_cli.inputs.time.years import Window, date_in, days_of_year, lacks_year
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import quoted

_MOST_HEADINGS = 5000


def from_headings(table: Table, free: list[int], window: Window) -> tuple[Table, list[Finding]]:
    """Each row takes the date of the nearest heading above it. The first may be a title, or the sheet's name."""
    readings = replace(table, sample=[row for row in table.sample if not date_in(" ".join(row))])
    told = (index for field in ("time", "period", "hour") if (index := table.mapped(field)) is not None)
    clock = next(told, next(iter(main_column(readings, free).values()), None))
    if clock is None:
        return table, []
    rows = all_rows(table)
    has_no_time = ~pl.col(cell(clock)).str.contains(r"^\s*(\D{0,12}\d{1,4}(\.\d+)?\s*$|(1899\S+ |1900\S+ )?\d\d?:\d\d)")
    apart = rows.filter(has_no_time | (pl.sum_horizontal(pl.exclude("line") != "") == 1)).head(_MOST_HEADINGS)
    prose = {line: " ".join(dict.fromkeys(texts)) for line, *texts in apart.iter_rows()}
    prose |= {note.line: note.text for note in table.notes if note.line < rows["line"][-1]}
    headings = {line: found for line, text in sorted(prose.items()) if line and (found := date_in(text))}
    first, findings = _date_of_sheet(table, has_headings=bool(headings))
    if not headings and first is None:
        return holding(table, rows), []
    if all(note.line in headings or note.line > rows["line"][-1] for note in table.notes if note.line):
        table.faults.withdraw("heading-row")
    table.notes[:] = [note for note in table.notes if note.line not in headings]
    headings = {0: first or ""} | headings
    days = list(headings.values())
    if any(map(lacks_year, days)):
        days, remarks = _among_sheets(table, days, window)
        findings += remarks
    is_header = pl.col(cell(clock)).str.strip_chars() == table.label(clock)  # it may be repeated under each date
    rows = rows.filter(~pl.col("line").is_in(list(headings)), ~is_header)
    above = pl.Series(list(headings), dtype=rows["line"].dtype).search_sorted(rows["line"]) - 1
    said = " ".join([*prose.values(), *(text for row in table.titles for text in row)])
    name = "trading date" if {"trade", "trading"} & set(header_words.name(said).words) else "date"
    dated = rows.with_columns(pl.Series(cell(len(table.header)), days, pl.String).gather(above))
    table = holding(table, dated, f"{name} (above the rows)")
    return replace(table, reading=replace(table.reading, date_order=_order_of_sheets(table))), findings


def names_a_day(table: Table) -> bool:
    """Whether a sheet's name gives the date of its rows."""
    return date_in(table.sheet or "") is not None


def _sheets_dates(table: Table) -> list[str]:
    return [found for name in table.sheet_fates if (found := date_in(name))]


def _among_sheets(table: Table, days: list[str], window: Window) -> tuple[list[str], list[Finding]]:
    """A day that names a sheet takes its year, and its order, from the run of all the sheets' days."""
    every = _sheets_dates(table)
    if len(days) > 1 or days[0] not in every:
        return in_year(table, days, window)
    written, findings = in_year(table, every, window)
    return [written[every.index(days[0])]], findings


def _order_of_sheets(table: Table) -> str | None:
    """One sheet's date may fit both orders, where only one lets the sheets' days follow one another."""
    whole = [found[0] for text in _sheets_dates(table) if (found := dates.parts(text))]
    read = {order: {dates.day(text, order) or date.min for text in whole} for order in ("dmy", "mdy")}
    runs = [order for order, days in read.items() if len(days) > 1 and (max(days) - min(days)).days < len(days)]
    return table.reading.date_order or (runs[0] if len(runs) == 1 else None)


def _date_of_sheet(table: Table, *, has_headings: bool) -> tuple[str | None, list[Finding]]:
    """The date of the first rows. Titles get copied from sheet to sheet, so the sheet's name is believed first."""
    titled = [found for row in table.titles if (found := date_in(" ".join(dict.fromkeys(row))))]
    title, own = titled[-1] if titled else None, date_in(table.sheet or "")
    if has_headings or title is None or own is None:
        return title or own, []
    if days_of_year(title) & days_of_year(own):
        return (own if lacks_year(title) or not lacks_year(own) else title), []
    text = f"The sheet {quoted(table.sheet)} of {table.file} was dated by its name, but its title says {quoted(title)}."
    cure = "Rename the sheet if the title is right, or pass --accept rival-title."
    return own, [finding("rival-title", text, cure, table.file)]
