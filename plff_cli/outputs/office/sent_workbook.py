"""The workbook that goes to the regulator: Table 1 by live formulas, from system load and total capacity alone.

Where the paper is to carry no load, the workbook holds only Table 1 and the parameters.
"""

import io
from datetime import date

from plff_cli.model import text
from plff_cli.model.results.compute import Calculation
from plff_cli.model.units import DISP
from plff_cli.outputs import tables
from plff_cli.outputs.office.sheets import Book, Formula, new_book
from plff_cli.outputs.office.workbook import WEEKS_HEADER, history_sheet, periods_sheet, weeks_sheet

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


def sent_workbook(calculation: Calculation, run_id: str, day: date) -> bytes:
    data, settings = io.BytesIO(), calculation.settings
    title = f"Product Load Following Factors {text.year_label(settings.year)}"
    parameters = [(one.symbol, one.mw, f"{one.term}, MW") for one in settings.method.quantities]
    parameters.append(("DISP", DISP, "Imbalance Settlement Period Duration, h"))
    origin = f"{title}: the working of run {run_id}, whose paper is dated {text.long_day(day)}."
    holds_load = settings.paper.attach != "none"
    with new_book(data, title, day, example=settings.example) as book:
        if holds_load:
            weeks_sheet(book, calculation, title)
        else:
            book.sheet("Weeks", WEEKS_HEADER, tables.weekly(calculation).rows(), {"PLFF Value": "factor"})
        book.sheet("Parameters", ["Parameter", "Value", "Meaning"], parameters, {"Value": "input"})
        if holds_load:
            periods_sheet(book, calculation, calculation.periods["capacity_mw"].to_list())
            history_sheet(book, calculation)
            _check(book, calculation)
        notes = _NOTES if holds_load else (_NO_LOAD,)
        book.sheet("Notes", ["How to use this workbook"], [(line,) for line in (origin, *notes)])
    return data.getvalue()


def _check(book: Book, calculation: Calculation) -> None:
    rows = [
        (week, plff, Formula(f"=Weeks!D{n}", plff), Formula(f'=IF(ABS(B{n}-C{n})<0.0001,"same","DIFFERS")', "same"))
        for n, (week, plff) in enumerate(calculation.weeks.select("week", "plff").iter_rows(), 2)
    ]
    header = ["Week Number", "Submitted", "Recalculated", "Result"]
    book.sheet("Check", header, rows, {"Submitted": "factor", "Recalculated": "factor"})
