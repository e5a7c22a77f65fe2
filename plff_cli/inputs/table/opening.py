"""One module for each kind of file. Each turns bytes into a `Table`; `read_table` picks by content, not by name."""

from copy import deepcopy
from dataclasses import replace

import polars as pl

from plff_cli.inputs.file_kinds import Kind, kind_of_source
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import HeaderScore, Row, Table
from plff_cli.inputs.table.dittos import without_dittos
from plff_cli.inputs.table.footnotes import unmarked, without_footnotes
from plff_cli.inputs.table.joining import joined, which_sheet
from plff_cli.inputs.table.mark_columns import with_mark_columns
from plff_cli.inputs.table.marks import MARKS
from plff_cli.inputs.table.selection import select_across, with_mapped_columns
from plff_cli.model.errors import InputRefused
from plff_cli.model.settings.reading import Reading, field_key, folded
from plff_cli.model.source import Source

_NO_TABLES = {
    "pdf": ("is a PDF.", "Give the table as a CSV file or a workbook."),
    "html": ("is a web page.", "Download the data itself, or open the page in a spreadsheet and save it as xlsx."),
    "binary": ("is not text.", "Save it as CSV, xlsx or Parquet."),
}


def read_table(source: Source, score: HeaderScore, reading: Reading, *, is_list: bool = True) -> Table:
    """The file's one table. Several sheets are joined, row after row, if `--sheet` names them."""
    tables = _whole_tables(source, score, reading, every_named=False)
    names = [table.sheet or "" for table in tables]
    if len(tables) > 1 and not set(map(folded, names)) <= set(map(folded, tables[0].reading.sheet)):
        raise which_sheet(source.name, "has several sheets that could hold the table.", names)
    return _selected([joined(tables) if len(tables) > 1 else tables[0]], is_list and source.size < 2**24)[0]


def read_tables(source: Source, score: HeaderScore, reading: Reading, *, is_list: bool = False) -> list[Table]:
    """A table for each sheet that `--sheet` names, or else for each whose header fits. Other files have one.

    A list is read whole, with its marks. Of a series, a named sheet whose header does not fit is passed over.
    """
    tables = _selected(_whole_tables(source, score, reading, every_named=is_list), is_list)
    return [table for table in tables if table.sample or table.unfiltered] or tables[:1]


def _selected(tables: list[Table], is_list: bool) -> list[Table]:
    if not is_list:
        select_across(tables)
        return list(map(with_mapped_columns, tables))
    for table in tables:
        without_dittos(table)
    tables = list(map(with_mark_columns, tables))
    frames = [pl.concat(table.batches) for table in tables]
    wholes = [
        replace(one, batches=iter([frame]), notes=list(one.notes), faults=deepcopy(one.faults), marks=[])
        for one, frame in zip(tables, frames, strict=True)
    ]
    for table, frame in zip(tables, frames, strict=True):
        table.batches = iter([frame])
    select_across(tables)
    for table, whole, frame in zip(tables, wholes, frames, strict=True):
        kept = pl.concat(table.batches)
        table.batches, table.left_out = iter([kept]), frozenset(frame["line"]) - set(kept["line"])
        if table.left_out:
            whole.reading = replace(whole.reading, where=())
            select_across([whole])
            table.unfiltered = with_mapped_columns(whole)
    return list(map(with_mapped_columns, tables))


def _whole_tables(source: Source, score: HeaderScore, reading: Reading, *, every_named: bool) -> list[Table]:
    reading = reading.for_file(source.name)
    tables = _read(source, _knowing(score, reading), reading, every_named)
    for table in tables:
        if not table.header or not (table.sample or table.separator):
            raise no_rows(source.name)
        table.reading = reading
        without_footnotes(table)
        reading.tally.applied |= {("ignore", text) for text in reading.ignore if table.all_named(text)}
    absent = {f"{mark}!" for mark in MARKS}  # that no row has a mark is no sign of a misspelling
    reading.tally.applied |= {("where", pair) for pair in reading.where if folded(pair[0]) in absent}
    reading.tally.read.add(source.name)
    return tables


def _knowing(score: HeaderScore, reading: Reading) -> HeaderScore:
    """The score of a row once each header that `--map` names is called by its field."""
    fields = {
        folded(unmarked(header)): field_key(name)
        for name, headers in reading.map
        for header in (headers, *headers.split("|"))
    }

    def mapped_score(row: Row) -> int:
        renamed = [fields.get(folded(text), text) for text in row]
        return max(score(row), score(renamed)) + sum(folded(text) in fields for text in row)

    return mapped_score if fields else score


def no_rows(file: str) -> InputRefused:
    return refusal("no-rows", file, "has no rows of data.", "Check that it is the right file, and was saved whole.")


def _read(
    source: Source, score: HeaderScore, reading: Reading, every_named: bool, *, is_unpacked: bool = False
) -> list[Table]:
    # Each reader is imported when needed: its library would slow every other run.
    kind = kind_of_source(source)
    if kind not in ("zip", "gzip", "old-office"):
        return [_read_plain(source, kind, score, reading)]
    from plff_cli.inputs.formats import archive

    opened = archive.open_zip(source) if kind == "zip" else None
    if kind == "old-office" or (opened and archive.is_workbook(opened)):
        from plff_cli.inputs.formats import workbook

        return workbook.read(source, opened, score, reading, every_named)
    if is_unpacked:
        raise refusal("unreadable-file", source.name, "holds another archive.", "Unpack it, and give the table.")
    inner, wrapping = archive.from_zip(source, opened) if opened else archive.from_gzip(source)
    tables = _read(inner, score, reading, every_named, is_unpacked=True)
    for table in tables:
        table.form = f"{wrapping}: {table.form}"
    return tables


def _read_plain(source: Source, kind: Kind, score: HeaderScore, reading: Reading) -> Table:
    if kind in _NO_TABLES:
        raise refusal("unreadable-file", source.name, *_NO_TABLES[kind])
    if kind == "parquet":
        from plff_cli.inputs.formats import parquet

        return parquet.read(source)
    if kind == "xml":
        from plff_cli.inputs.formats import xml

        return xml.read(source)
    if kind == "json":
        from plff_cli.inputs.formats import json

        return json.read(source, reading)
    from plff_cli.inputs.formats import text as delimited

    return delimited.read(source, score, reading.header_row)
