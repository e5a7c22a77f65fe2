"""One module for each kind of file. Each turns bytes into a `Table`; `read_table` picks by content, not by name."""

import re

from plff_cli.inputs.formats.sheets import joined, which_sheet
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import HeaderScore, Row, Table, field_key
from plff_cli.inputs.table.selection import select
from plff_cli.model.errors import InputRefused
from plff_cli.model.settings.reading import Reading, folded
from plff_cli.model.source import Source

_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old-style or password-protected workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
}


def read_table(source: Source, score: HeaderScore, reading: Reading) -> Table:
    """The file's one table. Several sheets are joined, row after row, if `--sheet` names them."""
    tables = read_tables(source, score, reading)
    if len(tables) > 1 and not tables[0].reading.sheet:
        names = [table.sheet or "" for table in tables]
        raise which_sheet(source.name, "has several sheets that could hold the table.", names)
    return joined(tables) if len(tables) > 1 else tables[0]


def read_tables(source: Source, score: HeaderScore, reading: Reading) -> list[Table]:
    """A table for each sheet that `--sheet` names, or else for each whose header fits. Other files have one."""
    reading = reading.for_file(source.name)
    tables = _read(source, _knowing(score, reading), reading)
    for table in tables:
        if not table.header or not (table.sample or table.separator):
            raise no_rows(source.name)
        table.reading = reading
        reading.tally.applied |= {("ignore", text) for text in reading.ignore if table.all_named(text)}
        select(table)
    reading.tally.read.add(source.name)
    return tables


def _knowing(score: HeaderScore, reading: Reading) -> HeaderScore:
    """The score of a row once each header that `--map` names is called by its field."""
    fields = {folded(header): field_key(name) for name, header in reading.map}

    def mapped_score(row: Row) -> int:
        renamed = [fields.get(folded(text), text) for text in row]
        return max(score(row), score(renamed)) + sum(folded(text) in fields for text in row)

    return mapped_score if fields else score


def no_rows(file: str) -> InputRefused:
    return refusal("no-rows", file, "has no rows of data.", "Fill it in, or check that it is the right file.")


def _read(source: Source, score: HeaderScore, reading: Reading) -> list[Table]:
    # Each reader is imported when needed: its library would slow every other run.
    start = source.rewound().read(512)
    for magic, what in _OTHER_FILES.items():
        if start.startswith(magic):
            raise refusal("unreadable-file", source.name, f"is {what}.", "Save the table as CSV, xlsx or Parquet.")
    if start.startswith(b"PK\x03\x04"):
        from plff_cli.inputs.formats import workbook

        return workbook.read(source, score, reading)
    if start.startswith(b"PAR1"):
        from plff_cli.inputs.formats import parquet

        return [parquet.read(source)]
    if re.match(rb"[\xef\xbb\xbf\xff\xfe\s]*<(\?xml|!|html|(\w+:)?OutboundData)", start.replace(b"\0", b"")):
        from plff_cli.inputs.formats import xml

        return [xml.read(source)]
    from plff_cli.inputs.formats import text

    return [text.read(source, score)]
