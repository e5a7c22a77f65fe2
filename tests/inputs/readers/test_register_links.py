"""Parts of a register that change C only together: two columns, two rows, or a column and a note or a sheet."""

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
REFERENCES = [f"K-{n}07" for n in range(len(AWARDS))]
OWNERS = one_in("Aldo Power Ltd", "Brisk Energy Ltd")


def undated(*titles, **columns):
    body = ([unit, mw, *cells] for (unit, _, mw), *cells in zip(rows(), *columns.values(), strict=True))
    return [*([title] for title in titles), ["CMU", "Awarded MW", *columns], *body]


RIVALS = {
    "months from a start": (undated(Zq=one_in("01 Oct 2025", "01 Oct 2024"), Vx=[24] * 7 + [36]), LESS),
    "years from a year": (undated(Zq=one_in("Oct 2026", "Oct 2023"), Vx=one_in(1, 3)), LESS),
    "a last month": (undated(Zq=one_in("Sep-2027", "Sep-2026")), LESS),
    "a last quarter": (undated(Zq=one_in("Q3 2027", "Q3 2026")), LESS),
    "a reference in a remark": (undated(Ref=REFERENCES, Zq=[""] * 7 + ["See K-307"]), LESS),
    "losses in per cent": (undated(**{"Zq (%)": [2] * 8}), WHOLE * 0.98),
    "a factor in a title": (undated("Network adjustment: 0.98"), WHOLE * 0.98),
    "losses in a title": (undated("Before losses of 2%"), WHOLE * 0.98),
}
HARMLESS = {
    "lengths that all reach the year": undated(Zq=one_in("01 Oct 2026", "01 Oct 2024"), Vx=one_in(12, 36)),
    "a count beside the year of building": undated(Built=range(1990, 2006, 2), Vx=[2, 3] * 4),
    "references to something else": undated(Ref=REFERENCES, Zq=one_in("", "K-999")),
    "a version in a title": undated("Version 1.02"),
    "an exchange rate in a title": undated("1 EUR = 0.86 GBP"),
    "an owner who is only credited": undated("Figures compiled by Brisk Energy", Owner=OWNERS),
    "an opening that every cell has": undated(Zq=[f"Your 2026/27 award, {name} Wind" for name in "ABCDEFGH"]),
}


@pytest.mark.parametrize(("table", "other"), RIVALS.values(), ids=RIVALS)
def test_a_rival_is_reported_with_its_effect(table, other):
    (found,) = doubts(run(save(table)))
    assert f"C is {WHOLE:,} MW, and would be {other:,g} MW" in found["message"]


@pytest.mark.parametrize("table", HARMLESS.values(), ids=HARMLESS)
def test_its_harmless_likeness_is_quiet(table):
    assert_quiet(save(table))


@pytest.mark.parametrize(
    ("header", "cells"), [("Zq", [""] * 7 + ["K-307"]), ("Followed by", one_in("", "K-707"))], ids=["new", "old"]
)
def test_a_row_that_gives_the_reference_of_another(header, cells):
    assert_settled(save(undated(Ref=REFERENCES, **{header: cells})), "rival-column", if_so=LESS, if_not=WHOLE)


def test_a_remark_on_an_owner():
    file = save(undated("Brisk Energy was wound up in May", Owner=OWNERS))
    assert_settled(file, "rival-title", if_so=LESS, if_not=WHOLE)


def test_a_sheet_that_dates_each_group():
    table = undated(Owner=OWNERS)
    lookup = [["Firm", "Zq"], [OWNERS[0], "2027-09-30"], [OWNERS[3], "2026-09-30"]]
    (found,) = doubts(run(book(table, Firms=lookup)))
    assert found["code"] == "rival-sheet"
    assert f"would be {LESS:,} MW" in found["message"]
    assert_quiet(book(table, Firms=[["Firm", "Zq"], [OWNERS[0], "Amber Row"], [OWNERS[3], "Quay Side"]]))


def test_shares_of_the_market_are_not_losses():
    assert_quiet(save([["CMU", "Awarded MW", "Zq (%)"], *([f"GU_4{n:02}010", 50, 4] for n in range(25))]), 1250)


def test_the_sheet_with_a_quantity_is_chosen_over_one_that_only_lists_the_units():
    awards = [["SEM Unit", "Zq (MW)"], *undated()[1:]]
    assert_quiet(book(awards, Gates=[["SEM Unit", "Phone"], *([row[0], "020 911 0000"] for row in rows())]))


def test_gross_quantities_beside_factors_are_not_offered_as_the_award():
    file = save([["CMU", "Rated MW", "De-rating Factor"], *([unit, mw, 0.5] for unit, _, mw in rows())])
    (refused,) = doubts(run(file))
    assert "times 'De-rating Factor'" in refused["message"]
    assert "--map" not in refused["message"]
    (warned,) = doubts(run(file, "--map", "capacity_mw=Rated MW"))
    assert f"would be {WHOLE / 2:g} MW" in warned["message"]


def test_one_figure_on_many_rows_is_no_terminated_part():
    assert_quiet(with_column("Zq", [15, 0, 15, 15, 0, 15, 0, 15]))


def test_a_rare_fuel_is_shaded_like_the_others():
    fuels = ["Fuel", *one_in("Gas", "Peat")[:5], "Wind", "Wind", "Wind"]
    table = [[*row, fuel] for row, fuel in zip([HEADER, *rows()], fuels, strict=True)]

    def shade(made, sheet):
        for row, colour in {4: "#AA7744", 6: "#CCEEFF", 7: "#CCEEFF", 8: "#CCEEFF"}.items():
            sheet.write(row, 3, fuels[row], made.add_format({"bg_color": colour}))

    assert_quiet(book(table, shade))
