"""SEMO's XML reports: a row for each child of `OutboundData`, its fields as attributes or as child elements."""

import io
from xml.sax import SAXException, SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, Locator

from defusedxml import DefusedXmlException, sax

from plff_cli.inputs.formats.sheet import Record, Sheet, body_of, check_width
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.model import limits
from plff_cli.model.source import Source
from plff_cli.model.text import quoted


class _Report(ContentHandler):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.file = file
        self.subject = ""
        self.fields: dict[str, None] = {}
        self.lines: list[int] = []
        self.rows: list[dict[str, str]] = []
        self._depth = 0
        self._text: list[str] = []

    def setDocumentLocator(self, locator: Locator) -> None:
        self._place = locator

    @property
    def _line(self) -> int:
        return self._place.getLineNumber() or 1

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        self._depth += 1
        self._text = []
        if self._depth > limits.XML_DEPTH:
            raise over_limit(self.file, f"{limits.XML_DEPTH} levels of XML", self._line)
        if self._depth == 1:
            if name.rpartition(":")[2] != "OutboundData":
                text = f"the XML starts with {quoted(name)}, where a SEMO report has OutboundData."
                raise refusal("unreadable-file", self.file, text, "Save the table as CSV or xlsx.", self._line)
            self.subject = attrs.get("DatasetName", "")
        elif self._depth == 2:
            if len(self.rows) >= limits.SERIES_ROWS or len(self.rows) * len(self.fields) > limits.SHEET_CELLS:
                raise over_limit(self.file, f"{limits.SERIES_ROWS:,} rows or {limits.SHEET_CELLS:,} cells", self._line)
            self.subject = self.subject or name
            self.lines.append(self._line)
            self.rows.append({})
            for field, value in attrs.items():
                self._set(field, value)

    def characters(self, content: str) -> None:
        if self._depth == 3:
            self._text.append(content)

    def endElement(self, name: str) -> None:
        if self._depth == 3:
            self._set(name.rpartition(":")[2], "".join(self._text))
        self._depth -= 1

    def _set(self, field: str, value: str) -> None:
        if field in self.rows[-1]:
            raise refusal("repeated-column", self.file, f"a row has {quoted(field)} twice.", "Keep one.", self._line)
        self.rows[-1][field] = value
        self.fields[field] = None
        check_width(self.file, len(self.fields), self._line)


def read(source: Source) -> Sheet:
    if source.size > limits.XML_BYTES:
        raise over_limit(source.name, f"{limits.XML_BYTES // limits.MIB} MiB for XML")
    report = _Report(source.name)
    try:
        sax.parse(io.BytesIO(source.read().lstrip(b" \t\r\n")), report, forbid_dtd=True)
    except DefusedXmlException:
        text = "declares a DTD or entities, which are never expanded."
        raise refusal("unreadable-file", source.name, text, "Remove the DOCTYPE.") from None
    except (SAXException, LookupError, ValueError) as error:
        line = error.getLineNumber() if isinstance(error, SAXParseException) else None
        reason = error.getMessage() if isinstance(error, SAXException) else error
        text = f"is not well-formed XML ({quoted(reason)})."
        raise refusal("unreadable-file", source.name, text, "Download it again.", line) from None
    header = list(report.fields)
    rows = [
        Record(line, [row.get(field, "") for field in header])
        for line, row in zip(report.lines, report.rows, strict=True)
    ]
    form = f"SEMO report {quoted(report.subject)}"
    return Sheet(form=form, body=body_of(rows), header=header, subject=report.subject, zone="UTC")
