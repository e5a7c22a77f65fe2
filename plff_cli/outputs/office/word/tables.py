"""An HTML table as a real Word table."""

from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH as ALIGN
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt

from plff_cli.outputs.office.word.runs import write_words
from plff_cli.outputs.office.word.styles import TABLE, TEXT_WIDTH, element

_CHARACTER = 5.2  # points: a digit of Table Text, with room for a wider font than Calibri
_PADDING = 7  # points
_UNBROKEN = 20  # characters: a cell up to this long, such as a date and time, stays on one line
_SMALL = Pt(7)  # for a hash, and for a table with more columns than fit
_GAP_FILL = "FBE3C8"  # of a week that has gaps
_ROOMY_ROWS = 36  # a table with fewer rows has space between them


def write_table(document: Any, source: Any) -> None:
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
            write_words(paragraph, cell, frozenset({"bold"} if "total" in marks or "gap" in marks else ()))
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
        cells = [
            (" ".join(row[index].text_content().split()), _is_head(row)) for row in rows if len(row) > max(index, 1)
        ]
        pieces = [
            piece for text, is_head in cells for piece in (text.split() if is_head or len(text) > _UNBROKEN else [text])
        ]
        needs.append(max(map(_width, pieces), default=0) + _PADDING)
        wants.append(min(max((len(text) for text, _ in cells), default=1), 70) * _CHARACTER + _PADDING)
    spare = max(0, TEXT_WIDTH.pt - sum(needs))
    extra = [max(want - need, 0) + _PADDING for need, want in zip(needs, wants, strict=True)]
    widths = [need + spare * more / sum(extra) for need, more in zip(needs, extra, strict=True)]
    return [width / sum(widths) for width in widths]
