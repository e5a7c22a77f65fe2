"""CSV and TSV, read a block at a time. polars splits the regular blocks, and the csv module any other."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain, islice, pairwise

import polars as pl

from plff_cli.inputs.formats.decoding import encoding_of
from plff_cli.inputs.formats.sheet import Batch, Record, Row, Sheet, cell, check_width, frame_of
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.model import limits, progress
from plff_cli.model.findings import InputRefused
from plff_cli.model.source import Source
from plff_cli.model.text import quoted

BLOCK = 8 * limits.MIB
_TOP_BYTES = limits.MIB // 4
_SEPARATORS = {";": "semicolons", "\t": "tabs", ",": "commas", "|": "bars"}  # a tie goes to the earlier
_LONG_CELL = f"{limits.CELL_CHARACTERS:,} characters in a cell"
_DECLARED = re.compile(r'"?sep=([^\w\s"]|\t)"?[,;\t]*\n', re.IGNORECASE)
_WRAPPED_LINE = re.compile(r'^"((?:[^"\n]|"")*)";*$', re.MULTILINE)  # as a spreadsheet saves a line it did not split


def splits(source: Source, top_rows: int) -> list[Sheet]:
    """The file under each separator that it could have."""
    encoding = encoding_of(source) or "UTF-8"
    top = next(_blocks(source, encoding, _TOP_BYTES), b"").decode()
    # Too many rows are refused before they fill the memory. They are only counted if the first ones suggest it.
    if top and top.count("\n") / len(top) * source.size > limits.UNIT_ROWS / 2:
        blocks = iter(partial(source.rewound().read, BLOCK), b"")
        if sum(max(block.count(b"\n"), block.count(b"\r")) for block in blocks) > limits.UNIT_ROWS:
            raise over_limit(source.name, f"{limits.UNIT_ROWS:,} rows")
    lines = list(filter(None, top.split("\n", top_rows)[:top_rows]))
    is_wrapped = all(_WRAPPED_LINE.fullmatch(line) for line in lines) and bool(re.search(r"[^\W\d][,;\t|]", top[:2000]))
    top = _unwrapped(top) if is_wrapped else top
    sheets, too_long = [], []
    for separator in _separators(top):
        try:
            records = list(islice(_records(top, separator, 1, source.name), top_rows))
        except InputRefused as error:  # a long cell under this separator may be many cells under another
            too_long.append(error)
            continue
        form = f"text, {encoding}, {_SEPARATORS.get(separator, quoted(separator))}"
        body = partial(_body, source, encoding, separator, is_wrapped)
        sheets.append(Sheet(form=form, body=body, top=records, separator=separator))
    if not sheets:
        raise too_long[0]
    return sheets


def _separators(top: str) -> list[str]:
    if declared := _DECLARED.match(top):
        return [declared[1]]
    present = [separator for separator in _SEPARATORS if separator in top]
    if "," in present and ";" not in present and not any(one in top.partition("\n")[0] for one in present):
        return [";", *present]  # it may be one column, with decimal commas
    return present or [","]


def _unwrapped(text: str) -> str:
    return _WRAPPED_LINE.sub(lambda line: line[1].replace('""', '"'), text)


def _blocks(source: Source, encoding: str, size: int) -> Iterator[bytes]:
    """The file as blocks of UTF-8 that hold whole lines, each ending in a line feed.

    Most blocks are ASCII and are read to the end of a line, so that they need no decoding, cutting or copying.
    """
    decoder, stream, start, rest = codecs.getincrementaldecoder(encoding)("replace"), source.stream, 0, b""
    is_wide = encoding.upper().startswith(("UTF-16", "UTF-32"))
    while start < source.size:
        stream.seek(start + size)
        end = min(start + size + len(stream.readline(_TOP_BYTES)), source.size)
        stream.seek(start)
        data, is_last = stream.read(end - start), end == source.size
        try:
            data = decoder.decode(data, is_last).encode() if is_wide or not data.isascii() else data
        except UnicodeError:
            raise refusal("unreadable-file", source.name, f"is not in {encoding}.", "Save it again.") from None
        data = rest + (data if start else data.removeprefix(codecs.BOM_UTF8))
        data = data.rstrip(b"\r\n\x1a\0") + b"\n" if is_last else data
        cut = len(data) if is_last else _whole_lines(data)
        block, rest, start = data[:cut], data[cut:], end
        if len(rest) > 8 * limits.MIB:
            raise over_limit(source.name, _LONG_CELL)
        if size > _TOP_BYTES:
            progress.report(source.name, end, source.size)
        block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block
        if block:
            yield block.replace(b"\0", b"") if b"\0" in block else block


def _whole_lines(data: bytes) -> int:
    """Where to cut so that no line, no CR LF pair and, if it can be helped, no quoted cell is split."""
    cut = (data.rfind(b"\n") + 1) or (data.rfind(b"\r", 0, -1) + 1)
    if b'"' in data and data.count(b'"', 0, cut) % 2:
        earlier = data.rfind(data[cut - 1 : cut], 0, data.rfind(b'"', 0, cut)) + 1
        return earlier if cut - earlier < 4 * limits.CELL_CHARACTERS else cut
    return cut


def _from_line(blocks: Iterator[bytes], line: int) -> Iterator[bytes]:
    for block in blocks:
        *skipped, rest = block.split(b"\n", line - 1) if line > 1 else [block]
        line -= len(skipped)
        if rest:
            yield rest


def _body(source: Source, encoding: str, separator: str, is_wrapped: bool, line: int, width: int) -> Iterator[Batch]:
    """Each block is split on another thread while the one before it is used."""
    blocks = _from_line(_blocks(source, encoding, BLOCK), line)
    blocks = (_unwrapped(block.decode()).encode() for block in blocks) if is_wrapped else blocks
    pool = ThreadPoolExecutor(1)
    try:
        started = ((block, pool.submit(_regular, block, separator, width)) for block in blocks)
        for current, _ in pairwise(chain(started, [None])):
            assert current is not None
            block, rows = current[0], current[1].result()
            if rows is None:
                yield _irregular(block, separator, line, width, source.name)
            else:
                yield Batch(rows.with_row_index("line", offset=line))
            line += block.count(b"\n") if rows is None else rows.height
    finally:
        # After a refusal it is the garbage collector that ends this, at any moment. Waiting then could deadlock.
        pool.shutdown(wait=False)


def _regular(block: bytes, separator: str, width: int) -> pl.DataFrame | None:
    """A block in which every line is one full row, read by polars. None for any other, which polars might misread."""
    if not separator.isascii() or block.startswith(codecs.BOM_UTF8):
        return None
    is_quoted = b'"' in block
    most_rows = len(block) // width + 1  # blank lines would otherwise cost a full row of memory each
    try:
        rows = pl.read_csv(
            block,
            has_header=False,
            separator=separator,
            quote_char='"' if is_quoted else None,
            schema={cell(index): pl.String for index in range(width)},
            n_rows=most_rows,
        )
    except (pl.exceptions.PolarsError, OSError):
        return None
    # polars pads a short row with nulls, so where the last column has any, the separators are counted.
    may_be_short = is_quoted or rows[cell(width - 1)].has_nulls()
    if rows.height == most_rows or (may_be_short and block.count(separator.encode()) != rows.height * (width - 1)):
        return None
    if is_quoted:
        odd = pl.any_horizontal(pl.all().str.contains_any(['"', separator, "\n"])).any()
        edges = (separator.encode(), b"\n")
        at_edge = sum(block.count(edge + b'"') + block.count(b'"' + edge) for edge in edges) + block.startswith(b'"')
        if rows.select(odd).item() or block.count(b'"') != at_edge:  # some quotation mark neither opens nor closes
            return None
    return rows


def _irregular(block: bytes, separator: str, first_line: int, width: int, file: str) -> Batch:
    full: list[Record] = []
    odd: list[Record] = []
    follows_gap = False
    for record in _records(block.decode(), separator, first_line, file):
        is_gap = not record.is_broken and not any(map(str.strip, record.cells))
        if not (is_gap and follows_gap):
            check_width(file, len(record.cells), record.line)
            (full if len(record.cells) == width and not is_gap else odd).append(record)
        follows_gap = is_gap
    return Batch(frame_of(full, width), odd)


def _records(text: str, separator: str, first_line: int, file: str) -> Iterator[Record]:
    if '" ' in text:
        text = re.sub(rf'" +(?=[{re.escape(separator)}\n])', '"', text)
    if '="' in text:  # ="0042" keeps a spreadsheet from changing a cell, and is 0042 to its user
        edge = re.escape(separator)
        text = re.sub(rf'(?<![^{edge}\n])(?:="([^"\n]*)"|"=""([^"\n]*)""")(?=[{edge}\n])', r'"\1\2"', text)
    reader = csv.reader(io.StringIO(text, newline="\n"), delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        line = first_line + reader.line_num
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            if "field limit" in str(error) and first_line + reader.line_num - line == 1:
                raise over_limit(file, _LONG_CELL, line) from None
            yield Record(line, [], is_broken=True)
            continue
        is_broken = first_line + reader.line_num - line > 1 and _swallows_rows(cells, separator)
        yield Record(line, [] if is_broken else cells, is_broken)


def _swallows_rows(cells: Row, separator: str) -> bool:
    """Whether a cell of several lines is rows caught between two stray quotation marks.

    Its later lines then have the separators that rows would have, and cells that are numbers.
    """
    for column, text in enumerate(cells):
        later = [line.split(separator) for line in text.split("\n")[1:]]
        whole = [row for row in later[:-1] if len(row) == len(cells)]
        is_last_a_row = bool(later) and len(later[-1]) == column + 1 and text.count(separator) >= max(len(cells) - 1, 1)
        rows = [*whole, [*later[-1], *text.partition("\n")[0].split(separator)]] if is_last_a_row else whole
        if any(re.fullmatch(r"[-+]?\d[\d.,]*", part.strip()) for row in rows for part in row):
            return True
    return False
