"""The lines of a CSV file as cells. polars splits the regular blocks, and the csv module any other."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, pairwise

import polars as pl

from plff_cli.inputs.refusals import over_limit
from plff_cli.inputs.table import (
    PASSED_OVER,
    Row,
    Table,
    cell,
    check_width,
    is_aside,
    text_batch,
)
from plff_cli.inputs.table.below import TAIL_ROWS, headings, is_heading, notes_below
from plff_cli.inputs.table.surroundings import Note
from plff_cli.model import limits
from plff_cli.model.text import count, quoted

LONG_CELL = f"{limits.CELL_CHARACTERS:,} characters in a cell"
_TAIL_BYTES = limits.MIB // 4
_TIME_OF_DAY = re.compile(r"\d\d?(:\d\d.*)?")

Record = tuple[int, int, Row | None]  # first line, last line, and the cells, or None where the quoting is broken


def records_of(text: str, separator: str, first_line: int, file: str) -> Iterator[Record]:
    if '" ' in text:
        text = re.sub(rf'" +(?=[{re.escape(separator)}\n])', '"', text)
    reader = csv.reader(io.StringIO(text, newline="\n"), delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        line = first_line + reader.line_num
        try:
            row: Row | None = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            if "field limit" in str(error) and first_line + reader.line_num - line == 1:
                raise over_limit(file, LONG_CELL, line) from None
            row = None
        yield line, first_line + reader.line_num - 1, row


def batches_of(
    blocks: Iterator[bytes], line: int, table: Table, first_rows: list[Row] | None = None
) -> Iterator[pl.DataFrame]:
    """With `first_rows`, the last block has yet to lose the notes below the table."""
    separator, width = table.separator or ",", len(table.header)
    for block, batch, is_last in _read_ahead(filter(None, blocks), separator, width, table.as_numbers):
        data = without_notes(block, line, table, first_rows) if is_last and first_rows else block
        if data is not block:
            batch = _plain_batch(data, separator, width)
        if batch is None:
            yield _careful_batch(data, line, table)
            line += data.count(b"\n")
        else:
            yield batch.with_row_index("line", offset=line)
            line += batch.height


def without_notes(block: bytes, first_line: int, table: Table, first_rows: list[Row]) -> bytes:
    """The file's last block, with the notes below the table moved to `table.notes` and their lines left empty."""
    start = len(block.rstrip(b"\n\t,; "))
    for _ in range(TAIL_ROWS):
        start = max(block.rfind(b"\n", 0, start), 0)
    start += start > 0
    if len(block) - start > _TAIL_BYTES:
        return block
    records = list(records_of(block[start:].decode(), table.separator or ",", 0, table.file))
    if any(row is None for _, _, row in records):
        return block
    offset = first_line + block.count(b"\n", 0, start)
    notes = notes_below(
        [Note(offset + line, row or []) for line, _, row in records], table.header, first_rows, table.faults
    )
    if not notes:
        return block
    table.notes += notes
    lines, noted = block[start:].split(b"\n"), {note.line - offset for note in notes}
    emptied = {line for first, last, _ in records if first in noted for line in range(first, last + 1)}
    kept = b"\n".join(b"" if index in emptied else line for index, line in enumerate(lines))
    return (block[:start] + kept).rstrip(b"\n") + b"\n"


def _read_ahead(
    blocks: Iterator[bytes], separator: str, width: int, numbers: set[int]
) -> Iterator[tuple[bytes, pl.DataFrame | None, bool]]:
    """Each block, its `_plain_batch`, and whether it is the last. The next is split meanwhile, on another thread."""
    pool = ThreadPoolExecutor(1)
    try:
        started = ((block, pool.submit(_plain_batch, block, separator, width, tuple(numbers))) for block in blocks)
        for current, following in pairwise(chain(started, [None])):
            assert current is not None
            yield current[0], current[1].result(), following is None
    finally:
        # After a refusal it is the garbage collector that ends this, at any moment. Waiting then could deadlock.
        pool.shutdown(wait=False)


def _plain_batch(block: bytes, separator: str, width: int, numbers: tuple[int, ...] = ()) -> pl.DataFrame | None:
    """A block in which every line is one full row, read by polars. None for any other, which polars might misread.

    The columns in `numbers` come as numbers if all their cells are plain ones, which saves 4% on supplier units.
    """
    if not separator.isascii() or block.startswith(codecs.BOM_UTF8):
        return None
    is_quoted = b'"' in block
    numbers = () if is_quoted or not _has_short_lines(block) else numbers  # or their text must be checked
    most_rows = len(block) // width + 1  # blank lines would otherwise cost a full row of memory each
    try:
        batch = pl.read_csv(
            block,
            has_header=False,
            separator=separator,
            quote_char='"' if is_quoted else None,
            schema={cell(index): pl.Float64 if index in numbers else pl.String for index in range(width)},
            n_rows=most_rows,
        )
    except (pl.exceptions.PolarsError, OSError):
        return _plain_batch(block, separator, width) if numbers else None
    if batch.height == most_rows:
        return None
    # polars pads a short row with nulls, so where the last column has any, the separators are counted.
    may_be_short = is_quoted or batch[cell(width - 1)].has_nulls()
    if may_be_short and block.count(separator.encode()) != batch.height * (width - 1):
        return None
    if is_quoted:
        odd = pl.any_horizontal(pl.all().str.contains_any(['"', separator, "\n"])).any()
        if batch.select(odd).item() or _has_stray_quote(block, separator):
            return None
    return batch


def _has_short_lines(block: bytes) -> bool:
    """If so, no cell is past the limit."""
    step = limits.CELL_CHARACTERS // 2
    return all(block.find(b"\n", start, start + step) >= 0 for start in range(0, len(block), step))


def _has_stray_quote(block: bytes, separator: str) -> bool:
    """Whether some quotation mark neither opens nor closes a cell."""
    edges = (separator.encode(), b"\n")
    at_edge = sum(block.count(edge + b'"') + block.count(b'"' + edge) for edge in edges) + block.startswith(b'"')
    return block.count(b'"') != at_edge


def _careful_batch(block: bytes, first_line: int, table: Table) -> pl.DataFrame:
    header, separator, faults = table.header, table.separator or ",", table.faults
    width = len(header)
    # A row of half hours is two cells short on the day that the clocks go forward.
    may_be_short = width > 48 and sum(any(map(str.isdigit, text)) for text in header) >= 48
    lines, rows = [], []
    for line, last_line, row in records_of(block.decode(), separator, first_line, faults.file):
        if row is None or (last_line > line and _swallows_rows(row, separator)):
            faults.add("ragged-row", [line], "a quotation mark is not closed.", "Close it or remove it.")
            continue
        if not any(map(str.strip, row)):
            continue
        if len(row) != width:
            check_width(faults.file, len(row), line)
            if is_aside(row):
                faults.add("ignored-rows", [line], PASSED_OVER)
                table.notes.append(Note(line, row))
                continue
            if len(row) == 1 and _is_heading(row[0], table):
                table.notes += headings([Note(line, row)], faults)
                continue
            if not (may_be_short and width - 4 <= len(row) < width):
                text = f"{quoted(separator.join(row))} has {count(len(row), 'cell')} where the table has {width}."
                cure = (
                    "Restore or remove the odd cell. A number or text that holds the separator needs quotation marks."
                )
                faults.add("ragged-row", [line], text, cure, kind="long" if len(row) > width else "short")
                continue
        lines.append(line)
        rows.append(row + [""] * (width - len(row)))
    return text_batch(lines, rows, width)


def _is_heading(text: str, table: Table) -> bool:
    """Words are one. So is a date, where the rows start with a time of day or a period's number."""
    if not any(map(str.isdigit, text)):
        return is_heading(text)
    could_be_a_date = len(text) > 5 and not re.search(r"\d:\d", text)
    return could_be_a_date and any(_TIME_OF_DAY.fullmatch(row[0]) for row in table.sample[:3])


def _swallows_rows(row: Row, separator: str) -> bool:
    """Whether a cell of several lines looks like rows caught between two stray quotation marks."""
    return any("\n" in text and text.count(separator) >= max(len(row) - 1, 1) for text in row)
