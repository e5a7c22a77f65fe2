"""Sheets of typed cells, which every workbook is made of."""

import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any, Literal, NamedTuple

import polars as pl
import xlsxwriter

from plff_cli.model import text
from plff_cli.outputs import tables

EXAMPLE = "Example: synthetic data"
INK = "#14507a"

Style = Literal["factor", "term", "mw", "euro", "percent", "proportion", "input"]
_STYLES: dict[Style, dict[str, str]] = {
    "factor": {"num_format": "0.000"},
    "term": {"num_format": "0.000000"},
    "mw": {"num_format": "#,##0.000"},
    "euro": {"num_format": "[$€-1809]#,##0.00"},
    "percent": {"num_format": "0.00%"},
    "proportion": {"num_format": "0.00###%"},  # so that 49.998% is not shown as 50.00%
    "input": {"num_format": "#,##0.0##", "bg_color": "#fff6dd"},  # a cell that the reader may change
}
_MEASURED_ROWS = 500
_NARROWEST, _WIDEST = 9, 90  # characters


class Formula(NamedTuple):
    text: str
    result: float | str  # stored for viewers that do not calculate


class Book:
    def __init__(self, book: Any, *, example: bool) -> None:
        self.book, self.example = book, example
        head = {"bold": True, "bg_color": INK, "font_color": "white"}
        self._heads = {side: book.add_format(head | {"align": side}) for side in ("left", "right")}
        self._day = book.add_format({"num_format": "dd/mm/yyyy", "align": "right"})
        self._text = book.add_format({"align": "left", "indent": 1})
        self._heads["left"].set_indent(1)
        self._styles = {name: book.add_format(properties) for name, properties in _STYLES.items()}

    def sheet(
        self,
        name: str,
        header: Sequence[str],
        rows: Sequence[Sequence[object]],
        styles: Mapping[str, Style] | None = None,
    ) -> Any:
        """Each cell is written by its type, so that text such as =1+1 stays text. `styles` are by header."""
        sheet = self.book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        if self.example:
            sheet.set_header(f"&C{EXAMPLE}")
        for column, title in enumerate(header):
            cells = [row[column] for row in rows]
            shown = [
                one.result if isinstance(one, Formula) else one for one in cells[:_MEASURED_ROWS] if one is not None
            ]
            is_text = all(isinstance(one, str) for one in shown)
            sheet.set_column(column, column, min(max(len(title), _NARROWEST, *map(_width, shown)) + 3, _WIDEST))
            sheet.write_string(0, column, text.printable(title), self._heads["left" if is_text else "right"])
            style = (styles or {}).get(title)
            self._column(sheet, column, cells, self._styles[style] if style else None)
        return sheet

    def _column(self, sheet: Any, column: int, cells: Sequence[object], style: object) -> None:
        for row, value in enumerate(cells, 1):
            if isinstance(value, Formula):
                sheet.write_formula(row, column, value.text, style, value.result)
            elif isinstance(value, str):
                sheet.write_string(row, column, text.printable(value), self._text)
            elif isinstance(value, date):
                sheet.write_datetime(row, column, value, self._day)
            elif value is not None:
                sheet.write(row, column, value, style)


def _width(value: object) -> int:
    """Room for a number's sign, commas, currency and decimals, so that it never shows as ####."""
    return len(f"€{value:+,.3f}") if isinstance(value, float) else len(str(value))


@contextmanager
def new_book(target: io.BytesIO, title: str, day: date, *, example: bool) -> Iterator[Book]:
    with xlsxwriter.Workbook(target, {"in_memory": True}) as book:
        created = datetime(day.year, day.month, day.day)
        book.set_properties({"title": f"{title} ({EXAMPLE})" if example else title, "created": created})
        yield Book(book, example=example)


def plain_workbook(
    title: str,
    sheets: Mapping[str, pl.DataFrame],
    day: date,
    *,
    example: bool,
    styles: Mapping[str, Style] | None = None,
) -> bytes:
    """A sheet for each frame. `styles` are by column name, on any sheet. A column of MW needs none."""
    data = io.BytesIO()
    with new_book(data, title, day, example=example) as book:
        for name, frame in sheets.items():
            in_mw = [column for column, kind in frame.schema.items() if column.endswith("_mw") and kind.is_float()]
            usual: dict[str, Style] = dict.fromkeys(in_mw, "mw")
            book.sheet(name, frame.columns, tables.as_cells(frame).rows(), {**usual, **(styles or {})})
    return data.getvalue()
