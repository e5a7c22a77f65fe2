"""The rows below a header, told from what is no data: the notes and figures below them, and the headings among them.

A series is read as it comes. A list is read whole: its dittos are filled in, and its headings and marks become columns.
"""

import re
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.cells.numbers import MARK, has_digit, is_number, split_marks, unmarked
from plff_cli.inputs.formats.sheet import Batch, Mark, Record, Sheet, check_width, frame_of, records_of
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import NAMED_AS_TOTAL, PASSED_OVER, Note, Row, Table, cell, cures, is_aside, marks
from plff_cli.inputs.table.cells import filled_rows
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.table.head import Head
from plff_cli.inputs.table.selection import meets
from plff_cli.model import limits
from plff_cli.model.findings import Places
from plff_cli.model.settings.reading import Reading, folded
from plff_cli.model.text import count, listed, quoted

_TAIL_ROWS = 50  # notes are looked for in this many of the last rows
_SHAPE_ROWS = 20  # this many of the first show what data is
_FOOTNOTE = re.compile(rf"{MARK}|\(?(\d\d?|[a-z])[.)]\s")
_TIME_OF_DAY = re.compile(r"\d\d?(:\d\d.*)?")
_SENTENCE_WORDS = 6
_DITTO = ('"', "''", "”", "“", "〃", "″", "ditto", "as above", "same as above")
_OF_WORKBOOKS = set(marks.MARKS) - {marks.FOOTNOTE, marks.SECTION}

Rows = dict[int, Row]  # by line
Said = dict[int, str]  # a mark's text, by line


def table_of(file: str, sheet: Sheet, head: Head, reading: Reading, *, is_named: bool) -> Table:
    """`is_named` if messages must name the sheet, as they must where several are read."""
    lines = [record.line for record in sheet.top]
    first_line = lines[head.first_data] if head.first_data < len(lines) else max(lines, default=0) + 1
    header, faults = [unmarked(text) for text in head.header], Faults(Places(file, sheet.name if is_named else None))
    table = replace(
        Table(file, sheet.form, sheet, header, faults, zone=sheet.zone, reading=reading, sheet=sheet.name),
        header_line=None if head.header_index is None else lines[head.header_index],
        header_parts=head.parts,
        titles=list(map(Note, lines, head.titles)),
        notes=[Note(box.line, box.cells) for box in sheet.boxes],
        fit=head.score,
    )
    check_width(file, len(table.header), table.header_line)
    if not table.header:
        return table
    batches = sheet.body(first_line, len(table.header))
    return table.streaming((batch.rows for batch in batches) if sheet.header else _data(table, batches))


def series(table: Table) -> Table:
    """A table that is read as it comes. In one too long for a list, a number with a footnote mark stays a fault."""

    def batches() -> Iterator[pl.DataFrame]:
        for number, rows in enumerate(table.batches):
            yield rows if number or rows.height > limits.LIST_ROWS else _without_footnotes(table, rows)[0]
        for note in table.notes:
            if note.is_heading and not has_digit(note.text):  # one that may give a date is left to the reader
                text = f"the heading {quoted(note.text)} stands among the rows. Those below were read like any others."
                cure = "If it changes their meaning, say that in a column of a copy of the file."
                table.faults.add("heading-row", [note.line], text, cure, kind="heading", subject=note.text)

    return table.streaming(batches())


def _without_footnotes(table: Table, rows: pl.DataFrame) -> tuple[pl.DataFrame, dict[int, str]]:
    """The rows without their footnote marks, and the marks of each line that has any."""
    found: dict[int, str] = {}
    for index, cells in enumerate(rows.drop("line")):
        if split := split_marks(cells):
            rows, has_mark = rows.with_columns(split[0]), split[1].is_not_null()
            for line, mark in zip(rows["line"].filter(has_mark), split[1].drop_nulls(), strict=True):
                found[line] = f"{found[line]} {mark}" if line in found else mark
            text = f"{quoted(table.label(index))} is {{}}, which was read without its footnote mark."
            table.faults.cells("footnote-mark", rows["line"], cells, has_mark, text, "")
    return rows, found


def _data(table: Table, batches: Iterator[Batch]) -> Iterator[pl.DataFrame]:
    """The rows of data. What is passed over goes to the table's notes, and what is at fault to its faults."""
    first_rows: list[Row] = []
    for batch, following in pairwise(chain(batches, [None])):
        assert batch is not None
        rows, odd = batch
        if not first_rows:
            first_rows = [one.cells for one in sorted([*records_of(rows.head(_SHAPE_ROWS)), *odd[:_SHAPE_ROWS]])]
        if following is None:
            tail = sorted([*records_of(rows.tail(_TAIL_ROWS)), *odd[-_TAIL_ROWS:]])[-_TAIL_ROWS:]
            below = _notes_below(table, tail, _Shape(first_rows))
            rows = rows.filter(~pl.col("line").is_in(below)) if below else rows
            odd = [one for one in odd if one.line not in below]
        if short := [padded for one in odd if (padded := _odd_row(table, one, first_rows))]:
            rows = pl.concat([rows, frame_of(short, len(table.header))]).sort("line")
        yield rows


def _odd_row(table: Table, record: Record, first_rows: list[Row]) -> Record | None:
    """Settle a row of another width than the table's. One that is data all the same is given back, padded."""
    (line, row, *_), width, faults = record, len(table.header), table.faults
    # A row of half hours is two cells short on the day that the clocks go forward.
    if width - 4 <= len(row) < width and width > 48 and sum(map(has_digit, table.header)) >= 48:
        return Record(line, row + [""] * (width - len(row)))
    # A report's last line may be short, with a remark among other cells.
    is_trailer = len(row) < width and any(is_aside([text]) for text in row) and not any(map(dates.is_date, row))
    if record.is_broken:
        faults.add("ragged-row", [line], "a quotation mark is not closed.", "Close it or remove it.")
    elif is_aside(row) or is_trailer:
        faults.add("ignored-rows", [line], PASSED_OVER)
        table.notes.append(Note(line, row))
    elif record.is_banner or (len(row) == 1 and _heads_rows(row[0], first_rows)):
        table.notes.append(Note(line, _filled(row), is_heading=True))
    elif _filled(row):
        written = quoted((table.source.separator or ",").join(row))
        text = f"{written} has {count(len(row), 'cell')} where the table has {width}."
        cure = "Restore or remove the odd cell. A number or text that holds the separator needs quotation marks."
        faults.add("ragged-row", [line], text, cure, kind="long" if len(row) > width else "short")
    return None


def _heads_rows(text: str, first_rows: list[Row]) -> bool:
    """Words do. So does a date, where the rows start with a time of day or a period's number."""
    if not has_digit(text):
        return _is_heading(text)
    could_be_a_date = len(text) > 5 and not re.search(r"\d:\d", text)
    return could_be_a_date and any(_TIME_OF_DAY.fullmatch(row[0]) for row in first_rows[:5] if len(row) > 1)


def _notes_below(table: Table, tail: list[Record], shape: "_Shape") -> list[int]:
    """Move those of the last rows that are no data to the table's notes, and give their lines."""
    if any(one.is_broken for one in tail):
        return []
    while tail and not _filled(tail[-1].cells):
        tail = tail[:-1]
    apart = len(tail)  # from here on, the rows stand apart from the table and none is like its own
    for index, row in reversed([(index, one.cells) for index, one in enumerate(tail)][1:]):
        if not _filled(row):
            apart = index
        elif not (shape.is_remark(row, is_apart=True) or shape.is_figure(row)):
            break
    start = apart
    while start > 1 and (not _filled(row := tail[start - 1].cells) or shape.is_remark(row, is_apart=False)):
        start -= 1
    below = [one for one in tail[start:] if _filled(one.cells)]
    notes = [Note(one.line, one.cells) for one in below if shape.is_remark(one.cells, is_apart=True)]
    lines = [note.line for note in notes]
    for record in (one for one in below if one.line not in lines and len(one.cells) == len(table.header)):
        if meets(table, frame_of([record], len(table.header)), {}).all():
            index, label = next((index, text.strip()) for index, text in enumerate(record.cells) if text.strip())
            text = "the row stands apart below the table and is unlike the others, but was read as one of them."
            cure = f"If it is a summary, pass {cures.to_leave_out(table, index, [label])}."
            table.faults.add("row-below", [record.line], text, cure, subject=label)
    if notes:
        table.notes.extend(notes)
        table.faults.add("ignored-rows", lines, "notes or figures below the table were passed over.")
    return lines


def _is_heading(text: str) -> bool:
    """Whether a text that is alone on its row is words, rather than an id or a value."""
    is_words = sum(map(str.isalpha, text)) > max(len(text) / 2, 3) and (" " in text or not has_digit(text))
    return is_words and not is_aside([text])


def _filled(row: Row) -> list[str]:
    return [text.strip() for text in row if text.strip()]


def _is_value(text: str) -> bool:
    """A number, a date, a time or the like, as opposed to a name or a phrase."""
    return is_number(text) or dates.is_date(text) or not any(map(str.isalpha, text))


def _is_amount(text: str) -> bool:
    """A number, with or without a unit or a mark."""
    return has_digit(text) and len(text.split()) <= 3 and not dates.is_date(text)


class _Shape:
    """What the rows of a table have in common."""

    def __init__(self, rows: list[Row]) -> None:
        rows = [row for row in rows[:_SHAPE_ROWS] if _filled(row)]
        rows = rows[: max(len(rows) // 2, 1)]  # in a short table, the later ones may be the notes
        columns = [_filled(list(column)) for column in zip(*rows, strict=False)]
        self.numeric = [index for index, texts in enumerate(columns) if any(map(_is_amount, texts))]
        self.fewest = min((len(_filled(row)) for row in rows), default=0)
        first = next((texts for texts in columns if texts), [""])
        self.is_series = all(map(dates.is_date, first))
        self.has_names = not all(_is_value(text) for texts in columns for text in texts)
        self.has_ids = all(map(has_digit, first))

    def is_remark(self, row: Row, *, is_apart: bool) -> bool:
        """Whether a row cannot be one of the table's. Less shows it once an empty row has ended the table."""
        label, *rest = _filled(row)
        if self.fewest < 2 or dates.is_date(label):
            return is_aside(row)
        words = len(label.split())
        is_footnote = (words > 1 or not rest) and _FOOTNOTE.match(label)
        is_prose = words >= _SENTENCE_WORDS or is_aside([label]) or is_footnote
        has_amount = any(_is_amount(row[index]) for index in self.numeric if index < len(row))
        if is_prose and not (rest and has_amount):  # a comma may have split it
            return True
        if not rest:
            is_words = not _is_value(label) and (words > 1 or not has_digit(label))
            return is_apart and (is_words or (self.is_series and not row[0].strip()))
        if _is_value(label):  # only a footnote, with its number in a cell of its own
            return is_apart and len(label) <= 4 and len(rest) == 1 and len(rest[0].split()) > 2
        if self.is_series and not has_digit(label[:2]) and (len(rest) == 1 or not self.has_names):
            return is_apart or label == row[0].strip()
        if not is_apart:
            return False
        if has_amount:
            return is_aside(row) or (len(rest) == 1 and bool(re.search(NAMED_AS_TOTAL, label)))
        is_phrase = label.endswith(":") or (not has_digit(label) and (self.has_ids or " " in label))
        return len(rest) <= 2 and is_phrase

    def is_figure(self, row: Row) -> bool:
        """Whether a row could be an entry, but is more like a count or an average under its name."""
        label, *rest = _filled(row)
        return len(rest) == 1 and not has_digit(label) and (self.fewest > 2 or self.has_ids)


def whole_list(table: Table) -> Table:
    sheet, most = table.source, limits.SERIES_ROWS if table.filtered else limits.LIST_ROWS
    frame, notes = _without_headings(filled_rows(table, most), table.notes)
    frame, footnotes = _without_footnotes(table, _without_dittos(frame))
    sections, notes = _sections(frame["line"].to_list(), notes)
    rows = {record.line: record.cells for record in records_of(frame if sheet.marks else frame.clear())}
    said = {marks.FOOTNOTE: footnotes, marks.SECTION: sections} | _by_row(table, rows, sheet.marks)
    names = [name for name in marks.MARKS if said[name]]
    columns = [[said[name].get(line, "") for line in frame["line"]] for name in names]
    marked = frame.hstack([pl.Series(cell(index), texts) for index, texts in enumerate(columns, len(table.header))])
    notes += [Note(one.line, [one.text]) for one in sheet.marks if one.kind == "comment" and one.line not in rows]
    worded = sorted(note for note in notes if any(map(str.isalnum, note.text)))  # and not a mere rule of dashes
    if sheet.signs:
        text = f"the file shows signs of {listed(sheet.signs)}, which may bear on the rows but cannot be seen."
        cure = "Save the sheet as an ordinary xlsx workbook, and give that."
        if {folded(name).removesuffix("!") for name, _ in table.reading.where} & _OF_WORKBOOKS:
            raise refusal("unreadable-file", table.file, "has marks that --where cannot see in its format.", cure)
        table.faults.add("unseen-marks", [table.header_line or 1], text, cure, subject=", ".join(sheet.signs))
    return replace(table, notes=worded).holding(marked, *names)


def _without_headings(frame: pl.DataFrame, notes: list[Note]) -> tuple[pl.DataFrame, list[Note]]:
    """Words that are alone on a row of three cells or more head the rows below them, and are no entry."""
    texts = pl.exclude("line").fill_null("").str.strip_chars()
    alone = frame.filter(pl.sum_horizontal(texts != "") == 1, frame.width > 3).select("line", pl.concat_str(texts))
    found = [Note(line, [text], is_heading=True) for line, text in alone.iter_rows() if _is_heading(text)]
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
