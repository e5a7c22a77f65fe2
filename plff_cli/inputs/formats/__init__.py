"""One module for each kind of file. Each turns bytes into a `Table`; `read_table` picks by content, not by name."""

import re

from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import HeaderScore, Table
from plff_cli.model.errors import InputRefused
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source

_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old-style or password-protected workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
}


def read_table(source: Source, score: HeaderScore, reading: Reading) -> Table:
    table = _read(source, score, reading.sheet)
    if not table.header or not (table.sample or table.separator):
        raise no_rows(source.name)
    return table


def no_rows(file: str) -> InputRefused:
    return refusal("no-rows", file, "has no rows of data.", "Fill it in, or check that it is the right file.")


def _read(source: Source, score: HeaderScore, sheets: tuple[str, ...]) -> Table:
    # Each reader is imported when needed: its library would slow every other run.
    start = source.rewound().read(512)
    for magic, what in _OTHER_FILES.items():
        if start.startswith(magic):
            raise refusal("unreadable-file", source.name, f"is {what}.", "Save the table as CSV, xlsx or Parquet.")
    if start.startswith(b"PK\x03\x04"):
        from plff_cli.inputs.formats import workbook

        return workbook.read(source, score, sheets)
    if start.startswith(b"PAR1"):
        from plff_cli.inputs.formats import parquet

        return parquet.read(source)
    if re.match(rb"[\xef\xbb\xbf\xff\xfe\s]*<(\?xml|!|html|(\w+:)?OutboundData)", start.replace(b"\0", b"")):
        from plff_cli.inputs.formats import xml

        return xml.read(source)
    from plff_cli.inputs.formats import text

    return text.read(source, score)
