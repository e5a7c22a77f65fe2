"""Reads any table whose columns a `Schema` lists into a typed frame."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import polars as pl

from plff_cli.inputs.formats import read_table
from plff_cli.inputs.table import Table, cell, header_words, is_number, unused_columns
from plff_cli.inputs.table.cells import Number, distinct_values, read_cells
from plff_cli.inputs.table.columns import header_score, match_columns
from plff_cli.inputs.table.numbers import MISSING
from plff_cli.inputs.time import dates
from plff_cli.inputs.time.clock_times import date_order
from plff_cli.inputs.time.columns import When, find_when
from plff_cli.inputs.time.instants import Instants, instants
from plff_cli.model import limits, values
from plff_cli.model.columns import Column, Schema
from plff_cli.model.findings import Finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import IRISH_TIME, listed, printable, quoted
from plff_cli.model.units import PLACES, TO_MEGA

_NUMERIC = ("number", "power", "energy", "fraction")
_LARGEST = 1e12
_DTYPES: dict[str, pl.DataType] = {"date": pl.Date(), "year": pl.Int64()} | dict.fromkeys(_NUMERIC, pl.Float64())


@dataclass(frozen=True)
class Records:
    """`frame` has `line` and every column of the schema but its stamp. Add further faults to `table.faults`."""

    table: Table
    frame: pl.DataFrame
    sound: pl.Series  # whether each row was read without fault
    found: dict[str, int]  # where each of the schema's columns is in the table
    when: When | None
    cells: pl.DataFrame  # before typing; in a list of entries, with the columns that were not understood
    remarks: list[Finding]

    @property
    def findings(self) -> list[Finding]:
        return [*self.remarks, *self.table.faults.findings()]

    @property
    def how(self) -> HowRead:
        columns = [
            printable(self.table.label(index))
            for index in sorted({*self.found.values(), *(self.when.columns if self.when else ())})
        ]
        return HowRead(self.table.file, self.table.form, self.frame.height, tuple(columns))

    def refuse_rows(self, where: pl.Expr, text: str, cure: str) -> None:
        """Report rows whose cells contradict each other. `text` may name the first such row's columns in braces."""
        rows = self.frame.filter(self.sound, where)
        if not rows.is_empty():
            self.table.faults.add("bad-entry", rows["line"].to_list(), text.format(**rows.row(0, named=True)), cure)

    def instants(self, reading: Reading, value: str, series: str | None = None, day_start: str = "00:00") -> Instants:
        assert self.when is not None
        keys = self.frame[series] if series else None
        found = instants(self.table, self.cells, self.when, reading, self.frame[value], keys, day_start)
        self.remarks.extend(found.findings)
        return found


def read_records(source: Source, schema: Schema, reading: Reading, max_rows: int = limits.LIST_ROWS) -> Records:
    return to_records(read_table(source, header_score(schema), reading), schema, reading, max_rows)


def to_records(table: Table, schema: Schema, reading: Reading, max_rows: int) -> Records:
    when = find_when(table) if any(column.kind == "clock" for column in schema.columns) else None
    found, remarks = match_columns(table, schema, when)
    used = sorted({*found.values(), *(when.columns if when else ())})
    columns = {column.name: column for column in schema.columns}
    numbers = {i: _number(table, columns[name], i) for name, i in found.items() if columns[name].kind in _NUMERIC}
    is_list = max_rows <= limits.LIST_ROWS
    texts = [index for index in (range(len(table.header)) if is_list else used) if index not in numbers]
    cells = read_cells(table, found.get(schema.label, min(found.values())), texts, numbers, reading.decimal, max_rows)

    dated = [distinct_values(cells[cell(i)])[0] for name, i in found.items() if columns[name].kind == "date"]
    spellings = [text for column in dated for text in dates.split(column)["date"].drop_nulls()]
    order, doubts = date_order(table.file, spellings, reading.date_order)
    typed, sound = [cells["line"]], pl.repeat(True, cells.height, eager=True)
    for column in schema.columns:
        if column.kind == "clock":
            continue
        if column.name not in found:
            dtype = _dtype(column)
            typed.append(pl.repeat(column.default, cells.height, dtype=dtype, eager=True).alias(column.name))  # type: ignore[call-overload]
            continue
        index = found[column.name]
        if column.kind in _NUMERIC:
            series, at_fault = _scaled(table, column, index, cells), cells[cell(index)].is_nan().fill_null(False)
        else:
            series, at_fault = _typed(table, column, index, cells, order, pooled=not is_list)
        if column.default is not None:
            series = series.fill_null(column.default)
        typed.append(series.alias(column.name))
        sound &= ~at_fault
    _check_above_header(table, list(numbers))
    return Records(
        table, pl.DataFrame(typed), sound, found, when, cells, [*remarks, *unused_columns(table, used), *doubts]
    )


def _scale(table: Table, column: Column, index: int) -> float:
    has_unit = column.kind in ("power", "energy")
    return TO_MEGA.get(header_words.name(table.header[index]).unit or "", 1.0) if has_unit else 1.0


def _number(table: Table, column: Column, index: int) -> Number:
    unit, scale = header_words.name(table.header[index]).unit, _scale(table, column, index)
    number = Number(table.faults, needed=column.needed and not column.blank)
    number = number._replace(low=max(column.low, -_LARGEST) / scale, high=min(column.high, _LARGEST) / scale)
    if column.kind == "fraction":
        return number._replace(unit="%", in_percent=unit == "%")
    return number._replace(unit=unit or "MW") if column.kind == "power" else number


def _scaled(table: Table, column: Column, index: int, cells: pl.DataFrame) -> pl.Series:
    series, scale = cells[cell(index)], _scale(table, column, index)
    if column.kind == "fraction" and column.default is not None and 0 < series.null_count() < len(series):
        text = f"{printable(table.label(index))} is empty, and was taken as {column.default}."
        table.faults.cells("blank-cell", cells["line"], series, series.is_null(), text, "Fill it in.")
    return series if scale == 1 else (series * scale).round(PLACES)


def _dtype(column: Column) -> pl.DataType:
    if column.words and True in column.words.values():
        return pl.Boolean()
    return _DTYPES.get(column.kind, pl.String())


def _typed(
    table: Table, column: Column, index: int, cells: pl.DataFrame, order: str, *, pooled: bool
) -> tuple[pl.Series, pl.Series]:
    """A column that is not numeric, and which of its rows are at fault."""
    raw, label = cells[cell(index)], printable(table.label(index))
    texts, position = distinct_values(raw)
    is_empty = texts.str.to_lowercase().is_in(("",) if column.kind in ("text", "word") else MISSING)
    read, code, cure = _reader(column, order)
    dtype = pl.Categorical() if pooled and column.kind == "text" else _dtype(column)
    typed = pl.Series([read(text) if text else None for text in texts], dtype=dtype)
    is_missing, is_bad = is_empty & (column.needed and not column.blank), typed.is_null() & ~is_empty
    if not (is_missing | is_bad).any():
        return typed.gather(position), pl.repeat(False, len(raw), eager=True)
    lines = cells["line"]
    table.faults.cells("missing-value", lines, raw, is_missing.gather(position), f"{label} is empty.", "Fill it in.")
    table.faults.cells(code, lines, raw, is_bad.gather(position), f"{label} is {{}}, which is not understood.", cure)
    return typed.gather(position), (is_missing | is_bad).gather(position)


def _reader(column: Column, order: str) -> tuple[Callable[[str], object], str, str]:
    """What reads a cell of the column, giving None if it cannot; and the code and the cure for that case."""
    if words := column.words:
        return lambda text: words.get(_word(text)), "bad-word", f"Give {listed(map(quoted, words), 'or')}."
    if column.kind == "date":
        cure = f"Give a date such as {dates.EXAMPLES}; --date-order sets day or month first."
        return lambda text: _day(text, order, is_start=column.name == "start_date"), "bad-date", cure
    if column.kind == "year":
        return _capacity_year, "bad-date", "Give one Capacity Year, such as 2025/26."
    if column.kind == "month":
        return dates.month, "bad-date", "Give a month such as 2016-01."
    return str, "bad-word", ""


def _word(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).lower().removesuffix(".0").rstrip(".").split())


def _capacity_year(text: str) -> int | None:
    try:
        return values.capacity_year(re.sub(r"^(CY ?)?(?=\d\d/\d\d$)", "20", text.removesuffix(".0")))
    except ValueError:
        return None


def _day(text: str, order: str, *, is_start: bool) -> date | None:
    """The Irish date of a cell. An entry that starts at 23:00 belongs to the trading day that follows."""
    parts = dates.parts(text)
    day, clock = (dates.day(parts[0], order), dates.clock(parts[1])) if parts else (None, None)
    if day is None or clock is None or day.year < 1901:
        return None
    if day.year == date.max.year:
        return day
    moment = datetime(day.year, day.month, day.day) + timedelta(seconds=min(clock.seconds, dates.DAY_SECONDS - 1))
    if clock.offset is not None:
        moment = moment.replace(tzinfo=timezone(timedelta(seconds=clock.offset))).astimezone(ZoneInfo(IRISH_TIME))
    return moment.date() + timedelta(days=is_start and moment.hour == 23)


def _check_above_header(table: Table, numeric: list[int]) -> None:
    """Sorting a sheet can carry its header below the first rows."""
    above = table.titles[-1] if table.titles else []
    if table.header_line and len(above) == len(table.header) and any(is_number(above[i]) for i in numeric):
        text = "this row looks like data but stands above the header, and was not read."
        table.faults.add("above-header", [table.header_line - 1], text, "Move the header to the top.")
