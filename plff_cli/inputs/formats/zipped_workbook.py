"""xlsx, xlsb and ods, through calamine, which is quick and sees no marks. For a list, openpyxl sees those of xlsx."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import PurePosixPath

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from plff_cli.inputs.formats.sheet import Book, Sheet, State
from plff_cli.inputs.formats.workbook import Content, Merge, check_extent, damage_refused, sheet_of
from plff_cli.inputs.refusals import over_limit
from plff_cli.model import limits
from plff_cli.model.source import Source

_PART_BYTES = {"workbook": limits.PART_BYTES, "styles": limits.PART_BYTES, "sharedstrings": limits.XLS_BYTES}
_FROM_1904 = {
    "workbook.xml": rb"""date1904=["'](1|true)""",
    "workbook.bin": rb"(?s)\x99\x01.[\x01\x21]",  # the first flag of the workbook's properties
    "content.xml": rb"""null-date[^<>]*["']1904""",
}


def read(source: Source, archive: zipfile.ZipFile, top_rows: int) -> Book:
    file, parts = source.name, {PurePosixPath(name.lower().replace("\\", "/")): name for name in archive.namelist()}
    for path, name in parts.items():
        if archive.getinfo(name).file_size > (limit := _PART_BYTES.get(path.stem, limits.UNPACKED_BYTES)):
            raise over_limit(file, f"{limit // limits.MIB} MiB for this part of a workbook, unpacked")
    main = min((path for path in parts if path.name in _FROM_1904), key=lambda path: len(path.parts))
    kind = {"workbook.xml": "xlsx", "workbook.bin": "xlsb", "content.xml": "ods"}[main.name]
    with damage_refused(file):
        is_1904 = bool(re.search(_FROM_1904[main.name], archive.read(parts[main])))
        book = CalamineWorkbook.from_filelike(source.rewound())
    states = {one.name: _state(one.visible) for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet}
    hidden = "Colours, struck text, comments, hidden rows, errors" + ("" if kind == "xlsx" else ", merged cells")
    unseen = f"{hidden} and number formats cannot be seen in {'a series in xlsx' if kind == 'xlsx' else kind}."

    @cache
    def cells(name: str) -> Sheet:
        with damage_refused(file):
            return sheet_of(file, name, replace(_content(file, book, name, is_1904), unseen=unseen), top_rows)

    def marked(name: str) -> Sheet:
        plain = cells(name)  # which also holds the sheet to the limits
        with damage_refused(file):
            if kind == "xlsb":
                return replace(plain, signs=_xlsb_signs(archive))
            if kind == "ods":
                from plff_cli.inputs.formats import ods

                return sheet_of(file, name, ods.completed(archive, name, _content(file, book, name, is_1904)), top_rows)
            from plff_cli.inputs.formats import xlsx  # openpyxl is loaded only for these

            if content := xlsx.content(source, name):
                return sheet_of(file, name, content, top_rows)
        reason = (
            f"{hidden} and number formats cannot be seen in this workbook, which is very large or unusually written."
        )
        return replace(plain, unseen=reason, signs=["formatting"])

    return Book(states, cells, marked)


def _state(visible: SheetVisibleEnum) -> State:
    return (
        "visible"
        if visible == SheetVisibleEnum.Visible
        else "hidden"
        if visible == SheetVisibleEnum.Hidden
        else "very hidden"
    )


def _content(file: str, book: CalamineWorkbook, name: str, is_1904: bool) -> Content:
    try:
        sheet = book.get_sheet_by_name(name)
    except CalamineError as error:
        if "limit exceeded" in str(error):  # its own limit on a sheet's extent, which is wider than ours
            check_extent(file, limits.SHEET_CELLS + 1, 1)
        raise
    last_row, last_column = sheet.end or (0, 0)
    check_extent(file, last_row + 1, last_column + 1)
    merges = [Merge(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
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
