"""Reads any table whose columns a `Schema` lists into a typed frame."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import polars as pl

from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.table import Table, unused_columns
from plff_cli.inputs.table.cells import read_cells
from plff_cli.inputs.table.columns import header_score, match_columns
from plff_cli.inputs.table.likely_columns import of_years
from plff_cli.inputs.table.opening import read_table
from plff_cli.inputs.table.totals import Totals, find_totals
from plff_cli.inputs.table.typed import number_rules, report_unread, typed_rows
from plff_cli.inputs.time.columns import When, find_when
from plff_cli.inputs.unread import inventory, series_inventory
from plff_cli.inputs.unread.listing import Listing, Scope
from plff_cli.model import limits
from plff_cli.model.columns import NUMERIC, Schema
from plff_cli.model.findings import Finding, doubts_of
from plff_cli.model.how_read import HowRead
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import printable
from plff_cli.model.unread import Unread


@dataclass(frozen=True)
class Records:
    """`frame` has `line` and every column of the schema but its stamp. A check gives new records with its findings."""

    table: Table
    schema: Schema
    frame: pl.DataFrame
    sound: pl.Series  # whether each row was read without fault
    found: dict[str, int]  # where each of the schema's columns is in the table
    when: When | None
    cells: pl.DataFrame  # before typing; in a list of entries, with the columns that were not understood
    remarks: tuple[Finding, ...]
    waiting: dict[str, set[int]]  # for each column of dates that may wait, the lines on which it could not be read
    is_list: bool  # a row for each entry or unit, so that what was not read can be judged
    own_unit: str | None  # of quantities whose headers give none, from the file's own settings
    totals: frozenset[int]  # the lines of the rows and notes that are totals
    filtered: pl.DataFrame  # like `frame`, the rows that `--where` left out, which may have faults
    scope: Scope | None = None  # which rows bear on the result, if not all do

    @property
    def findings(self) -> list[Finding]:
        doubted = {item.name for item in self.unread if item.code}
        quiet = [index for index in range(len(self.table.header)) if self.table.label(index) in doubted]
        unused = unused_columns(self.table, [*self._used, *self.table.mark_columns.values(), *quiet])
        return [*self.remarks, *self.table.faults.findings(), *doubts_of(self.unread), *unused]

    @property
    def _used(self) -> list[int]:
        return sorted({*self.found.values(), *(self.when.columns if self.when else ())})

    @cached_property
    def unread(self) -> tuple[Unread, ...]:
        """The inventory. It waits until the rows can be read."""
        if not self.sound.all() or not self.schema.descriptive:
            return ()
        size, cells = self.schema.size, self.cells if self.is_list else self.cells.select("line").clear()
        sizes = self.frame[size] if size and self.schema[size].kind == "power" else [None] * cells.height
        scope = self.scope or Scope(mw=dict(zip(cells["line"], sizes, strict=True)))
        listing = Listing(self.table, self.schema, self.found, self._used, cells, scope, self.own_unit, self.totals)
        return inventory(listing) if self.is_list else series_inventory(listing)

    @property
    def how(self) -> HowRead:
        columns = tuple(printable(self.table.label(index)) for index in self._used)
        meanings = dict.fromkeys(self.when.columns if self.when else (), "timestamp")
        read_as = self.table.read_as(meanings | {index: name for name, index in self.found.items()})
        return HowRead(
            self.table.file, self.table.form, self.frame.height, columns, read_as=read_as, unread=self.unread
        )

    def refuse_waiting(self, name: str, lines: set[int]) -> Self:
        """Report the dates of a column that could not be read, on those lines that turn out to need one."""
        if not (needed := self.waiting.get(name, set()) & lines):
            return self
        where = self.frame["line"].is_in(needed)
        report_unread(self.table, self.schema[name], self.found[name], self.cells, where)
        return replace(self, sound=self.sound & ~where)

    def adding(self, *findings: Finding) -> Self:
        return replace(self, remarks=(*self.remarks, *findings))

    def flagging(self, code: str, lines: Sequence[int], text: str, cure: str = "", *, subject: str = "") -> Self:
        """With one finding for some lines, if there are any. `text` describes the first."""
        if not len(lines):
            return self
        return self.adding(replace(self.table.places.at_lines(code, list(lines), text, cure), subject=subject))

    def refusing(self, where: pl.Expr, text: str, cure: str) -> Self:
        """With an error for rows whose cells contradict each other. `text` may name a row's columns in braces."""
        rows = self.frame.filter(self.sound, where)
        if rows.is_empty():
            return self
        return self.flagging("bad-entry", rows["line"].to_list(), text.format(**rows.row(0, named=True)), cure)


def read_records(source: Source, schema: Schema, reading: Reading, max_rows: int = limits.LIST_ROWS) -> Records:
    table = read_table(source, header_score(schema), reading, is_list=max_rows <= limits.LIST_ROWS)
    return to_records(table, schema, reading, max_rows)


def to_records(table: Table, schema: Schema, reading: Reading, max_rows: int) -> Records:
    # --unit is the load's. Only a unit that is set for this very file applies to another table.
    unit = table.reading.unit if table.reading.unit != reading.unit else None
    reading = table.reading
    when = find_when(table) if any(column.kind == "clock" for column in schema.columns) else None
    found, remarks = match_columns(table, schema, (when.stamp, *when.columns) if when else ())
    if schema.year is not None and schema.summed and _has_a_column_a_year(table, schema, found[schema.summed]):
        schema = _with_blanks_as_nothing(schema)
    used = sorted({*found.values(), *(when.columns if when else ())})
    columns = {column.name: column for column in schema.columns}
    numeric = {index: columns[name] for name, index in found.items() if columns[name].kind in NUMERIC}
    is_list = max_rows <= limits.LIST_ROWS
    kept = [index for index in (range(len(table.header)) if is_list else used) if index not in numeric]
    label = found.get(schema.label, min(found.values()))

    def cells_of(one: Table) -> pl.DataFrame:
        numbers = {index: number_rules(one, column, index, unit) for index, column in numeric.items()}
        return read_cells(one, label, kept, numbers, reading.decimal, max_rows)

    # The faults of rows that a filter leaves out go to the unfiltered table, and are never reported.
    whole = cells_of(table.unfiltered or table)
    cells = whole if not table.unfiltered else cells_of(table) if table.sample else whole.clear()
    totals = Totals()
    if (summed := schema.summed or schema.size) in found:
        powers = [index for index, column in numeric.items() if column.kind == "power" and schema.summed]
        quantities = list(dict.fromkeys([found[summed], *powers]))
        totals = find_totals(table, whole, label, quantities, by_sums_alone=bool(schema.summed))
        cells = cells.filter(~pl.col("line").is_in(totals.lines))
    frame, sound, waiting, doubts = typed_rows(table, schema, found, cells, unit, is_list=is_list)
    filtered = frame.clear()
    if table.unfiltered:
        gone = whole.filter(pl.col("line").is_in(table.left_out - totals.lines - totals.doubted))
        filtered = typed_rows(table.unfiltered, schema, found, gone, unit, is_list=True).frame
    findings = (*remarks, *_above_header(table, list(numeric)), *totals.findings, *doubts)
    return Records(
        table, schema, frame, sound, found, when, cells, findings, waiting, is_list, unit, totals.lines, filtered
    )


def _has_a_column_a_year(table: Table, schema: Schema, quantity: int) -> bool:
    years = of_years(table, schema[schema.summed], list(range(len(table.header))))
    return quantity in years and len(set(years.values())) > 1


def _with_blanks_as_nothing(schema: Schema) -> Schema:
    """Where each year has its own column, an empty cell means that the unit has no award in that year."""
    columns = [one._replace(blank=True, default=0.0) if one.name == schema.summed else one for one in schema.columns]
    return replace(schema, columns=tuple(columns))


def _above_header(table: Table, numeric: list[int]) -> Iterator[Finding]:
    """Sorting a sheet can carry its header below the first rows."""
    above = table.titles[-1] if table.titles else []
    if table.header_line and len(above) == len(table.header) and any(is_number(above[i]) for i in numeric):
        text = "this row looks like data but stands above the header, and was not read."
        found = table.places.at_lines("above-header", [table.header_line - 1], text, "Move the header to the top.")
        yield replace(found, subject=" ".join(above))
