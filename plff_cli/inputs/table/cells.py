"""From a table's text to the typed columns that a reader wants, with the faults of the cells that do not fit.

Batches are reduced as they come, so that a row costs about 20 bytes however the file spells it.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.cells import date_order, dates
from plff_cli.inputs.cells.numbers import MISSING, NumberReader, Parsed
from plff_cli.inputs.cells.texts import reader_of, why_unread
from plff_cli.inputs.formats.sheet import check_lengths
from plff_cli.inputs.refusals import no_rows, over_limit
from plff_cli.inputs.table import PASSED_OVER, TOTAL, Note, Table, cell, cures, header_words, is_aside
from plff_cli.inputs.table.faults import Faults
from plff_cli.model import limits
from plff_cli.model.columns import NUMERIC, Column, Schema
from plff_cli.model.findings import Finding, InputRefused
from plff_cli.model.text import printable, quoted, trimmed
from plff_cli.model.units import PLACES, TO_MEGA

_LARGEST = 1e12
_PAGE_NUMBER = re.compile(r"(?i)page \d|\(?continued")  # all that may stand beside a repeated title
_DTYPES: dict[str, pl.DataType] = {"date": pl.Date(), "year": pl.Int64(), "years": pl.Int64()}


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
    reader = NumberReader(table.source.separator, table.reading.decimal)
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
    if (table.source.rows or 0) > max_rows and not table.filtered:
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
        rest = (text for index, text in enumerate(row) if text and index != label)
        is_page_head = row[label] and row[label] in titles and all(map(_PAGE_NUMBER.match, rest))
        is_repeat = row == table.header[: len(row)] or is_page_head
        is_no_entry = not row[label] or sum(map(bool, row)) == 1
        if is_repeat or re.match(TOTAL, row[label]) or (is_no_entry and is_aside(row)):
            lines.append(line)
            table.notes.extend([] if is_repeat else [Note(line, row)])
    if lines:
        table.faults.add("ignored-rows", lines, PASSED_OVER)
    return [*lines, *rows["line"].filter(is_empty)]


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


class TypedRows(NamedTuple):
    frame: pl.DataFrame
    sound: pl.Series  # whether each row was read without fault
    waiting: dict[str, set[int]]  # for each column of dates that may wait, the lines on which it could not be read
    doubts: list[Finding]  # on the order of day and month


def typed_rows(
    table: Table, schema: Schema, found: dict[str, int], cells: pl.DataFrame, unit: str | None, *, is_list: bool
) -> TypedRows:
    """`found` says where each column is. One that the table lacks has its default on every row."""
    order, doubts = _date_order(table, cells, [cell(i) for name, i in found.items() if schema[name].kind == "date"])
    typed, sound = [cells["line"]], pl.repeat(True, cells.height, eager=True)
    waiting = {}
    for column in schema.columns:
        if column.kind == "clock":
            continue
        if column.name not in found:
            dtype = _dtype(column)
            typed.append(pl.repeat(column.default, cells.height, dtype=dtype, eager=True).alias(column.name))  # type: ignore[call-overload]
            continue
        index = found[column.name]
        if column.kind in NUMERIC:
            series, at_fault = _scaled(table, column, index, cells, unit), cells[cell(index)].is_nan().fill_null(False)
        else:
            series, at_fault, is_bad = _typed(table, column, index, cells, order, pooled=not is_list)
            text = f"{printable(table.label(index))} is empty."
            table.faults.cells("missing-value", cells["line"], cells[cell(index)], at_fault, text, "Fill it in.")
            if column.kind in ("date", "years") and schema.dates_may_wait:
                waiting[column.name] = set(cells["line"].filter(is_bad))
            elif is_bad.any():
                report_unread(table, column, index, cells, is_bad)
                at_fault = at_fault | is_bad
        if column.default is not None:
            series = series.fill_null(column.default)
        typed.append(series.alias(column.name))
        sound &= ~at_fault
    return TypedRows(pl.DataFrame(typed), sound, waiting, doubts)


def _date_order(table: Table, cells: pl.DataFrame, dated: list[str]) -> tuple[str, list[Finding]]:
    written = {text for name in dated for text in dates.split(distinct_values(cells[name])[0])["date"].drop_nulls()}
    order, doubtful = (table.reading.date_order, None) if table.reading.date_order else date_order.of_list(written)
    doubts = [date_order.doubt(table.file, doubtful, order)] if doubtful else []
    stored = sorted(text for text in written if re.fullmatch(r"\d{4}-\d\d-\d\d", text))
    typed, wrong = list(filter(date_order.YEAR_LAST.match, written)), [text for text in stored if text[5:7] != text[8:]]
    if table.source.separator is None and wrong and typed and all(text[8:] <= "12" for text in stored):
        lines = cells.filter(pl.any_horizontal(pl.col(set(dated)).cast(pl.String).str.contains_any(wrong)))["line"]
        text = f"{quoted(wrong[0])} is stored as a date, but {quoted(min(typed))} as text, and no stored date has a day"
        text += " above 12. A spreadsheet that swapped day and month leaves just this trace."
        cure = "Give the file as it was before that."
        doubts.append(table.places.at_lines("swapped-dates", lines.to_list(), text, cure, subject=", ".join(wrong)))
    return order, doubts


def _scale(table: Table, column: Column, index: int, own_unit: str | None) -> float:
    has_unit = column.kind in ("power", "energy")
    return TO_MEGA.get(header_words.name(table.header[index]).unit or own_unit or "", 1.0) if has_unit else 1.0


def number_rules(table: Table, column: Column, index: int, own_unit: str | None) -> Number:
    unit, scale = header_words.name(table.header[index]).unit, _scale(table, column, index, own_unit)
    number = Number(table.faults, needed=column.needed and not column.blank)
    number = number._replace(low=max(column.low, number.low) / scale, high=min(column.high, number.high) / scale)
    if column.kind == "fraction":
        return number._replace(unit="%", in_percent=unit == "%")
    return number._replace(unit=unit or "MW") if column.kind == "power" else number


def _scaled(table: Table, column: Column, index: int, cells: pl.DataFrame, own_unit: str | None) -> pl.Series:
    series, scale = cells[cell(index)], _scale(table, column, index, own_unit)
    if column.kind == "fraction" and column.default is not None and 0 < series.null_count() < len(series):
        text = f"{printable(table.label(index))} is empty, and was taken as {column.default}."
        table.faults.cells("blank-cell", cells["line"], series, series.is_null(), text, "Fill it in.")
    return series if scale == 1 else (series * scale).round(PLACES)


def _dtype(column: Column) -> pl.DataType:
    if column.words and True in column.words.values():
        return pl.Boolean()
    return pl.Float64() if column.kind in NUMERIC else _DTYPES.get(column.kind, pl.String())


def _typed(table: Table, column: Column, index: int, cells: pl.DataFrame, order: str, *, pooled: bool) -> pl.DataFrame:
    """A column that is not numeric: its values, and where it is `missing` and where `bad`."""
    distinct, position = distinct_values(cells[cell(index)])
    is_word = column.kind in ("text", "word") and not column.is_tentative
    is_empty = distinct.str.to_lowercase().is_in(("",) if is_word else MISSING)
    if column.any_case:
        first = pl.first().first().over(pl.first().str.to_lowercase().str.replace_all(r"\s+", " "))
        distinct = distinct.to_frame().select(first).to_series()
    read = reader_of(column, order).read
    dtype = pl.Categorical() if pooled and column.kind == "text" else _dtype(column)
    typed = pl.Series([read(text) if text else None for text in distinct], dtype=dtype)
    is_missing, is_bad = is_empty & (column.needed and not column.blank), typed.is_null() & ~is_empty
    return pl.DataFrame({"value": typed, "missing": is_missing, "bad": is_bad})[position]


def report_unread(table: Table, column: Column, index: int, cells: pl.DataFrame, where: pl.Series) -> None:
    _, code, cure = reader_of(column)
    said = str(cells[cell(index)].filter(where).first())
    if not column.needed:
        cure += f" If it stands for an empty cell, pass {cures.flag('--means', f'{said}=')}." * (column.kind == "date")
        cure += f" If the column is not {column.name}, pass {cures.to_ignore(table, index)}."
    text = f"{printable(table.label(index))} is {{}}, {why_unread(column, said)}."
    table.faults.cells(code, cells["line"], cells[cell(index)], where, text, cure)
