"""A file past each limit. The tests check that each is refused; the benchmark, how fast and in how much memory."""

import gzip
import zipfile
from pathlib import Path

import polars as pl
import xlsxwriter

from plff_cli.model import limits

HEADER, ROW = b"timestamp,load_mw\n", b"2025-11-12T00:00Z,5000\n"


def file_size(path):
    with path.open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)


def unstreamed_size(path):
    with path.open("wb") as file:
        file.truncate(limits.FILE_BYTES - 1)


def packed(member, chunks):
    def make(path):
        with (
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open(member, "w") as part,
        ):
            part.writelines(chunks())

    return make


def too_many_bytes():
    return [ROW * (limits.MIB // len(ROW) + 1)] * (limits.UNPACKED_BYTES // limits.MIB)


def gzip_size(path):
    path.write_bytes(gzip.compress(too_many_bytes()[0]) * len(too_many_bytes()))


def xls_size(path):
    with path.open("wb") as file:
        file.write(b"\xd0\xcf\x11\xe0")
        file.truncate(limits.XLS_BYTES + 1)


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
    "a large file that is not text": unstreamed_size,
    "a workbook's part": packed("xl/workbook.xml", lambda: [bytes(limits.PART_BYTES + 1)]),
    "zip size": packed("load.csv", too_many_bytes),
    "gzip size": gzip_size,
    "xls size": xls_size,
    "JSON size": content(lambda: b"[{" + b" " * limits.JSON_BYTES),
    "JSON values": content(lambda: b"[" + b"{}," * limits.JSON_VALUES),
    "JSON depth": content(lambda: b"[" * 100_000),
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
    "Parquet unpacked": parquet(lambda: pl.select(timestamp=pl.repeat("x" * 30_000, 40_000), load=1.0)),
    "Parquet density": parquet(
        lambda: pl.select(timestamp=True, supplier_unit=True, qmlf_mwh=pl.repeat(True, 4 * 10**7))
    ),
    "XML size": content(lambda: b"<OutboundData>" + b" " * limits.XML_BYTES),
    "XML depth": content(lambda: b"<OutboundData>" + b"<a>" * 1_000_000),
}
