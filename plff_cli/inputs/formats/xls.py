"""Excel 97 to 2003 workbooks, through xlrd."""

import io
from contextlib import suppress
from functools import cache
from itertools import pairwise
from typing import Any

import xlrd

from plff_cli.inputs.formats.sheet import Book, Mark, Sheet, State
from plff_cli.inputs.formats.workbook import (
    Content,
    Font,
    Merge,
    as_formatted,
    check_extent,
    colours,
    damage_refused,
    format_remarks,
    rich_text,
    sheet_of,
)
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.model import limits
from plff_cli.model.source import Source

_STATES: dict[int, State] = {1: "hidden", 2: "very hidden"}


def read(source: Source, top_rows: int) -> Book:
    if source.size > limits.XLS_BYTES:
        raise over_limit(source.name, f"{limits.XLS_BYTES // limits.MIB} MiB for an xls workbook")
    file, data = source.name, source.read()
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise refusal("unreadable-file", file, "is protected by a password.", "Save a copy without one.")
    with damage_refused(file):
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())

    @cache
    def marked(name: str) -> Sheet:
        sheet = book.sheet_by_name(name)
        check_extent(file, sheet.nrows, sheet.ncols)
        with damage_refused(file):
            return sheet_of(file, name, _content(book, sheet), top_rows)

    return Book({sheet.name: _STATES.get(sheet.visibility, "visible") for sheet in book.sheets()}, marked, marked)


def _content(book: Any, sheet: Any) -> Content:
    values: list[list[Any]] = [[""] * sheet.ncols for _ in range(sheet.nrows)]
    marks = [Mark("hidden", row + 1) for row, info in sheet.rowinfo_map.items() if info.hidden]
    marks += [Mark("comment", row + 1, column, note.text) for (row, column), note in sheet.cell_note_map.items()]
    looks = [_looks(book, style) for style in book.xf_list]
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            values[row][column], is_struck = _shown(book, cell, sheet.rich_text_runlist_map.get((row, column), []))
            style = book.xf_list[cell.xf_index]
            marks += [Mark("struck", row + 1, column)] * bool(
                is_struck or style.border.diag_up or style.border.diag_down
            )
            marks += format_remarks(_format_code(book, style), row + 1, column)
            marks += [Mark("colour", row + 1, column, look) for look in looks[cell.xf_index]]
    merges = [Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
    return Content(
        values,
        bool(book.datemode),
        merges,
        marks,
        unseen="Text boxes, page headers and conditional formats cannot be seen in xls.",
    )


def _format_code(book: Any, style: Any) -> str:
    return getattr(book.format_map.get(style.format_key), "format_str", None) or ""


def _looks(book: Any, style: Any) -> list[str]:
    font, paper = book.font_list[style.font_index], style.background
    fill = book.colour_map.get(paper.pattern_colour_index) if paper.fill_pattern else None
    return colours(bytes(fill or ()), bytes(book.colour_map.get(font.colour_index) or ()), is_italic=bool(font.italic))


def _shown(book: Any, cell: Any, font_changes: list[tuple[int, int]]) -> tuple[Any, bool]:
    """A cell's value, and whether it is struck through."""
    style, value = book.xf_list[cell.xf_index], cell.value
    if isinstance(value, str):
        starts = [(0, style.font_index), *font_changes, (len(value), 0)]
        text = value.encode(errors="replace").decode()
        runs = ((text[start:end], book.font_list[font]) for (start, font), (end, _) in pairwise(starts))
        return rich_text((words, Font(bool(font.struck_out), font.escapement == 1)) for words, font in runs)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        value = xlrd.error_text_from_code.get(value, "#ERROR")
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        value = bool(value)
    elif cell.ctype == xlrd.XL_CELL_DATE:
        with suppress(OverflowError):
            value = xlrd.xldate_as_datetime(value, book.datemode)
    else:
        value = as_formatted(value, _format_code(book, style))
    return value, bool(book.font_list[style.font_index].struck_out)
