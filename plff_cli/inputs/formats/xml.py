"""SEMO's XML reports: a row for each child of `OutboundData`, its fields as attributes or as child elements."""

import io
from collections.abc import Iterator

from lxml import etree

from plff_cli.inputs.formats.sheet import Record, Sheet, body_of, check_width
from plff_cli.inputs.refusals import check_size, over_limit, refusal
from plff_cli.model import limits
from plff_cli.model.source import Source
from plff_cli.model.text import quoted

_PARSER_LIMIT = 114  # libxml2's code for a document that is too deep, or a text that is too long


def read(source: Source) -> Sheet:
    file, subject = source.name, ""
    check_size(file, source.size, limits.XML_BYTES, "XML")
    fields: dict[str, None] = {}
    rows: list[tuple[int, dict[str, str]]] = []
    for line, report, row in _rows(source):
        subject = subject or report.get("DatasetName") or _name(row)
        pairs = [*row.items(), *((_name(one), one.text or "") for one in row.iterchildren("*"))]
        rows.append((line, {str(name): str(text) for name, text in pairs}))
        fields |= dict.fromkeys(rows[-1][1])
        check_width(file, len(fields), line)
        if len(rows[-1][1]) < len(pairs):
            raise refusal("repeated-column", file, "a row has one field twice.", "Keep one.", line)
        if len(rows) > limits.SERIES_ROWS or len(rows) * len(fields) > limits.SHEET_CELLS:
            raise over_limit(file, f"{limits.SERIES_ROWS:,} rows or {limits.SHEET_CELLS:,} cells", line)
        row.clear()
    body = body_of([Record(line, [row.get(name, "") for name in fields]) for line, row in rows])
    return Sheet(form=f"SEMO report {quoted(subject)}", body=body, header=list(fields), subject=subject, zone="UTC")


def _rows(source: Source) -> Iterator[tuple[int, etree._Element, etree._Element]]:
    """Each row once it is whole, after its line and the report."""
    file, content, depth = source.name, io.BytesIO(source.read().lstrip(b" \t\r\n")), 0
    try:
        for event, element in etree.iterparse(content, ("start", "end"), resolve_entities=False, no_network=True):
            depth += 1 if event == "start" else -1
            if depth > limits.XML_DEPTH:
                raise over_limit(file, f"{limits.XML_DEPTH} levels of XML", element.sourceline)
            if (event, depth) == ("end", 1):
                yield element.sourceline, element.getparent(), element
            elif depth == 1 and element.getroottree().docinfo.doctype:
                text = "declares a DTD or entities, which are never expanded."
                raise refusal("unreadable-file", file, text, "Remove the DOCTYPE.")
            elif depth == 1 and _name(element) != "OutboundData":
                text = f"the XML starts with {quoted(element.tag)}, where a SEMO report has OutboundData."
                raise refusal("unreadable-file", file, text, "Save the table as CSV or xlsx.", element.sourceline)
    except etree.XMLSyntaxError as error:
        if error.code == _PARSER_LIMIT:  # type: ignore[attr-defined]
            raise over_limit(file, f"{limits.XML_DEPTH} levels of XML, or of a cell's length", error.lineno) from None
        text = f"is not well-formed XML ({quoted(error.msg)})."
        raise refusal("unreadable-file", file, text, "Download it again.", error.lineno) from None


def _name(element: etree._Element) -> str:
    return element.tag.rpartition("}")[2]
