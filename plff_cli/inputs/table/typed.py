"""Turns the cells of a table's known columns into typed values, and reports those that do not fit."""

import re
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.cells import date_order, dates, texts
from plff_cli.inputs.cells.numbers import MISSING
from plff_cli.inputs.table import Table, cell, cures, header_words
from plff_cli.inputs.table.cells import Number, distinct_values
from plff_cli.model.columns import NUMERIC, Column, Schema
from plff_cli.model.findings import Finding
from plff_cli.model.text import printable, quoted
from plff_cli.model.units import PLACES, TO_MEGA

_DTYPES: dict[str, pl.DataType] = {"date": pl.Date(), "year": pl.Int64(), "years": pl.Int64()}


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
    if table.separator is None and wrong and typed and all(text[8:] <= "12" for text in stored):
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
    read = texts.reader(column, order).read
    dtype = pl.Categorical() if pooled and column.kind == "text" else _dtype(column)
    typed = pl.Series([read(text) if text else None for text in distinct], dtype=dtype)
    is_missing, is_bad = is_empty & (column.needed and not column.blank), typed.is_null() & ~is_empty
    return pl.DataFrame({"value": typed, "missing": is_missing, "bad": is_bad})[position]


def report_unread(table: Table, column: Column, index: int, cells: pl.DataFrame, where: pl.Series) -> None:
    _, code, cure = texts.reader(column)
    said = str(cells[cell(index)].filter(where).first())
    if not column.needed:
        cure += f" If it stands for an empty cell, pass {cures.flag('--means', f'{said}=')}." * (column.kind == "date")
        cure += f" If the column is not {column.name}, pass {cures.to_ignore(table, index)}."
    text = f"{printable(table.label(index))} is {{}}, {texts.why_unread(column, said)}."
    table.faults.cells(code, cells["line"], cells[cell(index)], where, text, cure)
