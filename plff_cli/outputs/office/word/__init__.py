"""The paper as a Word file, built from its HTML: real headings, tables, lists and equations."""

import io
import zipfile
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH as ALIGN
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.shared import Pt
from lxml import html as lxml_html

from plff_cli.outputs.office.word.contents import Contents
from plff_cli.outputs.office.word.pictures import write_image, write_picture
from plff_cli.outputs.office.word.runs import equation, write_field, write_node, write_text, write_words
from plff_cli.outputs.office.word.styles import TEXT_WIDTH, blank_document
from plff_cli.outputs.office.word.tables import write_table
from plff_cli.outputs.papers import charts

_HEADINGS = {"h1": "Title", "h2": "Heading 1", "h3": "Heading 2"} | dict.fromkeys(("h4", "h5", "h6"), "Heading 3")
_BLOCKS = {*_HEADINGS, *"p div section header nav figure figcaption table ul ol li img blockquote pre hr svg".split()}  # noqa: SIM905
_STYLE_OF_CLASS = {"subtitle": "Subtitle", "organisation": "Organisation", "notice": "Notice", "small": "Small"}
_STYLE_OF_TAG = {**_HEADINGS, "figcaption": "Caption", "blockquote": "Quote", "pre": "Quote"}


def word_file(html: str, drawn: Mapping[str, charts.Chart], day: date) -> bytes:
    page: Any = lxml_html.document_fromstring(html)
    writer = _Writer(drawn)
    properties = writer.document.core_properties
    properties.title, properties.author, properties.comments = (page.findtext(".//title") or "")[:250], "", ""
    properties.last_modified_by = ""
    properties.created = properties.modified = datetime(day.year, day.month, day.day)
    writer.block(page.body)
    writer.contents.finish(writer.document)
    saved, repeatable = io.BytesIO(), io.BytesIO()
    writer.document.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(repeatable, "w") as target:
        for name in source.namelist():  # without the time of writing
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return repeatable.getvalue()


class _Writer:
    def __init__(self, drawn: Mapping[str, charts.Chart]) -> None:
        self.document = blank_document()
        self.charts = drawn
        self.contents = Contents()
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
            write_image(self.paragraph(), source)
        elif source.get("data-chart") in self.charts:
            picture = charts.png(self.charts[source.get("data-chart")])
            write_picture(self.paragraph(), picture, source.get("aria-label"), width=TEXT_WIDTH)
        elif "formula" in classes:
            display = OxmlElement("m:oMathPara")
            display.append(equation(source))
            self.paragraph()._p.append(display)
        elif source.tag == "li" and "contents" in source.getparent().classes and source.find(".//a") is not None:
            self.contents.entry(self.paragraph("toc 2" if "under" in classes else "toc 1"), source.find(".//a"))
        else:
            self.words(source, _style(source) or inherited)

    def words(self, source: Any, style: str | None) -> None:
        """An element's own words make paragraphs, between the blocks that it holds."""
        paragraph = self.begin(source, style) if (source.text or "").strip() else None
        if paragraph is not None:
            write_text(paragraph, source.text, keeps_lines=source.tag == "pre")
        for child in source:
            if _holds_blocks(child):
                self.block(child, style)
                paragraph = self.paragraph(style) if (child.tail or "").strip() else None
                if paragraph is not None:
                    write_text(paragraph, child.tail)
            elif isinstance(child.tag, str) or (child.tail or "").strip():
                paragraph = self.begin(source, style) if paragraph is None else paragraph
                write_node(paragraph, child)

    def begin(self, source: Any, style: str | None) -> Any:
        paragraph = self.paragraph(style)
        if source.tag == "figcaption":
            paragraph.alignment = ALIGN.CENTER
            paragraph.paragraph_format.space_before, paragraph.paragraph_format.space_after = Pt(4), Pt(12)
        if source.get("id"):
            self.contents.heading(source.get("id"), paragraph)
        if number := _item_number(source):
            paragraph.add_run(f"{number}.\t")
        return paragraph

    def margin(self, source: Any, *, is_foot: bool) -> None:
        section = self.document.sections[0]
        paragraph = (section.footer if is_foot else section.header).paragraphs[0]
        paragraph.style = "Table Text"
        write_words(paragraph, source, frozenset(() if is_foot else {"bold"}))
        if is_foot:
            paragraph.paragraph_format.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
            paragraph.add_run("\tPage ")
            write_field(paragraph, "PAGE")
        else:
            paragraph.alignment = ALIGN.CENTER

    def table(self, source: Any) -> None:
        if (caption := source.find("caption")) is not None:
            paragraph = self.paragraph("Caption")
            paragraph.paragraph_format.keep_with_next = True
            write_words(paragraph, caption)
        write_table(self.document, source)


def _holds_blocks(source: Any) -> bool:
    return isinstance(source.tag, str) and any(one.tag in _BLOCKS for one in source.iter())


def _style(source: Any) -> str | None:
    if source.tag == "li":
        parent = source.getparent()
        if parent.tag == "ol":
            return "Labelled"
        is_nested = next(source.iterancestors("li"), None) is not None
        return "List Continue" if "plain" in parent.classes else "List Bullet 2" if is_nested else "List Bullet"
    by_class = (style for name, style in _STYLE_OF_CLASS.items() if name in source.classes)
    return _STYLE_OF_TAG.get(source.tag) or next(by_class, None)


def _item_number(source: Any) -> int | None:
    """The number that a browser would put before the first words of an item in a plain numbered list."""
    is_first_paragraph = source.tag == "p" and source.getprevious() is None
    item = source.getparent() if is_first_paragraph else source
    if item.tag != "li" or (listing := item.getparent()).tag != "ol" or listing.get("class"):
        return None
    start = listing.get("start", "1")
    return (int(start) if start.isdecimal() else 1) + len(list(item.itersiblings("li", preceding=True)))
