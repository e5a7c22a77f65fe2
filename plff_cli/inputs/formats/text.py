"""CSV and TSV, in any usual encoding, separator and line end, read a block at a time."""

import codecs
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import IO

from plff_cli.inputs.file_kinds import START_BYTES, wide_encoding
from plff_cli.inputs.formats.text_rows import LONG_CELL, Record, batches_of, records_of, without_notes
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.table import (
    HEAD_ROWS,
    HeaderScore,
    Row,
    Table,
    check_width,
)
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.table.head import Head, find_head
from plff_cli.model import limits, progress
from plff_cli.model.errors import InputRefused
from plff_cli.model.source import Source
from plff_cli.model.text import quoted

BLOCK = 8 * limits.MIB
_HEAD_BYTES = limits.MIB // 4
_SEPARATORS = {";": "semicolons", "\t": "tabs", ",": "commas", "|": "bars"}  # a tie goes to the earlier


def read(source: Source, score: HeaderScore, header_row: int | None = None) -> Table:
    blocks = _Blocks(source)
    stream = iter(blocks)
    first = next(stream, b"")
    _check_row_count(source, first)
    top = first[: first.find(b"\n", _HEAD_BYTES) + 1] or first
    separator, records, head = _sniff(top.decode(errors="ignore"), score, source.name, header_row)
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
        fit=head.score,
    )
    if blocks.is_finished:  # the notes are then known at once, and kept out of the sample
        body = without_notes(body, skipped + 1, table, sample)
        table.sample = [row for row in table.sample if row not in [note.cells for note in table.notes]]
        table.batches = batches_of(iter([body]), skipped + 1, table)
    else:  # `iter` lets the first block go once it is used
        table.batches = batches_of(chain(iter([body]), stream), skipped + 1, table, sample)
    return table


class _Blocks:
    """A file as blocks of UTF-8 that end with a whole line, each line ending in a line feed."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.is_finished = False
        wide = wide_encoding(source.rewound().read(START_BYTES))
        self.encoding = wide or "UTF-8"
        self._decoder = codecs.getincrementaldecoder(wide)() if wide else None

    def __iter__(self) -> Iterator[bytes]:
        stream, rest, is_first = self.source.rewound(), b"", True
        while data := stream.read(BLOCK if self._decoder else _to_a_line_end(stream)):
            progress.report(self.source.name, stream.tell(), self.source.size)
            data = rest + self._narrow(data, final=stream.tell() == self.source.size)
            if is_first:
                data, is_first = data.removeprefix(codecs.BOM_UTF8), False
            cut = len(data) if stream.tell() == self.source.size else _whole_lines(data)
            if len(data) - cut > BLOCK:
                raise over_limit(self.source.name, LONG_CELL)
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


def _to_a_line_end(stream: IO[bytes]) -> int:
    """The size of the next block. Most then end with a whole line, and need no cutting or copying."""
    start = stream.tell()
    stream.seek(start + BLOCK)
    size = BLOCK + len(stream.readline(_HEAD_BYTES))
    stream.seek(start)
    return size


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


def _sniff(text: str, score: HeaderScore, file: str, header_row: int | None) -> tuple[str, list[Record], Head]:
    """The separator under which the header is best recognised, and the rows below it fit it best."""
    declared = re.match(r'"?sep=([^\w\s"]|\t)"?[,;\t]*\n', text, re.IGNORECASE)
    present = [separator for separator in _SEPARATORS if separator in text]
    if ";" not in present and not any(separator in text.partition("\n")[0] for separator in present):
        present.insert(0, ";")  # it may be one column, with decimal commas
    best, too_long = None, None
    for separator in [declared[1]] if declared else present:
        try:
            records = list(islice(records_of(text, separator, 1, file), HEAD_ROWS))
        except InputRefused as error:  # a long cell under this separator may be many cells under another
            too_long = error
            continue
        given = next((index for index, record in enumerate(records) if record[0] == header_row), None)
        head = find_head([(row or [])[: limits.COLUMNS + 1] for _, _, row in records], score, given)
        widths = [len(row) for _, _, row in records[head.first_data :] if row]
        fit = sum(width == len(head.header) for width in widths) / max(len(widths), 1)
        merit = (head.score, len(head.header) > 1 and fit > 0.5, round(fit, 1), len(head.header) > 1)
        if best is None or merit > best[0]:
            best = (merit, separator, records, head)
    if best is None:
        raise too_long or over_limit(file, LONG_CELL)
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
