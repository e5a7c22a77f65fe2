"""The paper as a Word file, built from its HTML: real headings, tables, lists and equations."""

import base64
import io
import re
import zipfile
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH as ALIGN
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from lxml import html as lxml_html
from PIL import Image

from plff_cli.outputs.office.equations import equation
from plff_cli.outputs.papers import charts

_INK = "14507A"
_TEXT_WIDTH = Mm(166)
_HEADINGS = {"h1": "Title", "h2": "Heading 1", "h3": "Heading 2", "h4": "Heading 3"}
_BLOCKS = {*_HEADINGS, "p", "div", "section", "header", "nav", "figure", "figcaption", "table", "ul", "ol", "li", "img"}


def word_file(html: str, drawn: Mapping[str, charts.Chart], day: date) -> bytes:
    page: Any = lxml_html.document_fromstring(html)
    writer = _Writer(drawn)
    properties = writer.document.core_properties
    properties.title, properties.author, properties.comments = (page.findtext(".//title") or "")[:250], "", ""
    properties.last_modified_by = ""
    properties.created = properties.modified = datetime(day.year, day.month, day.day)
    writer.block(page.body)
    saved, repeatable = io.BytesIO(), io.BytesIO()
    writer.document.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(repeatable, "w") as target:
        for name in source.namelist():  # without the time of writing
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return repeatable.getvalue()


class _Writer:
    def __init__(self, drawn: Mapping[str, charts.Chart]) -> None:
        self.document: Any = docx.Document()
        self.charts = drawn
        self.starts_page = False
        section, styles = self.document.sections[0], self.document.styles
        section.page_width, section.page_height = Mm(210), Mm(297)
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(22)
        styles["Normal"].font.name, styles["Normal"].font.size = "Calibri", Pt(10.5)
        styles["Normal"].paragraph_format.space_after, styles["Normal"].paragraph_format.line_spacing = Pt(6), 1.05
        for name in [*_HEADINGS.values(), "Caption", "Subtitle"]:
            styles[name].font.color.rgb = RGBColor.from_string(_INK)
        styles["Title"].paragraph_format.space_before = Pt(110)
        styles["Caption"].paragraph_format.space_before = Pt(8)
        cells = styles.add_style("Table Text", 1)
        cells.base_style, cells.font.size = styles["Normal"], Pt(8.5)
        cells.paragraph_format.space_after, cells.paragraph_format.line_spacing = Pt(0), 1

    def paragraph(self, element: Any = None, style: str | None = None) -> Any:
        paragraph = self.document.add_paragraph(style=style)
        if self.starts_page:
            paragraph.paragraph_format.page_break_before, self.starts_page = True, False
        if element is not None:
            _inline(paragraph, element)
        return paragraph

    def block(self, element: Any) -> None:
        if not isinstance(element.tag, str) or element.tag in ("style", "script", "svg"):
            return
        classes = element.classes
        self.starts_page |= "new-page" in classes
        if "running-head" in classes or "running-foot" in classes:
            self.margin(element, is_foot="running-foot" in classes)
        elif element.tag in _HEADINGS:
            self.paragraph(element, _HEADINGS[element.tag])
        elif element.tag == "table":
            self.table(element)
        elif element.tag == "img":
            self.image(element)
        elif element.get("data-chart") in self.charts:
            self.picture(
                charts.png(self.charts[element.get("data-chart")]), element.get("aria-label"), width=_TEXT_WIDTH
            )
        elif "formula" in classes:
            display = OxmlElement("m:oMathPara")
            display.append(equation(element))
            self.paragraph()._p.append(display)
        elif any(child.tag in _BLOCKS for child in element):
            for child in element:
                self.block(child)
        elif element.text_content().strip():
            is_bullet = element.tag == "li" and not element.getparent().get("class")
            style = "List Bullet" if is_bullet else "List Continue" if element.tag == "li" else None
            style = "Caption" if element.tag == "figcaption" else "Subtitle" if "subtitle" in classes else style
            self.paragraph(element, style)

    def margin(self, element: Any, *, is_foot: bool) -> None:
        section = self.document.sections[0]
        paragraph = (section.footer if is_foot else section.header).paragraphs[0]
        paragraph.style = "Table Text"
        _inline(paragraph, element, bold=not is_foot)
        if is_foot:
            paragraph.paragraph_format.tab_stops.add_tab_stop(_TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
            paragraph.add_run("\tPage ")
            paragraph._p.append(
                parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>')
            )

    def table(self, element: Any) -> None:
        if (caption := element.find("caption")) is not None:
            self.paragraph(caption, "Caption").paragraph_format.keep_with_next = True
        rows = [[cell for cell in row if cell.tag in ("th", "td")] for row in element.iter("tr")]
        is_centred = not {"values", "diagram"}.isdisjoint(element.classes)
        table = self.document.add_table(0, max(map(len, rows), default=1), "Table Grid")
        lengths = [
            max(min(len(cells[index].text_content().strip()), 70) for cells in rows if len(cells) > index) + 7
            for index in range(len(table.columns) if any(rows) else 0)
        ]
        for column, length in zip(table.columns, lengths, strict=False):
            column.width = _TEXT_WIDTH * length // sum(lengths)
        for cells in filter(None, rows):
            row, is_head = table.add_row(), cells[0].getparent().getparent().tag == "thead"
            row._tr.get_or_add_trPr().extend(map(OxmlElement, ["w:cantSplit", "w:tblHeader"][: 1 + is_head]))
            if len(cells) == 1:
                row.cells[0].merge(row.cells[-1])
            for source, target in zip(cells, row.cells, strict=False):
                paragraph = target.paragraphs[0]
                paragraph.style = "Table Text"
                paragraph.alignment = (
                    ALIGN.RIGHT if "number" in source.classes else ALIGN.CENTER if is_centred else None
                )
                _inline(paragraph, source, bold=is_head)
                if is_head:
                    target._tc.get_or_add_tcPr().append(
                        parse_xml(f'<w:shd {nsdecls("w")} w:val="clear" w:fill="DCE8F1"/>')
                    )
        self.document.add_paragraph(style="Table Text")

    def picture(self, content: bytes, description: str | None, **size: Mm) -> Any:
        paragraph = self.paragraph()
        paragraph.paragraph_format.keep_with_next = True
        shape = paragraph.add_run().add_picture(io.BytesIO(content), **size)
        shape._inline.docPr.set("descr", description or "")
        return shape

    def image(self, element: Any) -> None:
        match = re.fullmatch(r"data:image/([\w+]+);base64,(.*)", element.get("src", ""))
        if not match:
            return
        content, png = base64.b64decode(match[2]), io.BytesIO()
        is_svg = match[1] == "svg+xml"
        image = Image.new("RGBA", _svg_size(content)) if is_svg else Image.open(io.BytesIO(content)).convert("RGBA")
        image.save(png, "PNG")
        size = {"width": Mm(70)} if image.width > image.height * 3 else {"height": Mm(22)}
        shape = self.picture(png.getvalue(), element.get("alt"), **size)
        if is_svg:  # Word draws the SVG in place of the blank picture that holds its size
            name = PackURI(f"/word/media/vector{shape._inline.docPr.id}.svg")
            part = Part(name, "image/svg+xml", content, self.document.part.package)
            relation = self.document.part.relate_to(part, RELATIONSHIP_TYPE.IMAGE)
            next(shape._inline.iter(qn("a:blip"))).append(
                parse_xml(
                    f'<a:extLst {nsdecls("a", "r")}><a:ext uri="{{96DAC541-7B7A-43D3-8B79-37D633B846F1}}">'
                    '<asvg:svgBlip xmlns:asvg="http://schemas.microsoft.com/office/drawing/2016/SVG/main" '
                    f'r:embed="{relation}"/></a:ext></a:extLst>'
                )
            )


def _svg_size(content: bytes) -> tuple[int, int]:
    """A small size in pixels with the drawing's proportions."""
    from defusedxml import ElementTree

    root = ElementTree.fromstring(content)
    stated = root.get("viewBox") or f"{root.get('width')} {root.get('height')}"
    numbers = [float(number) for number in re.findall(r"\d+\.?\d*", stated)]
    ratio = numbers[-2] / numbers[-1] if len(numbers) > 1 and numbers[-1] else 2
    return round(100 * min(max(ratio, 0.1), 20)), 100


def _inline(paragraph: Any, element: Any, *, bold: bool = False, lowered: bool = False) -> None:
    def write(words: str | None) -> None:
        words = re.sub(r"[ \n\t]+", " ", words or "")
        if words := words if paragraph.text.strip() or len(paragraph._p) > 1 else words.lstrip():
            run = paragraph.add_run(words)
            run.bold, run.font.subscript = bold or None, lowered or None

    write(element.text)
    for child in element:
        if child.tag == "br":
            paragraph.add_run().add_break()
        elif isinstance(child.tag, str) and "math" in child.classes:
            paragraph._p.append(equation(child))
        elif isinstance(child.tag, str):
            _inline(paragraph, child, bold=bold or child.tag in ("strong", "b"), lowered=lowered or child.tag == "sub")
        write(child.tail)
