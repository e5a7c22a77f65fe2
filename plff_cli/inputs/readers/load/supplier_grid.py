"""Supplier units that form a full grid, added up as they are read, so that their rows need not be kept.

In a grid every unit has every stamp, in the same order: period after period, or unit after unit. Its edges then hold
every stamp and every name that the file has. They go through the ordinary reader, and here each other row is only
compared with them and added. Any other table, and any grid with something to report on a row, is read row by row.
"""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import reduce
from itertools import chain
from operator import add

import polars as pl

from plff_cli.inputs.readers.load.suppliers import Quantities, read_quantities
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.table.cells import batches_within
from plff_cli.inputs.table.columns import match_columns
from plff_cli.inputs.time.columns import find_when
from plff_cli.model import limits
from plff_cli.model.columns.suppliers import SUPPLIER_UNITS
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding
from plff_cli.model.units import NANO
from plff_cli.rules import fsqc

# Within these a period's sum fits 64 bits, and comes back from a float to the nano-MWh.
_LARGEST_MWH = 100_000
_MOST_UNITS = 50_000


class _Irregular(Exception):
    """The table must be read row by row."""


class _Grid:
    """A run is the rows of one period, or those of one unit if the file goes `by_unit`."""

    def __init__(self, first: pl.DataFrame, stamp: list[str], unit: str, quantity: str) -> None:
        self.quantity = quantity
        self.by_unit = first[unit][0] == first[unit][1]
        self.fixed, self.cycling = ([unit], stamp) if self.by_unit else (stamp, [unit])
        self.length: int = min(_run_lengths(first[name])[0] for name in self.fixed)
        self.first_run = self.last_run = _copied(first.head(self.length))
        self.first_rows: list[pl.DataFrame] = []  # of each run
        self.sums: list[pl.Series] = []  # of each period, in nano-MWh
        self._cycles = self.first_run.select(self.cycling)

    def add(self, runs: pl.DataFrame) -> None:
        """Take some whole runs."""
        while self._cycles.height < runs.height:
            self._cycles = pl.concat([self._cycles] * 2, rechunk=True)
        _expect(all(cells.equals(runs[cells.name]) for cells in self._cycles.head(runs.height)))
        _expect(all((_run_lengths(runs[name]) % self.length == 0).all() for name in self.fixed))
        values = runs[self.quantity]
        _expect(not values.has_nulls() and (values.abs() <= _LARGEST_MWH).all())

        demand = pl.select(fsqc.nano_consumption(pl.lit(values))).to_series()
        starts = range(0, runs.height, self.length)
        if self.by_unit:
            self.sums = [reduce(add, [*self.sums, *(demand.slice(start, self.length) for start in starts)])]
        else:
            self.sums.append(demand.reshape((-1, self.length)).arr.sum())
        self.first_rows.append(_copied(runs[pl.Series(starts)]))
        self.last_run = runs.tail(self.length)


def read_grid(table: Table, day_start: str) -> tuple[Quantities, list[Finding]] | None:
    """What `read_quantities` gives, as one unit with each period's whole demand. None if the table is no such grid.

    The table must be text between commas, where a point is a decimal mark beyond doubt. Either way it is used up.
    """
    try:
        return _from_edges(table, _scan(table), day_start)
    except _Irregular:
        table.batches = iter(())  # which frees the blocks that were read ahead
        return None


def _scan(table: Table) -> _Grid:
    grid, batches = _begin(table)
    with ThreadPoolExecutor(1) as pool:  # one batch is added while the next is read
        adding = pool.submit(lambda: None)
        for runs in _whole_runs(batches, grid.length):
            adding.result()
            _expect(not table.faults.findings())
            adding = pool.submit(grid.add, runs)
        adding.result()
    return grid


def _begin(table: Table) -> tuple[_Grid, Iterator[pl.DataFrame]]:
    """An empty grid of the shape that the first rows suggest, and all the batches."""
    when = find_when(table)
    found, _ = match_columns(table, SUPPLIER_UNITS, (when.stamp, *when.columns) if when else ())
    units = {header_words.name(table.header[found["qmlf_mwh"]]).unit, table.reading.unit}
    batches = batches_within(table, limits.UNIT_ROWS)
    if when is None or not units <= {None, "MWh"} or (first := next(batches, None)) is None or first.height < 2:
        raise _Irregular
    stamp, unit, quantity = list(map(cell, when.columns)), cell(found["supplier_unit"]), cell(found["qmlf_mwh"])
    _expect(unit not in stamp)

    def with_numbers(batch: pl.DataFrame) -> pl.DataFrame:
        for cells in batch.drop(*stamp, unit):  # the edges have all that those two hold
            _expect(cells.dtype != pl.String or (cells.str.len_bytes() <= limits.CELL_CHARACTERS).all())
        return batch.with_columns(batch[quantity].cast(pl.Float64, strict=False))

    first = with_numbers(first)
    grid = _Grid(first, stamp, unit, quantity)
    _expect(grid.length > 1)
    if not (table.reading.where or table.reading.means):  # which compare text
        table.as_numbers.add(found["qmlf_mwh"])
    return grid, chain(iter([first]), map(with_numbers, batches))


def _whole_runs(batches: Iterable[pl.DataFrame], length: int) -> Iterator[pl.DataFrame]:
    rest = None
    for batch in batches:
        rows = batch if rest is None else rest.vstack(batch)
        if whole := rows.height - rows.height % length:
            yield rows.head(whole)
        rest = rows.slice(whole)
    _expect(rest is None or rest.is_empty())


def _from_edges(table: Table, grid: _Grid, day_start: str) -> tuple[Quantities, list[Finding]]:
    first_rows = pl.concat(grid.first_rows)
    _expect(first_rows.height > 1)
    edges = pl.concat([grid.first_run, first_rows[1:-1], grid.last_run], rechunk=True)
    table.batches = iter([edges])
    try:
        read, findings = read_quantities(table, day_start)
    except InputRefused:  # its counts of rows would be those of the edges
        raise _Irregular from None
    _expect(read.rows.height == edges.height and not table.faults.findings())

    along, across = read.rows.head(grid.length), read.rows.filter(pl.col("line").is_in(first_rows["line"].implode()))
    periods, units = (along, across) if grid.by_unit else (across, along)
    _expect(periods["period"].is_unique().all() and units["unit"].is_unique().all() and units.height <= _MOST_UNITS)
    demand = pl.concat(grid.sums) / NANO
    _expect((demand <= _LARGEST_MWH).all())
    how = replace(read.how, rows=periods.height * units.height)
    return replace(read, rows=periods.with_columns(qmlf_mwh=-demand), how=how, units=1), findings


def _copied(rows: pl.DataFrame) -> pl.DataFrame:
    """Rows that are taken from a batch would otherwise keep all its text in memory."""
    return rows.with_columns(pl.col(pl.String) + "")


def _run_lengths(cells: pl.Series) -> pl.Series:
    return cells.rle().struct.field("len")


def _expect(is_so: bool) -> None:
    if not is_so:
        raise _Irregular
