"""Parquet, read a slice at a time. Its row numbers stand for lines."""

import io
import mmap
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Literal

import polars as pl

from plff_cli.inputs.formats.sheet import Batch, Sheet, cell, check_width
from plff_cli.inputs.refusals import damage_refused, over_limit, refusal
from plff_cli.model import limits, progress
from plff_cli.model.source import Source

_CELLS_IN_BATCH = 3_000_000
_FIRST_ROWS = 100
_PAST_LIMIT = 77  # the trial's exit code
_TRIAL = f"""
import os, sys
import polars as pl
file = open(0, "rb")
scan = pl.scan_parquet(file if file.seekable() and file.seek(0) == 0 else file.read())
width = len(scan.collect_schema())
rows = scan.select(pl.len()).collect().item()
if width <= {limits.COLUMNS} and rows <= {limits.UNIT_ROWS} and rows * width <= {limits.PARQUET_CELLS}:
    if sys.argv[1] == "head" and rows > {limits.SERIES_ROWS}:
        scan = scan.head({_FIRST_ROWS})
    size = 0
    for batch in scan.collect_batches():
        texts = [one for one in batch if one.dtype in (pl.String, pl.Categorical, pl.Enum)]
        sizes = [one.cast(pl.String).str.len_bytes() for one in texts]
        size += sum(one.cast(pl.Int64).sum() for one in sizes) - 100 * batch.height
        if size > int(sys.argv[2]) or any((one > {limits.MIB}).any() for one in sizes):
            os._exit({_PAST_LIMIT})
"""


def read(source: Source) -> Sheet:
    _try_elsewhere(source, "head")
    with damage_refused(source.name, "Parquet file"):
        scan = pl.scan_parquet(source.rewound())
        schema = scan.collect_schema()
        check_width(source.name, len(schema))
        rows = scan.select(pl.len()).collect().item()
        if rows > limits.UNIT_ROWS or rows * len(schema) > limits.PARQUET_CELLS:
            raise over_limit(source.name, f"{limits.UNIT_ROWS:,} rows or {limits.PARQUET_CELLS:,} cells")
        if rows > limits.SERIES_ROWS + limits.PARQUET_ROWS_IN_BYTE * source.size:
            raise over_limit(source.name, f"{limits.PARQUET_ROWS_IN_BYTE} rows for each byte of a Parquet file")
    columns = (
        (pl.lit("(not text)") if dtype.is_nested() or dtype == pl.Binary else pl.nth(index)).alias(cell(index))
        for index, dtype in enumerate(schema.values())
    )
    body = partial(_batches, source, scan.select(columns), rows)
    return Sheet(form="Parquet", body=body, header=list(schema), rows=rows)


def _try_elsewhere(source: Source, part: Literal["head", "all"]) -> None:
    """Some damage makes polars abort, and a small file can unpack to gigabytes, so another process reads it first.

    With "head" it reads only the first rows of a file that is too long for a series, and may be refused for that.
    """
    memory = limits.PARQUET_MEMORY + limits.PARQUET_RATIO * source.size
    stream, command = source.rewound(), [sys.executable, "-P", "-c", _TRIAL, part, str(memory)]
    data = stream.getvalue() if isinstance(stream, io.BytesIO) else None
    quiet, stdin = subprocess.DEVNULL, stream if data is None else subprocess.PIPE
    with subprocess.Popen(command, stdin=stdin, stdout=quiet, stderr=quiet) as trial, ThreadPoolExecutor(1) as pool:
        stopped = pool.submit(_stop_past, trial, memory)
        trial.communicate(data)
    stream.seek(0, io.SEEK_END)  # the child moved the shared position; this drops what Python had buffered
    if stopped.result() or trial.returncode == _PAST_LIMIT:
        raise over_limit(source.name, f"{memory // limits.MIB:,} MiB, unpacked, for a Parquet file of its size")
    if trial.returncode:
        raise refusal("unreadable-file", source.name, "is not a readable Parquet file.", "Export it again, or as CSV.")


def _stop_past(trial: subprocess.Popen[bytes], memory: int) -> bool:
    """Whether the trial had to be stopped. Only Linux shows its memory in this way."""
    with suppress(OSError):
        while trial.poll() is None:
            _, resident, shared, *_ = map(int, Path(f"/proc/{trial.pid}/statm").read_text().split())
            if (resident - shared) * mmap.PAGESIZE > memory:
                trial.kill()
                return True
            time.sleep(0.004)
    return False


def _batches(source: Source, scan: pl.LazyFrame, rows: int, _: int, width: int) -> Iterator[Batch]:
    """The first rows come alone, so that a file can be refused for its header or its length before it is all tried."""
    starts = [0, *range(_FIRST_ROWS, rows, _CELLS_IN_BATCH // max(width, 1)), rows]
    for start, end in pairwise(starts):
        if start == _FIRST_ROWS and rows > limits.SERIES_ROWS:
            _try_elsewhere(source, "all")
        with damage_refused(source.name, "Parquet file"):
            cells = [_as_cells(column) for column in scan.slice(start, end - start).collect()]
        progress.report(source.name, end, rows)
        yield Batch(pl.DataFrame(cells).with_row_index("line", offset=start + 1))


def _as_cells(column: pl.Series) -> pl.Series:
    """Doubles stay as they are. Everything else becomes the text that a CSV would hold."""
    dtype = column.dtype
    if dtype in (pl.Float64, pl.String):
        return column
    if not dtype.is_temporal():
        return column.cast(pl.String)
    distinct = column.unique().drop_nulls()  # formatting is slow, and a stamp repeats for every unit
    if dtype == pl.Duration:
        texts = (distinct.dt.total_seconds() / 86_400).cast(pl.String)
    else:
        texts = distinct.dt.to_string("iso")
    return column.replace_strict(distinct, texts, default=None, return_dtype=pl.String)
