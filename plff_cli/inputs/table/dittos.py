"""Ditto marks, which stand for the cell above."""

import polars as pl

from plff_cli.inputs.table import Table, cell, sample_of

_DITTO = ('"', "''", "”", "“", "〃", "″", "ditto", "as above", "same as above")


def without_dittos(table: Table) -> None:
    """Give each mark the text above it, in the columns whose first rows have any."""
    marked = {cell(i) for row in table.sample for i, text in enumerate(row) if text.strip().lower() in _DITTO}
    if not marked or table.is_typed:
        return
    rows = pl.concat(table.batches)
    for name in marked & set(rows.columns):
        is_ditto = pl.col(name).str.strip_chars().str.to_lowercase().is_in(_DITTO).fill_null(False)
        above = pl.when(~is_ditto).then(pl.col(name).fill_null("")).forward_fill()
        rows = rows.with_columns(pl.when(is_ditto).then(pl.coalesce(above, name)).otherwise(name).alias(name))
    table.batches, table.sample = iter([rows]), [row for row in sample_of(rows) if any(row)]
