"""A sheet's cells as the user sees them: each one's text, with merged ranges filled in."""

import re

import polars as pl

from plff_cli.inputs.formats.workbook.book import STRUCK, Book, Content, Merge, Style, check_extent
from plff_cli.inputs.refusals import over_limit
from plff_cli.model import limits

_UNIX_SERIAL, _LAST_SERIAL, _DAYS_TO_1904 = 25_569, 2_958_466, 1_462
_STRUCK_WORDS = "{}([^{}]*){}".format(*STRUCK, STRUCK[1])


def shown(file: str, book: Book, content: Content) -> pl.DataFrame:
    """`row`, `column` and `text`, and of each cell:

    - `is_number`, `is_date` and `is_percent`: how it is stored and shown;
    - `struck`: the words that are struck through, if any;
    - `style`: its place among the book's styles;
    - `is_copy`: whether a merged range gave it its value;
    - `is_banner`: whether it is a text alone on its row, merged across columns.
    """
    if content.cells.select((pl.col("text").str.len_chars() > limits.CELL_CHARACTERS).any()).item():
        raise over_limit(file, f"{limits.CELL_CHARACTERS:,} characters in a cell")
    styles = pl.DataFrame([*book.styles, Style()], list(Style._fields), orient="row").drop("look")
    cells = content.cells.hstack(styles[content.cells["style"].clip(0, styles.height - 1)])
    number = pl.col("number")
    cells = cells.with_columns(is_date=pl.col("is_date") & number.is_between(0, _LAST_SERIAL - _DAYS_TO_1904 - 1))
    cells = pl.concat(
        [
            cells.filter(number.is_null()).with_columns(is_date=False, is_percent=False),
            cells.filter("is_date").with_columns(text=_moment(is_1904=book.is_1904)),
            cells.filter(number.is_not_null(), ~pl.col("is_date")).with_columns(text=_digits()),
        ]
    )
    cells = _with_struck(cells).select(
        "row",
        "column",
        "text",
        "struck",
        "style",
        "is_date",
        "is_percent",
        is_number=number.is_not_null() & ~pl.col("is_date"),
    )
    cells = cells.with_columns(is_copy=False, is_banner=False)
    return _filled(file, cells, content.merges) if content.merges and cells.height else cells


def _digits() -> pl.Expr:
    """Every digit, but for the last bit of noise that arithmetic leaves on a round number."""
    number, unit = pl.col("number"), pl.col("unit")
    tidy = pl.when((number.round(9) - number).abs() <= number.abs() * 1e-15).then(number.round(9)).otherwise(number)
    text = tidy.cast(pl.String).str.strip_suffix(".0")
    return pl.when(unit == "").then(text).otherwise(text + " " + unit)


def _moment(*, is_1904: bool) -> pl.Expr:
    """To the nearest second, as a spreadsheet's stamps fall just off the half hour. Under two days is a time alone."""
    seconds = (pl.col("number") * 86_400).round().cast(pl.Int64)
    stamp = pl.from_epoch(seconds + (_DAYS_TO_1904 * is_1904 - _UNIX_SERIAL) * 86_400).dt.to_string("%Y-%m-%d %H:%M:%S")
    time = (seconds // 3600).cast(pl.String).str.zfill(2) + stamp.str.slice(13)
    return pl.when(pl.col("number") < 2).then(time).otherwise(stamp)


def _with_struck(cells: pl.DataFrame) -> pl.DataFrame:
    """Where some words are struck through and others stand, those that stand are the cell's text."""
    text = pl.col("text")
    cells = cells.with_columns(struck=pl.when("is_struck").then(text))
    if not cells["text"].str.contains(STRUCK[0], literal=True).any():
        return cells
    has_runs, marks = text.str.contains(STRUCK[0], literal=True), f"[{re.escape(''.join(STRUCK))}]"
    standing = text.str.replace_all(_STRUCK_WORDS, " ").str.strip_chars()
    words = text.str.extract_all(_STRUCK_WORDS).list.join(" ").str.replace_all(marks, "").str.strip_chars()
    return cells.with_columns(
        text=pl.when(~has_runs).then(text).when(standing != "").then(standing).otherwise(words),
        struck=pl.when(has_runs).then(words).otherwise("struck"),
    )


def _filled(file: str, cells: pl.DataFrame, merges: list[Merge]) -> pl.DataFrame:
    place, last_row, last_column = ["row", "column"], pl.col("last_row"), pl.col("last_column")
    ranges = pl.DataFrame(merges, dict.fromkeys(Merge._fields, pl.Int64), orient="row").unique(place, keep="first")
    cells = cells.join(ranges, on=place, how="left")
    is_text = ~pl.col("is_number") & ~pl.col("is_date")
    is_banner = is_text & (last_column > pl.col("column")) & (pl.len().over("row") == 1)
    cells = cells.with_columns(
        last_row.clip(upper_bound=pl.col("row").max()),
        last_column.clip(upper_bound=pl.col("column").max()),
        is_banner=is_banner.fill_null(False),
    )
    sources = cells.filter(last_row >= pl.col("row"), last_column >= pl.col("column"), ~pl.col("is_banner"))
    area = (last_row - pl.col("row") + 1) * (last_column - pl.col("column") + 1)
    if (sources.select(area.sum()).item() or 0) > limits.SHEET_CELLS:
        check_extent(file, limits.SHEET_CELLS + 1, 1)
    copies = sources.with_columns(top="row", left="column")
    for name, last in (("row", last_row), ("column", last_column)):
        copies = copies.with_columns(pl.int_ranges(name, last + 1)).explode(name)
    copies = copies.filter((pl.col("row") != pl.col("top")) | (pl.col("column") != pl.col("left")))
    # A column that only widens its neighbour is no column of its own.
    copies = copies.filter(pl.col("column").is_in(cells["column"].unique().implode()))
    copies = copies.drop("top", "left").with_columns(is_copy=True).unique(place, keep="first", maintain_order=True)
    return pl.concat([cells.join(copies, on=place, how="anti"), copies]).drop("last_row", "last_column")
