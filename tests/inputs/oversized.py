"""A file past each limit. The tests check that each is refused; the benchmark, how fast and in how much memory."""

import zipfile
from pathlib import Path

import polars as pl
import xlsxwriter

from plff_cli.model import limits

HEADER, ROW = b"timestamp,load_mw\n", b"2025-11-12T00:00Z,5000\n"


def file_size(path):
    with path.open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)


def unpacked_size(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/workbook.xml", "w") as part,
    ):
        for _ in range(limits.UNPACKED_BYTES // limits.MIB + 1):
            part.write(bytes(limits.MIB))


def far_cell(row, column):
    def make(path):
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            sheet.write(0, 0, "timestamp")
            sheet.write(row, column, 1)

    return make


def parquet(frame):
    return lambda path: frame().write_parquet(path)


def content(make):
    return lambda path: Path(path).write_bytes(make())


OVERSIZED = {
    "file size": file_size,
    "unpacked size": unpacked_size,
    "sheet columns": far_cell(0, 16_383),
    "sheet cells": far_cell(1_048_575, 900),
    "text columns": content(lambda: HEADER + ROW * 200 + b"1," * 2_000_000 + b"\n"),
    "cell length": content(lambda: HEADER + ROW * 200 + b"2025-11-12T00:30Z," + b"9" * 32_768 + b"\n"),
    "endless line": content(lambda: HEADER + b"x" * 30 * limits.MIB),
    "series rows": content(lambda: HEADER + ROW * (limits.SERIES_ROWS + 1)),
    "unit rows": content(lambda: b"timestamp,supplier_unit,qmlf_mwh\n" + b",,\n" * (limits.UNIT_ROWS + 1)),
    "Parquet columns": parquet(lambda: pl.DataFrame({f"c{index}": [1] for index in range(limits.COLUMNS + 1)})),
    "Parquet rows": parquet(lambda: pl.select(timestamp=pl.repeat(True, limits.UNIT_ROWS + 1))),
    "Parquet cell": parquet(lambda: pl.DataFrame({"timestamp": ["x" * 32_768] * 50, "load": 1.0})),
    "XML size": content(lambda: b"<OutboundData>" + b" " * limits.XML_BYTES),
    "XML depth": content(lambda: b"<OutboundData>" + b"<a>" * 1_000_000),
}
