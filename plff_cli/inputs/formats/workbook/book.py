"""What each kind of workbook gives: its sheets, and for each the cells that hold something."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Protocol

import polars as pl

from plff_cli.inputs.refusals import over_limit
from plff_cli.inputs.table import check_width
from plff_cli.inputs.table.footnotes import raised
from plff_cli.inputs.table.surroundings import Mark, Note
from plff_cli.model import limits

# A cell has a text or a number. Rows count from 1, as the user sees them, and columns from 0.
CELLS = pl.Schema({"row": pl.Int64, "column": pl.Int64, "text": pl.String, "number": pl.Float64, "style": pl.Int64})
Cell = tuple[int, int, str | None, float | None, int]
STRUCK = "\x02", "\x03"  # stand round the words of a text that are struck through
NO_RESULT = "#FORMULA-WITH-NO-STORED-RESULT"
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

State = Literal["visible", "hidden", "very hidden"]

_BUILT_IN = {9: "%", 10: "%"} | dict.fromkeys([*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)], "d")


class Style(NamedTuple):
    is_date: bool = False  # or a time of day
    is_percent: bool = False
    is_struck: bool = False
    unit: str = ""  # that the format prints after the number, where it is not MW
    look: str = ""  # tells one fill, font colour or slant from another; empty for upright black on white


class Run(NamedTuple):
    """A part of a text in one font."""

    text: str
    is_struck: bool = False
    is_raised: bool = False


class Merge(NamedTuple):
    row: int
    column: int
    last_row: int
    last_column: int


@dataclass
class Content:
    cells: pl.DataFrame
    merges: list[Merge] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)  # hidden rows and comments
    boxes: list[Note] = field(default_factory=list)  # text boxes


class Book(Protocol):
    sheets: dict[str, State]  # without chart sheets
    styles: list[Style]
    is_1904: bool

    def content(self, name: str, *, head_only: bool) -> Content:
        """With `head_only`, enough of the first rows to find a header, whatever the sheet's size."""


def style_of(number: int, code: str | None, *, is_struck: bool, look: str) -> Style:
    """From an Excel number format: its code, or else its number among the built-in ones."""
    code = _BUILT_IN.get(number, "") if code is None else code[:255]
    unit = re.search(r"\b[kG]Wh?\b", code.replace("\\", ""))
    bare = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|[kMG]Wh?', "", code, flags=re.IGNORECASE)
    is_date = re.search("[dmyhs]", bare.partition(";")[0], re.IGNORECASE) is not None
    return Style(is_date, "%" in bare, is_struck, unit[0] if unit else "", look)


def look_of(fill: str, ink: str, *, is_italic: bool) -> str:
    """`fill` and `ink` are six hexadecimal digits, any other name for a colour, or empty."""
    fill, ink = fill.upper().replace("FFFFFF", ""), ink.upper().replace("000000", "")
    return f"{fill}/{ink}/{is_italic}" if fill or ink or is_italic else ""


def rich_text(runs: Iterable[Run]) -> str:
    """One text, in which a superscript can no longer be taken for a digit."""
    texts = ((raised(run.text) if run.is_raised else run.text, run.is_struck) for run in runs)
    return "".join(text.join(STRUCK) if is_struck and text.strip() else text for text, is_struck in texts)


def cells_of(cells: list[Cell]) -> pl.DataFrame:
    return pl.DataFrame(cells, CELLS, orient="row")


def check_extent(file: str, rows: int, columns: int) -> None:
    """A table is held as a full rectangle, so one far-off cell could fill the memory."""
    check_width(file, columns)
    if rows * columns > limits.SHEET_CELLS or rows > limits.SERIES_ROWS:
        raise over_limit(file, f"{limits.SHEET_CELLS:,} cells (rows × columns) in a sheet")
