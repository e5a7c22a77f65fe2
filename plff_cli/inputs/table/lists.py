"""A list, which is read whole: its ditto marks are filled in, and its headings and marks become columns."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from plff_cli.inputs.formats.sheet import Mark, Sheet, records_of
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Note, Row, Table, cell, marks
from plff_cli.inputs.table.body import is_heading, without_footnotes
from plff_cli.inputs.table.cells import batches_within
from plff_cli.model import limits
from plff_cli.model.settings.reading import folded
from plff_cli.model.text import listed

_DITTO = ('"', "''", "”", "“", "〃", "″", "ditto", "as above", "same as above")
_OF_WORKBOOKS = set(marks.MARKS) - {marks.FOOTNOTE, marks.SECTION}

Rows = dict[int, Row]  # by line
Said = dict[int, str]  # a mark's text, by line


def whole_list(table: Table, sheet: Sheet) -> Table:
    most = limits.SERIES_ROWS if table.filtered else limits.LIST_ROWS
    frame = pl.concat(batches_within(table, most)).cast({pl.Float64: pl.String})
    frame = frame.filter(pl.any_horizontal(pl.exclude("line").str.strip_chars() != ""))
    frame, notes = _without_headings(frame, table.notes)
    frame, footnotes = without_footnotes(table, _without_dittos(frame))
    sections, notes = _sections(frame["line"].to_list(), notes)
    rows = {record.line: record.cells for record in records_of(frame if sheet.marks else frame.clear())}
    said = {marks.FOOTNOTE: footnotes, marks.SECTION: sections} | _by_row(table, rows, sheet.marks)
    names = [name for name in marks.MARKS if said[name]]
    columns = [[said[name].get(line, "") for line in frame["line"]] for name in names]
    marked = frame.hstack([pl.Series(cell(index), texts) for index, texts in enumerate(columns, len(table.header))])
    notes += [Note(one.line, [one.text]) for one in sheet.marks if one.kind == "comment" and one.line not in rows]
    worded = sorted(note for note in notes if any(map(str.isalnum, note.text)))  # and not a mere rule of dashes
    _check_signs(table, sheet)
    return replace(table, header=[*table.header, *names], notes=worded).holding(marked)


def _without_headings(frame: pl.DataFrame, notes: list[Note]) -> tuple[pl.DataFrame, list[Note]]:
    """Words that are alone on a row of three cells or more head the rows below them, and are no entry."""
    texts = pl.exclude("line").fill_null("").str.strip_chars()
    alone = frame.filter(pl.sum_horizontal(texts != "") == 1, frame.width > 3).select("line", pl.concat_str(texts))
    found = [Note(line, [text], is_heading=True) for line, text in alone.iter_rows() if is_heading(text)]
    return frame.filter(~pl.col("line").is_in([note.line for note in found])), [*notes, *found]


def _sections(lines: list[int], notes: list[Note]) -> tuple[Said, list[Note]]:
    """The heading above each row, and the notes that are left. A heading with no row below it is one of those."""
    headings = sorted(note for note in notes if note.is_heading)
    starts = [heading.line for heading in headings]
    above = {line: headings[place - 1] for line in lines if (place := bisect(starts, line))}
    used = {heading.line for heading in above.values()}
    rest = [note for note in notes if not (note.is_heading and note.line in used)]
    return {line: heading.text for line, heading in above.items()}, rest


def _without_dittos(frame: pl.DataFrame) -> pl.DataFrame:
    cells = pl.exclude("line")
    is_ditto = cells.str.strip_chars().str.to_lowercase().is_in(_DITTO).fill_null(False)
    above = pl.when(~is_ditto).then(cells.fill_null("")).forward_fill()
    return frame.with_columns(pl.when(is_ditto).then(above.fill_null(cells)).otherwise(cells).name.keep())


def _by_row(table: Table, rows: Rows, found: Sequence[Mark]) -> dict[str, Said]:
    """What a workbook's marks on cells say of each row."""
    on: dict[str, dict[int, list[Mark]]] = defaultdict(lambda: defaultdict(list))
    for mark in found:
        if mark.line in rows and (mark.kind in ("hidden", "comment") or 0 <= mark.column < len(table.header)):
            on[mark.kind][mark.line].append(mark)

    def headers(own: list[Mark]) -> str:
        return ", ".join(table.label(mark.column) for mark in own)

    def struck(line: int, own: list[Mark]) -> str:
        filled = [index for index, text in enumerate(rows[line]) if text.strip()]
        is_whole = filled[0] in (mark.column for mark in own) or 2 * len(own) > len(filled)
        return marks.YES if is_whole else f"in {headers(own)}"

    return {
        marks.STRUCK: {line: struck(line, own) for line, own in on["struck"].items()},
        marks.HIDDEN: dict.fromkeys(on["hidden"], marks.YES),
        marks.COLOUR: _colours(rows, [mark for own in on["colour"].values() for mark in own]),
        marks.COMMENT: {line: "; ".join(mark.text for mark in own) for line, own in on["comment"].items()},
        marks.MERGED: {line: headers(own) for line, own in on["merged"].items()},
    }


def _colours(rows: Rows, found: list[Mark]) -> Said:
    """Each row's colours in plain words, but for those of a whole column. Shades of one colour keep their codes."""
    counts = Counter((mark.column, mark.text) for mark in found)
    found = [mark for mark in found if counts[mark.column, mark.text] < len(rows)]
    plain = {mark.text: mark.text.rpartition(" ")[0] or mark.text for mark in found}
    shades = Counter(plain.values())
    looks: dict[int, set[str]] = defaultdict(set)
    for mark in found:
        looks[mark.line].add(mark.text if shades[plain[mark.text]] > 1 else plain[mark.text])
    return {line: ", ".join(sorted(own)) for line, own in looks.items()}


def _check_signs(table: Table, sheet: Sheet) -> None:
    if sheet.signs:
        text = f"the file shows signs of {listed(sheet.signs)}, which may bear on the rows but cannot be seen."
        cure = "Save the sheet as an ordinary xlsx workbook, and give that."
        if {folded(name).removesuffix("!") for name, _ in table.reading.where} & _OF_WORKBOOKS:
            raise refusal("unreadable-file", table.file, "has marks that --where cannot see in its format.", cure)
        table.faults.add("unseen-marks", [table.header_line or 1], text, cure, subject=", ".join(sheet.signs))
