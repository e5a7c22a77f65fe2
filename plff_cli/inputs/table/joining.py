"""Several sheets as one table, for the readers that take only one."""

from dataclasses import replace

import polars as pl

from plff_cli.inputs.refusals import which_sheet as which_sheet
from plff_cli.inputs.table import Note, Table, cell
from plff_cli.inputs.table.faults import Faults
from plff_cli.model.places import Places
from plff_cli.model.settings.reading import folded
from plff_cli.model.text import listed, quoted


def joined(tables: list[Table]) -> Table:
    """The rows of each sheet in turn. Columns are matched by header, and one that a sheet lacks is empty there."""
    header = {key: text for table in tables for key, text in zip(_keys(table.header), table.header, strict=True)}
    names = {key: cell(index) for index, key in enumerate(header)}
    frames, parts, before = [], [], 0
    notes: list[Note] = []
    for table in tables:
        rows = pl.concat(table.batches)
        own = {names[key]: pl.col(cell(index)) for index, key in enumerate(_keys(table.header))}
        columns = [own.get(name, pl.lit("")).alias(name) for name in names.values()]
        frames.append(rows.select(pl.col("line") + before, *columns))
        notes += [note._replace(line=note.line + before) for note in table.notes]
        parts.append((table.sheet or "", before))
        before += max([*rows["line"].tail(1), *(note.line for note in table.notes), table.header_line or 1])
    faults = Faults(Places(tables[0].file, parts=tuple(parts)))
    for table, (_, offset) in zip(tables, parts, strict=True):
        faults.absorb(table.faults, offset)
    return replace(
        tables[0],
        form=f"workbook, sheets {listed(quoted(name) for name, _ in parts)}",
        header=list(header.values()),
        header_parts=(),
        titles=[title for table in tables for title in table.titles],
        notes=notes,
        faults=faults,
        sheet=None,
    ).holding(pl.concat(frames))


def _keys(header: list[str]) -> list[tuple[str, int]]:
    """Each header, and how many of the same come before it."""
    texts = [folded(text) for text in header]
    return [(text, texts[:index].count(text)) for index, text in enumerate(texts)]
