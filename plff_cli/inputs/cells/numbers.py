"""Numbers, with any usual decimal mark and thousands separator, and the footnote marks that are no digits."""

import re
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.formats.sheet import SUPERSCRIPTS

MISSING = ("", "-", "--", "–", "—", "n/a", "na", "n/e", "null", "none")
_NUMBER = re.compile(r"[-+−(]?\d[\d.,'\s]*([eE][-+]?\d+)?[-%)]?")
# Written for both Python's and polars' engines. A power of ten is no footnote.
MARK = rf"(?:[{SUPERSCRIPTS}†‡][{SUPERSCRIPTS}†‡,)]*|\*{{1,3}}|\[(?:[0-9]{{1,2}}|[a-z]|[Nn]ote [0-9]{{1,2}})\])"
_MARKED = rf"^(.*?[^\s{SUPERSCRIPTS}⁻†‡*])\s*({MARK})\s*$"


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text.strip()) is not None


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _spelling(decimal: str, thousands: str) -> str:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands} '’][0-9]{{3}})+)"
    return rf"^[-+]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:e[-+]?[0-9]+)?$"


_SPELLINGS = {"point": _spelling(".", ","), "comma": _spelling(",", ".")}


class Parsed(NamedTuple):
    values: pl.Series  # null where missing or bad
    bad: pl.Series | None = None
    doubtful: pl.Series | None = None  # 1,234 or 1.234, where nothing in the file shows the decimal mark
    percent: pl.Series | None = None  # whether the cell carried %, which is already divided out


class NumberReader:
    """Reads the numeric columns of one file, a batch at a time, remembering which decimal mark it has shown.

    A column's own cells settle its mark; failing that, the other columns; then `decimal`; then the separator.
    So `--decimal`, given for one file, cannot spoil another.
    """

    def __init__(self, separator: str | None, decimal: str | None) -> None:
        self._stores_numbers = separator is None
        self._expects_point = separator in (None, ",")
        self._given = decimal
        self._marks: dict[str, str] = {}
        self.likely = "comma" if separator == ";" else "point"

    def read(self, batch: pl.DataFrame, units: dict[str, str]) -> dict[str, Parsed]:
        """`units` gives each column, and the unit that its cells may carry after the number."""
        usual = "point" if self._expects_point else None
        if all(self._marks.get(column, usual) == "point" for column in units):
            plain = {column: batch[column].cast(pl.Float64, strict=False) for column in units}
            if all(v.null_count() == batch[c].null_count() and v.is_finite().all() for c, v in plain.items()):
                self._marks |= dict.fromkeys(units, "point")
                return {column: Parsed(values) for column, values in plain.items()}
        cells = {column: _tidy(batch[column], unit) for column, unit in units.items()}
        for column, frame in cells.items():
            if mark := self._marks.get(column) or self._shown_mark(frame):
                self._marks[column] = mark
        return {column: self._parse(column, frame) for column, frame in cells.items()}

    def values(self, cells: pl.Series, unit: str) -> pl.Series:
        """One column by itself, with a null for whatever is no number."""
        return self.read(cells.to_frame("cells"), {"cells": unit})["cells"].values

    def _shown_mark(self, cells: pl.DataFrame) -> str | None:
        point, comma = (cells["point"] & ~cells["comma"]), (cells["comma"] & ~cells["point"])
        has_point = cells["text"].str.contains(".", literal=True)
        if self._expects_point and not (comma & has_point).any():
            point |= has_point & cells["point"]  # here 1.234 is a decimal, unless 1.234,5 shows otherwise
        lead = int(point.sum()) - int(comma.sum())
        return "comma" if lead < 0 else "point" if point.any() else None

    def _parse(self, column: str, cells: pl.DataFrame) -> Parsed:
        elsewhere = set(self._marks.values())
        known = self._marks.get(column) or (elsewhere.pop() if len(elsewhere) == 1 else self._given)
        mark, text = known or self.likely, pl.col("text")
        digits = text.str.replace_all(f"[{',' if mark == 'point' else '.'} '’]", "").str.replace(",", ".", literal=True)
        value: pl.Expr = pl.when(mark).then(digits)
        # Among a workbook's text cells such as 1.234,5, a 1.234 may be more such text, or a true number.
        is_mixed = self._stores_numbers and mark == "comma" and self._given != "comma"
        in_doubt = "[.,]" if known is None else r"\." if is_mixed else None
        value = pl.when("percent").then(value + "e-2").otherwise(value).cast(pl.Float64, strict=False)
        value = pl.when(value.is_finite()).then(value)
        result = cells.select(
            value=value,
            bad=value.is_null() & ~text.is_in(MISSING),
            doubtful=pl.col("point") & pl.col("comma") & (text.str.contains(in_doubt) if in_doubt else False),
        )
        return Parsed(result["value"], result["bad"], result["doubtful"], cells["percent"])


def _tidy(cells: pl.Series, unit: str) -> pl.DataFrame:
    """Each cell as plain `text`, whether it had `percent`, and whether it reads under `point` and `comma`."""
    text = pl.first().cast(pl.String).fill_null("").str.replace_all(r"[\p{No}\p{Lm}]", "?")  # NFKC makes 24¹ into 241
    text = text.str.normalize("NFKC").str.strip_chars().str.to_lowercase()
    signed = (
        text.str.replace(rf"([0-9]) ?{unit.lower()}$" if unit else r"^€ ?|( ?€)$", "${1}" if unit else "")
        .str.replace(r"^[−–] ?([0-9])", "-${1}")
        .str.replace(r"^\(([0-9].*)\)$|^([0-9].*)-$", "-${1}${2}")
    )
    percent = text.str.contains("[0-9] ?%$") & (unit == "%")
    frame = cells.to_frame().select(text=signed, percent=percent)
    return frame.with_columns(**{mark: pl.col("text").str.contains(pattern) for mark, pattern in _SPELLINGS.items()})


def unmarked(text: str) -> str:
    match = re.match(_MARKED, text) if len(text) < 200 else None
    return match[1] if match else text


def split_marks(cells: pl.Series) -> tuple[pl.Series, pl.Series] | None:
    """The cells without their marks, and the marks. None if there are none."""
    if cells.dtype != pl.String or not cells.str.contains(MARK + r"\s*$").any():
        return None
    texts, marks = cells.str.extract_groups(_MARKED).struct.unnest()
    return texts.zip_with(texts.is_not_null(), cells).alias(cells.name), marks
