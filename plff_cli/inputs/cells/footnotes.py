"""Footnote marks, which are taken off a cell so that none is read as a digit."""

import re

import polars as pl

from plff_cli.inputs.formats.sheet import SUPERSCRIPTS

# Written for both Python's and polars' engines. A power of ten is no footnote.
MARK = rf"(?:[{SUPERSCRIPTS}†‡][{SUPERSCRIPTS}†‡,)]*|\*{{1,3}}|\[(?:[0-9]{{1,2}}|[a-z]|[Nn]ote [0-9]{{1,2}})\])"
_MARKED = rf"^(.*?[^\s{SUPERSCRIPTS}⁻†‡*])\s*({MARK})\s*$"


def unmarked(text: str) -> str:
    match = re.match(_MARKED, text) if len(text) < 200 else None
    return match[1] if match else text


def split_marks(cells: pl.Series) -> tuple[pl.Series, pl.Series] | None:
    """The cells without their marks, and the marks. None if there are none."""
    if cells.dtype != pl.String or not cells.str.contains(MARK + r"\s*$").any():
        return None
    texts, marks = cells.str.extract_groups(_MARKED).struct.unnest()
    return texts.zip_with(texts.is_not_null(), cells).alias(cells.name), marks
