"""Word's own markup: a blank document styled like templates/paper.css, and its words, equations and pictures."""

import base64
import io
import re
from itertools import pairwise
from typing import Any

import docx
from defusedxml import ElementTree
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from PIL import Image, ImageOps

TEXT_WIDTH, TEXT_HEIGHT = Mm(166), Mm(253)
TABLE = "Paper Table"
_LANGUAGE = "en-IE"
_INK, _BAND, _GREY, _NOTICE, _NOTICE_EDGE = "14507A", "EDF2F6", "46525C", "FDF3E7", "D1600F"
_HEADING_SIZES = {"Title": 26, "Subtitle": 17, "Heading 1": 15, "Heading 2": 11.5, "Heading 3": 10.5, "Caption": 9.5}
Fonts = frozenset[str]  # the properties of a Word font that are on
_FONT_OF_TAG = {"strong": "bold", "b": "bold", "em": "italic", "i": "italic", "sub": "subscript", "sup": "superscript"}
_WIDEST, _TALLEST = Mm(70), Mm(22)  # of a logo
_MOST_PIXELS = (2400, 2400)
_TABLE_STYLE = f"""<w:style w:type="table" w:customStyle="1" w:styleId="PaperTable">
          <w:name w:val="{TABLE}"/><w:basedOn w:val="TableNormal"/>
          <w:tblPr>
            <w:tblStyleRowBandSize w:val="1"/>
            <w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/></w:tblCellMar>
          </w:tblPr>
          <w:tblStylePr w:type="firstRow">
            <w:rPr><w:b/><w:color w:val="FFFFFF"/></w:rPr>
            <w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{_INK}"/><w:vAlign w:val="bottom"/></w:tcPr>
          </w:tblStylePr>
          <w:tblStylePr w:type="band2Horz">
            <w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{_BAND}"/></w:tcPr>
          </w:tblStylePr>
        </w:style>"""


def element(xml: str) -> Any:
    """An element of Word's own namespace, from XML whose first tag lacks the declaration."""
    tag, _, rest = xml.partition(" ")
    return parse_xml(f"{tag} {nsdecls('w')} {rest}")


def blank_document() -> Any:
    document: Any = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(22)
    _modernise(document)
    _paragraph_styles(document.styles)
    document.styles.element.append(element(_TABLE_STYLE))
    return document


def _modernise(document: Any) -> None:
    """python-docx starts from a Word 2010 file in US English, which Word would open in Compatibility Mode."""
    settings = document.settings.element
    settings.xpath("//w:compatSetting[@w:name='compatibilityMode']")[0].set(qn("w:val"), "15")
    for language in [*document.styles.element.iter(qn("w:lang")), *settings.iter(qn("w:themeFontLang"))]:
        language.set(qn("w:val"), _LANGUAGE)
    document.core_properties.language = _LANGUAGE


def _paragraph_styles(styles: Any) -> None:
    def add(name: str, size: float = 10.5, after: float = 6) -> Any:
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style, style.font.size, style.paragraph_format.space_after = normal, Pt(size), Pt(after)
        return style

    normal = styles["Normal"]
    normal.font.name, normal.font.size = "Calibri", Pt(10.5)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(6), 1.05
    for name, size in _HEADING_SIZES.items():
        font = styles[name].font
        font.color.rgb, font.size, font.italic = RGBColor.from_string(_INK), Pt(size), False
        font.element.rPr._remove_rFonts()  # the theme's heading font
    styles["Title"].font.bold, styles["Title"].paragraph_format.space_before = True, Pt(110)
    for name in ("Heading 1", "Heading 2", "Heading 3", "Caption"):
        styles[name].paragraph_format.space_before, styles[name].paragraph_format.space_after = Pt(10), Pt(4)

    add("Table Text", 8.5, 0).paragraph_format.line_spacing = 1
    add("Small", 9).font.color.rgb = RGBColor.from_string(_GREY)
    organisation = add("Organisation", 14).font
    organisation.bold, organisation.color.rgb = True, RGBColor.from_string(_INK)
    labelled = add("Labelled", after=3).paragraph_format
    labelled.left_indent, labelled.first_line_indent = Pt(22), Pt(-22)
    styles["Quote"].paragraph_format.left_indent, styles["Quote"].font.italic = Pt(22), False
    for level in (1, 2):
        entry = add(f"toc {level}", after=4).paragraph_format
        entry.left_indent = Pt(16 * (level - 1))
        entry.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    notice = add("Notice").element.pPr
    notice.insert(0, element(f'<w:shd w:val="clear" w:fill="{_NOTICE}"/>'))
    edge = f'<w:left w:val="single" w:sz="18" w:space="6" w:color="{_NOTICE_EDGE}"/>'
    notice.insert(0, element(f"<w:pBdr >{edge}</w:pBdr>"))


def write_words(paragraph: Any, source: Any, fonts: Fonts = frozenset()) -> None:
    write_text(paragraph, source.text, fonts, keeps_lines=source.tag == "pre" or source.getparent().tag == "pre")
    for child in source:
        write_node(paragraph, child, fonts)


def write_node(paragraph: Any, node: Any, fonts: Fonts = frozenset()) -> None:
    """An inline element, and the text that follows it."""
    tail = node.tail
    if node.tag == "br":
        paragraph.add_run().add_break()
        tail = (tail or "").lstrip()
    elif isinstance(node.tag, str) and "math" in node.classes:
        paragraph._p.append(equation(node))
    elif isinstance(node.tag, str):
        write_words(paragraph, node, fonts | {_FONT_OF_TAG[node.tag]} if node.tag in _FONT_OF_TAG else fonts)
        if "label" in node.classes:
            paragraph.add_run("\t")
            tail = (tail or "").lstrip()
    write_text(paragraph, tail, fonts)


def write_text(paragraph: Any, words: str | None, fonts: Fonts = frozenset(), *, keeps_lines: bool = False) -> None:
    words = (words or "").rstrip("\n") if keeps_lines else re.sub(r"[ \n\t]+", " ", words or "")
    last = paragraph._p[-1] if len(paragraph._p) else None
    follows_space = last is None or last is paragraph._p.pPr or (last.text or "").endswith(" ")
    if words := words.lstrip(" ") if follows_space and not keeps_lines else words:
        run = paragraph.add_run(words)
        for name in sorted(fonts):
            setattr(run.font, name, True)


def write_field(paragraph: Any, instruction: str, shown: int = 1) -> None:
    paragraph._p.append(element(f'<w:fldSimple w:instr="{instruction}"><w:r><w:t>{shown}</w:t></w:r></w:fldSimple>'))


def equation(span: Any) -> Any:
    return _node("oMath", *_content(span))


def _node(tag: str, *children: Any, value: str | None = None) -> Any:
    node = OxmlElement(f"m:{tag}", {} if value is None else {qn("m:val"): value})
    node.extend(children)
    return node


def _run(text: str) -> Any:
    """As normal text, so that qCREQ reads as one name rather than a product of five letters."""
    words = _node("t")
    words.text = text
    words.set(qn("xml:space"), "preserve")
    return _node("r", _node("rPr", _node("nor")), words)


def _part(span: Any, name: str) -> list[Any]:
    return next((_content(child) for child in span if child.get("class") == name), [])


def _stacked(nodes: list[Any]) -> list[Any]:
    """Word cannot break a line inside brackets, so each of several fractions starts a line of its own."""
    starts = [index for index, node in enumerate(nodes) if node.tag == qn("m:f")][1:]
    lines = [nodes[start:end] for start, end in pairwise([0, *starts, len(nodes)])]
    return [_node("eqArr", *(_node("e", *line) for line in lines))] if starts else nodes


def _content(span: Any) -> list[Any]:
    nodes = [_run(span.text)] if span.text and span.text.strip() else []
    for child in span:
        kind = child.get("class")
        if child.tag == "sub":
            base = _node("e", nodes.pop()) if nodes else _node("e")
            nodes.append(_node("sSub", base, _node("sub", *_content(child))))
        elif kind == "fraction":
            nodes.append(_node("f", _node("num", *_part(child, "above")), _node("den", *_part(child, "below"))))
        elif kind == "sum":
            sign, limits = _node("chr", value="∑"), _node("limLoc", value="subSup")
            shape = _node("naryPr", sign, limits, _node("supHide", value="1"))
            term = _node("e", *(_part(child, "term") or [_run(" ")]))
            nodes.append(_node("nary", shape, _node("sub", *_part(child, "range")), _node("sup"), term))
        elif kind in ("brackets", "absolute"):
            opening, closing = "()" if kind == "brackets" else "||"
            fences = _node("dPr", _node("begChr", value=opening), _node("endChr", value=closing))
            nodes.append(_node("d", fences, _node("e", *_stacked(_part(child, "inside")))))
        else:
            nodes += _content(child)
        if child.tail and child.tail.strip():
            nodes.append(_run(child.tail))
    return nodes


def write_picture(paragraph: Any, content: bytes, description: str | None, **size: Mm) -> Any:
    paragraph.paragraph_format.keep_with_next = True
    shape = paragraph.add_run().add_picture(io.BytesIO(content), **size)
    shape._inline.docPr.set("descr", description or "")
    return shape


def write_image(paragraph: Any, source: Any) -> None:
    """An `img` whose picture is in its address."""
    match = re.fullmatch(r"data:image/([\w+]+);base64,(.*)", source.get("src", ""))
    if not match:
        return
    content, png = base64.b64decode(match[2]), io.BytesIO()
    is_svg = match[1] == "svg+xml"
    image = Image.new("RGBA", _svg_size(content)) if is_svg else _upright(content)
    image.save(png, "PNG")
    size = {"width": _WIDEST} if image.width * _TALLEST > image.height * _WIDEST else {"height": _TALLEST}
    shape = write_picture(paragraph, png.getvalue(), source.get("alt"), **size)
    if is_svg:  # Word draws the SVG in place of the blank picture that holds its size
        name = PackURI(f"/word/media/vector{shape._inline.docPr.id}.svg")
        part = Part(name, "image/svg+xml", content, paragraph.part.package)
        relation = paragraph.part.relate_to(part, RELATIONSHIP_TYPE.IMAGE)
        next(shape._inline.iter(qn("a:blip"))).append(
            parse_xml(
                f'<a:extLst {nsdecls("a", "r")}><a:ext uri="{{96DAC541-7B7A-43D3-8B79-37D633B846F1}}">'
                '<asvg:svgBlip xmlns:asvg="http://schemas.microsoft.com/office/drawing/2016/SVG/main" '
                f'r:embed="{relation}"/></a:ext></a:extLst>'
            )
        )


def _upright(content: bytes) -> Image.Image:
    """A photograph is turned as its camera recorded, which the PDF does too."""
    image = Image.open(io.BytesIO(content))
    image.thumbnail(_MOST_PIXELS)
    return ImageOps.exif_transpose(image).convert("RGBA")


def _svg_size(content: bytes) -> tuple[int, int]:
    """A small size in pixels with the drawing's proportions."""
    root = ElementTree.fromstring(content)
    stated = root.get("viewBox") or f"{root.get('width')} {root.get('height')}"
    numbers = [float(number) for number in re.findall(r"\d+\.?\d*", stated)]
    ratio = numbers[-2] / numbers[-1] if len(numbers) > 1 and numbers[-1] else 2
    return round(100 * min(max(ratio, 0.1), 20)), 100
