"""Excel 97 to 2003 workbooks, through xlrd."""

import io
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Any

import xlrd

from plff_cli.inputs.formats.sheet import Book, Mark, Sheet, State
from plff_cli.inputs.formats.workbook import Content, TextRun, check_extent, colours, sheet_of
from plff_cli.inputs.refusals import check_size, damage_refused, refusal
from plff_cli.model import limits
from plff_cli.model.source import Source

_STATES: dict[int, State] = {1: "hidden", 2: "very hidden"}
_UNSEEN = "Text boxes, page headers and conditional formats cannot be seen in xls."


def read(source: Source, top_rows: int) -> Book:
    check_size(source.name, source.size, limits.XLS_BYTES, "an xls workbook")
    file, data = source.name, source.read()
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise refusal("unreadable-file", file, "is protected by a password.", "Save a copy without one.")
    with damage_refused(file, "workbook"):
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())

    @cache
    def marked(name: str) -> Sheet:
        sheet = book.sheet_by_name(name)
        check_extent(file, sheet.nrows, sheet.ncols)
        with damage_refused(file, "workbook"):
            return replace(sheet_of(file, name, _content(book, sheet), top_rows), unseen=_UNSEEN)

    return Book({sheet.name: _STATES.get(sheet.visibility, "visible") for sheet in book.sheets()}, marked, marked)


def _content(book: Any, sheet: Any) -> Content:
    merges = [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
    content = Content([[""] * sheet.ncols for _ in range(sheet.nrows)], bool(book.datemode), merges)
    content.marks += [Mark("hidden", row + 1) for row, info in sheet.rowinfo_map.items() if info.hidden]
    content.marks += [Mark("comment", row + 1, at, note.text) for (row, at), note in sheet.cell_note_map.items()]
    looks = [_looks(book, style) for style in book.xf_list]
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            content.marks += [Mark("colour", row + 1, column, look) for look in looks[cell.xf_index]]
            if (value := _value(book, cell)) == "":
                continue
            style, text = book.xf_list[cell.xf_index], value if isinstance(value, str) else ""
            starts = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), []), (len(text), 0)]
            fonts = ((text[start:end], book.font_list[font]) for (start, font), (end, _) in pairwise(starts))
            runs = [TextRun(words, bool(font.struck_out), font.escapement == 1) for words, font in fonts]
            code = getattr(book.format_map.get(style.format_key), "format_str", None) or ""
            content.show(row, column, value, runs, code, is_crossed=bool(style.border.diag_up | style.border.diag_down))
    return content


def _looks(book: Any, style: Any) -> list[str]:
    font, paper = book.font_list[style.font_index], style.background
    fill = book.colour_map.get(paper.pattern_colour_index) if paper.fill_pattern else None
    return colours(bytes(fill or ()), bytes(book.colour_map.get(font.colour_index) or ()), is_italic=bool(font.italic))


def _value(book: Any, cell: Any) -> Any:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR")
    if cell.ctype == xlrd.XL_CELL_DATE:
        with suppress(OverflowError):
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    return cell.value.encode(errors="replace").decode() if isinstance(cell.value, str) else cell.value
