"""CSV and TSV, in any usual encoding, separator and line end, read a block at a time."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice, pairwise

import polars as pl

from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.table import (
    HEAD_ROWS,
    PASSED_OVER,
    HeaderScore,
    Row,
    Table,
    cell,
    check_width,
    is_aside,
    text_batch,
)
from plff_cli.inputs.table.below import TAIL_ROWS, headings, is_heading, notes_below
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.table.head import Head, find_head
from plff_cli.inputs.table.surroundings import Note
from plff_cli.model import limits, progress
from plff_cli.model.errors import InputRefused
from plff_cli.model.source import Source
from plff_cli.model.text import count, quoted

BLOCK = 8 * limits.MIB
_HEAD_BYTES = limits.MIB // 4
_SEPARATORS = {";": "semicolons", "\t": "tabs", ",": "commas", "|": "bars"}  # a tie goes to the earlier
_LONG_CELL = f"{limits.CELL_CHARACTERS:,} characters in a cell"

Record = tuple[int, int, Row | None]  # first line, last line, and the cells, or None where the quoting is broken


def read(source: Source, score: HeaderScore) -> Table:
    blocks = _Blocks(source)
    stream = iter(blocks)
    first = next(stream, b"")
    _check_row_count(source, first)
    top = first[:_HEAD_BYTES] + first[_HEAD_BYTES : 2 * BLOCK].partition(b"\n")[0]
    separator, records, head = _sniff(top.decode(errors="ignore"), score, source.name)
    sample = [row for _, _, row in records[head.first_data :] if row and any(map(str.strip, row))]
    for line, _, row in records:
        check_width(source.name, len(row or ()), line)
    header = _fit_header(head.header, sample)
    skipped = records[head.first_data - 1][1] if head.first_data else 0
    body = b"".join(first.split(b"\n", skipped)[skipped:])
    table = Table(
        source.name,
        f"text, {blocks.encoding}, {_SEPARATORS.get(separator, quoted(separator))}",
        header,
        [row for row in sample if len(row) == len(header)],
        iter(()),
        Faults(source.name),
        header_line=None if head.header_index is None else records[head.header_index][0],
        header_parts=head.parts,
        titles=head.titles,
        separator=separator,
    )
    if blocks.is_finished:  # the notes are then known at once, and kept out of the sample
        body = _without_notes(body, skipped + 1, table, sample)
        table.sample = [row for row in table.sample if row not in [note.cells for note in table.notes]]
        table.batches = _batches(iter([body]), skipped + 1, table)
    else:
        table.batches = _batches(chain([body], stream), skipped + 1, table, sample)
    return table


class _Blocks:
    """A file as blocks of UTF-8 that end with a whole line, each line ending in a line feed."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.is_finished = False
        start = source.rewound().read(4096)
        wide = None
        if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            wide = "UTF-32"
        elif start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            wide = "UTF-16"
        elif max(start[0::2].count(0), start[1::2].count(0)) > len(start) / 3 > start.count(0) / 2:
            wide = "UTF-16LE" if start[1::2].count(0) > start[0::2].count(0) else "UTF-16BE"
        elif len(re.findall(rb"[\x00-\x08\x0e-\x1a]", start)) > max(len(start) / 20, 8):
            raise refusal("unreadable-file", source.name, "is not text.", "Save it as CSV, xlsx or Parquet.")
        self.encoding = wide or "UTF-8"
        self._decoder = codecs.getincrementaldecoder(wide)() if wide else None

    def __iter__(self) -> Iterator[bytes]:
        stream, rest, is_first = self.source.rewound(), b"", True
        while data := stream.read(BLOCK):
            progress.report(self.source.name, stream.tell(), self.source.size)
            data += stream.readline(_HEAD_BYTES) if not self._decoder else b""  # most blocks then need no cutting
            data = rest + self._narrow(data, final=stream.tell() == self.source.size)
            if is_first:
                data, is_first = data.removeprefix(codecs.BOM_UTF8), False
            cut = len(data) if stream.tell() == self.source.size else _whole_lines(data)
            if len(data) - cut > BLOCK:
                raise over_limit(self.source.name, _LONG_CELL)
            rest, self.is_finished = data[cut:], stream.tell() == self.source.size
            if cut:
                yield self._tidy(data[:cut])

    def _narrow(self, data: bytes, *, final: bool) -> bytes:
        try:
            return self._decoder.decode(data, final).encode() if self._decoder else data
        except UnicodeError:
            text = f"starts as {self.encoding} but is damaged or cut short."
            raise refusal("unreadable-file", self.source.name, text, "Save it again.") from None

    def _tidy(self, block: bytes) -> bytes:
        if not block.isascii():
            try:
                block.decode()
            except UnicodeDecodeError:
                self.encoding = "Windows-1252"
                block = block.decode("cp1252", errors="replace").encode()
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if b"\0" in block:
            block = block.replace(b"\0", b"")
        return block if block.endswith(b"\n") else block.removesuffix(b"\x1a") + b"\n"


def _whole_lines(data: bytes) -> int:
    """Where to cut so that no line, no CR LF pair and, if it can be helped, no quoted cell is split."""
    cut = (data.rfind(b"\n") + 1) or (data.rfind(b"\r", 0, -1) + 1)
    if b'"' in data and data.count(b'"', 0, cut) % 2:
        earlier = data.rfind(data[cut - 1 : cut], 0, data.rfind(b'"', 0, cut)) + 1
        return earlier if cut - earlier < 4 * limits.CELL_CHARACTERS else cut
    return cut


def _check_row_count(source: Source, first: bytes) -> None:
    """Refuse too many rows before they fill the memory. They are only counted if the first block suggests it."""
    probe = first[:_HEAD_BYTES]
    if probe and probe.count(b"\n") / len(probe) * source.size > limits.UNIT_ROWS / 2:
        stream = source.stream
        place = stream.tell()
        stream.seek(0)
        rows = sum(max(block.count(b"\n"), block.count(b"\r")) for block in iter(lambda: stream.read(BLOCK), b""))
        if rows > limits.UNIT_ROWS:
            raise over_limit(source.name, f"{limits.UNIT_ROWS:,} rows")
        stream.seek(place)


def _records(text: str, separator: str, first_line: int, file: str) -> Iterator[Record]:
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
                raise over_limit(file, _LONG_CELL, line) from None
            row = None
        yield line, first_line + reader.line_num - 1, row


def _sniff(text: str, score: HeaderScore, file: str) -> tuple[str, list[Record], Head]:
    """The separator under which the header is best recognised, and the rows below it fit it best."""
    declared = re.match(r'"?sep=([^\w\s"]|\t)"?[,;\t]*\n', text, re.IGNORECASE)
    present = [separator for separator in _SEPARATORS if separator in text]
    if ";" not in present and not any(separator in text.partition("\n")[0] for separator in present):
        present.insert(0, ";")  # it may be one column, with decimal commas
    best, too_long = None, None
    for separator in [declared[1]] if declared else present:
        try:
            records = list(islice(_records(text, separator, 1, file), HEAD_ROWS))
        except InputRefused as error:  # a long cell under this separator may be many cells under another
            too_long = error
            continue
        head = find_head([(row or [])[: limits.COLUMNS + 1] for _, _, row in records], score)
        widths = [len(row) for _, _, row in records[head.first_data :] if row]
        fit = sum(width == len(head.header) for width in widths) / max(len(widths), 1)
        merit = (head.score, len(head.header) > 1 and fit > 0.5, round(fit, 1), len(head.header) > 1)
        if best is None or merit > best[0]:
            best = (merit, separator, records, head)
    if best is None:
        raise too_long or over_limit(file, _LONG_CELL)
    _, separator, records, head = best
    return (separator if len(head.header) > 1 or "," in text else ","), records, head


def _fit_header(header: Row, sample: list[Row]) -> Row:
    """Allow for a separator that ends every row but not the header, or the header alone."""
    if not sample:
        return header
    width = Counter(map(len, sample)).most_common(1)[0][0]
    if width > len(header) and not any(text.strip() for row in sample for text in row[len(header) :]):
        return header + [""] * (width - len(header)) if all(len(row) > len(header) for row in sample) else header
    return header[:width] if width < len(header) and not any(header[width:]) else header


def _batches(
    blocks: Iterator[bytes], line: int, table: Table, first_rows: list[Row] | None = None
) -> Iterator[pl.DataFrame]:
    """With `first_rows`, the last block has yet to lose the notes below the table."""
    for block, batch, is_last in _read_ahead(filter(None, blocks), table.separator or ",", len(table.header)):
        data = _without_notes(block, line, table, first_rows) if is_last and first_rows else block
        if data is not block:
            batch = _plain_batch(data, table.separator or ",", len(table.header))
        if batch is None:
            yield _careful_batch(data, line, table)
            line += data.count(b"\n")
        else:
            yield batch.with_row_index("line", offset=line)
            line += batch.height


def _without_notes(block: bytes, first_line: int, table: Table, first_rows: list[Row]) -> bytes:
    """The file's last block, with the notes below the table moved to `table.notes` and their lines left empty."""
    start = len(block.rstrip(b"\n\t,; "))
    for _ in range(TAIL_ROWS):
        start = max(block.rfind(b"\n", 0, start), 0)
    start += start > 0
    if len(block) - start > _HEAD_BYTES:
        return block
    records = list(_records(block[start:].decode(), table.separator or ",", 0, table.file))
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
    blocks: Iterator[bytes], separator: str, width: int
) -> Iterator[tuple[bytes, pl.DataFrame | None, bool]]:
    """Each block, its `_plain_batch`, and whether it is the last. The next is split meanwhile, on another thread."""
    with ThreadPoolExecutor(1) as pool:
        started = ((block, pool.submit(_plain_batch, block, separator, width)) for block in blocks)
        for current, following in pairwise(chain(started, [None])):
            assert current is not None
            yield current[0], current[1].result(), following is None


def _plain_batch(block: bytes, separator: str, width: int) -> pl.DataFrame | None:
    """A block in which every line is one full row, read by polars. None for any other, which polars might misread."""
    if not separator.isascii() or block.startswith(codecs.BOM_UTF8):
        return None
    is_quoted = b'"' in block
    most_rows = len(block) // width + 1  # blank lines would otherwise cost a full row of memory each
    try:
        batch = pl.read_csv(
            block,
            has_header=False,
            separator=separator,
            quote_char='"' if is_quoted else None,
            schema={cell(index): pl.String for index in range(width)},
            n_rows=most_rows,
        )
    except (pl.exceptions.PolarsError, OSError):
        return None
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
    for line, last_line, row in _records(block.decode(), separator, first_line, faults.file):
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
            if len(row) == 1 and is_heading(row[0]) and not any(map(str.isdigit, row[0])):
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


def _swallows_rows(row: Row, separator: str) -> bool:
    """Whether a cell of several lines looks like rows caught between two stray quotation marks."""
    return any("\n" in text and text.count(separator) >= max(len(row) - 1, 1) for text in row)
