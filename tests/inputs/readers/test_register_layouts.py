"""Registers whose headers, codes and layout are none of plff's own."""

import pytest

from tests.inputs.readers.registers import (
    AWARDS,
    HEADER,
    WHOLE,
    assert_quiet,
    doubts,
    one_in,
    rows,
    run,
    save,
)

PAIRS = [[unit, mw] for unit, _, mw in rows()]
BY_YEAR = [["CMU", "2025/26", "2026/27", "2027/28"], ["A", 400, 410, 420], ["B", 90, "", 50], ["C", "-", 70, 75]]


def beside(header, cells):
    """A register with no years, and one more column."""
    return save([["CMU", "MW", header], *([*row, cell] for row, cell in zip(PAIRS, cells, strict=True))])


@pytest.mark.parametrize("header", ["Qz (MW)", "Installed Capacity (MW)", "Offered MW", "Price (€/MW)", "Zq"])
def test_a_quantity_that_may_not_be_the_award_must_be_named(header):
    file = save([["Zr", header], *PAIRS])
    assert run(file).code == 3
    assert_quiet(file, WHOLE, "--map", f"capacity_mw={header}")


def test_a_column_for_each_capacity_year():
    assert_quiet(save(BY_YEAR), 480)
    assert "not 2026/27" in run(save([[*row[:2], row[3]] for row in BY_YEAR])).err
    assert "is the column for 2025/26" in run(save(BY_YEAR), "--map", "capacity_mw=2025/26").err


def test_a_row_of_signs_under_the_header():
    assert_quiet(save([["CMU", "Awarded MW", "Price"], ["-", "-", "$"], *([*row, 46150] for row in PAIRS)]))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Zq", one_in("", 45730)),
        ("Zq", "FVFXFVWW"),
        ("Zq", one_in("", "Email says they walked")),
        ("Contract on file?", one_in("Y", "N")),
        ("Year ending", one_in(2027, 2026)),
        ("Zq", ["2026/27", *[""] * 5, "2027/28", ""]),
        ("Share Terminated", one_in(0, 0.25)),
        ("Zq", one_in("MW", "kW")),
    ],
)
def test_a_column_that_may_change_c_is_asked_about(header, cells):
    file = beside(header, cells)
    (found,) = doubts(run(file))
    assert found["stops"] and header in found["message"]
    assert_quiet(file, WHOLE, "--ignore", header)


@pytest.mark.parametrize(("name", "sign"), [("Alder (a)", "(a)"), ("*Alder", "*"), ("Alder¹", "1")])
def test_a_footnote_on_a_units_name(name, sign):
    table = [[*row, one] for row, one in zip(rows(), one_in("Birch", name), strict=True)]
    outcome = run(save([[*HEADER, "Name"], *table, [], [f"{sign} Handed back in May"]]))
    assert outcome.code == 3 and "Handed back in May" in outcome.err


def test_ditto_marks_stand_for_the_cell_above():
    assert_quiet(beside("Capacity Year", ["2026/27", *'"' * 5, "2027/28", '"']), WHOLE - 394)


def test_naming_the_new_capacity_does_not_lose_the_existing():
    table = [[*row, new] for row, new in zip(PAIRS, one_in(0, 5), strict=True)]
    outcome = run(save([["CMU", "Existing MW", "New MW"], *table]), "--map", "capacity_mw=New MW")
    assert outcome.code == 3 and "Existing MW" in outcome.err


def test_blocks_side_by_side():
    file = save([["CMU", "MW", "", "CMU", "MW"], *([*PAIRS[n], "", *PAIRS[n + 4]] for n in range(4))])
    assert "2 blocks side by side" in run(file).err
    assert_quiet(file, sum(AWARDS[:4]), "--ignore", "column 4", "--ignore", "column 5")


def test_units_across_the_columns():
    assert "the units run across the columns" in run(save(zip(["CMU", "MW"], *PAIRS, strict=True))).err


def test_a_report_in_pages_with_running_totals():
    def head(page):
        return [["Awards", "", f"Page {page} of 2"], ["CMU", "Fuel", "MW"]]

    table = [[unit, "Gas", mw] for unit, mw in PAIRS]
    carried = [["Carried forward", "", 935.5], *head(2), ["Brought forward", "", 935.5]]
    assert_quiet(save([*head(1), *table[:4], *carried, *table[4:]]), WHOLE, "--accept", "rival-title")
