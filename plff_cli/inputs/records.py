"""Reads any table whose columns a `Schema` lists into a typed frame."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from difflib import get_close_matches
from zoneinfo import ZoneInfo

import polars as pl

from plff_cli.inputs import dates, names
from plff_cli.inputs.cells import Number, distinct_values, read_cells
from plff_cli.inputs.formats import read_table
from plff_cli.inputs.instants import Instants, date_order, instants
from plff_cli.inputs.numbers import MISSING
from plff_cli.inputs.table import HeaderScore, Row, Table, cell, is_number, unused_columns
from plff_cli.inputs.when import When, find_when
from plff_cli.model import limits, values
from plff_cli.model.columns import Column, Schema
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.record import HowRead
from plff_cli.model.settings import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import IRISH_TIME, first_few, listed, printable, quoted
from plff_cli.model.units import PLACES, TO_MEGA, is_energy

_NUMERIC = ("number", "power", "fraction")
_LARGEST = 1e12
_LOSSES = re.compile("loss(adj|factor)|^[tdc]?laf")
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


def header_score(schema: Schema) -> HeaderScore:
    def score(row: Row) -> int:
        matched = [column for column in schema.columns if any(_rank(text, column) is not None for text in row if text)]
        return sum(10 if column.needed else 1 for column in matched)

    return score


def read_records(source: Source, schema: Schema, reading: Reading, max_rows: int = limits.LIST_ROWS) -> Records:
    return to_records(read_table(source, header_score(schema), reading.sheet), schema, reading, max_rows)


def to_records(table: Table, schema: Schema, reading: Reading, max_rows: int) -> Records:
    when = find_when(table) if any(column.kind == "clock" for column in schema.columns) else None
    found, remarks = _match(table, schema, when)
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


def _rank(header: str, column: Column) -> int | None:
    return names.rank(header, f"{column.name}, {column.synonyms}", is_strict=column.kind not in ("text", "clock"))


def _match(table: Table, schema: Schema, when: When | None) -> tuple[dict[str, int], list[Finding]]:
    """Where each column is. A header that may hide a needed or a meant column stops the reading."""
    found = {"timestamp": when.stamp} if when else {}
    errors = []

    def error(code: str, text: str, cure: str) -> None:
        place = f"{table.file}, line {table.header_line}" if table.header_line else table.file
        errors.append(finding(code, f"{place}: {text}", cure, table.file, table.header_line))

    for column in (column for column in schema.columns if column.kind != "clock"):
        ranks = {i: rank for i, text in enumerate(table.header) if (rank := _rank(text, column)) is not None}
        # Among names the best will do. Among quantities and dates only the column's very name beats a synonym.
        best = [i for i in ranks if ranks[i] == min(ranks.values())]
        is_settled = column.kind == "text" or all(table.header[i].lower() == column.name for i in best)
        rivals = best if is_settled else list(ranks)
        if len(rivals) > 1:
            text = f"{listed(quoted(table.header[i]) for i in rivals)} could each be {column.name}."
            error("repeated-column", text, f"Name the right one {column.name}, and rename or remove the rest.")
        if when and set(rivals) & set(when.columns):
            error("missing-column", f"{column.name} holds dates or times.", "Check the header against its rows.")
        if rivals:
            found[column.name] = rivals[0]
            unit = names.name(table.header[rivals[0]]).unit
            if column.kind == "power" and unit and (unit == "%" or is_energy(unit)):
                error("suspect-column", f"{quoted(table.header[rivals[0]])} is in {unit}.", "Give it in MW.")

    taken = {*found.values(), *(when.columns if when else ())}
    spare = [text for index, text in enumerate(table.header) if text and index not in taken]
    absent = [column for column in schema.columns if column.name not in found]
    meant = {names.name(column.name).key: column.name for column in absent}
    for text in spare:
        near = [meant[key] for key in get_close_matches(names.name(text).key, meant, n=1, cutoff=0.8)]
        near += [
            one.name
            for one in absent
            if one.kind != "clock" and names.rank(text, f"{one.name}, {one.synonyms}") is not None
        ]
        near += ["loss_factor"] * ("loss_factor" in meant.values() and bool(_LOSSES.search(names.name(text).key)))
        if near:
            cure = f"Rename it to {near[0]} if it is just that, or to something unlike it if not."
            error("suspect-column", f"{quoted(text)} is not understood, but looks like {near[0]}.", cure)
    if missing := [column.name for column in absent if column.needed]:
        has = first_few([quoted(text) for text in table.header if text], few=12) or "no header"
        needs = listed(column.name for column in schema.columns if column.needed)
        error(
            "missing-column", f"there is no {listed(missing, 'or')}; it has {has}.", f"A {schema.title} needs {needs}."
        )
    if any(error.code != "suspect-column" for error in errors):
        raise InputRefused(errors)
    return found, errors


def _scale(table: Table, column: Column, index: int) -> float:
    has_unit = column.kind == "power" or column.name.endswith("_mwh")
    return TO_MEGA.get(names.name(table.header[index]).unit or "", 1.0) if has_unit else 1.0


def _number(table: Table, column: Column, index: int) -> Number:
    unit, scale = names.name(table.header[index]).unit, _scale(table, column, index)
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
