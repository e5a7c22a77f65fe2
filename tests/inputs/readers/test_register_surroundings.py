"""Marks, notes, titles and other sheets around a register."""

import pytest

from tests.inputs.readers.registers import (
    HEADER,
    ODD,
    WHOLE,
    assert_quiet,
    assert_settled,
    book,
    doubts,
    rows,
    run,
    save,
)
from tests.support import write

TABLE = [HEADER, *rows()]
ROW, UNIT, LESS = ODD + 1, rows()[ODD][0], WHOLE - 48
MARKS = {
    "struck through": lambda made, sheet: sheet.write_row(ROW, 0, TABLE[ROW], made.add_format({"font_strikeout": 1})),
    "its name struck through": lambda made, sheet: sheet.write(ROW, 0, UNIT, made.add_format({"font_strikeout": 1})),
    "hidden": lambda _, sheet: sheet.set_row(ROW, options={"hidden": True}),
    "a comment": lambda _, sheet: sheet.write_comment(ROW, 2, "A. Analyst:\nDeveloper walked away"),
}
SHEETS = {
    "a bare list": [["Unit"], [UNIT]],
    "a list with no header": [[UNIT, "14/03/2025"]],
    "a state beside every unit": [["Unit", "Zq"], *([row[0], "Gone" if row[0] == UNIT else "Fine"] for row in rows())],
    "a note": [["Read me"], [f"{UNIT} was withdrawn in March."]],
}


@pytest.mark.parametrize("change", MARKS.values(), ids=MARKS)
def test_a_marked_row(change):
    assert_settled(book(TABLE, change), "rival-mark", if_so=LESS, if_not=WHOLE)


def test_one_quantity_merged_over_two_rows():
    file = book(TABLE, lambda made, sheet: sheet.merge_range(ROW - 1, 2, ROW, 2, 380, made.add_format()))
    assert_settled(file, "rival-mark", if_so=LESS, if_not=LESS + 380)


def test_marks_that_cannot_change_c():
    def change(made, sheet):
        sheet.write_comment(1, 0, "Contact Mary for invoices")
        sheet.set_row(ROW, options={"hidden": True})

    assert_quiet(book([HEADER, *rows("2025/26")], change), LESS)


@pytest.mark.parametrize("content", SHEETS.values(), ids=SHEETS)
def test_another_sheet_that_singles_out_a_unit(content):
    file = book(TABLE, Sheet2=content)
    (found,) = doubts(run(file))
    assert found["code"] == "rival-sheet"
    assert "C is 1,557 MW, and would be 1,509 MW." in found["message"]
    assert_quiet(file, WHOLE, "--ignore", "Sheet2")


def test_a_sheet_of_terminations_is_not_settled_by_choosing_the_other():
    file = book(TABLE, Terminations=[HEADER, TABLE[ROW]])
    assert_settled(file, "rival-sheet", if_so=LESS, if_not=WHOLE, flags=["--sheet", "Register"])


def test_a_sheet_of_further_entries():
    file = book(TABLE, New=[HEADER, ["GU_500010", "2026/27", 43]])
    assert '--sheet "Register" --sheet "New"' in doubts(run(file, "--sheet", "Register"))[0]["message"]
    outcome = assert_quiet(file, 1600, "--sheet", "Register", "--sheet", "New", "--by", "sheet")
    assert [(one["group"], one["counted_mw"]) for one in outcome.json["totals"]] == [("Register", WHOLE), ("New", 43)]
    assert outcome.json["entries"][-1]["line"] == 2


def test_sheets_that_cannot_change_c():
    owners = [["Unit", "Zq", "Qz"], *([row[0], "North Power", f"u{n}@example.org"] for n, row in enumerate(rows()[:3]))]
    earlier = [HEADER, ["GU_500010", "2025/26", 43], [UNIT, "2025/26", 40]]
    file = book(TABLE, Owners=owners, Earlier=earlier, Draft=TABLE, About=[["Prepared for the tests"]])
    assert_quiet(file, WHOLE, "--sheet", "Register")


def test_a_sheet_that_lacks_a_needed_column_does_not_compete():
    contacts = [["CMU", "Name", "Email"], *([row[0], "Jo Long", "jo@example.org"] for row in rows())]
    outcome = assert_quiet(book([["CMU Ref", "Year", "Award (MW)"], *rows()], Contacts=contacts))
    assert "column-inferred" in outcome.codes("note")


def test_a_short_sheet_with_plainer_headers_does_not_hide_the_register():
    file = book([["CMU Ref", "Year", "Award (MW)"], *rows()], Changes=[HEADER, TABLE[ROW]])
    assert 'pass --sheet "Register"' in run(file).finding("rival-sheet")["message"]


def test_a_note_below_that_names_a_unit():
    file = save([*TABLE, [], [f"Note: {UNIT} pulled out in March."]])
    assert_settled(file, "rival-title", if_so=LESS, if_not=WHOLE)


def test_a_note_that_heads_the_rows_below_it():
    file = save([*TABLE[:ROW], *TABLE[ROW + 1 :], ["Note: these were cancelled"], TABLE[ROW]])
    assert_settled(file, "rival-title", if_so=LESS, if_not=WHOLE)


@pytest.mark.parametrize("marked", [[f"{UNIT}*", "2026/27", 48], [UNIT, "2026/27", "48*"]], ids=["name", "quantity"])
def test_a_footnote(marked):
    file = save([*TABLE[:ROW], marked, *TABLE[ROW + 1 :], [], ["* Terminated in March"]])
    (found,) = doubts(run(file))
    assert "C is 1,557 MW, and would be 1,509 MW." in found["message"]


def test_a_raised_mark_with_a_numbered_note():
    file = save([*TABLE[:ROW], [f"{UNIT}¹", "2026/27", 48], *TABLE[ROW + 1 :], [], ["1. Contract not executed"]])
    assert "would be 1,509 MW" in run(file).finding("rival-mark")["message"]


@pytest.mark.parametrize(("note", "codes"), [("Gross, before de-rating", ["rival-mark"]), ("De-rated capacity.", [])])
def test_a_footnote_on_the_quantitys_header(note, codes):
    file = save([["CMU", "Capacity Year", "MW¹"], *rows(), [], [f"¹ {note}"]])
    assert [one["code"] for one in doubts(run(file))] == codes


def test_a_remark_in_a_name():
    file = save([*TABLE[:ROW], [f"{UNIT} (withdrawn)", "2026/27", 48], *TABLE[ROW + 1 :]])
    assert_settled(file, "rival-mark", if_so=LESS, if_not=WHOLE)


@pytest.mark.parametrize(
    ("title", "said"),
    [
        ("Capacity register 2024/25", "is headed 2024/25"),
        ("Awards in Northern Ireland", "Northern Ireland alone"),
        ("All quantities in GW", "C is 7 MW, and would be 7,000 MW"),
        ("Rows in red are terminated", "how rows look"),
    ],
)
def test_a_title_that_contradicts_the_reading(title, said):
    (found,) = doubts(run(save([[title], [], ["cmu", "quantity"], ["A", 6], ["B", 1]])))
    assert found["code"] == "rival-title"
    assert said in found["message"]


@pytest.mark.parametrize(
    "title",
    ["Register 2026/27, Ireland and Northern Ireland", "Prices in €/kW", "Terminated contracts are not listed"],
)
def test_a_harmless_title(title):
    assert_quiet(save([[title], [], ["cmu", "quantity"], ["A", 6], ["B", 1]]), 7)


def test_the_files_own_unit_settles_a_title():
    write("plff.toml", '[file."register.csv"]', 'unit = "GW"')
    assert_quiet(save([["All quantities in GW"], [], ["cmu", "quantity"], ["A", 6], ["B", 1]]), 7000)
