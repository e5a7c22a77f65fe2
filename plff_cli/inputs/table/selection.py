"""`--where` and `--means`, which are applied to a table's rows before any reader sees them."""

from collections.abc import Iterator
from itertools import chain

import polars as pl

from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import HEAD_ROWS, Table, cell, sample_of
from plff_cli.model.settings.reading import folded
from plff_cli.model.text import first_few, listed, quoted

_VALUES_SHOWN = 12


def select(table: Table) -> None:
    """Leave in `table` only the rows that are asked for, with the file's words turned into ours."""
    wanted: dict[int, list[str]] = {}
    for header, value in table.reading.where:
        if (index := table.named(header)) is not None:
            wanted.setdefault(index, []).append(value)
    if not wanted and not table.reading.means:
        return
    batches = _where(table, table.batches, wanted) if wanted else table.batches
    batches = (_translated(table, batch) for batch in batches) if table.reading.means else batches
    first: list[pl.DataFrame] = []
    while sum(map(len, first)) < HEAD_ROWS and (batch := next(batches, None)) is not None:
        first.append(batch)
    table.sample = [row for batch in first for row in sample_of(batch) if any(row)][:HEAD_ROWS]
    table.batches = chain(first, batches)


def _distinct(cells: pl.Series) -> dict[str, str]:
    """Each distinct text, and how it is compared."""
    return {text: folded(text) for text in cells.cast(pl.String).fill_null("").unique(maintain_order=True)}


def _where(table: Table, batches: Iterator[pl.DataFrame], wanted: dict[int, list[str]]) -> Iterator[pl.DataFrame]:
    seen: dict[int, dict[str, str]] = {index: {} for index in wanted}
    rows = 0
    for batch in batches:
        keep = pl.repeat(True, batch.height, eager=True)
        for index, values in wanted.items():
            texts = _distinct(batch[cell(index)])
            seen[index] |= texts
            matches = [text for text, key in texts.items() if key in map(folded, values)]
            keep &= batch[cell(index)].cast(pl.String).fill_null("").is_in(matches)
        if table.marks:
            left_out = set(batch["line"].filter(~keep))
            table.marks[:] = [mark for mark in table.marks if mark.line not in left_out]
        rows += int(keep.sum())
        yield batch.filter(keep)
    if not rows:
        asked = listed(
            f"{quoted(table.label(i))} is {listed(map(quoted, values), 'or')}" for i, values in wanted.items()
        )
        held = [
            f"{quoted(table.label(index))} holds {first_few([quoted(t) for t in texts if t], few=_VALUES_SHOWN)}"
            for index, texts in seen.items()
        ]
        raise refusal("no-rows", table.file, f"has no row where {asked}.", f"Check --where: {'; '.join(held)}.")


def _translated(table: Table, batch: pl.DataFrame) -> pl.DataFrame:
    meanings = {folded(word): value for word, value in table.reading.means}
    for cells in batch.select(pl.col(pl.String)):
        if found := {text: meanings[key] for text, key in _distinct(cells).items() if key in meanings}:
            batch = batch.with_columns(cells.replace(found))
    return batch
