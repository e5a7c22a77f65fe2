"""Workbooks that a plain reader would misread without a word."""

import re
import zipfile
from datetime import date, timedelta

import pytest
import xlsxwriter

from tests.inputs.formats.books import Cell, save
from tests.inputs.support import N, assert_clean, naive, table_of, workbook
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


HEADER = ["cmu", "capacity_mw"]


def register(sheets, *flags):
    N.write()
    return N.compute("--register", save("xlsx", sheets), *flags)


def rewritten(name, change):
    """The workbook with its sheet and its texts as another program would have spelled them."""
    with zipfile.ZipFile(name) as source, zipfile.ZipFile("other.xlsx", "w") as target:
        for part in source.namelist():
            is_changed = part.endswith(("sheet1.xml", "sharedStrings.xml"))
            target.writestr(part, change(source.read(part).decode()) if is_changed else source.read(part))
    return "other.xlsx"


SPELLINGS = {
    "no addresses": lambda xml: re.sub(r' r="\w+"', "", xml),
    "a prefix": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "single quotes": lambda xml: xml.replace('"', "'"),
    "indented": lambda xml: re.sub(r">(?=<)", ">\n  ", xml),
    "inline text": lambda xml: re.sub(r't="s"><v>2</v>', 't="inlineStr"><is><t>A &amp; B</t></is>', xml),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_the_xml_of_other_writers(spelling):
    name = rewritten(save("xlsx", [HEADER, ["A & B", 7000], ["C\r", 0.5]]), SPELLINGS[spelling])
    assert table_of(name)[1] == {2: ["A & B", "7000"], 3: ["C\r", "0.5"]}


def test_a_sheet_that_is_cut_short_is_refused():
    name = rewritten(save("xlsx", [HEADER, ["A", 7000], ["B", 1]]), lambda xml: xml.partition('<row r="3"')[0])
    N.write()
    assert "cut short" in N.compute("--register", name).finding("unreadable-file")["message"]


def test_words_that_stand_beat_those_struck_through_and_a_text_box_is_a_note():
    with xlsxwriter.Workbook("book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write(1, 0, "A")
        sheet.write_rich_string(1, 1, book.add_format({"font_strikeout": True}), "500", " 450")
        sheet.insert_textbox(4, 4, "A has closed")
    table, read = table_of("book.xlsx")
    assert (read, table.marks) == ({2: ["A", "450"]}, [("struck", 2, 1, "500")])
    assert [note.text for note in table.notes] == ["A has closed"]


def test_charts_very_hidden_sheets_and_a_vast_unrelated_one_cause_no_noise(capfd):
    with xlsxwriter.Workbook("load.xlsx") as book:
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Load!$B$2:$B$9"})
        book.add_chartsheet().set_chart(chart)
        for name in ("Load", "Cache"):
            sheet = book.add_worksheet(name)
            for index, row in enumerate(["timestamp,load_mw", *N.rows()]):
                sheet.write_row(index, 0, row.split(","))
        sheet.very_hidden()
        vast = book.add_worksheet("Vast")
        vast.write(0, 0, "x"), vast.write(1_000_000, 16_000, "y")
    assert_clean(N, N.compute("--strict", forecast="load.xlsx"))
    assert capfd.readouterr() == ("", "")


def test_several_sheets_are_one_register_and_a_fault_names_its_sheet():
    sheets = {"Existing": [HEADER, ["A", 6000]], "New": [["Title"], HEADER[::-1], [1000, "B"]]}
    both = ("--sheet", "existing", "--sheet", "New")
    assert register(sheets, *both).json["capacity_mw"] == 7000
    assert register(sheets, *both, "--where", "cmu=A").json["capacity_mw"] == 6000
    assert "applies to no file" in register(sheets, "--sheet", "Existing", "--sheet", "Nwe").err
    sheets["New"].append(["many", "C"])
    fault = register(sheets, *both).finding("bad-number")
    assert fault["line"] == 4 and fault["message"].startswith("book.xlsx, sheet 'New', line 4:")


@pytest.mark.parametrize(("other", "is_traced"), [("13/11/2027", True), (date(2027, 11, 13), False)])
def test_the_trace_of_a_swapped_day_and_month(other, is_traced):
    rows = [[*HEADER, "end_date"], ["A", 6000, date(2027, 2, 11)], ["B", 1000, other]]
    assert ("swapped-dates" in register(rows).codes("warning")) == is_traced


def test_a_heading_merged_across_the_table_is_no_entry():
    outcome = register([HEADER, ["A", 6000], [Cell("Pending", across=2)], ["B", 1000]])
    assert (outcome.json["capacity_mw"], outcome.finding("heading-row")["line"]) == (7000, 3)


def test_a_unit_that_only_the_format_shows_is_not_passed_over():
    with xlsxwriter.Workbook("book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ["A", 7000], book.add_format({"num_format": '0 "kW"'}))
    assert table_of("book.xlsx")[1] == {2: ["A", "7000 kW"]}
