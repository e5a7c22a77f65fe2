"""Which sheets of a workbook hold the table, and several sheets as one table."""

from dataclasses import replace
from itertools import chain

import polars as pl

from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import HEAD_ROWS, Table, cell
from plff_cli.inputs.table.faults import Faults
from plff_cli.model.errors import InputRefused
from plff_cli.model.places import SHEET_STRIDE
from plff_cli.model.settings.reading import folded
from plff_cli.model.text import listed, quoted


def which_sheet(file: str, text: str, names: list[str]) -> InputRefused:
    cure = f"Pass --sheet with {listed(map(quoted, names), 'or')}. Repeat it to read several sheets as one table."
    return refusal("which-sheet", file, text, cure)


def joined(tables: list[Table]) -> Table:
    """The rows of each sheet in turn. Columns are matched by header, and one that a sheet lacks is empty there."""
    first, names = tables[0], tuple(table.sheet or "" for table in tables)
    keys = [_keys(table.header) for table in tables]
    header = {
        key: text for table, own in zip(tables, keys, strict=True) for key, text in zip(own, table.header, strict=True)
    }
    faults = Faults(first.file, names)
    whole = replace(
        first, header=list(header.values()), faults=faults, sheet=None, header_parts=(), titles=[], notes=[]
    )
    whole.form = f"workbook, sheets {listed(map(quoted, names))}"
    whole.header_line, whole.sample, batches = first.header_line, [], []
    for number, (table, own) in enumerate(zip(tables, keys, strict=True)):
        offset = number * SHEET_STRIDE
        columns = [
            (pl.col(cell(own.index(key))) if key in own else pl.lit(None, pl.String)).alias(cell(index))
            for index, key in enumerate(header)
        ]
        batches += [batch.select(pl.col("line") + offset, *columns) for batch in table.batches]
        rows = table.sample[: HEAD_ROWS // len(tables) + 1]
        whole.sample += [[row[own.index(key)] if key in own else "" for key in header] for row in rows]
        whole.titles += table.titles
        whole.notes += [note._replace(line=note.line + offset) for note in table.notes]
        faults.absorb(table.faults, offset)
    whole.batches = chain(batches)
    return whole


def _keys(header: list[str]) -> list[tuple[str, int]]:
    """Each header, and how many of the same come before it."""
    texts = [folded(text) for text in header]
    return [(text, texts[:index].count(text)) for index, text in enumerate(texts)]
