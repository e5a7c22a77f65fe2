"""Parquet, read a slice at a time. Its row numbers stand for lines."""

import io
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import polars as pl

from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.table import HEAD_ROWS, Table, cell, check_width, sample_of
from plff_cli.inputs.table.faults import Faults
from plff_cli.model import limits, progress
from plff_cli.model.source import Source
from plff_cli.model.text import quoted

_CELLS_IN_BATCH = 3_000_000
_TRIAL = f"""
import polars as pl
file = open(0, "rb")
scan = pl.scan_parquet(file if file.seekable() and file.seek(0) == 0 else file.read())
if len(scan.collect_schema()) <= {limits.COLUMNS} and scan.select(pl.len()).collect().item() <= {limits.UNIT_ROWS}:
    for batch in scan.collect_batches():
        pass
"""


def read(source: Source) -> Table:
    _try_elsewhere(source)
    with _damage_refused(source):
        scan = pl.scan_parquet(source.rewound())
        schema = scan.collect_schema()
        check_width(source.name, len(schema))
        rows = scan.select(pl.len()).collect().item()
        if rows > limits.UNIT_ROWS:
            raise over_limit(source.name, f"{limits.UNIT_ROWS:,} rows")
        scan = scan.select(pl.nth(index).alias(cell(index)) for index in range(len(schema)))
        sample = sample_of(_batch(scan, 0, HEAD_ROWS))
    batches = _batches(source, scan, rows, _CELLS_IN_BATCH // max(len(schema), 1))
    return Table(source.name, "Parquet", list(schema), sample, batches, Faults(source.name))


def _try_elsewhere(source: Source) -> None:
    """Some damage makes polars abort the whole process, so another process reads the file first."""
    stream, command = source.rewound(), [sys.executable, "-P", "-c", _TRIAL]
    if isinstance(stream, io.BytesIO):
        trial = subprocess.run(command, input=stream.getvalue(), capture_output=True)
    else:
        trial = subprocess.run(command, stdin=stream, capture_output=True)
        stream.seek(0, io.SEEK_END)  # the child moved the shared position; this drops what Python had buffered
    if trial.returncode:
        raise refusal("unreadable-file", source.name, "is not a readable Parquet file.", "Export it again, or as CSV.")


def _batches(source: Source, scan: pl.LazyFrame, rows: int, step: int) -> Iterator[pl.DataFrame]:
    for start in range(0, rows, step):
        with _damage_refused(source):
            batch = _batch(scan, start, step)
        progress.report(source.name, start + batch.height, rows)
        yield batch


def _batch(scan: pl.LazyFrame, start: int, rows: int) -> pl.DataFrame:
    frame = scan.slice(start, rows).collect()
    return pl.DataFrame([_as_cells(column) for column in frame]).with_row_index("line", offset=start + 1)


def _as_cells(column: pl.Series) -> pl.Series:
    """Doubles stay as they are. Everything else becomes the text that a CSV would hold."""
    dtype = column.dtype
    if dtype in (pl.Float64, pl.String):
        return column
    if dtype.is_nested() or dtype == pl.Binary:
        return pl.repeat("(not text)", len(column), eager=True).alias(column.name)
    if not dtype.is_temporal():
        return column.cast(pl.String)
    distinct = column.unique().drop_nulls()  # formatting is slow, and a stamp repeats for every unit
    if dtype == pl.Duration:
        texts = (distinct.dt.total_seconds() / 86_400).cast(pl.String)
    else:
        texts = distinct.dt.to_string("iso")
    return column.replace_strict(distinct, texts, default=None, return_dtype=pl.String)


@contextmanager
def _damage_refused(source: Source) -> Iterator[None]:
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError, ValueError) as error:
        text = f"is not a readable Parquet file ({quoted(error)})."
        raise refusal("unreadable-file", source.name, text, "Export it again, or as CSV.") from None
