"""Workbooks that a plain reader would misread without a word."""

import re
import zipfile
from datetime import date, timedelta

import openpyxl
import pytest
import xlsxwriter
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Border, Color, Font, PatternFill, Side

from tests.inputs.formats.books import Cell, save
from tests.inputs.support import N, assert_clean, naive, table_of, workbook
from tests.support import plff, smooth_load


def test_text_among_a_loads_numbers_is_a_fault_and_an_error_is_a_gap():
    rows = [[naive(moment), smooth_load(moment)] for moment in N.times]
    rows[611][1] = "late text"
    outcome = N.compute("--allow-gaps", forecast=workbook([["timestamp", "load_mw"], *rows], first_row=3))
    assert outcome.finding("bad-number")["line"] == 616
    rows[611][1] = ("=1/0", "#DIV/0!")
    outcome = N.compute(forecast=workbook([["timestamp", "load_mw"], *rows]))
    assert outcome.code == 3 and outcome.codes("error") == {"missing-periods"}


FORMULAS = {
    "no result": ('<c r="C2"><f>B2/4</f></c>', True, None),
    "no result, marked as text": ('<c r="C2" t="str"><f>B2/4</f></c>', True, None),
    "an empty result": ('<c r="C2"><f>B2/4</f><v/></c>', True, None),
    "an error": ('<c r="C2" t="e"><f>1/0</f><v>#DIV/0!</v></c>', True, None),
    "0, to be calculated on opening": ('<c r="C2"><f>B2/4</f><v>0</v></c>', False, None),
    "a result, to be calculated on opening": ('<c r="C2"><f>B2/71</f><v>100</v></c>', False, 7000),
    "a true 0": ('<c r="C2"><f>B2*0</f><v>0</v></c>', True, 7100),
    "a true empty text": ('<c r="C2" t="str"><f>""</f><v></v></c>', True, 7100),
}


@pytest.mark.parametrize("case", FORMULAS)
def test_a_formula_counts_only_with_a_true_result(case):
    cell, is_calculated, capacity = FORMULAS[case]

    def change(xml):
        xml = xml.replace(' fullCalcOnLoad="1"', "") if is_calculated else xml
        return re.sub('<c r="C2".*?</c>', cell, xml)

    outcome = listed(
        rewritten(workbook([[*HEADER, "terminated_mw"], ["A", 7100, 1]]), change, ("sheet1.xml", "workbook.xml"))
    )
    assert outcome.json.get("capacity_mw") == capacity
    assert capacity or re.search("formula|DIV", outcome.finding("bad-number")["message"])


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
    assert_clean(N, N.compute("--register", "both.xlsx", "--accept", "rival-sheet", forecast="both.xlsx"))


def test_german_numbers_stored_as_text_in_a_workbook():
    N.write()
    workbook([["cmu", "capacity_mw"], ["A", "3.987,5"], ["B", "3.012"], ["C", "0,5"]], "register.xlsx")
    assert N.compute("--register", "register.xlsx").finding("ambiguous-number")["line"] == 3
    assert N.compute("--register", "register.xlsx", "--decimal", "comma").json["capacity_mw"] == 7000


HEADER = ["cmu", "capacity_mw"]


def listed(name, *flags):
    return plff("register", "--year", 2026, "--register", name, "--json", *flags)


def register(sheets, *flags):
    return listed(save("xlsx", sheets), *flags)


def rewritten(name, change, parts=("sheet1.xml", "sharedStrings.xml")):
    """The workbook with its sheet and its texts as another program would have spelled them."""
    with zipfile.ZipFile(name) as source, zipfile.ZipFile("other.xlsx", "w") as target:
        for part in source.namelist():
            is_changed = part.endswith(parts)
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
        sheet.write(2, 0, "B")
        sheet.write_rich_string(2, 1, "40", book.add_format(), " 350", book.add_format({"font_strikeout": True}))
        sheet.insert_textbox(4, 4, "A has closed")
    table, read = table_of("book.xlsx")
    assert read == {2: ["A", "450"], 3: ["B", "350"]}
    assert [note.text for note in table.notes] == ["A has closed"]


def test_charts_and_very_hidden_sheets_are_passed_over_but_a_vast_sheet_is_asked_about(capfd):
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
    assert "'Vast' is damaged or too large" in N.compute(forecast="load.xlsx").finding("rival-sheet")["message"]
    assert_clean(N, N.compute("--strict", "--ignore", "Vast", forecast="load.xlsx"))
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
    table, read = table_of(save("xlsx", [HEADER, ["A", 6000], [Cell("Pending", across=2)], ["B", 1000]]))
    assert (table.header[2], read) == ("(section)", {2: ["A", "6000", ""], 4: ["B", "1000", "Pending"]})


FORMATS = {
    '0 "kW"': "7250 kW",
    '#,##0.00 "MW"': "7250",
    "#,##0,": "7.25",
    '0.0,, "MW"': "0.00725",
    '0.0,"k"': "7.25 k",
    '0"%"': "7250%",
    '_-* #,##0_-;[Red]\\-#,##0;"-"': "7250",
}


def test_a_number_is_read_in_the_scale_and_the_unit_that_its_format_shows():
    with xlsxwriter.Workbook("book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        for row, code in enumerate(FORMATS, 1):
            sheet.write_row(row, 0, [f"U{row}", 7250], book.add_format({"num_format": code}))
    assert [row[1] for row in table_of("book.xlsx")[1].values()] == list(FORMATS.values())


def test_colours_have_plain_names_and_that_of_a_whole_column_is_no_mark():
    book = openpyxl.Workbook()
    for row in [HEADER, *([f"U{number}", number] for number in range(7))]:
        book.active.append(row)
    for cell in book.active["B"]:
        cell.fill = PatternFill("solid", fgColor="DDEBF7")
    for line, colour in {2: "FFFF00", 3: "FFC7CE", 4: Color(theme=6, tint=0.6), 5: "D9D9D9", 6: "808080"}.items():
        book.active.cell(line, 1).fill = PatternFill("solid", fgColor=colour)
    book.active["A7"].font = Font(color="FF0000", italic=True)
    book.active["B8"].comment, book.active["A1"].comment = Comment("Under appeal", ""), Comment("As at May", "")
    book.save("book.xlsx")
    table, read = table_of("book.xlsx")
    colours = ["yellow", "red", "green", "grey D9D9D9", "grey 808080", "italic, red text", ""]
    assert [row[2] for row in read.values()] == colours
    assert (read[8][3], [note.text for note in table.notes]) == ("Under appeal", ["As at May"])


def test_the_parts_of_a_workbook_may_stand_anywhere():
    with zipfile.ZipFile(save("xlsx", [HEADER, ["A", 7000]])) as source, zipfile.ZipFile("other.xlsx", "w") as target:
        for part in source.namelist():
            target.writestr(part.removeprefix("xl/"), source.read(part).replace(b"xl/", b""))
    outcome = listed("other.xlsx")
    assert (outcome.code, outcome.json["capacity_mw"]) == (0, 7000)


def test_an_empty_shared_text_shifts_no_other():
    name = rewritten(
        save("xlsx", [HEADER, ["A", 1, "x"], ["B", 2]]), lambda xml: xml.replace("<si><t>x</t></si>", "<si/>")
    )
    assert table_of(name)[1] == {2: ["A", "1"], 3: ["B", "2"]}


def test_a_workbook_whose_marks_cannot_be_read_is_asked_about():
    name = rewritten(
        save("xlsx", [HEADER, ["A", 7000]]), lambda xml: xml.replace("<fill>", "<fill/><fill>"), "styles.xml"
    )
    assert listed(name).finding("unseen-marks")["stops"]
    assert listed(name, "--accept", "unseen-marks").json["capacity_mw"] == 7000


def test_a_studys_sheets_are_one_table_and_a_fault_names_its_sheet():
    header = ["name", "capacity_mw", "forced_outage_rate"]
    sheets = {"IE": [header, ["A", 400, 0.1], ["B", 300, 0.1]], "NI": [["Title"], header[::-1], [0.1, 200, "C"]]}
    both = ("--sheet", "IE", "--sheet", "NI", "--json")
    one_sheet = plff("lolp", save("xlsx", [*sheets["IE"], ["C", 200, 0.1]]), "--json").json
    assert plff("lolp", save("xlsx", sheets), *both).json | {"findings": []} == one_sheet | {"findings": []}
    sheets["NI"].append([0.1, "many", "D"])
    fault = plff("lolp", save("xlsx", sheets), *both).finding("bad-number")
    assert fault["line"] == 4 and fault["message"].startswith("book.xlsx, sheet 'NI', line 4:")
    sheets["NI"][-1] = ["* C was sold in the spring of this year"]
    doubt = plff("lolp", save("xlsx", sheets), *both).finding("rival-title")
    assert doubt["line"] == 4 and doubt["message"].startswith("book.xlsx, sheet 'NI', line 4:")


SET_APART = {
    "crossed out": lambda sheet: setattr(sheet["A3"], "border", Border(diagonal=Side("thin"), diagonalUp=True)),
    "words in a format": lambda sheet: setattr(sheet["A3"], "number_format", '@" (void)"'),
    "words in a number's format": lambda sheet: setattr(sheet["B3"], "number_format", '0" lapsed"'),
    "a page header": lambda sheet: setattr(sheet.oddHeader.center, "text", "All doubled"),
    "a rule": lambda sheet: sheet.conditional_formatting.add("A2:B4", FormulaRule(['$A2="B"'], font=Font(strike=True))),
}
HARMLESS = {
    "a unit in a format": lambda sheet: setattr(sheet["B3"], "number_format", '0" MW"'),
    "page numbers": lambda sheet: setattr(sheet.oddFooter.right, "text", "&A, page &P of &N"),
    "bands": lambda sheet: sheet.conditional_formatting.add(
        "A2:B4", FormulaRule(["MOD(ROW(),2)=0"], font=Font(b=True))
    ),
}


@pytest.mark.parametrize("case", [*SET_APART, *HARMLESS])
def test_whatever_else_may_set_a_row_apart_is_asked_about(case):
    book = openpyxl.Workbook()
    for row in (HEADER, ["A", 6000], ["B", 900], ["C", 100]):
        book.active.append(row)
    (SET_APART | HARMLESS)[case](book.active)
    book.save("book.xlsx")
    outcome = listed("book.xlsx")
    assert (outcome.code, outcome.codes("error")) == (3 if case in SET_APART else 0, set())
