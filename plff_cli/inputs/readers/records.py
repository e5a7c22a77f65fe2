"""Reads any table whose columns a `Schema` lists into a typed frame."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

import polars as pl

from plff_cli.inputs.cells import texts
from plff_cli.inputs.table import Table, is_number, unused_columns
from plff_cli.inputs.table.cells import read_cells
from plff_cli.inputs.table.columns import header_score, match_columns
from plff_cli.inputs.table.only_columns import is_one_year_of_several
from plff_cli.inputs.table.opening import read_table
from plff_cli.inputs.table.typed import number_rules, report_unread, typed_rows
from plff_cli.inputs.table.unnamed_totals import without_unnamed_totals
from plff_cli.inputs.time.columns import When, find_when
from plff_cli.inputs.time.instants import Instants, instants
from plff_cli.model import limits
from plff_cli.model.columns import NUMERIC, Schema
from plff_cli.model.findings import Finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import printable

if TYPE_CHECKING:
    from plff_cli.inputs.table.rivals.stake import Stake


@dataclass(frozen=True)
class Records:
    """`frame` has `line` and every column of the schema but its stamp. Add further faults to `table.faults`."""

    table: Table
    schema: Schema
    frame: pl.DataFrame
    sound: pl.Series  # whether each row was read without fault
    found: dict[str, int]  # where each of the schema's columns is in the table
    when: When | None
    cells: pl.DataFrame  # before typing; in a list of entries, with the columns that were not understood
    remarks: list[Finding]
    waiting: dict[str, set[int]]  # for each column of dates that may wait, the lines on which it could not be read
    is_list: bool  # a row for each entry or unit, so that what was not read can be judged
    own_unit: str | None  # of quantities whose headers give none, from the file's own settings
    stake: Callable[["Records"], "Stake"] | None = None  # what a rival reading could change, if more than the rows

    @property
    def findings(self) -> list[Finding]:
        return [*self.remarks, *self._unaccounted, *self.table.faults.findings()]

    @property
    def unread(self) -> list[int]:
        """The columns that neither the schema nor a reading flag accounts for.

        One from which `--where` only drops some rows is among them, since its other cells may still bear.
        """
        table = self.table
        chosen = {table.named(header) for header, _ in table.reading.where if not header.endswith("!")}
        used = {*self.found.values(), *(self.when.columns if self.when else ()), *table.ignored, *chosen}
        return [index for index in range(len(table.header)) if index not in used]

    @cached_property
    def _unaccounted(self) -> list[Finding]:
        """A note on what is harmless, and a warning for each rival reading."""
        table = self.table
        is_faulty = not self.sound.all() or any(one.severity == "error" for one in self.remarks)
        if not self.is_list or is_faulty:
            return unused_columns(
                table,
                [index for index in range(len(table.header)) if index not in self.unread or index in table.filtered],
            )
        has_remarks = any(
            names.str.contains(texts.REMARK_START).any() for names in self.frame.select(pl.col(pl.String))
        )
        if not (self.unread or has_remarks or table.titles or table.notes or table.marks or table.sheet):
            return []
        # Imported late, as a plain file needs none of it.
        from plff_cli.inputs.table.rivals import account
        from plff_cli.inputs.table.rivals.stake import Stake

        return account((self.stake or Stake)(self))

    @property
    def how(self) -> HowRead:
        columns = [
            printable(self.table.label(index))
            for index in sorted({*self.found.values(), *(self.when.columns if self.when else ())})
        ]
        meanings = dict.fromkeys(self.when.columns if self.when else (), "timestamp")
        read_as = self.table.read_as(meanings | {index: name for name, index in self.found.items()})
        return HowRead(self.table.file, self.table.form, self.frame.height, tuple(columns), read_as=read_as)

    def refuse_waiting(self, name: str, lines: set[int]) -> Self:
        """Report the dates of a column that could not be read, on those lines that turn out to need one."""
        if not (needed := self.waiting.get(name, set()) & lines):
            return self
        where = self.frame["line"].is_in(needed)
        report_unread(self.table, self.schema[name], self.found[name], self.cells, where)
        return replace(self, sound=self.sound & ~where)

    def refuse_rows(self, where: pl.Expr, text: str, cure: str) -> None:
        """Report rows whose cells contradict each other. `text` may name the first such row's columns in braces."""
        rows = self.frame.filter(self.sound, where)
        if not rows.is_empty():
            self.table.faults.add("bad-entry", rows["line"].to_list(), text.format(**rows.row(0, named=True)), cure)

    def instants(self, reading: Reading, value: str, series: str | None = None, day_start: str = "00:00") -> Instants:
        assert self.when is not None
        keys = self.frame[series] if series else None
        found = instants(
            self.table, self.cells, self.when, reading.for_file(self.table.file), self.frame[value], keys, day_start
        )
        self.remarks.extend(found.findings)
        return found


def read_records(source: Source, schema: Schema, reading: Reading, max_rows: int = limits.LIST_ROWS) -> Records:
    return to_records(read_table(source, header_score(schema), reading), schema, reading, max_rows)


def to_records(table: Table, schema: Schema, reading: Reading, max_rows: int) -> Records:
    # --unit is the load's. Only a unit that is set for this very file applies to another table.
    unit = table.reading.unit if table.reading.unit != reading.unit else None
    reading = table.reading
    when = find_when(table) if any(column.kind == "clock" for column in schema.columns) else None
    found, remarks = match_columns(table, schema, when)
    if schema.year is not None and is_one_year_of_several(table, found[schema.summed]):
        schema = _with_blanks_as_nothing(schema)
    used = sorted({*found.values(), *(when.columns if when else ())})
    columns = {column.name: column for column in schema.columns}
    numbers = {
        i: number_rules(table, columns[name], i, unit) for name, i in found.items() if columns[name].kind in NUMERIC
    }
    is_list = max_rows <= limits.LIST_ROWS
    kept = [index for index in (range(len(table.header)) if is_list else used) if index not in numbers]
    cells = read_cells(table, found.get(schema.label, min(found.values())), kept, numbers, reading.decimal, max_rows)

    if schema.summed:
        cells = without_unnamed_totals(table, cells, found[schema.label], found[schema.summed])
    frame, sound, waiting, doubts = typed_rows(table, schema, found, cells, unit, is_list=is_list)
    _check_above_header(table, list(numbers))
    return Records(table, schema, frame, sound, found, when, cells, remarks + doubts, waiting, is_list, unit)


def _with_blanks_as_nothing(schema: Schema) -> Schema:
    """Where each year has its own column, an empty cell means that the unit has no award in that year."""
    columns = [one._replace(blank=True, default=0.0) if one.name == schema.summed else one for one in schema.columns]
    return replace(schema, columns=tuple(columns))


def _check_above_header(table: Table, numeric: list[int]) -> None:
    """Sorting a sheet can carry its header below the first rows."""
    above = table.titles[-1] if table.titles else []
    if table.header_line and len(above) == len(table.header) and any(is_number(above[i]) for i in numeric):
        text = "this row looks like data but stands above the header, and was not read."
        table.faults.add("above-header", [table.header_line - 1], text, "Move the header to the top.")
