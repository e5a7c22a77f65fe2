"""Excel workbooks (xlsx and xlsm): their sheets, styles, shared texts and comments.

The fast libraries drop digits, error cells, merged ranges and fonts, and the thorough ones take ten times as long.
"""

import re
from functools import cached_property

import polars as pl

from plff_cli.inputs.formats.workbook import xlsx_cells
from plff_cli.inputs.formats.workbook.book import Content, Merge, State, Style, style_of
from plff_cli.inputs.formats.workbook.package import Package, attribute, parse
from plff_cli.inputs.table.surroundings import Mark, Note
from plff_cli.model import limits

MAIN = "xl/workbook.xml"
_STATES: dict[str | None, State] = {"hidden": "hidden", "veryHidden": "very hidden"}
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
    return [
        style_of(int(one.get("numFmtId", 0)), codes.get(one.get("numFmtId")), is_struck=one.get("fontId") in struck)
        for one in root.iterfind("{*}cellXfs/{*}xf")
    ]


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
