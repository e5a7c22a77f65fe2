"""Footnote marks, which are taken off a cell so that none is read as a digit."""

import re
from itertools import chain
from typing import TYPE_CHECKING

import polars as pl

from plff_cli.inputs.table.surroundings import Mark
from plff_cli.model import limits
from plff_cli.model.text import quoted

if TYPE_CHECKING:
    from plff_cli.inputs.table import Table

_PLAIN = "0123456789()abcdefghijklmnopqrstuvwxyz"
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖᶲʳˢᵗᵘᵛʷˣʸᶻ"
# Written for both Python's and polars' engines. A power of ten is no footnote.
MARK = rf"(?:[{SUPERSCRIPTS}†‡][{SUPERSCRIPTS}†‡,)]*|\*{{1,3}}|\[(?:[0-9]{{1,2}}|[a-z]|[Nn]ote [0-9]{{1,2}})\])"
_MARKED = rf"^(.*?[^\s{SUPERSCRIPTS}⁻†‡*])\s*({MARK})\s*$"
_RAISING = str.maketrans(_PLAIN + "-[]", SUPERSCRIPTS + "⁻⁽⁾")


def raised(text: str) -> str:
    """Text that is set as superscript, in characters that stay so. The ending of 1st or 2nd is no mark."""
    return text if text.strip().lower() in ("st", "nd", "rd", "th") else text.lower().translate(_RAISING)


def unmarked(text: str) -> str:
    match = re.match(_MARKED, text) if len(text) < 200 else None
    return match[1] if match else text


def without_footnotes(table: "Table") -> None:
    """Move the marks from the cells to `table.marks`. In a table too long for a list, a marked number stays a fault."""
    for index, text in enumerate(table.header):
        if (bare := unmarked(text)) != text:
            table.header[index] = bare
            table.marks.append(Mark("footnote", table.header_line or 1, index, text[len(bare) :].strip()))
    if table.is_typed or (batch := next(table.batches, None)) is None:
        return
    if batch.height <= limits.LIST_ROWS:
        for index, cells in enumerate(batch.drop("line")):
            if cells.str.contains(MARK + r"\s*$").any():
                texts, marks = cells.str.extract_groups(_MARKED).struct.unnest()
                batch = batch.with_columns(texts.zip_with(texts.is_not_null(), cells).alias(cells.name))
                _record(table, index, batch["line"], cells, marks)
                table.sample = [[*row[:index], unmarked(row[index]), *row[index + 1 :]] for row in table.sample]
    table.batches = chain(iter([batch]), table.batches)


def _record(table: "Table", index: int, lines: pl.Series, cells: pl.Series, marks: pl.Series) -> None:
    has_mark = marks.is_not_null()
    found = zip(lines.filter(has_mark), marks.filter(has_mark), strict=True)
    table.marks += [Mark("footnote", line, index, mark) for line, mark in found]
    text = f"{quoted(table.label(index))} is {{}}, which was read without its footnote mark."
    table.faults.cells("footnote-mark", lines, cells, has_mark, text, "")
