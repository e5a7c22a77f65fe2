"""What it takes to give a load's table its dates: all its rows, the table made anew, and a finding on the year."""

import re
from dataclasses import replace

import polars as pl

from plff_cli.inputs.refusals import over_limit
from plff_cli.inputs.table import Table, sample_of
from plff_cli.inputs.table.opening import no_rows
from plff_cli.inputs.time.years import Window, with_years
from plff_cli.model import limits
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding


def all_rows(table: Table) -> pl.DataFrame:
    """The rows as text, less the empty ones, which a date would turn into readings."""
    batches, rows = [], 0
    for batch in table.batches:
        texts = batch.with_columns(pl.exclude("line").cast(pl.String).fill_null(""))
        batches.append(texts.filter(pl.any_horizontal(pl.exclude("line").str.strip_chars() != "")))
        if (rows := rows + batches[-1].height) > limits.SERIES_ROWS:
            raise over_limit(table.file, f"{limits.SERIES_ROWS:,} readings")
    if not rows:
        raise InputRefused([*table.faults.findings(), *no_rows(table.file).findings])
    return pl.concat(batches)


def holding(table: Table, rows: pl.DataFrame, *added: str) -> Table:
    return replace(table, header=[*table.header, *added], sample=sample_of(rows), batches=iter([rows]))


def in_year(table: Table, texts: list[str], window: Window) -> tuple[list[str], list[Finding]]:
    """A year that only the window gives is a note, unless the file's name speaks of another."""
    written, is_assumed = with_years(table, texts, window)
    if not is_assumed:
        return written, []
    years = sorted({new[:4] for old, new in zip(texts, written, strict=True) if new != old})
    text = f"The dates of {table.file} have no year, and were read as {' and '.join(years)}."
    in_name = re.findall(r"(?<!\d)20\d\d(?!\d)", table.file)
    if in_name and window and not set(in_name) & {*years, str(window[0].year - (window[0].month < 10))}:
        cure = "Give this year's load, or pass --accept rival-title if the name is out of date."
        return written, [finding("rival-title", f"{text} Its name says {in_name[0]}.", cure, table.file)]
    return written, [finding("assumed-year", text, "", table.file)]
