"""What every kind of file is turned into: sheets of text cells, with their lines and their marks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import polars as pl

from plff_cli.inputs.refusals import over_limit
from plff_cli.model import limits

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖᶲʳˢᵗᵘᵛʷˣʸᶻ"  # a raised character of a cell comes as one of these

Row = list[str]
State = Literal["visible", "hidden", "very hidden"]


class Record(NamedTuple):
    line: int
    cells: Row  # none for an empty line
    is_broken: bool = False  # by a quotation mark that is not closed
    is_banner: bool = False  # a text alone on its row, merged across columns


class Batch(NamedTuple):
    rows: pl.DataFrame  # `line`, and `cell(i)` for each column
    odd: Sequence[Record] = ()  # the empty lines among them, the banners, and the rows of any other width


class Mark(NamedTuple):
    kind: Literal["struck", "hidden", "colour", "comment", "merged"]  # merged: a number copied over a merged range
    line: int
    column: int = 0
    text: str = ""  # a comment's words; a colour as "red FF0000", "red text FF0000" or "italic"


@dataclass(frozen=True, kw_only=True)
class Sheet:
    form: str  # for people: "text, UTF-8, commas"
    body: Callable[[int, int], Iterator[Batch]]  # the rows from a line on, given how wide the table is
    top: Sequence[Record] = ()  # the first rows, among which a header may stand
    header: Row | None = None  # where the format itself names the columns; `top` then holds only titles
    name: str | None = None
    separator: str | None = None  # None where the file stores numbers as numbers
    rows: int | None = None  # where the file states how many it has
    subject: str | None = None  # what an XML or JSON report says it holds
    zone: str | None = None  # of stamps with no offset, where the kind of file implies one
    marks: Sequence[Mark] = ()
    boxes: Sequence[Record] = ()  # text boxes
    unseen: str = ""  # what cannot be seen in it, as a sentence
    signs: Sequence[str] = ()  # what it shows signs of, among those things


class Book(NamedTuple):
    """A workbook, or a JSON file with several lists."""

    states: Mapping[str, State]
    cells: Callable[[str], Sheet]  # quickly
    marked: Callable[[str], Sheet]  # with all the marks that can be seen


def cell(index: int) -> str:
    return f"c{index}"


def check_width(file: str, width: int, line: int | None = None) -> None:
    if width > limits.COLUMNS:
        raise over_limit(file, f"{limits.COLUMNS:,} columns", line)


def check_lengths(file: str, rows: pl.DataFrame) -> None:
    texts = pl.col(pl.String)
    longest = [size for sizes in rows.select(texts.str.len_bytes().max()).rows() for size in sizes if size]
    if max(longest, default=0) > limits.CELL_CHARACTERS:  # bytes are far quicker to count than characters
        for line in rows.filter(pl.any_horizontal(texts.str.len_chars() > limits.CELL_CHARACTERS))["line"]:
            raise over_limit(file, f"{limits.CELL_CHARACTERS:,} characters in a cell", line)


def frame_of(records: Sequence[Record], width: int) -> pl.DataFrame:
    """The rows of a batch, from records of one width."""
    columns = zip(*(one.cells for one in records), strict=True) if records else [()] * width
    cells = [pl.Series(cell(index), column, pl.String) for index, column in enumerate(columns)]
    return pl.DataFrame([pl.Series("line", [one.line for one in records], pl.UInt32), *cells])


def records_of(rows: pl.DataFrame) -> list[Record]:
    texts = rows.select("line", pl.exclude("line").cast(pl.String).fill_null(""))
    return [Record(line, cells) for line, *cells in texts.iter_rows()]


def body_of(records: Sequence[Record]) -> Callable[[int, int], Iterator[Batch]]:
    return lambda _, width: iter([Batch(frame_of(records, width))])
