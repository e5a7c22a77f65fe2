"""Excel 97 to 2003 workbooks (xls), through xlrd."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import xlrd

from plff_cli.inputs.formats.workbook.book import (
    ERRORS,
    Cell,
    Content,
    Merge,
    Run,
    State,
    cells_of,
    check_extent,
    look_of,
    rich_text,
    style_of,
)
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.table import HEAD_ROWS
from plff_cli.inputs.table.surroundings import Mark
from plff_cli.model import limits
from plff_cli.model.source import Source

_STATES: dict[int, State] = {1: "hidden", 2: "very hidden"}
_SUPERSCRIPT = 1


class Xls:
    def __init__(self, source: Source) -> None:
        if source.size > limits.XLS_BYTES:
            raise over_limit(source.name, f"{limits.XLS_BYTES // limits.MIB} MiB for an xls workbook")
        self._file, data = source.name, source.read()
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise refusal("unreadable-file", source.name, "is protected by a password.", "Save a copy without one.")
        with _as_damage():
            self._book = book = xlrd.open_workbook(
                file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
            )
            self.is_1904 = bool(book.datemode)
            states = zip(book.sheet_names(), book._sheet_visibility, strict=True)
            self.sheets: dict[str, State] = {name: _STATES.get(state, "visible") for name, state in states}
            self.styles = [
                style_of(
                    one.format_key,
                    getattr(book.format_map.get(one.format_key), "format_str", None),
                    is_struck=bool(book.font_list[one.font_index].struck_out),
                    look=self._look(one),
                )
                for one in book.xf_list
            ]

    def _look(self, style: Any) -> str:
        def colour(index: int) -> str:
            return bytes(self._book.colour_map.get(index) or ()).hex()

        font, background = self._book.font_list[style.font_index], style.background
        fill = colour(background.pattern_colour_index) if background.fill_pattern else ""
        return look_of(fill, colour(font.colour_index), is_italic=bool(font.italic))

    def content(self, name: str, *, head_only: bool) -> Content:
        with _as_damage():
            sheet = self._book.sheet_by_name(name)
        if not head_only:
            check_extent(self._file, sheet.nrows, sheet.ncols)
        with _as_damage():
            rows = range(min(sheet.nrows, HEAD_ROWS) if head_only else sheet.nrows)
            cells = [cell for row in rows for cell in self._cells(sheet, row)]
        merges = [Merge(top + 1, left, bottom, right - 1) for top, bottom, left, right in sheet.merged_cells]
        marks = [Mark("hidden", row + 1) for row, info in sheet.rowinfo_map.items() if info.hidden]
        marks += [Mark("comment", row + 1, column, note.text) for (row, column), note in sheet.cell_note_map.items()]
        return Content(cells_of(cells), merges, marks)

    def _cells(self, sheet: Any, row: int) -> Iterator[Cell]:
        for column, (kind, value) in enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK) or value == "":
                continue
            text, number = None, None
            if kind == xlrd.XL_CELL_TEXT:
                text = self._rich(value, sheet.rich_text_runlist_map.get((row, column), []))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                text = "true" if value else "false"
            elif kind == xlrd.XL_CELL_ERROR:
                text = ERRORS.get(value, "#ERROR")
            else:
                number = float(value)
            yield row + 1, column, text, number, sheet.cell_xf_index(row, column)

    def _rich(self, text: str, starts: list[tuple[int, int]]) -> str:
        runs = [Run(text[: starts[0][0]] if starts else text)]
        for (start, index), (end, _) in pairwise([*starts, (len(text), 0)]):
            font = self._book.font_list[index]
            runs.append(Run(text[start:end], bool(font.struck_out), font.escapement == _SUPERSCRIPT))
        return rich_text(runs).encode(errors="replace").decode()


@contextmanager
def _as_damage() -> Iterator[None]:
    """xlrd meets a damaged file with whatever exception its parsing runs into."""
    try:
        yield
    except Exception as error:
        raise ValueError(str(error) or "it is damaged") from None
