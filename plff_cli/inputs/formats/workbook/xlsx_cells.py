"""The cells of an xlsx sheet. Its XML is flat and regular, so polars takes it apart, a block of rows at a time."""

import re
from collections.abc import Iterator
from typing import IO

import polars as pl

from plff_cli.inputs.formats.workbook.book import CELLS, NO_RESULT, Run, check_extent, rich_text
from plff_cli.inputs.formats.workbook.package import Element, parse
from plff_cli.model import limits

_BLOCK = 4 * limits.MIB
_HEAD_BLOCK = limits.MIB // 8
_PREFIX = re.compile(rb"<(\w+:)(?:worksheet|sst)\b")
_ROW_OR_CELL = re.compile(r"<(row|c)(\s[^<>]*?)?(/?)>")
_ADDRESS = re.compile(r"""\sr\s*=\s*["']([A-Z]*)(\d+)["']""")
_PLAIN_TEXT = r"^\s*<t(?: [^<>]*)?>([^<&]*)</t>\s*$"


def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters[:4]))) - 1


def is_struck(font: Element) -> bool:
    return any(one.get("val") not in ("0", "false") for one in font.iterfind("{*}strike"))


def shared_texts(xml: bytes) -> pl.Series:
    prefix = _PREFIX.search(xml, 0, 4096)
    items = _pieces(_unprefixed(xml, prefix[1] if prefix else b"").replace("<si/>", "<si></si>"), "<si>")
    if len(items) and not items.str.contains("</si>", literal=True).all():
        raise ValueError("its texts are cut short")
    return _texts(items.str.splitn("</si>", 2).struct[0])


def read(file: str, stream: IO[bytes], shared: pl.Series, *, head_only: bool) -> tuple[pl.DataFrame, list[int], str]:
    """The cells, the hidden rows, and the XML that follows the last row."""
    frames, hidden, rest = [pl.DataFrame(schema=CELLS)], [], ""
    numbering, height, width = _Numbering(), 0, 0
    for xml, rest in _blocks(stream, _HEAD_BLOCK if head_only else _BLOCK):  # noqa: B007 (the last one is kept)
        if (cells := _cells(xml, shared)) is None and (cells := _cells(xml := numbering.added(xml), shared)) is None:
            raise ValueError("a sheet's cells are damaged")
        frames.append(cells)
        if head_only:
            break
        if cells.height:
            height, width = max(height, cells["row"].sort()[-1]), max(width, cells["column"].unique().sort()[-1] + 1)
            check_extent(file, height, width)
        if "hidden" in xml:
            rows = pl.Series([xml]).str.extract_all(r"""<row\s[^<>]*hidden=["'][1t][^<>]*""").explode()
            hidden += rows.str.extract(r"""\sr=["'](\d{1,9})""").drop_nulls().cast(pl.Int64).to_list()
    return pl.concat(frames), hidden, rest


def _unprefixed(xml: bytes, prefix: bytes) -> str:
    return (xml.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else xml).decode()


def _blocks(stream: IO[bytes], size: int) -> Iterator[tuple[str, str]]:
    """Whole rows, and with the last of them what follows."""
    data = stream.read(size)
    prefix = found[1] if (found := _PREFIX.search(data, 0, 4096)) else b""
    row_end, end = b"</" + prefix + b"row>", re.compile(b"</%bsheetData>|<%bsheetData ?/>" % (prefix, prefix))
    while not (b"sheetData" in data and (found := end.search(data, max(data.rfind(b"sheetData") - 64, 0)))):
        rows, mark, data = data.rpartition(row_end)
        if mark:
            yield _unprefixed(rows + mark, prefix), ""
        if len(data) > limits.PART_BYTES or not (more := stream.read(max(size, len(data)))):
            raise ValueError("a sheet is cut short")
        data += more
    rest = data[found.end() :] + stream.read(limits.PART_BYTES)
    if stream.read(1):
        raise ValueError("a sheet has too much after its rows")
    yield _unprefixed(data[: found.start()], prefix), _unprefixed(rest, prefix)


def _pieces(xml: str, start: str) -> pl.Series:
    return pl.Series([xml]).str.split(start).explode().slice(1)


def _cells(xml: str, shared: pl.Series) -> pl.DataFrame | None:
    """None unless every cell gives its address in the usual way."""
    tag, body, kind, value = pl.col("tag"), pl.col("body"), pl.col("kind"), pl.col("value")
    cells = (
        _pieces(xml, "<c ")
        .str.splitn(">", 2)
        .struct.rename_fields(["tag", "body"])
        .struct.unnest()
        .filter(~tag.str.ends_with("/"))
        .select(
            body,
            address=tag.str.extract(r'(?:^| )r="([A-Z]+[0-9]{1,9})"'),
            style=tag.str.extract(r"""(?:^|\s)s=["']([0-9]{1,9})""").cast(pl.Int64).fill_null(0),
            kind=tag.str.extract(r"""(?:^|\s)t=["']([a-zA-Z]+)""").fill_null("n"),
            value=body.str.extract(r"<v(?: [^<>]*)?>([^<]+)<"),
        )
    )
    if cells["address"].has_nulls() or cells.height != xml.count("</c>"):
        return None
    letters = cells["address"].str.strip_chars_end("0123456789")
    columns = {text: column_number(text) for text in letters.unique()}
    cells = cells.with_columns(
        row=pl.col("address").str.strip_chars_start("ABCDEFGHIJKLMNOPQRSTUVWXYZ").cast(pl.Int64),
        column=letters.replace_strict(columns, return_dtype=pl.Int64).cast(pl.Int64),
        number=pl.when(kind == "n").then(value).str.strip_chars().cast(pl.Float64, strict=False),
        text=pl.lit(None, pl.String),
    )
    numbers, others = cells.filter(pl.col("number").is_not_null()), cells.filter(pl.col("number").is_null())
    if others.height:
        others = others.with_columns(text=_other_texts(others, shared)).filter(pl.col("text") != "")
    return pl.concat([numbers, others]).select(CELLS.names())


def _other_texts(cells: pl.DataFrame, shared: pl.Series) -> pl.Expr:
    kind, value = pl.col("kind"), pl.col("value")
    places = cells.select(pl.when(kind == "s").then(value).str.strip_chars().cast(pl.UInt32)).to_series()
    inline = pl.when(kind == "inlineStr").then(pl.col("body").str.extract(r"(?s)<is>(.*?)</is>"))
    own = cells.select(pl.coalesce(inline, pl.when(kind != "s").then("<t>" + value + "</t>"))).to_series()
    return (
        pl.when(value.is_null() & (kind != "str") & own.is_null() & pl.col("body").str.contains(r"^\s*<f\b"))
        .then(pl.lit(NO_RESULT))
        .when(kind == "b")
        .then(value.replace({"1": "true", "0": "false"}))
        .otherwise(pl.coalesce(shared.gather(places), _texts(own)))
    )


def _texts(items: pl.Series) -> pl.Series:
    """The text of each `<t>`, or of each series of runs. Only the few that are not plain go to a parser."""
    plain = items.str.extract(_PLAIN_TEXT)
    odd = items.filter(plain.is_null() | items.str.contains("_x", literal=True)).drop_nulls().unique()
    if odd.is_empty():
        return plain
    return items.replace_strict(odd, [_rich(item) for item in odd], default=plain, return_dtype=pl.String)


def _rich(xml: str) -> str:
    runs = []
    for part in parse(f"<si>{xml}</si>"):
        if part.tag == "t":
            runs.append(Run(part.text or ""))
        elif part.tag == "r":
            is_raised = part.find("rPr/vertAlign[@val='superscript']") is not None
            runs.append(Run(part.findtext("t") or "", any(map(is_struck, part.iterfind("rPr"))), is_raised))
    return re.sub(r"_x00([0-9A-F]{2})_", lambda match: chr(int(match[1], 16)), rich_text(runs))


class _Numbering:
    """Gives each row and cell its address, which a writer may leave out."""

    def __init__(self) -> None:
        self._row, self._column = 0, -1

    def added(self, xml: str) -> str:
        return _ROW_OR_CELL.sub(self._tag, xml)

    def _tag(self, match: re.Match[str]) -> str:
        name, attributes, closed = match[1], match[2] or "", match[3]
        given = _ADDRESS.search(attributes)
        if name == "row":
            self._row, self._column = int(given[2]) if given else self._row + 1, -1
            return f'<row r="{self._row}"{_ADDRESS.sub("", attributes)}{closed}>'
        self._row = int(given[2]) if given else self._row
        self._column = column_number(given[1]) if given else self._column + 1
        letters, number = "", self._column + 1
        while number:
            number, place = divmod(number - 1, 26)
            letters = chr(ord("A") + place) + letters
        return f'<c r="{letters}{self._row}"{_ADDRESS.sub("", attributes)}{closed}>'
