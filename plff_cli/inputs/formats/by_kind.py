"""Opens a file with the adapter for its kind, which is judged by its content. An archive is unpacked first."""

from plff_cli.inputs.file_kinds import kind_of_source
from plff_cli.inputs.formats import archive, json, parquet, text
from plff_cli.inputs.formats.sheet import Book, Sheet
from plff_cli.inputs.refusals import refusal
from plff_cli.model.source import Source

_NO_TABLES = {
    "pdf": ("is a PDF.", "Give the table as a CSV file or a workbook."),
    "html": ("is a web page.", "Download the data itself, or open the page in a spreadsheet and save it as xlsx."),
    "binary": ("is not text.", "Save it as CSV, xlsx or Parquet."),
}


def open_file(source: Source, top_rows: int) -> Book | list[Sheet]:
    """A book, or else the ways in which the file's one sheet could be split into cells, the likeliest first."""
    kind = kind_of_source(source)
    if kind in _NO_TABLES:
        raise refusal("unreadable-file", source.name, *_NO_TABLES[kind])
    if kind == "text":
        return text.splits(source, top_rows)
    if kind == "json":
        return json.read(source)
    if kind == "parquet":
        return [parquet.read(source)]
    if kind == "xml":
        from plff_cli.inputs.formats import xml  # this and those below load a library that would slow every other run

        return [xml.read(source)]
    if kind == "old-office":
        from plff_cli.inputs.formats import xls

        return xls.read(source, top_rows)
    from plff_cli.inputs.formats import zipped_workbook

    return zipped_workbook.read(source, archive.open_zip(source), top_rows)
