"""Reads any table whose columns a `Schema` lists into a typed frame."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import repeat
from typing import Any, Self

import polars as pl

from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.table import Table
from plff_cli.inputs.table.cells import number_rules, read_cells, report_unread, typed_rows
from plff_cli.inputs.table.columns import header_score, match_columns, of_years
from plff_cli.inputs.table.faults import Lines
from plff_cli.inputs.table.opening import read_table
from plff_cli.inputs.table.totals import Totals, find_totals
from plff_cli.inputs.time.columns import When, find_when
from plff_cli.inputs.unread.items import inventory
from plff_cli.inputs.unread.listing import Listing, Scope
from plff_cli.model import limits
from plff_cli.model.columns import NUMERIC, Schema
from plff_cli.model.findings import Finding, doubts_of
from plff_cli.model.how_read import HowRead, Unread
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import listed, printable, quoted


@dataclass(frozen=True)
class Records(Listing):
    """`frame` has `line` and every column of the schema but its stamp. A check gives new records with its findings."""

    frame: pl.DataFrame
    sound: pl.Series  # whether each row was read without fault
    when: When | None
    raised: tuple[Finding, ...]  # by the reader and its checks
    waiting: dict[str, set[int]]  # for each column of dates that may wait, the lines on which it could not be read
    filtered: pl.DataFrame  # like `frame`, the rows that `--where` left out, which may have faults

    @property
    def findings(self) -> list[Finding]:
        doubted = {item.name for item in self.unread if item.code}
        quiet = [index for index in self.table.besides() if self.table.label(index) in doubted]
        unused = self.table.unused_columns([*self.used, *self.table.mark_columns.values(), *quiet])
        return [*self.raised, *self.table.faults.findings(), *doubts_of(self.unread), *unused]

    @cached_property
    def unread(self) -> tuple[Unread, ...]:
        """The inventory. It waits until the rows can be read."""
        return inventory(self) if self.sound.all() and self.schema.descriptive else ()

    @property
    def how(self) -> HowRead:
        columns = tuple(printable(self.table.label(index)) for index in self.used)
        meanings = dict.fromkeys(self.when.columns if self.when else (), "timestamp")
        read_as = self.table.read_as(meanings | {index: name for name, index in self.found.items()})
        file, form = self.table.file, self.table.form
        return HowRead(file, form, self.frame.height, columns, read_as=read_as, unread=self.unread)

    def refuse_waiting(self, name: str, lines: set[int]) -> Self:
        """Report the dates of a column that could not be read, on those lines that turn out to need one."""
        if not (needed := self.waiting.get(name, set()) & lines):
            return self
        where = self.frame["line"].is_in(needed)
        report_unread(self.table, self.schema[name], self.found[name], self.cells, where)
        return replace(self, sound=self.sound & ~where)

    def adding(self, *findings: Finding) -> Self:
        return replace(self, raised=(*self.raised, *findings))

    def flagging(self, code: str, lines: Lines, text: str, cure: str = "", *, subject: str = "") -> Self:
        """With one finding for some lines, if there are any. `text` describes the first."""
        if not len(lines):
            return self
        return self.adding(self.table.places.at_lines(code, list(lines), text, cure, subject=subject))

    def refusing(self, where: pl.Expr, text: str, cure: str) -> Self:
        """With an error for rows whose cells contradict each other. `text` may name a row's columns in braces."""
        rows = self.frame.filter(self.sound, where)
        if rows.is_empty():
            return self
        return self.flagging("bad-entry", rows["line"], text.format(**rows.row(0, named=True)), cure)


def read_records(source: Source, schema: Schema, reading: Reading, max_rows: int = limits.LIST_ROWS) -> Records:
    table = read_table(source, header_score(schema), reading, is_list=max_rows <= limits.LIST_ROWS)
    return to_records(table, schema, reading, max_rows)


def to_records(table: Table, schema: Schema, reading: Reading, max_rows: int) -> Records:
    # --unit is the load's. Only a unit that is set for this very file applies to another table.
    unit = table.reading.unit if table.reading.unit != reading.unit else None
    when = find_when(table) if any(column.kind == "clock" for column in schema.columns) else None
    found, remarks = match_columns(table, schema, (when.stamp, *when.columns) if when else ())
    if schema.year is not None and schema.summed:
        years = of_years(table, schema[schema.summed], table.besides())
        if found[schema.summed] in years and len(set(years.values())) > 1:  # an empty cell is no award in that year
            schema = with_column(schema, schema.summed, blank=True, default=0.0)
    used = sorted({*found.values(), *(when.columns if when else ())})
    numeric = {index: schema[name] for name, index in found.items() if schema[name].kind in NUMERIC}
    is_list = max_rows <= limits.LIST_ROWS
    kept = [index for index in (range(len(table.header)) if is_list else used) if index not in numeric]
    label = found.get(schema.label, min(found.values()))

    def cells_of(one: Table) -> pl.DataFrame:
        numbers = {index: number_rules(one, column, index, unit) for index, column in numeric.items()}
        return read_cells(one, label, kept, numbers, max_rows)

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
    out = frame.clear()
    if table.unfiltered:
        gone = whole.filter(pl.col("line").is_in(table.left_out - totals.lines - totals.doubted))
        out = typed_rows(table.unfiltered, schema, found, gone, unit, is_list=True).frame
    raised = (*remarks, *_above_header(table, list(numeric)), *totals.findings, *doubts)
    has_mw = schema.size and schema[schema.size].kind == "power"
    sizes = zip(frame["line"], frame[schema.size] if has_mw else repeat(None), strict=False) if is_list else ()
    scope = Scope(mw=dict(sizes))
    return Records(
        table, schema, found, used, cells, is_list, scope, unit, totals.lines, frame, sound, when, raised, waiting, out
    )


def with_column(schema: Schema, name: str, **changes: Any) -> Schema:
    columns = (one._replace(**changes) if one.name == name else one for one in schema.columns)
    return replace(schema, columns=tuple(columns))


def _above_header(table: Table, numeric: list[int]) -> Iterator[Finding]:
    """Sorting a sheet can carry its header below the first rows."""
    for above in table.titles[-1:] if table.header_line else ():
        if len(above.cells) == len(table.header) and any(is_number(above.cells[index]) for index in numeric):
            text = "this row looks like data but stands above the header, and was not read."
            cure, subject = "Move the header to the top.", " ".join(above.cells)
            yield table.places.at_lines("above-header", [above.line], text, cure, subject=subject)


def with_repeats_checked(records: Records, key: list[str], cure: str) -> Records:
    """Rows that have all of `key` must differ in it, and by more than their case. Other rows must differ somewhere."""
    frame = records.frame.filter(records.sound)
    has_key = pl.all_horizontal(pl.col(key).is_not_null())
    for rows, by, code in ((has_key, key, "repeated-name"), (~has_key, frame.columns[1:], "repeated-row")):
        same = [pl.col(name).str.to_lowercase() if frame[name].dtype == pl.String else pl.col(name) for name in by]
        twins = frame.filter(rows).with_columns(first=pl.col("line").first().over(same))
        if (twins := twins.filter(pl.col("line") != pl.col("first"))).is_empty():
            continue
        twin, lines = twins.row(0, named=True), twins["line"]
        earlier = records.table.places.describe(twin["first"])
        if code == "repeated-name":
            text = f"{earlier} also has {listed(f'{name} {quoted(twin[name])}' for name in key)}."
            records = records.flagging(code, lines, text, cure)
        else:
            text, subject = f"the row is the same as {earlier}, and both count.", listed(twins[key[0]].unique().sort())
            advice = f"Remove one, or tell them apart in {key[-1]}."
            records = records.flagging(code, lines, text, advice, subject=subject)
    return records
