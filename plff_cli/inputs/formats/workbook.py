"""A workbook's sheet as its user sees it, whichever library read it: each cell's text, with merged ranges filled in."""

import colorsys
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import polars as pl

from plff_cli.inputs.formats import sheet
from plff_cli.inputs.formats.sheet import SUPERSCRIPTS, Batch, Mark, Record, Sheet, cell, records_of
from plff_cli.inputs.refusals import over_limit
from plff_cli.model import limits
from plff_cli.model.text import quoted

_RAISING = str.maketrans("0123456789()abcdefghijklmnopqrstuvwxyz-[]", SUPERSCRIPTS + "⁻⁽⁾")
_HUES = {18: "red", 42: "orange", 70: "yellow", 170: "green", 255: "blue", 325: "purple", 361: "red"}  # up to a degree
_DAY_ZERO = {False: datetime(1899, 12, 31), True: datetime(1904, 1, 1)}  # by whether the book counts from 1904


class TextRun(NamedTuple):
    """A part of a cell's text that has one font. A number or a date is one run."""

    text: str
    is_struck: bool
    is_raised: bool


@dataclass
class Content:
    """What a library found on a sheet. Its rows and columns count from 0."""

    values: list[list[Any]]  # a full rectangle from A1, with "" for an empty cell
    is_1904: bool
    merges: list[tuple[int, int, int, int]]  # the first row and column of each range, and the last
    marks: list[Mark] = field(default_factory=list)

    def show(self, row: int, column: int, value: Any, runs: list[TextRun], code: str, *, is_crossed: bool) -> None:
        """Fill a cell as it is seen. Words that its format `code` prints are a comment, unless they are a unit."""
        is_struck = runs[0].is_struck
        if isinstance(value, str):
            value, is_struck = _visible_text(runs)
        self.values[row][column] = as_formatted(value, code) if type(value) in (int, float) else value
        self.marks += [Mark("struck", row + 1, column)] * (is_struck or is_crossed)
        words = "".join(quote or letter for quote, letter in re.findall(r'"([^"]*)"|\\(.)', code)).strip()
        if re.search(r"(?i)(?![kmg]?wh?\b)\b[a-z]{2}", words):
            self.marks.append(Mark("comment", row + 1, column, words))


def check_extent(file: str, rows: int, columns: int) -> None:
    """A sheet is held as a full rectangle, so one far-off cell could fill the memory."""
    sheet.check_width(file, columns)
    if rows * columns > limits.SHEET_CELLS or rows > limits.SERIES_ROWS:
        raise over_limit(file, f"{limits.SHEET_CELLS:,} cells (rows × columns) in a sheet")


def _visible_text(runs: list[TextRun]) -> tuple[str, bool]:
    """The words that stand, or else those that are struck through; and whether it is those.

    A superscript is put in characters that stay raised, so that it cannot be taken for a digit.
    """
    texts = [(_raised(text) if is_raised else text, is_struck) for text, is_struck, is_raised in runs]
    if not any(is_struck and text.strip() for text, is_struck in texts):
        return "".join(text for text, _ in texts), False
    standing = "".join(" " if is_struck else text for text, is_struck in texts).strip()
    return standing or "".join(text for text, _ in texts), not standing


def _raised(text: str) -> str:
    return text if text.strip().lower() in ("st", "nd", "rd", "th") else text.lower().translate(_RAISING)


def as_formatted(number: float, code: str) -> float | str:
    """A number, or its text where an Excel format shows it as a percentage, scaled, or in a unit other than MW."""
    power, suffix = _format(code)
    return f"{Decimal(f'{number:.15g}').scaleb(power).normalize():f}{suffix}" if power or suffix else float(number)


@lru_cache(maxsize=256)
def _format(code: str) -> tuple[int, str]:
    """The power of ten by which a format multiplies, and what it prints after the digits that matters."""
    code = re.sub(r"[_*].|\[[^\]]*\]|(?i:general)", "", code[:255].partition(";")[0])
    bare = re.sub(r'"[^"]*"|\\.', "", code)
    if "%" in bare:
        return 2, "%"
    words = re.sub(r"[^A-Za-z%]", "", code)
    thousands = len(commas[1]) if (commas := re.search(r"[0#?](,+)(?![0#?,])", bare)) else 0
    if words == "%":  # printed as a letter, and so multiplying nothing
        return 0, "%"
    is_said = re.fullmatch("[kG]Wh?", words) or (thousands and words not in ("", "MW", "MWh"))
    return -3 * thousands, f" {words}" if is_said else ""


def colours(fill: bytes, ink: bytes, *, is_italic: bool) -> list[str]:
    """What sets a cell apart from upright black on white. `fill` and `ink` are red, green and blue, or empty."""
    found = [f"{_colour_name(fill)} {fill.hex().upper()}"] if fill and min(fill) < 255 else []
    found += [f"{_colour_name(ink)} text {ink.hex().upper()}"] if ink and max(ink) > 0x44 else []
    return found + ["italic"] * is_italic


def _colour_name(colour: bytes) -> str:
    hue, lightness, saturation = colorsys.rgb_to_hls(*(part / 255 for part in colour))
    if saturation < 0.15:
        return "black" if lightness < 0.1 else "white" if lightness > 0.98 else "grey"
    return next(name for end, name in _HUES.items() if hue * 360 < end)


def sheet_of(file: str, name: str, content: Content, top_rows: int) -> Sheet:
    held = [index for index, column in enumerate(zip(*content.values, strict=True)) if column.count("") < len(column)]
    columns = range(held[0], held[-1] + 1) if held else range(0)
    banners, copies = _fill_merges(file, content, held)
    lines = pl.Series("line", range(1, len(content.values) + 1), pl.UInt32)
    values = list(zip(*content.values, strict=True))
    rows = pl.DataFrame([lines, *(_texts(values[at], content.is_1904).alias(cell(i)) for i, at in enumerate(columns))])
    rows = rows.filter(pl.any_horizontal(pl.exclude("line") != "")) if held else rows.clear()
    sheet.check_lengths(file, rows)
    gaps = [Record(line - 1, [""] * len(columns)) for above, line in pairwise(rows["line"]) if line > above + 1]
    is_banner = pl.col("line").is_in(banners)
    odd = [*gaps, *(record._replace(is_banner=True) for record in records_of(rows.filter(is_banner)))]

    def body(line: int, _: int) -> Iterator[Batch]:
        yield Batch(rows.filter(pl.col("line") >= line, ~is_banner), [one for one in odd if one.line >= line])

    top = sorted([*records_of(rows.head(top_rows)), *gaps[:top_rows]])[:top_rows]
    marks = [one._replace(column=one.column - columns.start) for one in (*content.marks, *copies)]
    return Sheet(form=f"workbook, sheet {quoted(name)}", name=name, body=body, top=top, marks=marks)


def _fill_merges(file: str, content: Content, held: list[int]) -> tuple[list[int], list[Mark]]:
    """Give each cell of a merged range its value. Returns the banners' lines, and the numbers that were copied."""
    values, banners, copies, area = content.values, [], [], 0
    for row, column, last_row, last_column in content.merges:
        if row >= len(values) or column >= len(values[row]) or (value := values[row][column]) == "":
            continue
        if isinstance(value, str) and last_column > column and values[row].count("") == len(values[row]) - 1:
            banners.append(row + 1)
            continue
        across = [at for at in held if column <= at <= last_column]  # a column that only widens another is none
        down = range(row, min(last_row + 1, len(values)))
        if (area := area + len(across) * len(down)) > limits.SHEET_CELLS:
            raise over_limit(file, f"{limits.SHEET_CELLS:,} cells in a sheet's merged ranges")
        for at_row, at in ((at_row, at) for at_row in down for at in across if (at_row, at) != (row, column)):
            values[at_row][at] = value
            copies += [Mark("merged", at_row + 1, at)] if type(value) in (int, float) else []
    return banners, copies


def _texts(values: Sequence[Any], is_1904: bool) -> pl.Series:
    """A number keeps every digit, but for the last bit of noise that arithmetic leaves on a round one."""
    numbers = pl.Series([value if type(value) in (float, int) else None for value in values], dtype=pl.Float64)
    texts = [None if type(value) in (float, int) else _text(value, is_1904) for value in values]
    cells = pl.DataFrame({"number": numbers, "text": pl.Series(texts, dtype=pl.String)})
    number = pl.col("number")
    tidy = pl.when((number.round(9) - number).abs() <= number.abs() * 1e-15).then(number.round(9)).otherwise(number)
    digits = tidy.cast(pl.String).str.strip_suffix(".0")
    if is_1904:  # as a date, a bare serial number would be four years out. With a sign it can only be a quantity
        digits = pl.when(number.is_between(10_000, 100_000, "left")).then("+" + digits).otherwise(digits)
    return cells.select(pl.coalesce("text", digits)).to_series()


def _text(value: Any, is_1904: bool) -> str:
    """Times are rounded to the second, as a spreadsheet's fall just off the half hour. Under two days is no date."""
    if isinstance(value, str):
        return value
    zero = _DAY_ZERO[is_1904]
    if isinstance(value, time):
        value = datetime.combine(zero, value.replace(tzinfo=None))
    elif isinstance(value, date) and not isinstance(value, datetime):
        value = datetime.combine(value, time())
    elif not isinstance(value, datetime | timedelta):
        return str(value).lower()
    since = value if isinstance(value, timedelta) else value.replace(tzinfo=None) - zero
    seconds = round(since.total_seconds())
    if 0 <= seconds < 2 * 86_400:
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return str(zero + min(timedelta(seconds=seconds), datetime.max.replace(microsecond=0) - zero))
