"""One sheet of an xlsx workbook with its marks, through openpyxl."""

import colorsys
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from lxml import etree
from openpyxl.cell.rich_text import CellRichText
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.colors import COLOR_INDEX
from openpyxl.utils import coordinate_to_tuple
from openpyxl.utils.datetime import MAC_EPOCH
from openpyxl.utils.escape import unescape
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.xml.constants import ARC_STYLE, STYLES_TYPE

from plff_cli.inputs.formats.sheet import Mark, Record, Sheet
from plff_cli.inputs.formats.workbook import Content, TextRun, colours, sheet_of
from plff_cli.model import limits
from plff_cli.model.source import Source

NO_RESULT = "#formula with no stored result"
_BANDS = re.compile(r"(?i)(MOD|IS(EVEN|ODD))\(ROW\(\)[-+,=)\d\s]*")
_THEME_COLOUR = re.compile(r'<\w+:(\w+)>\s*<\w+:s\w+Clr [^<>]*?"([0-9A-Fa-f]{6})"')
_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{number}" for number in range(1, 7)), "hlink", "folHlink")


class _OneSheet(ExcelReader):
    """Loads one sheet of the book, since another may be a year's load."""

    name: str

    def read_manifest(self) -> None:
        """openpyxl looks for the styles only where Excel puts them."""
        super().read_manifest()
        styles = self.package.find(STYLES_TYPE)  # type: ignore[no-untyped-call]
        if styles and styles.PartName[1:] in self.valid_files:
            self.archive.NameToInfo[ARC_STYLE] = self.archive.getinfo(styles.PartName[1:])

    def read_worksheets(self) -> None:
        self.parser.sheets = [sheet for sheet in self.parser.sheets if sheet.name == self.name]
        part = next(self.parser.find_sheets())[1].target
        xml = self.parsed(part)
        merges = (CellRange(one.get("ref", "")).size for one in xml.iterfind("{*}mergeCells/{*}mergeCell"))
        if sum(size["rows"] * size["columns"] for size in merges) > limits.MERGED_CELLS:
            raise ValueError("openpyxl would make an object of each merged cell")
        super().read_worksheets()
        self.uncalculated = list(_formulas_with_no_result(self.parsed(self.parser.workbook_part_name), xml))
        self.boxes = list(_text_boxes(self, part))

    def parsed(self, part: str) -> etree._Element:
        if self.archive.getinfo(part).file_size > limits.PART_BYTES:
            raise ValueError("openpyxl would take too long")
        return etree.fromstring(self.archive.read(part), etree.XMLParser(resolve_entities=False, no_network=True))


def marked_sheet(source: Source, name: str, top_rows: int) -> Sheet | None:
    """None if openpyxl cannot open it, as with a sheet that is vast or saved as Strict Open XML."""
    try:
        with warnings.catch_warnings(action="ignore"):  # they tell of what it would lose in saving
            reader = _OneSheet(source.rewound(), data_only=True, keep_links=False, rich_text=True)
            reader.name = name
            reader.read()
    except Exception:  # it has no exception of its own for that
        return None
    boxes = [*reader.boxes, *_said_of_all(reader.wb.worksheets[0])]
    return replace(sheet_of(source.name, name, _content(reader), top_rows), boxes=boxes)


def _content(reader: _OneSheet) -> Content:
    sheet = reader.wb.worksheets[0]
    named = dict(_THEME_COLOUR.findall((reader.wb.loaded_theme or b"").decode(errors="ignore")))
    theme = [named.get(name, {"lt1": "FFFFFF", "dk1": "000000"}.get(name, "808080")) for name in _THEME_ORDER]
    cells = sheet._cells  # `iter_rows` fills every gap
    filled = {place for place, cell in cells.items() if cell.value not in (None, "")}
    height, width = (max((place[axis] for place in (*filled, *reader.uncalculated)), default=0) for axis in (0, 1))
    merges = [(one.min_row - 1, one.min_col - 1, one.max_row - 1, one.max_col - 1) for one in sheet.merged_cells]
    content = Content([[""] * width for _ in range(height)], reader.wb.epoch == MAC_EPOCH, merges)
    content.marks += [Mark("hidden", at) for at, row in sheet.row_dimensions.items() if row.hidden or row.height == 0]
    looks: dict[int, list[str]] = {}
    for (line, column), cell in cells.items():
        if (line, column) in filled:
            value = str(cell.value) if isinstance(cell.value, CellRichText) else cell.value
            is_crossed = bool(cell.border.diagonalUp or cell.border.diagonalDown)
            content.show(line - 1, column - 1, value, _runs(cell), cell.number_format, is_crossed=is_crossed)
        if cell.style_id not in looks:
            fill, ink = _rgb(_fill(cell.fill), theme), _rgb(cell.font.color, theme)
            looks[cell.style_id] = colours(fill, ink, is_italic=bool(cell.font.i))
        content.marks += [Mark("colour", line, column - 1, look) for look in looks[cell.style_id]]
        if cell.comment:  # Excel puts a notice for its older versions before the words of a threaded one
            words = re.sub(r"(?s)^\[Threaded comment\].*?Comment:", "", cell.comment.text)
            content.marks.append(Mark("comment", line, column - 1, " ".join(words.split())))
    for line, column in reader.uncalculated:
        content.values[line - 1][column - 1] = NO_RESULT
    return content


def _runs(cell: Any) -> list[TextRun]:
    """A run with no font of its own has the cell's."""
    runs = cell.value if isinstance(cell.value, CellRichText) and cell.value else [cell.value]
    fonts = ((unescape(str(run)), getattr(run, "font", cell.font)) for run in runs)
    return [TextRun(text, bool(font.strike), font.vertAlign == "superscript") for text, font in fonts]


def _said_of_all(sheet: Any) -> Iterator[Record]:
    """What is printed at the head and foot of each page, and each rule that may set rows apart unseen."""
    margins = [getattr(sheet, pages + end) for pages in ("odd", "even", "first") for end in ("Header", "Footer")]
    for part in (part for margin in margins for part in (margin.left, margin.center, margin.right)):
        if re.search(r"\w", re.sub(r"(?i)&\[\w+\]|&\w|\b(page|of)\b", "", part.text or "")):
            yield Record(0, ["On each printed page:", part.text])
    for rule in (rule for ranges in sheet.conditional_formatting for rule in ranges.rules if rule.dxf):
        if not _BANDS.fullmatch(condition := " ".join(rule.formula)):
            cells = ["Conditional formatting marks the cells where:", rule.operator or "", condition or rule.type]
            yield Record(0, cells)


def _formulas_with_no_result(book: etree._Element, sheet: etree._Element) -> Iterator[tuple[int, int]]:
    """A program that cannot calculate stores nothing, or stores 0 and asks for the book to be calculated on opening.

    openpyxl shows neither: it gives an empty result as no result, and takes that request for granted.
    """
    is_uncalculated = any(one.get("fullCalcOnLoad") in ("1", "true") for one in book.iterfind("{*}calcPr"))
    for cell in sheet.iterfind("{*}sheetData/{*}row/{*}c[{*}f]"):
        result = "?" if cell.find("{*}is") is not None else cell.findtext("{*}v")
        is_missing = result is None or (not result and cell.get("t") != "str")
        if is_missing or (is_uncalculated and result in ("", "0")):
            yield coordinate_to_tuple(cell.attrib["r"])  # type: ignore[arg-type]


def _text_boxes(reader: _OneSheet, part: str) -> Iterator[Record]:
    listing = get_rels_path(part)  # type: ignore[no-untyped-call]
    for link in get_dependents(reader.archive, listing) if listing in reader.valid_files else ():
        for anchor in reader.parsed(link.target) if link.Type.endswith("/drawing") else ():
            lines = ["".join(run.text or "" for run in line.iterfind(".//{*}t")) for line in anchor.iterfind(".//{*}p")]
            if any(lines):
                yield Record(int(anchor.findtext("{*}from/{*}row") or 0) + 1, lines)


def _fill(fill: Any) -> Any:
    if fill.tagname == "gradientFill":
        return fill.stop[-1].color if fill.stop else None
    return fill.fgColor if fill.patternType else None


def _rgb(colour: Any, theme: list[str]) -> bytes:
    if colour is None or colour.type == "auto":
        return b""
    known = {"rgb": [colour.value], "theme": theme, "indexed": COLOR_INDEX}[colour.type]
    index = 0 if colour.type == "rgb" else colour.value
    if index >= len(known):  # the system's own colours of text and paper
        return b""
    hue, lightness, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(known[index][-6:])))
    lightness += colour.tint * (1 - lightness if colour.tint > 0 else lightness)
    return bytes(round(part * 255) for part in colorsys.hls_to_rgb(hue, lightness, saturation))
