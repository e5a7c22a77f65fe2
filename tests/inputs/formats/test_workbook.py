"""Workbooks that fastexcel alone would misread without a word."""

from datetime import timedelta

import pytest
import xlsxwriter

from tests.inputs.support import N, assert_clean, naive, workbook
from tests.support import Window, smooth_load


@pytest.mark.parametrize("fault", ["late text", ("=1/0", "#DIV/0!")])
def test_a_workbooks_text_and_errors_are_not_turned_into_blanks(fault):
    year = Window("2025-11-12", "2025-12-09")
    rows = [[naive(moment), smooth_load(moment)] for moment in year.times]
    rows[1300][1] = fault
    outcome = year.compute("--allow-gaps", forecast=workbook([["timestamp", "load_mw"], *rows], first_row=3))
    assert outcome.finding("bad-number")["line"] == 1305


def test_a_formula_with_no_stored_result_is_not_a_blank():
    N.write()
    workbook([["cmu", "capacity_mw", "terminated_mw"], ["A", 7100, ("=50*2", "")]], "register.xlsx")
    assert N.compute("--register", "register.xlsx").finding("bad-number")["line"] == 2


def test_excels_stamps_fall_just_off_the_half_hour():
    rows = [[naive(moment) - timedelta(milliseconds=3), smooth_load(moment)] for moment in N.times]
    assert_clean(N, N.compute(forecast=workbook([["timestamp", "load_mw"], *rows])))


def test_a_workbook_with_dates_and_times_in_two_columns():
    rows = [[naive(moment).date(), naive(moment).time(), smooth_load(moment)] for moment in N.times]
    with xlsxwriter.Workbook("load.xlsx") as book:
        sheet, formats = (
            book.add_worksheet(),
            [book.add_format({"num_format": one}) for one in ("dd/mm/yyyy", "hh:mm", "0")],
        )
        sheet.write_row(0, 0, ["Date", "Time", "Load"])
        for index, row in enumerate(rows, 1):
            for column, value in enumerate(row):
                sheet.write(index, column, value, formats[column])
    assert_clean(N, N.compute(forecast="load.xlsx"))


def test_one_workbook_may_hold_both_tables():
    with xlsxwriter.Workbook("both.xlsx") as book:
        for rows in (["timestamp,load_mw", *N.rows()], ["cmu,capacity_mw,start_date", "A,7000,2025-10-01"]):
            sheet = book.add_worksheet()
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row.split(","))
    assert_clean(N, N.compute("--register", "both.xlsx", forecast="both.xlsx"))


def test_german_numbers_stored_as_text_in_a_workbook():
    N.write()
    workbook([["cmu", "capacity_mw"], ["A", "3.987,5"], ["B", "3.012"], ["C", "0,5"]], "register.xlsx")
    assert N.compute("--register", "register.xlsx").finding("ambiguous-number")["line"] == 3
    assert N.compute("--register", "register.xlsx", "--decimal", "comma").json["capacity_mw"] == 7000
