"""Workbooks: plain tables, and a PLFF run joined by live formulas."""

import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any

import polars as pl
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from plff_cli.model import text
from plff_cli.model.method import is_daily
from plff_cli.model.results.compute import Calculation
from plff_cli.model.units import DISP
from plff_cli.outputs import tables

EXAMPLE = "Example: synthetic data"
Formula = tuple[str, float]  # with its result, for viewers that do not calculate


class _Book:
    def __init__(self, book: Any, *, example: bool) -> None:
        self.book, self.example = book, example
        self.head = book.add_format({"bold": True, "bg_color": "#14507a", "font_color": "white"})
        self.day = book.add_format({"num_format": "dd/mm/yyyy", "align": "left"})
        self.three = book.add_format({"num_format": "0.000"})
        self.input = book.add_format({"bg_color": "#fff6dd"})

    def sheet(self, name: str, header: Sequence[str], rows: Sequence[Sequence[object]], **formats: Any) -> Any:
        """Each cell is written by its type, so that text such as =1+1 stays text. `formats` are by column letter."""
        sheet = self.book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.fit_to_pages(1, 0)
        if self.example:
            sheet.set_header(f"&C{EXAMPLE}")
        for column, title in enumerate(header):
            longest = max((len(row[column]) for row in rows[:200] if isinstance(row[column], str)), default=0)  # type: ignore[arg-type]
            sheet.set_column(column, column, min(max(len(title), longest, 10) + 2, 110))
            sheet.write_string(0, column, title, self.head)
        styles = [formats.get(xl_col_to_name(column)) for column in range(len(header))]
        for index, row in enumerate(rows, 1):
            for column, value in enumerate(row):
                if isinstance(value, tuple):
                    sheet.write_formula(index, column, value[0], styles[column], value[1])
                elif isinstance(value, str):
                    sheet.write_string(index, column, text.printable(value))
                elif isinstance(value, date):
                    sheet.write_datetime(index, column, value, self.day)
                elif value is not None:
                    sheet.write(index, column, value, styles[column])
        return sheet


@contextmanager
def _book(target: io.BytesIO, title: str, day: date, *, example: bool) -> Iterator[_Book]:
    with xlsxwriter.Workbook(target, {"in_memory": True}) as book:
        created = datetime(day.year, day.month, day.day)
        book.set_properties({"title": f"{title} ({EXAMPLE})" if example else title, "created": created})
        yield _Book(book, example=example)


def plain_workbook(title: str, sheets: Mapping[str, pl.DataFrame], day: date, *, example: bool) -> bytes:
    data = io.BytesIO()
    with _book(data, title, day, example=example) as book:
        for name, frame in sheets.items():
            book.sheet(name, frame.columns, tables.as_cells(frame).rows())
    return data.getvalue()


def plff_workbook(calculation: Calculation, daily: pl.DataFrame | None, day: date) -> bytes:
    """`daily` is the total in force on each day of the year, where there is a register."""
    data, settings = io.BytesIO(), calculation.settings
    title = f"Product Load Following Factors {text.year_label(settings.year)}"
    with _book(data, title, day, example=settings.example) as book:
        _weeks(book, calculation, title)
        _parameters(book, calculation)
        _periods(book, calculation)
        if calculation.register is not None and daily is not None:
            _register(book, calculation.register)
            _days(book, daily, calculation.register.height)
        if warnings := [(f.code, f.text) for f in calculation.findings if f.severity == "warning"]:
            book.sheet("Warnings", ["code", "warning"], warnings)
    return data.getvalue()


def _weeks(book: _Book, calculation: Calculation, title: str) -> None:
    rows, first = [], 2
    sizes = calculation.periods["start"].rle().struct.field("len")
    for (week, start, end, plff), size in zip(tables.weekly(calculation).iter_rows(), sizes, strict=True):
        # 1E-14 lifts a half that floating point has put just below it, as the rule itself does.
        rows.append((week, start, end, (f"=ROUND(MAX(Periods!G{first}:G{first + size - 1})+1E-14,3)", plff)))
        first += size
    sheet = book.sheet("Weeks", ["Week Number", "Start Date", "End Date", "PLFF Value"], rows, D=book.three)
    chart = book.book.add_chart({"type": "line"})
    cells = {name: ["Weeks", 1, column, len(rows), column] for name, column in (("categories", 0), ("values", 3))}
    cached = {"categories_data": [row[0] for row in rows], "values_data": [row[3][1] for row in rows]}
    chart.add_series({"name": "PLFF", **cells, **cached, "line": {"color": "#14507a"}})
    chart.set_title({"name": f"{title} ({EXAMPLE})" if book.example else title, "name_font": {"size": 11}})
    chart.set_x_axis({"name": "Week"})
    chart.set_y_axis({"name": "PLFF", "num_format": "0.00"})
    chart.set_legend({"none": True})
    chart.set_size({"width": 680, "height": 340})
    sheet.insert_chart("F2", chart)


def _parameters(book: _Book, calculation: Calculation) -> None:
    settings, bridge = calculation.settings, calculation.facts.bridge
    capacity: Formula | float | None = ("=MAX(Days!B:B)", bridge.total_mw) if bridge else settings.capacity
    rows = [
        *((one.symbol, one.mw, f"{one.term}, MW") for one in settings.method.quantities),
        ("DISP", DISP, "Imbalance Settlement Period Duration, h"),
        ("C", capacity, "Largest loss-adjusted capacity in force, MW"),
        ("Basis", settings.basis, "Quantities are live. Which entries count, and on which days, is as plff found."),
        ("Status", "Approved" if calculation.facts.approval else "Proposed", EXAMPLE if settings.example else None),
    ]
    book.sheet("Parameters", ["Parameter", "Value", "Meaning"], rows, B=book.input)


def _periods(book: _Book, calculation: Calculation) -> None:
    by_day = calculation.register is not None and is_daily(calculation.settings.basis)
    periods, october = tables.with_text_stamps(calculation.periods), date(calculation.settings.year, 10, 1)
    columns = ("time", "day", "week", "load_mw", "capacity_mw", "demand_term", "capacity_term", "fsqc")
    required, reserve, disp, capacity = (f"Parameters!$B${row}" for row in range(2, 6))
    rows = [
        (
            time,
            week,
            load,
            (f"=Days!B{(day - october).days + 2}" if by_day else f"={capacity}", total),
            (f"=IF(ISNUMBER(C{n}),(C{n}*{disp}+{reserve}*{disp})/(D{n}*{disp}),NA())", first),
            (f"=D{n}/{required}", second),
            (f"=MIN(E{n},F{n},1)", fsqc),
        )
        for n, (time, day, week, load, total, first, second, fsqc) in enumerate(periods.select(columns).iter_rows(), 2)
    ]
    header = ["timestamp", "week", "load_mw", "capacity_mw", "demand_term", "capacity_term", "fsqc"]
    book.sheet("Periods", header, rows, C=book.input)


def _register(book: _Book, register: pl.DataFrame) -> None:
    given = ["cmu", "entry", "type", "status", "capacity_mw", "terminated_mw", "loss_factor"]
    worked = ["quantity_mw", "counts_from", "counts_to", "verdict", "reason"]
    rows = [
        (*row[:7], (f'=IF(D{n}="terminated",0,(E{n}-F{n})*G{n})', row[7]), *row[8:])
        for n, row in enumerate(register.select(*given, *worked).iter_rows(), 2)
    ]
    book.sheet("Register", given + worked, rows, E=book.input, F=book.input, G=book.input)


def _days(book: _Book, daily: pl.DataFrame, entries: int) -> None:
    quantity, first, last = (f"Register!${column}$2:${column}${entries + 1}" for column in "HIJ")
    rows = [
        (day, (f"=SUMPRODUCT({quantity}*({first}<=A{n})*({last}>=A{n}))", total))
        for n, (day, total) in enumerate(daily.iter_rows(), 2)
    ]
    book.sheet("Days", ["day", "capacity_mw"], rows)
