"""Workbooks of every kind: which of their sheets are read, and what becomes of the others."""

import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import polars as pl
from lxml import etree

from plff_cli.inputs.formats.workbook import ods, xlsb, xlsx
from plff_cli.inputs.formats.workbook.book import Book
from plff_cli.inputs.formats.workbook.package import Package
from plff_cli.inputs.formats.workbook.sheet import header_fit, read_sheet
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.table import HeaderScore, Table
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.table.footnotes import without_footnotes
from plff_cli.inputs.table.joining import which_sheet
from plff_cli.inputs.table.surroundings import OtherSheet
from plff_cli.model import limits
from plff_cli.model.errors import InputRefused
from plff_cli.model.how_read import IGNORED, NOT_USED
from plff_cli.model.settings.reading import Reading, folded
from plff_cli.model.settings.tally import ANY_WORKBOOK
from plff_cli.model.source import Source
from plff_cli.model.text import listed, quoted

_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, struct.error, etree.XMLSyntaxError),
    *(ValueError, LookupError, OverflowError, pl.exceptions.InvalidOperationError, pl.exceptions.OutOfBoundsError),
)


def read(
    source: Source, archive: zipfile.ZipFile | None, score: HeaderScore, reading: Reading, every_named: bool
) -> list[Table]:
    """`archive` is the opened file, unless it is an xls workbook."""
    file = source.name
    with _damage_refused(file):
        book = _open(source, archive)
        if len(book.sheets) > limits.SHEETS:
            raise over_limit(file, f"{limits.SHEETS} sheets")
        ignored = [name for name in book.sheets if folded(name) in map(folded, reading.ignore)]
        offered = [name for name, state in book.sheets.items() if state != "very hidden" and name not in ignored]
        chosen = _choose(file, book, offered, score, reading, every_named)
        tables = [
            read_sheet(
                book,
                name,
                score,
                Faults(file, (name,) if len(chosen) > 1 else ()),
                set(reading.ignore),
                reading.header_row,
            )
            for name in chosen
        ]
    others = [name for name in offered if name not in chosen]
    fates = dict.fromkeys(chosen, "read") | dict.fromkeys(others, NOT_USED) | dict.fromkeys(ignored, IGNORED)
    for table in tables:
        table.sheet_fates = fates
        table.others = [
            OtherSheet(name, book.sheets[name] != "visible", partial(_other, file, book, name, score, reading))
            for name in others
        ]
    tally = reading.tally
    tally.applied |= {("sheet", one) for one in reading.sheet if folded(one) in map(folded, chosen)}
    tally.applied |= {("ignore", one) for one in reading.ignore if folded(one) in map(folded, ignored)}
    tally.read |= {ANY_WORKBOOK} if others or len(chosen) > 1 else set()
    return tables


def _open(source: Source, archive: zipfile.ZipFile | None) -> Book:
    if archive is None:
        from plff_cli.inputs.formats.workbook.xls import Xls  # xlrd is loaded only for these

        return Xls(source)
    package = Package(source.name, archive)
    return (
        xlsx.Xlsx(package) if xlsx.MAIN in package else xlsb.Xlsb(package) if xlsb.MAIN in package else ods.Ods(package)
    )


def _choose(
    file: str, book: Book, offered: list[str], score: HeaderScore, reading: Reading, every_named: bool
) -> list[str]:
    """Of the sheets that are named, or else of all, those with more than half of the best header's score."""
    named = [name for name in book.sheets if folded(name) in map(folded, reading.sheet)]
    if reading.sheet and not named and len(offered) > 1:
        raise which_sheet(file, f"has no sheet {listed(map(quoted, reading.sheet), 'or')}.", offered)
    if len(names := named or offered) == 1:
        return names
    fits = {name: fit for name in names if (fit := header_fit(file, book, name, score)) is not None}
    if not fits:
        raise refusal("no-rows", file, "has no sheet with data.", "Check that it is the right file.")
    best = max(fits.values())
    fitting = [name for name, fit in fits.items() if fit > best / 2 or best == 0 or (named and every_named)]
    return [name for name in fitting if named or book.sheets[name] == "visible"] or fitting


def _other(file: str, book: Book, name: str, score: HeaderScore, reading: Reading) -> Table | None:
    try:
        with _damage_refused(file):
            table = read_sheet(book, name, score, Faults(file, (name,)), set())
            if not table.sample:  # its last row has a word of a header, but the rows above may still matter
                table = read_sheet(book, name, lambda _: 0, Faults(file, (name,)), set())
    except InputRefused:  # a sheet that was not asked for is no reason to refuse the file
        return None
    without_footnotes(table)
    return replace(table, reading=reading) if table.sample else None


@contextmanager
def _damage_refused(file: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        text = f"is not a readable workbook ({quoted(error)})."
        raise refusal("unreadable-file", file, text, "Open it in a spreadsheet and save it as xlsx or CSV.") from None
