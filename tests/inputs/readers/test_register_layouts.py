"""Registers whose headers, codes and layout are none of plff's own."""

import pytest

from tests.inputs.readers.registers import (
    AWARDS,
    HEADER,
    WHOLE,
    assert_quiet,
    assert_settled,
    book,
    doubts,
    one_in,
    rows,
    run,
    save,
    with_column,
)

LESS = WHOLE - 48
PAIRS = [[unit, mw] for unit, _, mw in rows()]
BY_YEAR = [["CMU", "2025/26", "2026/27", "2027/28"], ["A", 400, 410, 420], ["B", 90, "", 50], ["C", "-", 70, 75]]


def beside(header, cells):
    """A register with no years, and one more column."""
    return save([["CMU", "MW", header], *([*row, cell] for row, cell in zip(PAIRS, cells, strict=True))])


def test_the_only_ids_and_the_only_megawatts_are_read_with_a_note():
    outcome = assert_quiet(save([["Zq", "Qz (MW)"], *PAIRS]))
    assert [one["code"] for one in outcome.json["findings"]].count("column-inferred") == 2


@pytest.mark.parametrize("header", ["Installed Capacity (MW)", "Offered MW", "Price (€/MW)", "Zq MW 2025/26", "Zq"])
def test_a_quantity_that_may_not_be_the_award_must_be_named(header):
    assert run(save([["CMU", header], *PAIRS])).finding("missing-column")


def test_a_column_for_each_capacity_year():
    assert_quiet(save(BY_YEAR), 480)
    assert "not 2026/27" in run(save([[*row[:2], row[3]] for row in BY_YEAR])).err
    (found,) = doubts(run(save(BY_YEAR), "--map", "capacity_mw=2025/26"))
    assert "is the column for 2025/26" in found["message"]


def test_a_row_of_signs_under_the_header():
    assert_quiet(save([["CMU", "Awarded MW", "Price"], ["-", "-", "$"], *([*row, 46150] for row in PAIRS)]))


def test_a_date_that_is_stored_as_a_day_number():
    assert_settled(with_column("Zq", one_in("", 45730)), "unread-column", if_so=LESS, if_not=WHOLE)
    assert_quiet(with_column("Zq", one_in(47820, 46150)))


@pytest.mark.parametrize("codes", ["FVFXFVWW", "12191233"])
def test_codes_that_another_sheet_explains(codes):
    key = [[code, "Terminated" if code in "X9" else "In force"] for code in sorted(set(codes))]
    file = book([[*HEADER, "Zq"], *([*row, code] for row, code in zip(rows(), codes, strict=True))], Key=key)
    assert_settled(file, "rival-column", if_so=LESS, if_not=WHOLE)


@pytest.mark.parametrize("remark", ["Site visit done", "Old email removed", "Copy sent to legal", "Query answered"])
def test_a_clerical_remark(remark):
    assert_quiet(with_column("Zq", one_in("", remark)))


@pytest.mark.parametrize(
    "remark",
    [
        "Cancelled by letter",
        "Invoice paid; boiler is toast",
        "Letter of release",
        "Moved to next year",
        "Email says they walked",
    ],
)
def test_a_clerical_word_hides_no_other_news(remark):
    assert_settled(with_column("Zq", one_in("", remark)), "rival-column", if_so=LESS, if_not=WHOLE)


def test_yes_and_no_under_a_header_that_asks_about_the_office():
    assert_quiet(with_column("Invoice sent?", one_in("Y", "N")))
    assert_settled(with_column("Contract on file?", one_in("Y", "N")), "rival-column", if_so=LESS, if_not=WHOLE)


@pytest.mark.parametrize(("footnote", "warnings"), [("Nameplate", 1), ("Before de-rating", 1), ("Source: SEMO", 0)])
def test_a_footnote_on_the_quantitys_header(footnote, warnings):
    assert len(doubts(run(save([["CMU", "MW*"], *PAIRS, [], [f"* {footnote}"]])))) == warnings


@pytest.mark.parametrize(("name", "sign"), [("Alder (a)", "(a)"), ("*Alder", "*"), ("Alder¹", "1")])
def test_a_footnote_on_a_units_name(name, sign):
    table = [[*row, one] for row, one in zip(rows(), one_in("Birch", name), strict=True)]
    (found,) = doubts(run(save([[*HEADER, "Name"], *table, [], [f"{sign} Handed back in May"]])))
    assert "would be 1,509 MW" in found["message"]


def test_ditto_marks_stand_for_the_cell_above():
    assert_quiet(beside("Capacity Year", ["2026/27", *'"' * 5, "2027/28", '"']), WHOLE - 394)


def test_a_year_that_is_named_by_its_end():
    assert_settled(beside("Year ending", one_in(2027, 2026)), "rival-column", if_so=LESS, if_not=WHOLE)


@pytest.mark.parametrize(
    ("header", "cells", "if_so"),
    [
        ("Zq", ["2026/27", *[""] * 5, "2027/28", ""], WHOLE - 394),
        ("Share Terminated", one_in(0, 0.25), WHOLE - 12),
        ("Zq", one_in("MW", "kW"), LESS + 0.048),
    ],
    ids=["a year on the first row of its block", "a share that is gone", "a unit on each row"],
)
def test_no_flag_is_offered_that_would_give_a_wrong_value(header, cells, if_so):
    (found,) = doubts(run(beside(header, cells)))
    assert f"would be {if_so:,} MW" in found["message"]
    assert "--map" not in found["message"]
    assert "--where" not in found["message"]


def test_naming_the_new_capacity_does_not_lose_the_existing():
    file = save(
        [["CMU", "Existing MW", "New MW"], *([*row, new] for row, new in zip(PAIRS, one_in(0, 5), strict=True))]
    )
    assert f"would be {WHOLE + 5:,} MW" in run(file, "--map", "capacity_mw=New MW").err


def test_a_heading_of_another_year_outlasts_accepting_the_headings():
    table = [[*row, "Gas"] for row in PAIRS]
    file = save([["CMU", "MW", "Fuel"], *table[:6], ["Capacity Year 2027/28", "", ""], *table[6:]])
    outcome = run(file, "--accept", "heading-row", "--strict")
    assert outcome.code
    assert "would be 1,163 MW" in outcome.finding("rival-title")["message"]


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
    assert_quiet(save([*head(1), *table[:4], *carried, *table[4:]]))
