"""A table of text cells, whatever file it came from."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import NamedTuple, Self

import polars as pl

from plff_cli.inputs.cells.numbers import is_number, unmarked
from plff_cli.inputs.formats.sheet import Row as Row
from plff_cli.inputs.formats.sheet import Sheet, frame_of, records_of
from plff_cli.inputs.formats.sheet import cell as cell
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.table.header_words import rank
from plff_cli.inputs.table.marks import MARKS
from plff_cli.model.findings import Finding, InputRefused, Places, finding
from plff_cli.model.how_read import IGNORED, NOT_USED, ReadAs
from plff_cli.model.settings.reading import Reading, field_key, folded
from plff_cli.model.text import count, first_few, listed, printable, quoted

HEAD_ROWS = 100  # the header is looked for in this many rows
TOTAL = r"(?i)^\W*(grand |sub-? ?)?(totals?|sum|summe|gesamt|gesamtsumme)( ?\(.*\))?\W*$"
NAMED_AS_TOTAL = r"(?i)^(sub-?|grand )?(totals?|sum)([ _:]|$)|[ _](sub-?)?(totals?|sum)$"
PASSED_OVER = "a total, a comment or a repeated header was passed over."
_COMMENT = re.compile(r"#|```|\*|(notes?|source|quelle|disclaimer)\s*:|end of|©", re.IGNORECASE)

HeaderScore = Callable[[Row], int]  # how much a row looks like the header wanted; 0 for not at all


class Note(NamedTuple):
    """A row that was passed over: a title, a remark, a footnote, a heading, or a figure below the table."""

    line: int
    cells: Row
    is_heading: bool = False

    @property
    def text(self) -> str:
        return " ".join(text.strip() for text in self.cells if text.strip())


class OtherSheet(NamedTuple):
    """A sheet that was neither read nor ignored."""

    name: str
    is_hidden: bool
    table: Callable[[], "Table | None"]  # reads it afresh; None if it has no rows, or is past a limit


@dataclass(frozen=True)
class Table:
    """Each batch has `line` and a column `cell(i)` for each header. It is text, but for Parquet's doubles.

    A step that changes the rows gives a new table. Only `faults` and `notes` grow, as the batches are read.
    """

    file: str
    form: str  # for people: "text, UTF-8, commas"
    source: Sheet  # as its format gave it; the first, if several were joined
    header: Row  # empty names where the file has none
    faults: Faults  # filled as the batches are read
    sample: list[Row] = field(default_factory=list)  # the first rows of data
    batches: Iterator[pl.DataFrame] = field(default_factory=lambda: iter(()))
    header_line: int | None = None
    header_parts: tuple[Row, ...] = ()  # the two rows of which the header was made, if it was
    titles: list[Note] = field(default_factory=list)  # the rows above the header
    zone: str | None = None  # of stamps with no offset, where the kind of file implies one
    reading: Reading = field(default_factory=Reading)  # the settings as they stand for this file
    sheet: str | None = None  # its name, where the table is one sheet of a workbook
    notes: list[Note] = field(default_factory=list)  # complete once the batches are read
    others: list[OtherSheet] = field(default_factory=list)
    sheet_fates: dict[str, str] = field(default_factory=dict)  # what became of each sheet of a workbook, for `check`
    fit: int = 0  # the score of its header
    unfiltered: "Table | None" = None  # a list with every row, if `--where` left some out
    left_out: frozenset[int] = frozenset()  # the lines of those rows
    merged_into: dict[int, int] = field(default_factory=dict)  # each column of `--map FIELD=A|B`, and the one they make

    @property
    def mark_columns(self) -> dict[str, int]:
        return {text: index for index, text in enumerate(self.header) if text in MARKS}

    @property
    def places(self) -> Places:
        return self.faults.places

    @property
    def ignored(self) -> set[int]:
        """The columns that `--ignore` names, and those that are read only through another."""
        return {index for text in self.reading.ignore for index in self.all_named(text)} | set(self.merged_into)

    @property
    def filtered(self) -> set[int]:
        """The columns by which `--where` chose the rows."""
        return {index for header, _ in self.reading.where for index in self.all_named(header.removesuffix("!"))}

    @property
    def remarks(self) -> list[str]:
        """The words of the titles above it, and of the notes within or below it."""
        return [note.text for note in (*self.titles, *self.notes) if note.text]

    def at_header(self, code: str, text: str, cure: str, subject: str = "") -> Finding:
        if self.header_line is None:
            return finding(code, f"{self.file}: {text}", cure, self.file, subject=subject)
        return self.places.at_lines(code, [self.header_line], text, cure, subject=subject)

    def read_as(self, meanings: Mapping[int, str]) -> tuple[ReadAs, ...]:
        """What became of every column and sheet, given what a reader made of the columns that it used."""
        said = dict.fromkeys(self.ignored, IGNORED)
        said |= {index: meanings.get(made, NOT_USED) for index, made in self.merged_into.items()}
        said |= dict.fromkeys(self.filtered, "chooses the rows")
        said |= meanings
        columns = [
            ReadAs("column", printable(self.label(index)), said.get(index, NOT_USED))
            for index, text in enumerate(self.header)
            if (text or index in said) and index not in self.merged_into.values()
        ]
        return (*columns, *(ReadAs("sheet", printable(name), fate) for name, fate in self.sheet_fates.items()))

    def unused_columns(self, used: list[int]) -> list[Finding]:
        spare = [quoted(self.header[index]) for index in self.besides(*used, *self.filtered) if self.header[index]]
        text = f"{self.file} has {count(len(spare), 'column')} not used: {first_few(spare, few=12)}."
        return [finding("unused-columns", text, "", self.file, self.header_line)] if spare else []

    def streaming(self, batches: Iterator[pl.DataFrame]) -> Self:
        """The table with these rows. The first batches are read at once, for its sample."""
        first: list[pl.DataFrame] = []
        while sum(map(len, first)) < HEAD_ROWS and (batch := next(batches, None)) is not None:
            first.append(batch)
        rows = (record.cells for batch in first for record in records_of(batch.head(HEAD_ROWS)))
        sample = [row for row in rows if any(map(str.strip, row))][:HEAD_ROWS]
        return replace(self, sample=sample, batches=chain(iter(first or [frame_of([], len(self.header))]), batches))

    def holding(self, rows: pl.DataFrame, *added_headers: str) -> Self:
        return replace(self, header=[*self.header, *added_headers]).streaming(iter([rows]))

    def mapped(self, name: str) -> int | None:
        """The column that `--map` gives for a field, if this file has it."""
        self.reading.tally.fields[name] = None
        pairs = [pair for pair in self.reading.map if field_key(pair[0]) == field_key(name)]
        self.reading.tally.applied |= {("map", pair) for pair in pairs if self._choices(pair[1])}
        columns = self.given_for(name)
        return self.merged_into.get(columns[0], columns[0]) if len(columns) > 1 else next(iter(columns), None)

    def given_for(self, name: str) -> list[int]:
        """The columns that it has, of all that `--map` names for a field."""
        given = [headers for one, headers in self.reading.map if field_key(one) == field_key(name)]
        return list(dict.fromkeys(index for headers in given for index in self._choices(headers)))

    def _choices(self, headers: str) -> list[int]:
        """A bar parts several headers, unless one header has it."""
        own = [text for index, text in enumerate(self.header) if index not in self.merged_into.values()]
        names = [headers] if folded(headers) in map(folded, own) else filter(str.strip, headers.split("|"))
        return [index for name in names if (index := self.named(name)) is not None]

    def named(self, text: str) -> int | None:
        """The one column that a user's words name: by its header, or as "column 3"."""
        found = self.all_named(text)
        if len(found) > 1:
            cure = f"Name it by its place: {listed((quoted(f'column {index + 1}') for index in found), 'or')}."
            raise InputRefused([self.at_header("repeated-column", f"several columns are named {quoted(text)}.", cure)])
        return found[0] if found else None

    def all_named(self, text: str) -> list[int]:
        columns, key = range(len(self.header)), folded(unmarked(text))
        parts = [[folded(unmarked(part)) for part in row] for row in self.header_parts]
        return (
            [index for index in columns if folded(self.header[index]) == key]
            or [index for index in columns if key == f"column {index + 1}"]
            or [index for index in columns if any(row[index : index + 1] == [key] for row in parts)]
            or [index for index in columns if folded(self.header[index]).startswith(f"{key} (")]
        )

    def label(self, index: int) -> str:
        return self.header[index] or f"column {index + 1}"

    def listed_header(self) -> str:
        return listed(quoted(text) for text in self.header if text) or "no header"

    def besides(self, *taken: int | None) -> list[int]:
        return [index for index in range(len(self.header)) if index not in taken]

    def find(self, names: str, among: Iterable[int]) -> int | None:
        """Of some columns, the one whose header is the earliest of some names, given between commas."""
        ranks = {index: at for index in among if (at := rank(self.header[index], names)) is not None}
        return min(ranks, key=ranks.__getitem__, default=None)


def is_aside(row: Row) -> bool:
    """Whether a row is a comment or a total, and so no data."""
    filled = [text.strip() for text in row if text.strip()]
    words = [text for text in filled if not is_number(text)]
    return bool(words) and bool(re.match(TOTAL, words[0]) or (len(filled) == 1 and _COMMENT.match(words[0])))
