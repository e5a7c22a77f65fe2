"""Gives a list its marks as columns."""

import colorsys
import re
from dataclasses import replace

import polars as pl

from plff_cli.inputs.table import Table, cell, marks, sample_of
from plff_cli.inputs.table.below import is_heading
from plff_cli.inputs.table.surroundings import Mark, Note

_NAMES = {"struck": marks.STRUCK, "hidden": marks.HIDDEN, "coloured": marks.COLOUR}
_NAMES |= {"comment": marks.COMMENT, "footnote": marks.FOOTNOTE, "merged": marks.MERGED}
_HUES = {18: "red", 42: "orange", 70: "yellow", 170: "green", 255: "blue", 330: "purple", 361: "red"}


def with_mark_columns(table: Table) -> Table:
    rows = pl.concat(table.batches)
    said: dict[str, dict[int, str]] = {}
    for mark in table.marks:
        if mark.kind != "struck" or mark.column is None or mark.text in rows.filter(line=mark.line).row(0):
            said.setdefault(_NAMES[mark.kind], {})[mark.line] = _text(table, mark)
    texts = rows.select("line", pl.exclude("line").cast(pl.String).fill_null("").str.strip_chars())
    alone = [Note(line, row) for line, *row in texts.iter_rows() if len(row) > 2 and sum(map(bool, row)) == 1]
    within = [note for note in table.notes if sum(map(bool, note.cells)) == 1]
    for note in sorted(one for one in [*alone, *within] if is_heading(one.text)):
        below = [
            line for line, *row in texts.iter_rows() if line > note.line and any(row) and Note(line, row) not in alone
        ]
        said.setdefault(marks.SECTION, {}).update(dict.fromkeys(below, note.text))
    header = list(table.header)
    for name in marks.MARKS:
        if any(column := [said.get(name, {}).get(line, "") for line in rows["line"]]):
            rows = rows.with_columns(pl.Series(cell(len(header)), column))
            header.append(name)
    if header == table.header:
        return replace(table, batches=iter([rows]))
    return replace(table, header=header, batches=iter([rows]), sample=[row for row in sample_of(rows) if any(row)])


def _text(table: Table, mark: Mark) -> str:
    if mark.kind == "struck":
        return f"in {table.label(mark.column)}" if mark.column else marks.YES
    if mark.kind == "coloured":
        fill, ink, _ = [*mark.text.split("/"), "", ""][:3]
        return _colour(fill) if fill else f"{_colour(ink)} text" if ink else "italic" if mark.text else ""
    return table.label(mark.column or 0) if mark.kind == "merged" else mark.text or marks.YES


def _colour(code: str) -> str:
    if not re.fullmatch("[0-9A-F]{6}", code):
        return code.lower()
    hue, _, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(code)))
    return "grey" if saturation < 0.15 else next(name for end, name in _HUES.items() if hue * 360 < end)
