"""Excel's binary workbooks (xlsb). Each part is a series of records, numbered as in Microsoft's [MS-XLSB]."""

from collections.abc import Iterator
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from struct import pack, unpack, unpack_from

from plff_cli.inputs.formats.workbook.book import (
    ERRORS,
    Cell,
    Content,
    Merge,
    Run,
    State,
    Style,
    cells_of,
    check_extent,
    look_of,
    rich_text,
    style_of,
)
from plff_cli.inputs.formats.workbook.package import Package
from plff_cli.inputs.formats.workbook.xlsx import text_boxes
from plff_cli.inputs.table import HEAD_ROWS
from plff_cli.inputs.table.surroundings import Mark
from plff_cli.model import limits

MAIN = "xl/workbook.bin"
_STATES: dict[int, State] = {1: "hidden", 2: "very hidden"}
_HIDDEN_ROW, _STRUCK_FONT, _ITALIC_FONT, _SUPERSCRIPT = 0x10, 0x08, 0x02, 1


class _Is(IntEnum):
    ROW, PACKED, ERROR, BOOLEAN, NUMBER, TEXT, SHARED_TEXT = 0, 2, 3, 4, 5, 6, 7
    FORMULA_TEXT, FORMULA_NUMBER, FORMULA_BOOLEAN, FORMULA_ERROR, RICH_TEXT = 8, 9, 10, 11, 62
    SHARED_ITEM, FONT, FORMAT, FILL, STYLE, CELL_STYLES = 19, 43, 44, 45, 47, 617
    END_OF_ROWS, PROPERTIES, SHEET, MERGE, COMMENT, COMMENT_TEXT = 146, 153, 156, 176, 635, 637


class Xlsb:
    def __init__(self, package: Package) -> None:
        self._package, related = package, package.related(MAIN)
        self.is_1904 = False
        self.sheets: dict[str, State] = {}
        self._parts: dict[str, str] = {}
        for kind, data in _records(package.read(MAIN)):
            if kind == _Is.PROPERTIES:
                self.is_1904 = bool(data[0] & 1)
            elif kind == _Is.SHEET:
                reference, end = _text(data, 8)
                (its_kind, part), name = related.get(reference, ("", "")), _text(data, end)[0]
                if its_kind == "worksheet":
                    self.sheets[name], self._parts[name] = _STATES.get(data[0], "visible"), part
        self.styles: list[Style] = []
        self._fonts: list[Run] = []
        for part in package.of_kind(MAIN, "styles")[:1]:
            self._read_styles(package.read(part))

    def _read_styles(self, part: bytes) -> None:
        codes, is_for_cells = {}, False
        fills: list[str] = []
        inks: list[tuple[str, bool]] = []  # and whether each font is italic
        for kind, data in _records(part):
            is_for_cells |= kind == _Is.CELL_STYLES
            if kind == _Is.FORMAT:
                codes[unpack_from("<H", data)[0]] = _text(data, 2)[0]
            elif kind == _Is.FONT:
                self._fonts.append(Run("", bool(data[2] & _STRUCK_FONT), data[6] == _SUPERSCRIPT))
                inks.append((data[16:19].hex(), bool(data[2] & _ITALIC_FONT)))
            elif kind == _Is.FILL:
                fills.append(data[8:11].hex() if any(data[:4]) else "")
            elif kind == _Is.STYLE and is_for_cells:
                number, font, fill = unpack_from("<3H", data, 2)
                look = look_of("".join(fills[fill : fill + 1]), inks[font][0], is_italic=inks[font][1])
                self.styles.append(
                    style_of(number, codes.get(number), is_struck=self._fonts[font].is_struck, look=look)
                )

    @cached_property
    def _shared(self) -> list[str]:
        parts = [
            self._package.read(part, limits.XLS_BYTES) for part in self._package.of_kind(MAIN, "sharedStrings")[:1]
        ]
        return [self._rich(data) for part in parts for kind, data in _records(part) if kind == _Is.SHARED_ITEM]

    def _rich(self, data: bytes) -> str:
        text, end = _text(data, 1)
        count = unpack_from("<I", data, end)[0] if data[0] & 1 else 0
        starts = [unpack_from("<HH", data, end + 4 + 4 * index) for index in range(count)]
        runs = [Run(text[: starts[0][0]] if starts else text)]
        runs += [self._fonts[font]._replace(text=text[a:b]) for (a, font), (b, _) in pairwise([*starts, (None, 0)])]
        return rich_text(runs)

    def content(self, name: str, *, head_only: bool) -> Content:
        package, part = self._package, self._parts[name]
        with package.open(part) as stream:
            sheet = stream.read(limits.MIB) if head_only else package.read(part, limits.XLS_BYTES)
        cells: list[Cell] = []
        merges, marks, row, width, is_whole = [], [], 0, 0, False
        for kind, data in _records(sheet):
            if kind == _Is.ROW:
                row = unpack_from("<I", data)[0] + 1
                marks += [Mark("hidden", row)] if data[11] & _HIDDEN_ROW else []
                if head_only and row > HEAD_ROWS:
                    break
            elif _Is.PACKED <= kind <= _Is.FORMULA_ERROR or kind == _Is.RICH_TEXT:
                column, style = unpack_from("<II", data)
                value = self._value(kind, data[8:])
                text, number = (value, None) if isinstance(value, str) else (None, value)
                cells += [(row, column, text, number, style & 0xFFFFFF)] if text != "" else []
                if not head_only and text != "":
                    check_extent(package.file, row, width := max(width, column + 1))
            elif kind == _Is.MERGE:
                top, bottom, left, right = unpack_from("<4I", data)
                merges.append(Merge(top + 1, left, bottom + 1, right))
            is_whole |= kind == _Is.END_OF_ROWS
        if not (is_whole or head_only):
            raise ValueError("a sheet is cut short")
        marks += [mark for path in package.of_kind(part, "comments") for mark in _comments(package.read(path))]
        return Content(cells_of(cells), merges, marks, text_boxes(package, part))

    def _value(self, kind: int, data: bytes) -> str | float:
        match kind:
            case _Is.PACKED:
                (bits,) = unpack_from("<i", data)
                number = bits >> 2 if bits & 2 else unpack("<d", pack("<Ii", 0, bits & ~3))[0]
                return number / 100 if bits & 1 else float(number)
            case _Is.NUMBER | _Is.FORMULA_NUMBER:
                return float(unpack_from("<d", data)[0])
            case _Is.ERROR | _Is.FORMULA_ERROR:
                return ERRORS.get(data[0], "#ERROR")
            case _Is.BOOLEAN | _Is.FORMULA_BOOLEAN:
                return "true" if data[0] else "false"
            case _Is.SHARED_TEXT:
                return self._shared[int(unpack_from("<I", data)[0])]
            case _:
                return self._rich(data) if kind == _Is.RICH_TEXT else _text(data, 0)[0]


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Each starts with its kind and its size, at seven bits a byte. One that is cut short ends the series."""
    at = 0
    while at + 1 < len(part):
        numbers = [0, 0]
        for index in (0, 1):
            for shift, byte in enumerate(part[at : at + 4]):
                numbers[index] |= (byte & 0x7F) << 7 * shift
                at += 1
                if byte < 0x80:
                    break
        kind, size = numbers
        if at + size <= len(part):
            yield kind, part[at : at + size]
        at += size


def _text(data: bytes, at: int) -> tuple[str, int]:
    """The text that starts there, and where it ends."""
    end = at + 4 + 2 * max(unpack_from("<i", data, at)[0], 0)
    return data[at + 4 : end].decode("utf-16-le", errors="replace"), end


def _comments(part: bytes) -> Iterator[Mark]:
    row = column = 0
    for kind, data in _records(part):
        if kind == _Is.COMMENT:
            row, _, column = unpack_from("<3I", data, 4)
        elif kind == _Is.COMMENT_TEXT:
            yield Mark("comment", row + 1, column, " ".join(_text(data, 1)[0].split()))
