"""xlsx, xlsb and ods, through calamine, which is quick and sees no marks. For a list, openpyxl sees those of xlsx."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import PurePosixPath

from lxml import etree
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from plff_cli.inputs.formats.archive import open_zip
from plff_cli.inputs.formats.sheet import Book, Sheet, State
from plff_cli.inputs.formats.workbook import Content, as_formatted, check_extent, sheet_of
from plff_cli.inputs.refusals import check_size, damage_refused
from plff_cli.model import limits
from plff_cli.model.source import Source

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_MARKS = "Colours, struck text, comments, hidden rows"
_UNSEEN = {
    "xlsx": f"{_MARKS}, errors and number formats cannot be seen in a series in xlsx.",
    "xlsb": f"{_MARKS}, errors, merged cells and number formats cannot be seen in xlsb.",
    "ods": f"{_MARKS}, errors, merged cells and number formats cannot be seen in ods.",
    "ods list": f"{_MARKS} and superscripts cannot be seen in ods.",
    "odd": f"{_MARKS}, errors and number formats cannot be seen in this workbook, which is very large or unusual.",
}
_ODS_SIGNS = {
    "struck text": rb'line-through-style="(?!none)|diagonal-\w\w-\w\w="(?!none)',
    "conditional formats": rb"<calcext:condition ",
    "hidden rows": rb'table-row [^<>]*visibility="(collapse|filter)',
    "colours": rb'background-color="#(?!ffffff)|fo:color="#(?!000000)|fo:font-style="italic',
    "comments": rb"<office:annotation|<draw:(text-box|custom-shape)",
    "superscripts": rb'text-position="(super|[1-9])',
    "formats that scale": rb"display-factor=",
    # A named style, such as Bad, keeps its colours in another part.
    "cell styles": rb'(parent-style-name|table-cell [^<>]*?style-name|cell-style-name)="(?!Default|Normal|ce\d)',
}

_PART_BYTES = {"workbook": limits.PART_BYTES, "styles": limits.PART_BYTES, "sharedstrings": limits.XLS_BYTES}
_STATES: dict[str, State] = {"Visible": "visible", "Hidden": "hidden"}
_FROM_1904 = {
    "workbook.xml": rb"""date1904=["'](1|true)""",
    "workbook.bin": rb"(?s)\x99\x01.[\x01\x21]",  # the first flag of the workbook's properties
    "content.xml": rb"""null-date[^<>]*["']1904""",
}


def read(source: Source, top_rows: int) -> Book:
    file, archive = source.name, open_zip(source)
    parts = {PurePosixPath(name.lower().replace("\\", "/")): name for name in archive.namelist()}
    for path, name in parts.items():
        limit = _PART_BYTES.get(path.stem, limits.UNPACKED_BYTES)
        check_size(file, archive.getinfo(name).file_size, limit, "this part of a workbook, unpacked")
    main = min((path for path in parts if path.name in _FROM_1904), key=lambda path: len(path.parts))
    kind = {"workbook.xml": "xlsx", "workbook.bin": "xlsb", "content.xml": "ods"}[main.name]
    with damage_refused(file, "workbook"):
        is_1904 = bool(re.search(_FROM_1904[main.name], archive.read(parts[main])))
        book = CalamineWorkbook.from_filelike(source.rewound())
    states = {
        one.name: _STATES.get(str(one.visible).rpartition(".")[2], "very hidden")
        for one in book.sheets_metadata
        if one.typ == SheetTypeEnum.WorkSheet
    }

    @cache
    @damage_refused(file, "workbook")
    def cells(name: str) -> Sheet:
        return replace(sheet_of(file, name, _content(file, book, name, is_1904), top_rows), unseen=_UNSEEN[kind])

    @damage_refused(file, "workbook")
    def marked(name: str) -> Sheet:
        plain = cells(name)  # which also holds the sheet to the limits
        if kind == "xlsb":
            return replace(plain, signs=_xlsb_signs(archive))
        if kind == "ods":
            xml, content = archive.read("content.xml"), _content(file, book, name, is_1904)
            _complete_ods(content, xml, name)
            signs = [sign for sign, pattern in _ODS_SIGNS.items() if re.search(pattern, xml)]
            return replace(sheet_of(file, name, content, top_rows), unseen=_UNSEEN["ods list"], signs=signs)
        from plff_cli.inputs.formats import xlsx  # openpyxl is loaded only for these

        return xlsx.marked_sheet(source, name, top_rows) or replace(plain, unseen=_UNSEEN["odd"], signs=["formatting"])

    return Book(states, cells, marked)


def _content(file: str, book: CalamineWorkbook, name: str, is_1904: bool) -> Content:
    try:
        sheet = book.get_sheet_by_name(name)
    except CalamineError as error:
        if "limit exceeded" in str(error):  # its own limit on a sheet's extent, which is wider than ours
            check_extent(file, limits.SHEET_CELLS + 1, 1)
        raise
    last_row, last_column = sheet.end or (0, 0)
    check_extent(file, last_row + 1, last_column + 1)
    merges = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
    return Content(sheet.to_python(skip_empty_area=False), is_1904, merges)


def _xlsb_signs(archive: zipfile.ZipFile) -> list[str]:
    """Records are numbered as in Microsoft's [MS-XLSB]."""
    signs = {"comments" for name in archive.namelist() if re.search("comments|drawings/drawing", name)}
    for name in (name for name in archive.namelist() if re.search(r"(styles|sheet\d*)\.bin$", name)):
        for kind, data in _records(archive.read(name)):
            is_font = kind == 43
            found = {
                "hidden rows": kind == 0 and data[11] & 0x10,
                "errors": kind in (3, 11, 14),
                "struck text": is_font and data[2] & 0x08,
                "superscripts": is_font and data[6] == 1,
                "colours": (is_font and (data[2] & 0x02 or any(data[16:19]))) or (kind == 45 and data[0] == 1),
                "merged cells": kind == 176,
                "formats that scale": kind == 44 and re.search(r"[0#],+(?![0#,])", data[6:].decode("utf-16-le")),
            }
            signs |= {sign for sign, is_there in found.items() if is_there}
    return sorted(signs)


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Each starts with its kind and its size, seven bits to a byte."""
    at = 0
    while head := re.compile(rb"([\x80-\xff]?[\0-\x7f])([\x80-\xff]{0,3}[\0-\x7f])").match(part, at):
        kind, size = (sum((byte & 0x7F) << 7 * place for place, byte in enumerate(one)) for one in head.groups())
        at = head.end() + size
        yield kind, part[head.end() : at]


def _complete_ods(content: Content, xml: bytes, name: str) -> None:
    """Add what calamine leaves out of a list: merged ranges, percentages and errors."""
    row, root = 0, etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True))
    sheet = next(one for one in root.iter(f"{_TABLE}table") if one.get(f"{_TABLE}name") == name)
    for line in sheet.iter(f"{_TABLE}table-row"):
        column, rows = 0, range(row, row := row + _count(line, "rows-repeated"))
        for cell in line:
            columns = range(column, column := column + _count(cell, "columns-repeated"))
            if (spans := (_count(cell, "rows-spanned"), _count(cell, "columns-spanned"))) != (1, 1):
                content.merges.append((rows[0], columns[0], rows[0] + spans[0] - 1, columns[0] + spans[1] - 1))
            kinds = {kind for key, kind in cell.items() if str(key).endswith("}value-type")}
            for cells in content.values[rows.start : rows.stop] if kinds & {"error", "percentage"} else ():
                for at in range(columns.start, min(columns.stop, len(cells))):
                    cells[at] = "#ERROR" if "error" in kinds else as_formatted(cells[at], "%")


def _count(element: etree._Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
