"""Excel workbooks (xlsx and xlsm): their sheets, styles, shared texts and comments.

The fast libraries drop digits, error cells, merged ranges and fonts, and the thorough ones take ten times as long.
"""

import re
from functools import cached_property

import polars as pl

from plff_cli.inputs.formats.workbook import xlsx_cells
from plff_cli.inputs.formats.workbook.book import Content, Merge, State, Style, look_of, style_of
from plff_cli.inputs.formats.workbook.package import Element, Package, attribute, parse
from plff_cli.inputs.table.surroundings import Mark, Note
from plff_cli.model import limits

MAIN = "xl/workbook.xml"
_OFF = ("0", "false")
_STATES: dict[str | None, State] = {"hidden": "hidden", "veryHidden": "very hidden"}
_BLACK_AND_WHITE = dict.fromkeys(("theme 1", "indexed 0", "indexed 8", "indexed 64"), "000000")
_BLACK_AND_WHITE |= dict.fromkeys(("theme 0", "indexed 1", "indexed 9", "indexed 65"), "FFFFFF")
_MERGE = re.compile(r"""<mergeCell\s[^<>]*?ref=["']([A-Z]+\d+):([A-Z]+\d+)""")


class Xlsx:
    def __init__(self, package: Package) -> None:
        self._package = package
        root, related = parse(package.read(MAIN)), package.related(MAIN)
        self.is_1904 = any(one.get("date1904") in ("1", "true") for one in root.iterfind("{*}workbookPr"))
        self.sheets: dict[str, State] = {}
        self._parts: dict[str, str] = {}
        for sheet in root.iterfind("{*}sheets/{*}sheet"):
            kind, part = related.get(attribute(sheet, "id") or "", ("", ""))
            if kind == "worksheet":
                self.sheets[sheet.get("name", "")] = _STATES.get(sheet.get("state"), "visible")
                self._parts[sheet.get("name", "")] = part
        self.styles = [style for part in package.of_kind(MAIN, "styles")[:1] for style in _styles(package.read(part))]

    @cached_property
    def _shared(self) -> pl.Series:
        parts = self._package.of_kind(MAIN, "sharedStrings")
        return xlsx_cells.shared_texts(self._package.read(parts[0], limits.XLS_BYTES) if parts else b"")

    def content(self, name: str, *, head_only: bool) -> Content:
        package, part = self._package, self._parts[name]
        if not head_only:
            package.check_size(part)
        with package.open(part) as stream:
            cells, hidden, rest = xlsx_cells.read(package.file, stream, self._shared, head_only=head_only)
        merges = [Merge(*_address(first), *_address(last)) for first, last in _MERGE.findall(rest)]
        if head_only:
            return Content(cells, merges)
        comments = [one for path in package.of_kind(part, "comments") for one in _comments(package.read(path))]
        return Content(cells, merges, [*(Mark("hidden", row) for row in hidden), *comments], text_boxes(package, part))


def _address(text: str) -> tuple[int, int]:
    letters = text.rstrip("0123456789")
    return int(text[len(letters) :][:9]), xlsx_cells.column_number(letters)


def _styles(xml: bytes) -> list[Style]:
    root = parse(xml)
    codes = {one.get("numFmtId"): one.get("formatCode") for one in root.iterfind("{*}numFmts/{*}numFmt")}
    struck = {str(index) for index, font in enumerate(root.iterfind("{*}fonts/{*}font")) if xlsx_cells.is_struck(font)}
    fonts = dict(enumerate(root.iterfind("{*}fonts/{*}font")))
    inks = {str(index): _colour(font.find("{*}color")) for index, font in fonts.items()}
    italic = {str(i) for i, font in fonts.items() for one in font.iterfind("{*}i") if one.get("val") not in _OFF}
    fills = {str(index): _fill(fill) for index, fill in enumerate(root.iterfind("{*}fills/{*}fill"))}
    styles = []
    for one in root.iterfind("{*}cellXfs/{*}xf"):
        number, font = one.get("numFmtId", "0"), one.get("fontId", "0")
        look = look_of(fills.get(one.get("fillId", "0"), ""), inks.get(font, ""), is_italic=font in italic)
        styles.append(style_of(int(number), codes.get(number), is_struck=font in struck, look=look))
    return styles


def _fill(fill: Element) -> str:
    pattern = fill.find("{*}patternFill")
    if pattern is None:
        return _colour(fill.find(".//{*}color"))  # a gradient
    kind = pattern.get("patternType", "none")
    return "" if kind == "none" else _colour(pattern.find("{*}fgColor")) if kind == "solid" else kind


def _colour(colour: Element | None) -> str:
    if colour is None:
        return ""
    name = next((f"{kind} {colour.get(kind)}" for kind in ("theme", "indexed") if colour.get(kind)), "")
    tint = float(colour.get("tint", 0))
    return f"{name} {tint:.2f}" if tint else _BLACK_AND_WHITE.get(name, name) or colour.get("rgb", "")[-6:]


def _comments(xml: bytes) -> list[Mark]:
    marks = []
    for comment in parse(xml).iterfind(".//{*}comment"):
        text = "".join(one.text or "" for one in comment.iterfind(".//{*}t"))
        if text.startswith("[Threaded comment]"):  # Excel puts a notice for its older versions before the words
            text = text.partition("Comment:")[2] or text
        marks.append(Mark("comment", *_address(comment.get("ref", "A1").partition(":")[0]), " ".join(text.split())))
    return marks


def text_boxes(package: Package, sheet: str) -> list[Note]:
    notes = []
    for part in package.of_kind(sheet, "drawing"):
        for anchor in parse(package.read(part)):
            lines = ["".join(t.text or "" for t in line.iterfind(".//{*}t")) for line in anchor.iterfind(".//{*}p")]
            if any(lines):
                notes.append(Note(int(anchor.findtext("{*}from/{*}row") or 0) + 1, lines))
    return notes
