"""From a table's text to the columns that a reader wants: numbers parsed and checked, text stored once per value.

Batches are reduced as they come, so that a row costs about 20 bytes however the file spells it.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.cells.numbers import NumberReader, Parsed
from plff_cli.inputs.formats.sheet import check_lengths
from plff_cli.inputs.refusals import no_rows, over_limit
from plff_cli.inputs.table import PASSED_OVER, TOTAL, Note, Table, cell, is_aside
from plff_cli.inputs.table.faults import Faults
from plff_cli.model import limits
from plff_cli.model.errors import InputRefused
from plff_cli.model.text import printable, trimmed

_LARGEST = 1e12


class Number(NamedTuple):
    """What a numeric column allows."""

    faults: Faults  # where its faults go
    unit: str = ""  # may follow the number in a cell; % for a fraction
    low: float = -_LARGEST
    high: float = _LARGEST
    needed: bool = False
    in_percent: bool = False  # the header says that bare numbers are percentages
    may_guess: bool = False  # a later check would catch a wrong decimal mark


def read_cells(table: Table, label: int, texts: list[int], numbers: dict[int, Number], max_rows: int) -> pl.DataFrame:
    """`line`, then `cell(i)` for each column asked for. A number at fault is NaN; a missing one is null.

    `label` is the text column in which a row of totals says so.
    """
    batches = cell_batches(table, label, texts, numbers, max_rows)
    return pl.concat(sorted(batches, key=lambda batch: batch["line"][0]), rechunk=False)


def cell_batches(
    table: Table, label: int, texts: list[int], numbers: dict[int, Number], max_rows: int, plain: Sequence[int] = ()
) -> Iterator[pl.DataFrame]:
    """`read_cells` a batch at a time. Those whose decimal mark a later one may show come last.

    The texts in `plain` are left as strings, and not pooled.
    """
    reader = NumberReader(table.separator, table.reading.decimal)
    types = {cell(index): new_pool() for index in texts} | {cell(index): pl.String() for index in plain}
    units = {cell(index): number.unit for index, number in numbers.items()}
    waiting: list[tuple[pl.DataFrame, pl.DataFrame]] = []
    has_rows = False

    def checked(batch: pl.DataFrame, words: pl.DataFrame, parsed: dict[str, Parsed]) -> pl.DataFrame:
        return words.hstack([_checked(table, batch, index, one, parsed[cell(index)]) for index, one in numbers.items()])

    for batch in _within(table, max_rows):
        check_lengths(table.file, batch)
        if max_rows <= limits.LIST_ROWS:
            batch = _without_bare_total(table, batch, label)
        words = batch.select("line", *(pl.col(c).cast(pl.String).fill_null("").cast(to) for c, to in types.items()))
        if asides := _asides(table, batch, words.get_column(cell(label), default=None), label):
            is_data = ~batch["line"].is_in(asides)
            batch, words = batch.filter(is_data), words.filter(is_data)
        if batch.is_empty():
            continue
        has_rows, parsed = True, reader.read(batch, units)
        if any(one.doubtful is not None and one.doubtful.any() for one in parsed.values()):
            waiting.append((batch.select("line", *units), words))
        else:
            yield checked(batch, words, parsed)
    yield from (checked(batch, words, reader.read(batch, units)) for batch, words in waiting)
    if not has_rows:
        raise without_rows(table)


def without_rows(table: Table) -> InputRefused:
    faults = [found for found in table.faults.findings() if found.severity == "error"]
    return InputRefused(faults) if faults else no_rows(table.file)


def filled_rows(table: Table, max_rows: int) -> pl.DataFrame:
    """All the rows that are not empty, as text."""
    rows = pl.concat(_within(table, max_rows)).cast({pl.Float64: pl.String})
    return rows.filter(pl.any_horizontal(pl.exclude("line").str.strip_chars() != ""))


def _within(table: Table, max_rows: int) -> Iterator[pl.DataFrame]:
    too_many, rows = over_limit(table.file, f"{max_rows:,} rows for this kind of table"), 0
    if (table.rows or 0) > max_rows and not table.filtered:
        raise too_many
    for batch in table.batches:
        if (rows := rows + batch.height) > max_rows:
            raise too_many
        yield batch


def _own(table: Table) -> pl.Expr:
    """The file's own cells as text, without the columns that plff added."""
    added = map(cell, {*table.mark_columns.values(), *table.merged_into.values()})
    return pl.exclude("line", *added).cast(pl.String).fill_null("").str.strip_chars()


def _without_bare_total(table: Table, batch: pl.DataFrame, label: int) -> pl.DataFrame:
    """A last row with no name, and nothing but the sums of the columns above it, is a total."""
    rows = batch.select("line", _own(table)).filter(pl.any_horizontal(pl.exclude("line") != ""))
    if rows.height < 3 or batch.filter(line=rows["line"][-1])[cell(label)][0]:
        return batch
    columns = [column.cast(pl.Float64, strict=False) for column in rows.drop("line") if column[-1]]
    if not all(one[-1] is not None and math.isclose(one[-1], one[:-1].sum(), abs_tol=0.002) for one in columns):
        return batch
    table.faults.add("ignored-rows", [rows["line"][-1]], PASSED_OVER)
    return batch.filter(pl.col("line") != rows["line"][-1])


def _asides(table: Table, batch: pl.DataFrame, labels: pl.Series | None, label: int) -> list[int]:
    """The lines that are empty, totals, comments or the header again. Only rows with an odd label are looked at."""
    if labels is None:
        labels = batch[cell(label)].cast(pl.String).fill_null("")
    distinct = labels.unique()
    texts = distinct.cast(pl.String).str.strip_chars()
    odd = texts.str.contains(rf"{TOTAL}|^[^\w]|^$|:\s*\D|^end of") | (texts == table.header[label])
    titles = [one.cells[label] for one in table.titles if one.cells[label:]]  # each page of a report repeats them
    odd |= texts.is_in(titles)
    if not odd.any():
        return []
    rows = batch.filter(labels.is_in(distinct.filter(odd).implode()))
    rows = rows.select("line", _own(table))
    label = min((index for index, made in table.merged_into.items() if made == label), default=label)
    is_empty = rows.select(pl.all_horizontal(pl.exclude("line").is_in(["", "-"]))).to_series()
    lines = []
    for line, *row in rows.filter(~is_empty).iter_rows():
        is_repeat = row == table.header[: len(row)] or (row[label] in titles and _is_page_head(row, label))
        is_no_entry = not row[label] or sum(map(bool, row)) == 1
        if is_repeat or re.match(TOTAL, row[label]) or (is_no_entry and is_aside(row)):
            lines.append(line)
            table.notes.extend([] if is_repeat else [Note(line, row)])
    if lines:
        table.faults.add("ignored-rows", lines, PASSED_OVER)
    return [*lines, *rows["line"].filter(is_empty)]


def _is_page_head(row: list[str], label: int) -> bool:
    """Whether a row that starts like a title has no more than a page number beside that."""
    rest = [text for index, text in enumerate(row) if text and index != label]
    return bool(row[label]) and all(re.match(r"(?i)page \d|\(?continued", text) for text in rest)


def _checked(table: Table, batch: pl.DataFrame, index: int, number: Number, parsed: Parsed) -> pl.Series:
    values, name = parsed.values, printable(table.label(index))

    def fault(code: str, where: pl.Series, text: str, cure: str) -> None:
        if where.any():
            written = batch[cell(index)].cast(pl.String)
            number.faults.cells(code, batch["line"], written, where, f"{name} {text}", cure, name)

    at_fault = values.is_null() if number.needed else pl.repeat(False, len(values), eager=True)
    if parsed.bad is not None:
        cure = "Give a plain number, with one decimal mark throughout the column."
        fault("bad-number", parsed.bad, "is {}, which is not a number.", cure)
        at_fault &= ~parsed.bad
    fault("missing-value", at_fault, "has no value.", "Fill it in.")
    if parsed.bad is not None and parsed.doubtful is not None:
        at_fault |= parsed.bad
        cure = "Pass --decimal point or --decimal comma to say which is the decimal mark."
        if number.may_guess:
            fault("number-style", parsed.doubtful, "is {}; its mark was read as is usual with this separator.", cure)
        else:
            fault("ambiguous-number", parsed.doubtful, "is {}, which could be a decimal or thousands.", cure)
            at_fault |= parsed.doubtful
    if number.in_percent:
        bare = values.is_not_null() if parsed.percent is None else values.is_not_null() & ~parsed.percent
        if (values.filter(bare) <= 1).all():
            cure = "Write % in each cell, or take it out of the header if the cells are fractions."
            fault("ambiguous-number", bare & (values > 0), "is {}, which could be a percentage or a fraction.", cure)
        values = (values / 100).round_sig_figs(14).zip_with(bare, values)
    outside = ((values < number.low) | (values > number.high)).fill_null(False)
    low, high = trimmed(number.low), trimmed(number.high)
    allowed = f"{low} or more, and of a real size" if number.high >= 1e9 else f"from {low} to {high}"
    cure = "Give a fraction such as 0.8, or a percentage with its sign: 80%." if number.unit == "%" else "Correct it."
    fault("out-of-range", outside, f"is {{}}, but must be {allowed}.", cure)
    at_fault |= outside
    return (values.set(at_fault, math.nan) if at_fault.any() else values).alias(cell(index))


def new_pool() -> pl.Categorical:
    """The type of a column that stores each distinct text once. Every column needs its own."""
    return pl.Categorical(pl.Categories.random())


def distinct_values(cells: pl.Series) -> tuple[pl.Series, pl.Series]:
    """A pooled column's distinct texts, tidied, and for each row the position of its text among them.

    The positions are the pool's own, so an empty text may stand in for that of a row which was dropped.
    """
    assert isinstance(cells.dtype, pl.Categorical)
    present = cells.unique().drop_nulls()
    places = present.to_physical()
    last = places.max()
    texts = pl.repeat("", last + 1 if isinstance(last, int) else 0, eager=True).alias(cells.name)
    texts = texts.scatter(places, present.cast(pl.String))
    if (texts.str.len_bytes() != texts.str.len_chars()).any():
        texts = texts.str.normalize("NFC").str.replace_all(r"[\u200b\ufeff]", "").str.replace_all(r"\p{Zs}", " ")
    return texts.str.strip_chars(), cells.to_physical()


def as_text(cells: pl.Series) -> pl.Series:
    """A pooled column as tidied text."""
    texts, positions = distinct_values(cells)
    return texts.gather(positions)
