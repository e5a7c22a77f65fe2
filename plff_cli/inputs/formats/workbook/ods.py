"""OpenDocument spreadsheets (ods). Every sheet lies in one XML part, and only those that are wanted are parsed."""

import re
from collections.abc import Iterator
from datetime import datetime

import polars as pl
from lxml import etree

from plff_cli.inputs.formats.workbook.book import (
    CELLS,
    NO_RESULT,
    Content,
    Merge,
    Run,
    State,
    Style,
    check_extent,
    look_of,
    rich_text,
)
from plff_cli.inputs.formats.workbook.package import Element, Package, parse
from plff_cli.inputs.table import HEAD_ROWS
from plff_cli.inputs.table.surroundings import Mark, Note
from plff_cli.model import limits

MAIN = "content.xml"
_OFFICE, _TABLE, _STYLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "style", "text")
)
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_FORMAT = "{urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0}"
_PLAIN, _DATE, _PERCENT = 0, 1, 2  # each named style has three places in `styles`, in this order
_LOOK = ("background-color", "color", "font-style")
_REPEATED = pl.Schema([*CELLS.items(), ("rows", pl.Int64()), ("columns", pl.Int64())])


class Ods:
    is_1904 = False

    def __init__(self, package: Package) -> None:
        self._file = package.file
        self._xml = xml = package.read(MAIN, limits.UNPACKED_BYTES)
        root, body = re.search(rb"<office:document-content\b[^<>]*>", xml[:65536]), xml.find(b"<office:body")
        if not root or not 0 < body < limits.PART_BYTES or xml.find(b"<office:spreadsheet", body, body + 4096) < 0:
            raise ValueError("it holds no spreadsheet")
        self._root, end = root[0], b"</office:document-content>"
        styles = [parse(package.read("styles.xml"))] if "styles.xml" in package else []
        self._read_styles([*styles, parse(xml[root.start() : body] + end)])
        self.sheets: dict[str, State] = {}
        self._starts: dict[str, int] = {}
        for tag in re.finditer(rb"<table:table\s[^<>]*?(?<!/)>", xml):
            sheet = parse(self._root + tag[0] + b"</table:table>" + end)[0]
            name = sheet.get(f"{_TABLE}name", "")
            self.sheets[name] = "hidden" if sheet.get(f"{_TABLE}style-name") in self._hidden else "visible"
            self._starts[name] = tag.start()
            if len(self.sheets) > limits.SHEETS:
                break

    def _read_styles(self, roots: list[Element]) -> None:
        self._fonts: dict[str | None, Run] = {}
        self._hidden = set()
        self.styles = [Style(kind == _DATE, kind == _PERCENT) for kind in range(3)]
        self._places: dict[str | None, int] = {}
        formats: dict[str | None, dict[str, str]] = {}
        for style in (style for root in roots for style in root.iter(f"{_STYLE}style")):
            name, font = style.get(f"{_STYLE}name"), self._fonts.get(style.get(f"{_STYLE}parent-style-name"), Run(""))
            for one in style.iterfind(f"{_STYLE}text-properties"):
                if line := one.get(f"{_STYLE}text-line-through-style") or one.get(f"{_STYLE}text-line-through-type"):
                    font = font._replace(is_struck=line != "none")
                if position := one.get(f"{_STYLE}text-position"):
                    font = font._replace(is_raised=bool(re.match("super|[1-9]", position)))
            self._fonts[name or ""] = font
            if style.get(f"{_STYLE}family") == "table-cell":
                own = {key: value for one in style for key in _LOOK if (value := one.get(_FORMAT + key))}
                formats[name] = formats.get(style.get(f"{_STYLE}parent-style-name"), {}) | own
                self._places[name or ""] = len(self.styles)
                look = _look(formats[name])
                self.styles += [one._replace(is_struck=font.is_struck, look=look) for one in self.styles[:3]]
            if any(one.get(f"{_TABLE}display") == "false" for one in style):
                self._hidden.add(name)

    def _elements(self, name: str) -> Iterator[Element]:
        """A sheet's columns and rows, each forgotten once it has been used."""
        start = self._starts[name]
        if (end := self._xml.find(b"</table:table>", start)) < 0:
            raise ValueError("a sheet is cut short")
        tags = [f"{_TABLE}table-column", f"{_TABLE}table-row", f"{_TABLE}shapes"]
        parser = etree.XMLPullParser(["end"], tag=tags, resolve_entities=False)
        parser.feed(self._root)
        idle = 0
        for at in range(start, end, 65536):
            parser.feed(self._xml[at : min(at + 65536, end)])
            if (idle := idle + 65536) > 4 * limits.MIB:
                raise ValueError("a row is too long")
            for _, element in parser.read_events():
                assert isinstance(element, Element)
                idle = 0
                yield element
                element.clear()

    def content(self, name: str, *, head_only: bool) -> Content:
        found = Content(pl.DataFrame())
        cells: list[tuple[object, ...]] = []
        defaults: list[str | None] = []  # each column's style
        row, width = 1, 0
        for element in self._elements(name):
            if element.tag == f"{_TABLE}shapes":
                found.boxes += [Note(1, [words]) for shape in element if (words := self._text(shape, ".//"))]
                continue
            if element.tag == f"{_TABLE}table-column":
                repeats = min(_count(element, "columns-repeated"), limits.COLUMNS - len(defaults))
                defaults += [element.get(f"{_TABLE}default-cell-style-name")] * repeats
                continue
            rows, column, before = _count(element, "rows-repeated"), 0, len(cells)
            rows = min(rows, HEAD_ROWS) if head_only else rows
            for cell in element:
                columns = _count(cell, "columns-repeated")
                text, number, style = self._value(cell)
                if text or number is not None:
                    default = element.get(f"{_TABLE}default-cell-style-name") or (defaults[column:] or [None])[0]
                    style += self._places.get(cell.get(f"{_TABLE}style-name", default), 0)
                    columns = min(columns, limits.COLUMNS + 1)
                    cells.append((row, column, text, number, style, rows, columns))
                    width = max(width, column + columns)
                    down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                    found.merges += [Merge(row, column, row + down - 1, column + across - 1)] * (down * across > 1)
                for child in cell:
                    if child.tag == f"{_OFFICE}annotation":
                        found.marks.append(Mark("comment", row, column, self._text(child)))
                    elif child.tag != f"{_TEXT}p" and (words := self._text(child, ".//")):
                        found.boxes.append(Note(row, [words]))
                column += columns
            if len(cells) > before and not head_only:
                check_extent(self._file, row + rows - 1, width)
                if element.get(f"{_TABLE}visibility") in ("collapse", "filter"):
                    found.marks += [Mark("hidden", line) for line in range(row, row + rows)]
            row += rows
            if head_only and (row > HEAD_ROWS or width > limits.COLUMNS):
                break
        frame = pl.DataFrame(cells, _REPEATED, orient="row").filter(pl.col("column") <= limits.COLUMNS)
        for place, times in (("row", "rows"), ("column", "columns")):
            frame = frame.with_columns(pl.int_ranges(place, pl.col(place) + pl.col(times))).explode(place)
        found.cells = frame.select(CELLS.names())
        return found

    def _value(self, cell: Element) -> tuple[str | None, float | None, int]:
        kind = cell.get(f"{_OFFICE}value-type")
        is_error = "error" in cell.values()  # LibreOffice's own type, beside a value that means nothing
        if kind in ("float", "currency", "percentage") and not is_error:
            return None, float(cell.get(f"{_OFFICE}value", "")), _PERCENT if kind == "percentage" else _PLAIN
        if kind == "date" and not is_error:
            moment = datetime.fromisoformat(cell.get(f"{_OFFICE}date-value", "")).replace(tzinfo=None)
            return None, (moment - datetime(1899, 12, 30)).total_seconds() / 86_400, _DATE
        if kind == "time" and (span := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
            days = sum(float(part or 0) / per for part, per in zip(span.groups(), (1, 24, 1440, 86_400), strict=True))
            return None, days, _DATE
        if kind == "boolean":
            return cell.get(f"{_OFFICE}boolean-value"), None, _PLAIN
        is_uncalculated = kind is None and not len(cell) and cell.get(f"{_TABLE}formula")
        return NO_RESULT if is_uncalculated else self._text(cell) or cell.get(f"{_OFFICE}string-value"), None, _PLAIN

    def _text(self, holder: Element, depth: str = "") -> str:
        return "\n".join(rich_text(self._runs(line, Run(""))) for line in holder.iterfind(f"{depth}{_TEXT}p"))

    def _runs(self, element: Element, font: Run) -> Iterator[Run]:
        font = self._fonts.get(element.get(f"{_TEXT}style-name"), font)
        is_space = element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
        yield font._replace(text=" " if is_space else element.text or "")
        for child in element:
            yield from self._runs(child, font)
            yield font._replace(text=child.tail or "")


def _look(formats: dict[str, str]) -> str:
    fill, ink, slant = (formats.get(key, "").removeprefix("#") for key in _LOOK)
    return look_of("" if fill == "transparent" else fill, ink, is_italic=slant == "italic")


def _count(element: Element, name: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{name}", "1")[:9]), 1)
