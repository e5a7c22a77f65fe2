"""Workbooks of typed cells: any frames as they stand, or a PLFF run joined by live formulas."""

import io
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any, Literal, NamedTuple

import polars as pl
import xlsxwriter

from plff_cli.model import text
from plff_cli.model.method import Method, is_daily
from plff_cli.model.results.compute import Calculation
from plff_cli.model.units import DISP
from plff_cli.outputs import tables

EXAMPLE = "Example: synthetic data"
INK = "#14507a"
Style = Literal["factor", "term", "mw", "euro", "percent", "proportion", "input"]
Row = Sequence[object]
Styles = Mapping[str, Style]  # by the header of a column
_STYLES: dict[Style, dict[str, str]] = {
    "factor": {"num_format": "0.000"},
    "term": {"num_format": "0.000000"},
    "mw": {"num_format": "#,##0.000"},
    "euro": {"num_format": "[$€-1809]#,##0.00"},
    "percent": {"num_format": "0.00%"},
    "proportion": {"num_format": "0.00###%"},  # so that 49.998% is not shown as 50.00%
    "input": {"num_format": "#,##0.0##", "bg_color": "#fff6dd"},  # a cell that the reader may change
}
_MEASURED_ROWS = 500
_NARROWEST, _WIDEST = 9, 90  # characters
_TITLE = "Product Load Following Factors {}"
_WEEKS_HEADER = ("Week Number", "Start Date", "End Date", "PLFF Value")
_NOTES = (
    "Weeks is Table 1 of the paper. Each value is a formula: the week's largest FSQC, rounded to three decimals.",
    "The 1E-14 in that formula keeps an exact half from being rounded down by the spreadsheet's binary arithmetic.",
    "Periods works the FSQC of each half hour by paragraph F.18.2.1 of the Trading and Settlement Code.",
    "Its load_mw is the system load, and its capacity_mw is the total loss-adjusted capacity that counts, C.",
    "Each timestamp is the start of a period in Irish time. A period that has no load is left out.",
    "Parameters holds qCREQ, qCREQAR and DISP. Change one of them, a load or a capacity, and Weeks follows.",
    "Check sets each recalculated value beside the one that was submitted.",
    "To be sure that every formula is worked afresh, press Ctrl+Alt+F9 in Excel or Ctrl+Shift+F9 in LibreOffice.",
    "The workbook cannot show that the load and the capacity themselves are right.",
)
_NO_LOAD = "Weeks is Table 1 of the paper. The load is not included, so the values cannot be recalculated here."


class Formula(NamedTuple):
    text: str
    result: float | str  # stored for viewers that do not calculate


class Book:
    def __init__(self, title: str, day: date, *, example: bool) -> None:
        self.title, self.example = f"{title} ({EXAMPLE})" if example else title, example
        self._data = io.BytesIO()
        self.book = book = xlsxwriter.Workbook(self._data, {"in_memory": True})
        book.set_properties({"title": self.title, "created": datetime(day.year, day.month, day.day)})
        head = {"bold": True, "bg_color": INK, "font_color": "white"}
        self._heads = {side: book.add_format(head | {"align": side}) for side in ("left", "right")}
        self._day = book.add_format({"num_format": "dd/mm/yyyy", "align": "right"})
        self._text = book.add_format({"align": "left", "indent": 1})
        self._heads["left"].set_indent(1)
        self._styles = {name: book.add_format(properties) for name, properties in _STYLES.items()}

    def sheet(self, name: str, header: Sequence[str], rows: Sequence[Row], styles: Styles | None = None) -> Any:
        """Each cell is written by its type, so that text such as =1+1 stays text."""
        sheet = self.book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        if self.example:
            sheet.set_header(f"&C{EXAMPLE}")
        for column, title in enumerate(header):
            cells = [row[column] for row in rows]
            filled = (one for one in cells[:_MEASURED_ROWS] if one is not None)
            shown = [one.result if isinstance(one, Formula) else one for one in filled]
            is_text = all(isinstance(one, str) for one in shown)
            sheet.set_column(column, column, min(max(len(title), _NARROWEST, *map(_width, shown)) + 3, _WIDEST))
            sheet.write_string(0, column, text.printable(title), self._heads["left" if is_text else "right"])
            style = (styles or {}).get(title)
            self._column(sheet, column, cells, self._styles[style] if style else None)
        return sheet

    def saved(self) -> bytes:
        self.book.close()
        return self._data.getvalue()

    def _column(self, sheet: Any, column: int, cells: Sequence[object], style: object) -> None:
        for row, value in enumerate(cells, 1):
            if isinstance(value, Formula):
                sheet.write_formula(row, column, value.text, style, value.result)
            elif isinstance(value, str):
                sheet.write_string(row, column, text.printable(value), self._text)
            elif isinstance(value, date):
                sheet.write_datetime(row, column, value, self._day)
            elif value is not None:
                sheet.write(row, column, value, style)


def _width(value: object) -> int:
    """Room for a number's sign, commas, currency and decimals, so that it never shows as ####."""
    return len(f"€{value:+,.3f}") if isinstance(value, float) else len(str(value))


def plain_workbook(
    title: str, frames: Mapping[str, pl.DataFrame], day: date, *, example: bool, styles: Styles
) -> bytes:
    """A sheet for each frame. A column of MW needs no style."""
    book = Book(title, day, example=example)
    for name, frame in frames.items():
        in_mw = [column for column, kind in frame.schema.items() if column.endswith("_mw") and kind.is_float()]
        book.sheet(name, frame.columns, tables.as_cells(frame).rows(), {**dict.fromkeys(in_mw, "mw"), **styles})
    return book.saved()


def plff_workbook(calculation: Calculation, daily: pl.DataFrame | None, day: date) -> bytes:
    """`daily` is the total in force on each day of the year, where there is a register."""
    settings = calculation.settings
    book = Book(_TITLE.format(text.year_label(settings.year)), day, example=settings.example)
    _weeks_sheet(book, calculation)
    _parameters(book, settings.method, *_capacity_rows(calculation))
    _periods_sheet(book, calculation, _capacity_cells(calculation))
    if calculation.register is not None and daily is not None:
        _register(book, calculation.register, settings.method)
        _days(book, daily, calculation.register.height, settings.method)
    _history_sheet(book, calculation)
    if warnings := [(f.code, f.text) for f in calculation.findings if f.severity == "warning"]:
        book.sheet("Warnings", ["code", "warning"], warnings)
    return book.saved()


def _weeks_sheet(book: Book, calculation: Calculation) -> None:
    rows, first = [], 2
    sizes = calculation.periods["start"].rle().struct.field("len")
    for (week, start, end, plff), size in zip(tables.weekly(calculation).iter_rows(), sizes, strict=True):
        # 1E-14 lifts a half that floating point has put just below it, as the rule itself does.
        rows.append((week, start, end, Formula(f"=ROUND(MAX(Periods!G{first}:G{first + size - 1})+1E-14,3)", plff)))
        first += size
    sheet = book.sheet("Weeks", _WEEKS_HEADER, rows, {"PLFF Value": "factor"})
    chart = book.book.add_chart({"type": "line"})
    cells = {name: ["Weeks", 1, column, len(rows), column] for name, column in (("categories", 0), ("values", 3))}
    cached = {"categories_data": [row[0] for row in rows], "values_data": [row[3][1] for row in rows]}
    chart.add_series({"name": "PLFF", **cells, **cached, "line": {"color": INK}})
    chart.set_title({"name": book.title, "name_font": {"size": 11}})
    chart.set_x_axis({"name": "Week"})
    chart.set_y_axis({"name": "PLFF", "num_format": "0.00"})
    chart.set_legend({"none": True})
    chart.set_size({"width": 680, "height": 340})
    sheet.insert_chart("F2", chart)


def _parameters(book: Book, method: Method, *more: Row) -> None:
    rows = [(one.symbol, one.mw, f"{one.term}, MW") for one in method.quantities]
    rows.append(("DISP", DISP, "Imbalance Settlement Period Duration, h"))
    book.sheet("Parameters", ["Parameter", "Value", "Meaning"], [*rows, *more], {"Value": "input"})


def _capacity_rows(calculation: Calculation) -> list[Row]:
    settings, bridge = calculation.settings, calculation.facts.bridge
    capacity: Formula | float | None = Formula("=MAX(Days!B:B)", bridge.total_mw) if bridge else settings.capacity
    return [
        ("C", capacity, "Largest loss-adjusted capacity in force, MW"),
        ("Basis", settings.basis, "Quantities are live. Which entries count, and on which days, is as plff found."),
        ("Status", "Approved" if calculation.facts.approval else "Proposed", EXAMPLE if settings.example else None),
    ]


def _history_sheet(book: Book, calculation: Calculation) -> None:
    """Where the load came from, if it was built from history."""
    if (history := calculation.facts.history) is None:
        return
    rows: list[tuple[str, str]] = [
        ("Load", "Built from demand history. This is the issuer’s own method, and no rule of either Code."),
        ("Peak given", text.megawatts(history.given_peak_mw)),
        ("Energy given", f"{text.trimmed(history.given_energy_twh)} TWh"),
        ("Source of those figures", calculation.settings.paper.forecast_source or "Not stated"),
        ("Peak as built", text.megawatts(history.peak_mw)),
        ("Energy as built", f"{text.trimmed(history.energy_twh)} TWh"),
    ]
    if len(history.base_years) > 1:
        rank = text.trimmed(history.percentile)
        rows.append(("Choice of weeks", f"Each is taken whole from the base year at percentile {rank} by its peak."))
    for base in history.base_years:
        scaled = f"{text.signed(base.offset_mw, 1)} MW + {text.fixed(base.multiplier, 4)} × load"
        weeks = text.ranges([week.week for week in history.weeks if week.base_year == base.year]) or "none"
        rows.append((f"Base year {text.year_label(base.year)}", f"Scaled as {scaled}. Weeks taken: {weeks}."))
    book.sheet("History", ["Item", "Detail"], rows)


def _capacity_cells(calculation: Calculation) -> list[Formula]:
    by_day = calculation.register is not None and is_daily(calculation.settings.basis)
    october = date(calculation.settings.year, 10, 1)
    return [
        Formula(f"=Days!B{(day - october).days + 2}" if by_day else "=Parameters!$B$5", total)
        for day, total in calculation.periods.select("day", "capacity_mw").iter_rows()
    ]


def _periods_sheet(book: Book, calculation: Calculation, capacity: Sequence[Formula | float]) -> None:
    """`capacity` is each period's cell. The first three rows of Parameters must be qCREQ, qCREQAR and DISP."""
    periods = tables.with_text_stamps(calculation.periods)
    columns = ("time", "week", "load_mw", "demand_term", "capacity_term", "fsqc")
    required, reserve, disp = (f"Parameters!$B${row}" for row in range(2, 5))
    rows = [
        (
            time,
            week,
            load,
            capacity[n - 2],
            Formula(f"=IF(ISNUMBER(C{n}),(C{n}*{disp}+{reserve}*{disp})/(D{n}*{disp}),NA())", first),
            Formula(f"=D{n}/{required}", second),
            Formula(f"=MIN(E{n},F{n},1)", fsqc),
        )
        for n, (time, week, load, first, second, fsqc) in enumerate(periods.select(columns).iter_rows(), 2)
    ]
    header = ["timestamp", "week", "load_mw", "capacity_mw", "demand_term", "capacity_term", "fsqc"]
    terms: dict[str, Style] = dict.fromkeys(header[4:], "term")
    book.sheet("Periods", header, rows, {"load_mw": "input", "capacity_mw": "mw", **terms})


def _register(book: Book, register: pl.DataFrame, method: Method) -> None:
    given = ["cmu", "entry", "type", "status", "capacity_mw", "terminated_mw", "loss_factor"]
    worked = ["quantity_mw", "counts_from", "counts_to", "verdict", "reason", "termination_date"]
    rows = [
        (*row[:7], Formula(_quantity(n, method), row[7]), *row[8:])
        for n, row in enumerate(register.select(*given, *worked).iter_rows(), 2)
    ]
    inputs: dict[str, Style] = dict.fromkeys(given[4:], "input")
    book.sheet("Register", given + worked, rows, {**inputs, "quantity_mw": "mw"})


def _quantity(n: int, method: Method) -> str:
    """Row n's qCLF on the last day that it counts. A termination dated after that day has no effect."""
    last = f"DATE({method.year + 1},9,30)"
    if is_daily(method.basis):
        last = f"IF(ISNUMBER(J{n}),J{n},{last})"
    is_whole = f'OR(D{n}="terminated",AND(ISNUMBER(M{n}),F{n}=0))'
    return f"=IF(M{n}>{last},E{n},IF({is_whole},0,E{n}-F{n}))*G{n}"


def _days(book: Book, daily: pl.DataFrame, entries: int, method: Method) -> None:
    part, factor, quantity, first, last, ends = (f"Register!${column}$2:${column}${entries + 1}" for column in "FGHIJM")

    def total(day: str) -> str:
        in_force = f"=SUMPRODUCT({quantity}*({first}<={day})*({last}>={day}))"
        not_yet_terminated = f"+SUMPRODUCT({part}*{factor}*({first}<={day})*({ends}>{day})*({ends}<={last}))"
        return in_force + not_yet_terminated if is_daily(method.basis) else in_force

    rows = [(day, Formula(total(f"A{n}"), mw)) for n, (day, mw) in enumerate(daily.iter_rows(), 2)]
    book.sheet("Days", ["day", "capacity_mw"], rows, {"capacity_mw": "mw"})


def sent_workbook(calculation: Calculation, run_id: str, day: date) -> bytes:
    """Table 1 from system load and total capacity alone. Where the paper carries no load, nor does this."""
    settings = calculation.settings
    title, holds_load = _TITLE.format(text.year_label(settings.year)), settings.paper.attach != "none"
    book = Book(title, day, example=settings.example)
    if holds_load:
        _weeks_sheet(book, calculation)
        _parameters(book, settings.method)
        _periods_sheet(book, calculation, calculation.periods["capacity_mw"].to_list())
        _history_sheet(book, calculation)
        _check(book, calculation)
    else:
        book.sheet("Weeks", _WEEKS_HEADER, tables.weekly(calculation).rows(), {"PLFF Value": "factor"})
        _parameters(book, settings.method)
    origin = f"{title}: the working of run {run_id}, whose paper is dated {text.long_day(day)}."
    notes = _NOTES if holds_load else (_NO_LOAD,)
    book.sheet("Notes", ["How to use this workbook"], [(line,) for line in (origin, *notes)])
    return book.saved()


def _check(book: Book, calculation: Calculation) -> None:
    rows = [
        (week, plff, Formula(f"=Weeks!D{n}", plff), Formula(f'=IF(ABS(B{n}-C{n})<0.0001,"same","DIFFERS")', "same"))
        for n, (week, plff) in enumerate(calculation.weeks.select("week", "plff").iter_rows(), 2)
    ]
    header = ["Week Number", "Submitted", "Recalculated", "Result"]
    book.sheet("Check", header, rows, {"Submitted": "factor", "Recalculated": "factor"})
