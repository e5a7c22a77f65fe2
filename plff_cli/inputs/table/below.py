"""Rows that are no data: the notes and figures below a table, and the headings within it."""

import re

from plff_cli.inputs.cells import dates
from plff_cli.inputs.table import NAMED_AS_TOTAL, Row, is_aside, is_number
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.table.footnotes import MARK
from plff_cli.inputs.table.surroundings import Note
from plff_cli.model.text import first_few, printable, quoted

TAIL_ROWS = 50  # notes are looked for in this many of the last rows

_FOOTNOTE = re.compile(rf"{MARK}|\(?(\d\d?|[a-z])[.)]\s")
_SENTENCE_WORDS = 6


def notes_below(tail: list[Note], header: Row, first_rows: list[Row], faults: Faults) -> list[Note]:
    """Those of the last rows that are no data. `tail` has the empty rows too, and `first_rows` show what data is."""
    shape = _Shape(first_rows)
    while tail and not tail[-1].text:
        tail = tail[:-1]
    apart = len(tail)  # from here on, the rows stand apart from the table and none is like its own
    for index in reversed(range(1, len(tail))):
        if not tail[index].text:
            apart = index
        elif not (shape.is_remark(tail[index].cells, is_apart=True) or shape.is_figure(tail[index].cells)):
            break
    start = apart
    while start > 1 and (not tail[start - 1].text or shape.is_remark(tail[start - 1].cells, is_apart=False)):
        start -= 1
    rows = [row for row in tail[start:] if row.text]
    doubtful = [row for row in rows if not shape.is_remark(row.cells, is_apart=True)]
    if doubtful:
        text = "the row stands apart below the table and is unlike the others, but was read as one of them."
        index, label = next((index, cell.strip()) for index, cell in enumerate(doubtful[0].cells) if cell.strip())
        condition = printable(f"{''.join(header[index : index + 1]) or f'column {index + 1}'}!={label}")
        cure = f'If it is a summary, pass --where "{condition}". If it is an entry, pass --accept row-below.'
        faults.add("row-below", [row.line for row in doubtful], text, cure)
    notes = [row for row in rows if row not in doubtful]
    if notes:
        faults.add("ignored-rows", [note.line for note in notes], "notes or figures below the table were passed over.")
    return notes


def is_heading(text: str) -> bool:
    """Whether a text that is alone on its row is words, rather than an id or a value."""
    is_words = sum(map(str.isalpha, text)) > max(len(text) / 2, 3) and (" " in text or not _has_digit(text))
    return is_words and not is_aside([text])


def headings(rows: list[Note], faults: Faults) -> list[Note]:
    """Report rows that head the rows below them, and give them back."""
    if rows:
        text = "a heading stands among the rows. Those below it were read like any others."
        cure = (
            f"If nothing is changed by {first_few([quoted(row.text) for row in rows])}, pass --accept heading-row. "
            "Otherwise leave rows out with --where, or say it in a column."
        )
        faults.add("heading-row", [row.line for row in rows], text, cure)
    return rows


def _filled(row: Row) -> list[str]:
    return [text.strip() for text in row if text.strip()]


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _is_value(text: str) -> bool:
    """A number, a date, a time or the like, as opposed to a name or a phrase."""
    return is_number(text) or dates.is_date(text) or not any(map(str.isalpha, text))


def _is_amount(text: str) -> bool:
    """A number, with or without a unit or a mark."""
    return _has_digit(text) and len(text.split()) <= 3 and not dates.is_date(text)


class _Shape:
    """What the rows of a table have in common."""

    def __init__(self, rows: list[Row]) -> None:
        rows = [row for row in rows[:20] if _filled(row)]
        rows = rows[: max(len(rows) // 2, 1)]  # in a short table, the later ones may be the notes
        columns = [_filled(list(column)) for column in zip(*rows, strict=False)]
        self.numeric = [index for index, texts in enumerate(columns) if any(map(_is_amount, texts))]
        self.fewest = min((len(_filled(row)) for row in rows), default=0)
        first = next((texts for texts in columns if texts), [""])
        self.is_series = all(map(dates.is_date, first))
        self.has_names = not all(_is_value(text) for texts in columns for text in texts)
        self.has_ids = all(map(_has_digit, first))

    def is_remark(self, row: Row, *, is_apart: bool) -> bool:
        """Whether a row cannot be one of the table's. Less shows it once an empty row has ended the table."""
        label, *rest = _filled(row)
        if self.fewest < 2 or dates.is_date(label):
            return is_aside(row)
        words = len(label.split())
        is_prose = (
            words >= _SENTENCE_WORDS or is_aside([label]) or ((words > 1 or not rest) and bool(_FOOTNOTE.match(label)))
        )
        has_amount = any(_is_amount(row[index]) for index in self.numeric if index < len(row))
        if is_prose and not (rest and has_amount):  # a comma may have split it
            return True
        if not rest:
            is_words = not _is_value(label) and (words > 1 or not _has_digit(label))
            return is_apart and (is_words or (self.is_series and not row[0].strip()))
        if _is_value(label):  # only a footnote, with its number in a cell of its own
            return is_apart and len(label) <= 4 and len(rest) == 1 and len(rest[0].split()) > 2
        if self.is_series and not _has_digit(label[:2]) and (len(rest) == 1 or not self.has_names):
            return is_apart or label == row[0].strip()
        if not is_apart:
            return False
        if has_amount:
            return is_aside(row) or (len(rest) == 1 and bool(re.search(NAMED_AS_TOTAL, label)))
        is_phrase = label.endswith(":") or (not _has_digit(label) and (self.has_ids or " " in label))
        return len(rest) <= 2 and is_phrase

    def is_figure(self, row: Row) -> bool:
        """Whether a row could be an entry, but is more like a count or an average under its name."""
        label, *rest = _filled(row)
        return len(rest) == 1 and not _has_digit(label) and (self.fewest > 2 or self.has_ids)
