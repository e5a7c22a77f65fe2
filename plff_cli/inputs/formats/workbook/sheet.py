"""One sheet as a `Table`."""

import polars as pl

from plff_cli.inputs.formats.workbook.book import Book, check_extent
from plff_cli.inputs.formats.workbook.shown import shown
from plff_cli.inputs.table import HEAD_ROWS, HeaderScore, Row, Table, cell, sample_of
from plff_cli.inputs.table.below import TAIL_ROWS, headings, notes_below
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.table.head import Head, find_head
from plff_cli.inputs.table.header_words import name as header_name
from plff_cli.inputs.table.surroundings import Mark, Note
from plff_cli.model import limits
from plff_cli.model.text import quoted

_LONGEST_COLOURED = 10_000  # rows: a longer sheet is a time series, whose colours single out nothing
_DATE_TEXT = r"^\s*\d\d?[-/.]\d\d?[-/.](\d\d|\d{4})(\s|$)"


def header_fit(file: str, book: Book, name: str, score: HeaderScore) -> int | None:
    """The score of a sheet's header, from its first rows alone. None if no rows follow it."""
    content = book.content(name, head_only=True)
    first_rows = content.cells["row"].unique().sort().head(HEAD_ROWS).implode()
    content.cells = content.cells.filter(pl.col("row").is_in(first_rows), pl.col("column") < limits.COLUMNS)
    content.cells = content.cells.with_columns(pl.col("text").str.head(1000))
    content.merges = [one._replace(last_row=min(one.last_row, one.row + 2)) for one in content.merges[:HEAD_ROWS]]
    cells = shown(file, book, content)
    rows = _rows(_rectangle(cells, _columns(cells)))
    head = find_head([row.cells for row in rows], score)
    return head.score if head.first_data < len(rows) else None


def read_sheet(
    book: Book, name: str, score: HeaderScore, faults: Faults, ignored: set[str], header_row: int | None = None
) -> Table:
    """`ignored` names the columns whose faults do not matter."""
    content = book.content(name, head_only=False)
    check_extent(faults.file, *content.cells.select(pl.max("row"), pl.max("column") + 1).fill_null(0).row(0))
    cells = shown(faults.file, book, content)
    columns = _columns(cells)
    top = _rows(_rectangle(cells.filter(pl.col("row") <= _nth_row(cells, HEAD_ROWS)), columns))
    given = next((index for index, row in enumerate(top) if row.line == header_row), None)
    head = find_head([row.cells for row in top], score, given)
    if head.first_data >= len(top) and not head.score:  # no table, but its words may still matter
        head = Head(0, [""] * len(columns), None, 0, [])
    first_line = top[head.first_data].line if top[head.first_data :] else _nth_row(cells, HEAD_ROWS) + 1
    cells = _with_percent_signs(cells, [at for at, text in zip(columns, head.header, strict=True) if _in_percent(text)])
    body = _rectangle(cells.filter(pl.col("row") >= first_line), columns)
    notes = notes_below(_rows(body.tail(TAIL_ROWS)), head.header, sample_of(body), faults)
    banners = cells.filter("is_banner", pl.col("row") >= first_line, ~pl.col("row").is_in([n.line for n in notes]))
    notes += headings([Note(line, [text]) for line, text in sorted(banners.select("row", "text").rows())], faults)
    body = body.filter(~pl.col("line").is_in([note.line for note in notes]))
    place = {column: index for index, column in enumerate(columns)}
    table = Table(
        faults.file,
        f"workbook, sheet {quoted(name)}",
        head.header,
        sample_of(body),
        iter([body]),
        faults,
        header_line=None if head.header_index is None else top[head.header_index].line,
        header_parts=head.parts,
        titles=head.titles,
        sheet=name,
        fit=head.score,
        notes=sorted([*notes, *content.boxes]),
    )
    cells = cells.filter(pl.col("row").is_in(body["line"].cast(pl.Int64).implode()))
    lines = set(body["line"]) if content.marks else set()
    marks = [*(one for one in content.marks if one.kind != "hidden" or one.line in lines), *_marks(cells)]
    marks += _coloured(book, cells) if body.height <= _LONGEST_COLOURED else []
    table.marks = [mark._replace(column=None if mark.column is None else place.get(mark.column)) for mark in marks]
    left_out = [columns[index] for text in ignored for index in table.all_named(text)]
    _check_swap(cells.filter(~pl.col("column").is_in(left_out)), faults)
    return table


def _columns(cells: pl.DataFrame) -> list[int]:
    """From the first column that holds anything to the last."""
    return list(range(*cells.select(pl.min("column"), end=pl.max("column") + 1).row(0))) if cells.height else []


def _nth_row(cells: pl.DataFrame, count: int) -> int:
    return int(cells["row"].unique().sort().head(count)[-1]) if cells.height else 0


def _rectangle(cells: pl.DataFrame, columns: list[int]) -> pl.DataFrame:
    """A batch of the rows that hold anything."""
    lines = cells["row"].unique().sort()
    places = (cells["column"] - (columns[0] if columns else 0)) * len(lines) + lines.search_sorted(cells["row"])
    sources = pl.repeat(None, len(lines) * len(columns), dtype=pl.UInt32, eager=True)
    texts = cells["text"].gather(sources.scatter(places, pl.int_range(cells.height, dtype=pl.UInt32, eager=True)))
    parts = [texts.slice(index * len(lines), len(lines)).alias(cell(index)) for index in range(len(columns))]
    return pl.DataFrame([lines.cast(pl.UInt32).alias("line"), *parts])


def _rows(batch: pl.DataFrame) -> list[Note]:
    """With one empty row wherever the sheet has any."""
    rows: list[Note] = []
    for line, *texts in batch.head(HEAD_ROWS).iter_rows():
        if line > (rows[-1].line + 1 if rows else line):
            rows.append(Note(line - 1, [""] * len(texts)))
        row: Row = [text or "" for text in texts]
        rows.append(Note(line, row))
    return rows


def _in_percent(header: str) -> bool:
    return header_name(header).unit == "%"


def _with_percent_signs(cells: pl.DataFrame, columns: list[int]) -> pl.DataFrame:
    """A cell shown as 98% is 0.98. Under a header that says %, it keeps its sign, or it would be divided again."""
    if not columns:
        return cells
    percent = (pl.col("text").cast(pl.Float64, strict=False) * 100).round_sig_figs(14).cast(pl.String) + "%"
    return cells.with_columns(
        text=pl.coalesce(pl.when("is_percent", pl.col("column").is_in(columns)).then(percent), "text")
    )


def _marks(cells: pl.DataFrame) -> list[Mark]:
    """What is struck through, and numbers that stand for more than one row."""
    marks = []
    if cells["struck"].null_count() < cells.height:
        is_whole = (pl.col("struck") == pl.col("text")).fill_null(False).all().over("row")
        marks += [Mark("struck", line) for line in cells.filter(is_whole)["row"].unique().sort()]
        some = cells.filter(~is_whole).drop_nulls("struck").sort("row", "column")
        marks += [Mark("struck", *found) for found in some.select("row", "column", "struck").iter_rows()]
    copies = cells.filter("is_copy", "is_number").sort("row", "column")
    return marks + [Mark("merged", *found) for found in copies.select("row", "column", "text").iter_rows()]


def _coloured(book: Book, cells: pl.DataFrame) -> list[Mark]:
    """The cells that look unlike most of their column."""
    looks = {at: book.styles[at].look if at < len(book.styles) else "" for at in cells["style"].unique()}
    if len(set(looks.values())) < 2:
        return []
    cells = cells.select("row", "column", look=pl.col("style").replace_strict(looks, return_dtype=pl.String))
    usual = pl.col("look").mode().min().over("column")
    odd = cells.filter(pl.col("look") != usual).sort("row", "column")
    return [Mark("coloured", *found) for found in odd.iter_rows()]


def _check_swap(cells: pl.DataFrame, faults: Faults) -> None:
    """A spreadsheet that expects the other order turns 02/11 into 11 February, and leaves 13/11 as text."""
    dates = cells.filter("is_date", pl.col("text").str.len_bytes() > 8).sort("row")
    day, month = dates["text"].str.slice(8, 2), dates["text"].str.slice(5, 2)
    if (day > "12").any() or not (day != month).any():
        return
    texts = cells.filter(~pl.col("is_number"), pl.col("text").str.contains(_DATE_TEXT)).sort("row")
    if texts.height:
        doubtful = dates.filter(day != month)
        text = (
            f"{quoted(doubtful['text'][0][:10])} is stored as a date, but {quoted(texts['text'][0])} as text, and no "
            "stored date has a day above 12. A spreadsheet that swapped day and month leaves just this trace."
        )
        cure = "Give the file as it was before that. If the dates are right, pass --accept swapped-dates."
        faults.add("swapped-dates", doubtful["row"].unique().sort().to_list(), text, cure)
