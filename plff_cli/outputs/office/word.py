"""The paper as a Word file, built from its HTML: real headings, tables, lists, equations and contents."""

import io
import math
import zipfile
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH as ALIGN
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt
from lxml import html as lxml_html

from plff_cli.outputs.office import word_markup as markup
from plff_cli.outputs.office.word_markup import TABLE, TEXT_HEIGHT, TEXT_WIDTH, element
from plff_cli.outputs.papers import charts

_HEADINGS = {"h1": "Title", "h2": "Heading 1", "h3": "Heading 2"} | dict.fromkeys(("h4", "h5", "h6"), "Heading 3")
_BLOCKS = {*_HEADINGS, *"p div section header nav figure figcaption table ul ol li img blockquote pre hr svg".split()}  # noqa: SIM905
_STYLE_OF_CLASS = {"subtitle": "Subtitle", "organisation": "Organisation", "notice": "Notice", "small": "Small"}
_STYLE_OF_TAG = {**_HEADINGS, "figcaption": "Caption", "blockquote": "Quote", "pre": "Quote"}
_CHARACTER = 5.2  # points: a digit of Table Text, with room for a wider font than Calibri
_PADDING = 7  # points
_UNBROKEN = 20  # characters: a cell up to this long, such as a date and time, stays on one line
_SMALL = Pt(7)  # for a hash, and for a table with more columns than fit
_GAP_FILL = "FBE3C8"  # of a week that has gaps
_ROOMY_ROWS = 36  # a table with fewer rows has space between them
_LINE, _CHARACTERS = 13.5, 108  # points and characters in a line of body text
_PARAGRAPH_GAP, _ROW = 7, 14.5  # points
_EMU_IN_POINT = 12_700


def word_file(html: str, drawn: Mapping[str, charts.Chart], day: date) -> bytes:
    page: Any = lxml_html.document_fromstring(html)
    writer = _Writer(drawn)
    properties = writer.document.core_properties
    properties.title, properties.author, properties.comments = (page.findtext(".//title") or "")[:250], "", ""
    properties.last_modified_by = ""
    properties.created = properties.modified = datetime(day.year, day.month, day.day)
    writer.block(page.body)
    if entries := [(writer.headings[anchor], line) for anchor, line in writer.contents if anchor in writer.headings]:
        _number_contents(writer.document, entries)
    saved, repeatable = io.BytesIO(), io.BytesIO()
    writer.document.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(repeatable, "w") as target:
        for name in source.namelist():  # without the time of writing
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return repeatable.getvalue()


class _Writer:
    def __init__(self, drawn: Mapping[str, charts.Chart]) -> None:
        self.document = markup.blank_document()
        self.charts = drawn
        self.headings: dict[str, Any] = {}  # by anchor
        self.contents: list[tuple[str, Any]] = []  # each line, after the anchor that it cites
        self.starts_page = False

    def paragraph(self, style: str | None = None) -> Any:
        paragraph = self.document.add_paragraph(style=style)
        if self.starts_page:
            paragraph.paragraph_format.page_break_before, self.starts_page = True, False
        return paragraph

    def block(self, source: Any, inherited: str | None = None) -> None:
        """`inherited` is the style of the element around it."""
        if not isinstance(source.tag, str) or source.tag in ("style", "script", "svg"):
            return
        classes = source.classes
        self.starts_page |= "new-page" in classes
        if "running-head" in classes or "running-foot" in classes:
            self.margin(source, is_foot="running-foot" in classes)
        elif source.tag == "table":
            self.table(source)
        elif source.tag == "img":
            markup.write_image(self.paragraph(), source)
        elif source.get("data-chart") in self.charts:
            picture = charts.png(self.charts[source.get("data-chart")])
            markup.write_picture(self.paragraph(), picture, source.get("aria-label"), width=TEXT_WIDTH)
        elif "formula" in classes:
            display = OxmlElement("m:oMathPara")
            display.append(markup.equation(source))
            self.paragraph()._p.append(display)
        elif source.tag == "li" and "contents" in source.getparent().classes and source.find(".//a") is not None:
            line, link = self.paragraph("toc 2" if "under" in classes else "toc 1"), source.find(".//a")
            markup.write_words(line, link)
            self.contents.append((link.get("href", "").removeprefix("#"), line))
        else:
            self.words(source, _style(source) or inherited)

    def words(self, source: Any, style: str | None) -> None:
        """An element's own words make paragraphs, between the blocks that it holds."""
        paragraph = self.begin(source, style) if (source.text or "").strip() else None
        if paragraph is not None:
            markup.write_text(paragraph, source.text, keeps_lines=source.tag == "pre")
        for child in source:
            if _holds_blocks(child):
                self.block(child, style)
                paragraph = self.paragraph(style) if (child.tail or "").strip() else None
                if paragraph is not None:
                    markup.write_text(paragraph, child.tail)
            elif isinstance(child.tag, str) or (child.tail or "").strip():
                paragraph = self.begin(source, style) if paragraph is None else paragraph
                markup.write_node(paragraph, child)

    def begin(self, source: Any, style: str | None) -> Any:
        paragraph = self.paragraph(style)
        if source.tag == "figcaption":
            paragraph.alignment = ALIGN.CENTER
            paragraph.paragraph_format.space_before, paragraph.paragraph_format.space_after = Pt(4), Pt(12)
        if source.get("id"):
            self.headings[source.get("id")] = paragraph._p
        return paragraph

    def margin(self, source: Any, *, is_foot: bool) -> None:
        section = self.document.sections[0]
        paragraph = (section.footer if is_foot else section.header).paragraphs[0]
        paragraph.style = "Table Text"
        markup.write_words(paragraph, source, frozenset(() if is_foot else {"bold"}))
        if is_foot:
            paragraph.paragraph_format.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
            paragraph.add_run("\tPage ")
            markup.write_field(paragraph, "PAGE")
        else:
            paragraph.alignment = ALIGN.CENTER

    def table(self, source: Any) -> None:
        if (caption := source.find("caption")) is not None:
            paragraph = self.paragraph("Caption")
            paragraph.paragraph_format.keep_with_next = True
            markup.write_words(paragraph, caption)
        _write_table(self.document, source)


def _holds_blocks(source: Any) -> bool:
    return isinstance(source.tag, str) and any(one.tag in _BLOCKS for one in source.iter())


def _style(source: Any) -> str | None:
    if source.tag == "li":
        parent = source.getparent()
        if parent.tag == "ol":
            return "Labelled" if "labelled" in parent.classes else "List Number"
        is_nested = next(source.iterancestors("li"), None) is not None
        return "List Continue" if "plain" in parent.classes else "List Bullet 2" if is_nested else "List Bullet"
    by_class = (style for name, style in _STYLE_OF_CLASS.items() if name in source.classes)
    return _STYLE_OF_TAG.get(source.tag) or next(by_class, None)


def _write_table(document: Any, source: Any) -> None:
    rows = [cells for row in source.iter("tr") if (cells := [cell for cell in row if cell.tag in ("th", "td")])]
    if not rows:
        return
    table = document.add_table(0, max(map(len, rows)), TABLE)
    table.autofit = False
    has_head = _is_head(rows[0])
    look = table._tbl.tblPr.find(qn("w:tblLook"))
    look.attrib.update({qn("w:firstRow"): str(int(has_head)), qn("w:val"): "0420" if has_head else "0400"})
    look.set(qn("w:firstColumn"), "0")
    for column, share in zip(table.columns, _shares(rows, is_even="diagram" in source.classes), strict=True):
        column.width = int(TEXT_WIDTH * share)
    is_centred = not {"values", "diagram"}.isdisjoint(source.classes)
    is_whole = len(rows) < _ROOMY_ROWS or is_centred
    has_caption_below = source.getparent().tag == "figure"
    for cells in rows:
        row = table.add_row()
        row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        if _is_head(cells):
            row._tr.trPr.append(OxmlElement("w:tblHeader"))
        if len(cells) == 1:
            row.cells[0].merge(row.cells[-1])
        for cell, target in zip(cells, row.cells, strict=False):
            paragraph = target.paragraphs[0]
            paragraph._p.style = "TableText"
            paragraph.alignment = ALIGN.RIGHT if "number" in cell.classes else ALIGN.CENTER if is_centred else None
            spacing = paragraph.paragraph_format
            spacing.space_before = spacing.space_after = Pt(2 if len(rows) < _ROOMY_ROWS or _is_head(cells) else 0.5)
            spacing.keep_with_next = (is_whole and (cells is not rows[-1] or has_caption_below)) or None
            marks = cell.getparent().classes
            markup.write_words(paragraph, cell, frozenset({"bold"} if "total" in marks or "gap" in marks else ()))
            if "gap" in marks:
                target._tc.get_or_add_tcPr().append(element(f'<w:shd w:val="clear" w:fill="{_GAP_FILL}"/>'))
            if "hash" in cell.classes or "with-capacity" in source.classes:
                for run in paragraph.runs:
                    run.font.size = _SMALL
    if not has_caption_below:
        document.add_paragraph(style="Table Text")


def _is_head(cells: list[Any]) -> bool:
    return bool(cells[0].getparent().getparent().tag == "thead")


def _width(text: str) -> float:
    """In points, roughly: a letter may be wider than a digit, and a mark or a space is narrower."""
    return _CHARACTER * sum(1.25 if one.isalpha() else 1 if one.isdigit() else 0.55 for one in text)


def _shares(rows: list[list[Any]], *, is_even: bool) -> list[float]:
    """Each column gets what its short cells need, and the room that is left goes to those with longer text."""
    count = max(map(len, rows))
    if is_even:
        return [1 / count] * count
    needs, wants = [], []
    for index in range(count):
        own = [row for row in rows if len(row) > max(index, 1)]
        cells = [(" ".join(row[index].text_content().split()), _is_head(row)) for row in own]
        pieces = [one for text, head in cells for one in (text.split() if head or len(text) > _UNBROKEN else [text])]
        needs.append(max(map(_width, pieces), default=0) + _PADDING)
        wants.append(min(max((len(text) for text, _ in cells), default=1), 70) * _CHARACTER + _PADDING)
    spare = max(0, TEXT_WIDTH.pt - sum(needs))
    extra = [max(want - need, 0) + _PADDING for need, want in zip(needs, wants, strict=True)]
    widths = [need + spare * more / sum(extra) for need, more in zip(needs, extra, strict=True)]
    return [width / sum(widths) for width in widths]


def _number_contents(document: Any, entries: list[tuple[Any, Any]]) -> None:
    """`entries` are headings with their lines in the contents. A page number is a field that cites a bookmark."""
    pages = _likely_pages(document)
    for number, (heading, paragraph) in enumerate(entries, 1):
        name = f"_Toc{number:09d}"
        heading.insert(1, element(f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>'))
        heading.append(element(f'<w:bookmarkEnd w:id="{number}"/>'))
        paragraph.add_run("\t")
        markup.write_field(paragraph, rf"PAGEREF {name} \h", pages[heading])
    # Word then works out the page numbers when it opens the file.
    document.settings.element.find(qn("w:compat")).addprevious(element('<w:updateFields w:val="true"/>'))


def _likely_pages(document: Any) -> dict[Any, int]:
    """The page of each block, by a rough measure. It stands only until a word processor lays the pages out."""
    pages, page, used = {}, 1, 0.0
    for block in document.element.body:
        height = _height(block)
        if next(block.iter(qn("w:pageBreakBefore")), None) is not None or used + height > TEXT_HEIGHT.pt:
            page, used = page + 1, 0
        pages[block], used = page, used + height
    return pages


def _height(block: Any) -> float:
    if rows := block.findall(qn("w:tr")):
        return len(rows) * _ROW
    pictures = sum(int(extent.get("cy")) / _EMU_IN_POINT for extent in block.iter(qn("wp:extent")))
    characters = sum(len(words.text or "") for words in block.iter(qn("w:t"), qn("m:t")))
    return pictures + math.ceil(characters / _CHARACTERS) * _LINE + _PARAGRAPH_GAP
