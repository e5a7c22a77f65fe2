"""From a file to its tables: the adapter for its kind, which sheets are read, and what becomes of the others."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import polars as pl

from plff_cli.inputs.cells.numbers import unmarked
from plff_cli.inputs.formats import json, parquet, text
from plff_cli.inputs.formats.archive import unpacked
from plff_cli.inputs.formats.sheet import Book, Sheet
from plff_cli.inputs.refusals import no_rows, over_limit, refusal
from plff_cli.inputs.snapshot import kind_of_source
from plff_cli.inputs.table import HEAD_ROWS, HeaderScore, Note, OtherSheet, Row, Table, cell
from plff_cli.inputs.table.body import series, table_of, whole_list
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.table.head import best_split, head_of
from plff_cli.inputs.table.selection import selected_stream, selected_whole
from plff_cli.model import limits
from plff_cli.model.findings import InputRefused, Places
from plff_cli.model.how_read import IGNORED, NOT_USED
from plff_cli.model.settings.reading import ANY_WORKBOOK, Reading, field_key, folded
from plff_cli.model.source import Source
from plff_cli.model.text import listed, quoted

_NO_TABLES = {
    "pdf": ("is a PDF.", "Give the table as a CSV file or a workbook."),
    "html": ("is a web page.", "Download the data itself, or open the page in a spreadsheet and save it as xlsx."),
    "binary": ("is not text.", "Save it as CSV, xlsx or Parquet."),
}


def read_table(source: Source, score: HeaderScore, reading: Reading, *, is_list: bool = True) -> Table:
    """The file's one table. Several sheets are joined, row after row, if `--sheet` names them."""
    tables = _tables(source, score, reading.for_file(source.name), is_list=is_list, every_named=False)
    check_sheets_named(tables)
    table = _joined(tables) if len(tables) > 1 else tables[0]
    return selected_whole([table])[0] if is_list else selected_stream(table)


def read_tables(source: Source, score: HeaderScore, reading: Reading, *, is_list: bool = False) -> list[Table]:
    """A table for each sheet that `--sheet` names, or else for each whose header fits. Other files have one.

    A list is read whole, with its marks. Of a series, a named sheet whose header does not fit is passed over.
    """
    tables = _tables(source, score, reading.for_file(source.name), is_list=is_list, every_named=is_list)
    tables = selected_whole(tables) if is_list or len(tables) > 1 else [selected_stream(tables[0])]
    return [table for table in tables if table.sample or (is_list and table.unfiltered)] or tables[:1]


def check_sheets_named(tables: list[Table]) -> None:
    """Several sheets of a file are read together only if `--sheet` names them."""
    names = [table.sheet or "" for table in tables]
    if len(tables) > 1 and not _among(names, tables[0].reading.sheet):
        raise _which_sheet(tables[0].file, "has several sheets that could hold the table.", names)


def _which_sheet(file: str, text: str, names: list[str]) -> InputRefused:
    cure = f"Pass --sheet with {listed(map(quoted, names), 'or')}. Repeat it to read several sheets as one table."
    return refusal("which-sheet", file, text, cure)


def _tables(source: Source, score: HeaderScore, reading: Reading, *, is_list: bool, every_named: bool) -> list[Table]:
    file, score = source.name, _knowing(score, reading)
    source, wrapping = unpacked(source)
    opened = _opened(source, HEAD_ROWS + (reading.header_row or 0))
    if isinstance(opened, Book):
        chosen, unreadable = _choose(file, opened, score, reading, every_named=every_named)
        sheets = [opened.marked(name) if is_list else opened.cells(name) for name in chosen]
    else:
        sheets = [best_split(opened, score, reading.header_row)]
    tables = []
    for sheet in (replace(sheet, form=wrapping + sheet.form) for sheet in sheets):
        table = table_of(file, sheet, head_of(sheet, score, reading.header_row), reading, is_named=len(sheets) > 1)
        if not table.header or not (table.sample or table.source.separator):
            raise no_rows(file)
        tables.append(whole_list(table) if is_list else series(table))
        reading.tally.applied |= {("ignore", text) for text in reading.ignore if tables[-1].all_named(text)}
    if isinstance(opened, Book) and tables[0].sheet is not None:
        tables = _beside_others(tables, opened, score, unreadable)
    reading.tally.read.add(file)
    return tables


def _knowing(score: HeaderScore, reading: Reading) -> HeaderScore:
    """The score of a row once each header that `--map` names is called by its field."""
    named = [(header, name) for name, headers in reading.map for header in (headers, *headers.split("|"))]
    fields = {folded(unmarked(header)): field_key(name) for header, name in named if header.strip()}

    def mapped_score(row: Row) -> int:
        renamed = [fields.get(folded(text), text) for text in row]
        return max(score(row), score(renamed)) + sum(folded(text) in fields for text in row)

    return mapped_score if fields else score


def _among(names: list[str], given: tuple[str, ...] | list[str]) -> bool:
    return set(map(folded, names)) <= set(map(folded, given))


def _offered(book: Book, reading: Reading) -> list[str]:
    shown = (name for name, state in book.states.items() if state != "very hidden")
    return [name for name in shown if not _among([name], reading.ignore)]


def _choose(
    file: str, book: Book, score: HeaderScore, reading: Reading, *, every_named: bool
) -> tuple[list[str], list[str]]:
    """Of the sheets that are named, or else of all, those with over half the best score; and the unreadable."""
    if len(book.states) > limits.SHEETS:
        raise over_limit(file, f"{limits.SHEETS} sheets")
    named, offered = [name for name in book.states if _among([name], reading.sheet)], _offered(book, reading)
    if reading.sheet and not named and len(offered) > 1:
        raise _which_sheet(file, f"has no sheet {listed(map(quoted, reading.sheet), 'or')}.", offered)
    if len(names := named or offered) == 1:
        return names, []
    fits, refusals = {}, {}
    for name in names:
        try:
            sheet = book.cells(name)
        except InputRefused as refused:
            if named:
                raise
            refusals[name] = refused
            continue
        if (head := head_of(sheet, score, reading.header_row)).first_data < len(sheet.top) or sheet.header:
            fits[name] = head.score
    if not (best := max(fits.values(), default=0)) and refusals:
        raise next(iter(refusals.values()))
    if not fits:
        raise refusal("no-rows", file, "has no sheet with data.", "Check that it is the right file.")
    fitting = [name for name, fit in fits.items() if fit > best / 2 or best == 0 or (named and every_named)]
    return [name for name in fitting if named or book.states[name] == "visible"] or fitting, list(refusals)


def _beside_others(tables: list[Table], book: Book, score: HeaderScore, unreadable: list[str]) -> list[Table]:
    """The tables, each knowing what became of the other sheets."""
    first, read = tables[0], [table.sheet or "" for table in tables]
    reading, tally = first.reading, first.reading.tally
    ignored = [name for name in book.states if _among([name], reading.ignore)]
    unused = [name for name in _offered(book, reading) if name not in read]
    tally.applied |= {("sheet", one) for one in reading.sheet if _among([one], read)}
    tally.applied |= {("ignore", one) for one in reading.ignore if _among([one], ignored)}
    tally.read |= {ANY_WORKBOOK} if unused or len(read) > 1 else set()
    for name in unreadable:
        text = f"the other sheet {quoted(name)} is damaged or too large to be looked at."
        cure = f'If it has no bearing, pass --ignore "{name}".'
        first.faults.add("rival-sheet", [first.header_line or 1], text, cure, subject=name)
    fates = dict.fromkeys(read, "read") | dict.fromkeys(unused, NOT_USED) | dict.fromkeys(ignored, IGNORED)
    others = [
        OtherSheet(name, book.states[name] != "visible", partial(_other, first.file, book, name, score, reading))
        for name in unused
    ]
    return [replace(table, sheet_fates=fates, others=others) for table in tables]


def _other(file: str, book: Book, name: str, score: HeaderScore, reading: Reading) -> Table | None:
    with suppress(InputRefused):  # a sheet that was not asked for is no reason to refuse the file
        sheet = book.cells(name)
        # Its last row may have a word of a header, while the rows above still matter.
        for head in (head_of(sheet, score), head_of(sheet, lambda _: 0)):
            if (table := table_of(file, sheet, head, reading, is_named=True)).sample:
                return series(table)
    return None


def _joined(tables: list[Table]) -> Table:
    """The rows of each sheet in turn. Columns are matched by header, and one that a sheet lacks is empty there."""
    header = {key: text for table in tables for key, text in zip(_keys(table.header), table.header, strict=True)}
    names = {key: cell(index) for index, key in enumerate(header)}
    frames, parts, before = [], [], 0
    titles: list[Note] = []
    notes: list[Note] = []
    for table in tables:
        rows = pl.concat(table.batches)
        own = {names[key]: pl.col(cell(index)) for index, key in enumerate(_keys(table.header))}
        columns = [own.get(name, pl.lit("")).alias(name) for name in names.values()]
        frames.append(rows.select(pl.col("line") + before, *columns))
        titles += [title._replace(line=title.line + before) for title in table.titles]
        notes += [note._replace(line=note.line + before) for note in table.notes]
        parts.append((table.sheet or "", before))
        before += max([*rows["line"].tail(1), *(note.line for note in table.notes), table.header_line or 1])
    faults = Faults(Places(tables[0].file, parts=tuple(parts)))
    for table, (_, offset) in zip(tables, parts, strict=True):
        faults.absorb(table.faults, offset)
    form = f"workbook, sheets {listed(quoted(name) for name, _ in parts)}"
    whole = replace(tables[0], form=form, sheet=None, header=list(header.values()), header_parts=())
    return replace(whole, titles=titles, notes=notes, faults=faults).holding(pl.concat(frames))


def _keys(header: list[str]) -> list[tuple[str, int]]:
    """Each header, and how many of the same come before it."""
    texts = [folded(text) for text in header]
    return [(text, texts[:index].count(text)) for index, text in enumerate(texts)]


def _opened(source: Source, top_rows: int) -> Book | list[Sheet]:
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

    return zipped_workbook.read(source, top_rows)
