"""What calamine leaves out of a list in ods: merged ranges, percentages and errors, and signs of the marks."""

import re
import zipfile
from dataclasses import replace

from lxml import etree

from plff_cli.inputs.formats.workbook import Content, Merge, as_formatted

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_UNSEEN = "Colours, struck text, comments, hidden rows and superscripts cannot be seen in ods."
_SIGNS = {
    "struck text": rb'line-through-style="(?!none)',
    "hidden rows": rb'table-row [^<>]*visibility="(collapse|filter)',
    "colours": rb'background-color="#(?!ffffff)|fo:color="#(?!000000)|fo:font-style="italic',
    "comments": rb"<office:annotation|<draw:(text-box|custom-shape)",
    "superscripts": rb'text-position="(super|[1-9])',
    "formats that scale": rb"display-factor=",
    # A named style, such as Bad, keeps its colours in another part.
    "cell styles": rb'(parent-style-name|table-cell [^<>]*?style-name|cell-style-name)="(?!Default|Normal|ce\d)',
}


def completed(archive: zipfile.ZipFile, name: str, content: Content) -> Content:
    xml, values, merges, row = archive.read("content.xml"), content.values, [], 0
    root = etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True))
    sheet = next(one for one in root.iter(f"{_TABLE}table") if one.get(f"{_TABLE}name") == name)
    for line in sheet.iter(f"{_TABLE}table-row"):
        column, rows = 0, range(row, row := row + _count(line, "rows-repeated"))
        for cell in line:
            columns = range(column, column := column + _count(cell, "columns-repeated"))
            if (spans := (_count(cell, "rows-spanned"), _count(cell, "columns-spanned"))) != (1, 1):
                merges.append(Merge(rows[0], columns[0], rows[0] + spans[0] - 1, columns[0] + spans[1] - 1))
            kinds = {kind for key, kind in cell.items() if str(key).endswith("}value-type")}
            for cells in values[rows.start : rows.stop] if kinds & {"error", "percentage"} else ():
                for at in range(columns.start, min(columns.stop, len(cells))):
                    cells[at] = "#ERROR" if "error" in kinds else as_formatted(cells[at], "%")
    signs = [sign for sign, pattern in _SIGNS.items() if re.search(pattern, xml)]
    return replace(content, merges=merges, unseen=_UNSEEN, signs=signs)


def _count(element: etree._Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
