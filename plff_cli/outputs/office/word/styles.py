"""A blank Word document with the paper's page, language and styles, which follow templates/paper.css."""

from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

TEXT_WIDTH, TEXT_HEIGHT = Mm(166), Mm(253)
TABLE = "Paper Table"
_LANGUAGE = "en-IE"
_INK, _BAND, _GREY, _NOTICE, _NOTICE_EDGE = "14507A", "EDF2F6", "46525C", "FDF3E7", "D1600F"
_HEADING_SIZES = {"Title": 26, "Subtitle": 17, "Heading 1": 15, "Heading 2": 11.5, "Heading 3": 10.5, "Caption": 9.5}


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
    document.styles.element.append(_table_style())
    return document


def _modernise(document: Any) -> None:
    """python-docx starts from a Word 2010 file in US English, which Word would open in Compatibility Mode."""
    settings = document.settings.element
    for setting in settings.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    for language in [*document.styles.element.iter(qn("w:lang")), *settings.iter(qn("w:themeFontLang"))]:
        language.set(qn("w:val"), _LANGUAGE)
    document.core_properties.language = _LANGUAGE


def ask_to_update_fields(document: Any) -> None:
    """Word then works out the page numbers of the contents when it opens the file."""
    document.settings.element.find(qn("w:compat")).addprevious(element('<w:updateFields w:val="true"/>'))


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
    notice.insert(
        0, element(f'<w:pBdr ><w:left w:val="single" w:sz="18" w:space="6" w:color="{_NOTICE_EDGE}"/></w:pBdr>')
    )


def _table_style() -> Any:
    return element(
        f"""<w:style w:type="table" w:customStyle="1" w:styleId="PaperTable">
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
    )
