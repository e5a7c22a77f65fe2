"""Notes and auctions that make an unread column the test of which entries count."""

import pytest

from tests.inputs.readers.registers import HEADER, WHOLE, assert_quiet, assert_settled, doubts, one_in, rows, run, save

LESS = WHOLE - 48


def noted(header, cells, note):
    return save([[*HEADER, header], *([*row, cell] for row, cell in zip(rows(), cells, strict=True)), [], [note]])


def undated(title="", **columns):
    body = ([unit, mw, *cells] for (unit, _, mw), *cells in zip(rows(), *columns.values(), strict=True))
    return save([[title], ["CMU", "Awarded MW", *columns], *body])


@pytest.mark.parametrize(
    ("header", "cells", "note"),
    [
        ("Acceptance Received", one_in("05/04/2023", ""), "Offers that were not accepted in time became void."),
        ("Deed", one_in("D-1041", ""), "Entries without paperwork do not count."),
        ("Owner", one_in("Alder Power", "Birch Power"), "Awards lapse on a change of owner."),
    ],
)
def test_a_note_that_turns_on_a_column(header, cells, note):
    assert_settled(noted(header, cells, note), "rival-title", if_so=LESS, if_not=WHOLE)


@pytest.mark.parametrize("note", ["Terminated contracts are not listed.", "Prices are in euro."])
def test_a_harmless_note_beside_a_column_with_a_gap(note):
    assert_quiet(noted("Deed", one_in("D-1041", ""), note))


@pytest.mark.parametrize(
    "columns",
    [
        {"Sale": one_in("T-4", "T-1"), "Held": one_in(2022, 2024)},
        {"Sale": one_in("T-4 2022", "T-4 2023")},
        {"Sale": one_in("T-4", "T-1")},
        {"Held": one_in(2022, 2023)},
    ],
    ids=["both", "in one cell", "lead times", "years"],
)
def test_auctions_that_differ_where_entries_have_no_year(columns):
    (found,) = doubts(run(undated(**columns)))
    assert f"C is {WHOLE:,} MW, and would be {LESS:,} MW." in found["message"]


def test_auctions_that_are_all_for_the_year():
    assert_quiet(undated(Sale=one_in("T-4", "T-1"), Held=one_in(2022, 2025)))
    assert_quiet(undated("Register for 2026/27", Sale=one_in("T-4", "T-1")))
    assert_quiet(noted("Sale", one_in("T-4", "T-1"), ""))
