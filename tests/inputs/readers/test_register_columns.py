"""A register's unread columns: each is harmless, or a rival reading whose cures work."""

import pytest

import plff_cli
from tests.inputs.readers.registers import (
    AWARDS,
    HEADER,
    WHOLE,
    assert_quiet,
    assert_settled,
    doubts,
    one_in,
    rows,
    run,
    save,
    with_column,
)

LESS = WHOLE - 48
RIVALS = {
    "another quantity": ([mw / 2 for mw in AWARDS], "rival-column", WHOLE / 2),
    "a part of one award": (one_in(0, 20), "rival-column", WHOLE - 20),
    "loss factors": (one_in(1, 1.0625), "rival-column", WHOLE + 3),
    "yes and no": (one_in("Yes", "No"), "rival-column", LESS),
    "a lone tick": (one_in("", "x"), "rival-column", LESS),
    "ones and a zero": (one_in(1, 0), "rival-column", LESS),
    "buy and sell": (one_in("Buy", "Sell"), "rival-column", WHOLE - 96),
    "a purchase and its opposite": (one_in("Purchase", "Disposal"), "rival-column", WHOLE - 96),
    "a word of ending": (one_in("", "Mothballed in May"), "rival-column", LESS),
    "the register's own word": (one_in("", "Terminated"), "suspect-column", LESS),
    "an unknown word beside one of standing": (one_in("Proceeding", "Kaput"), "rival-column", LESS),
    "a gap beside a word of standing": (one_in("Awarded", ""), "rival-column", LESS),
    "a code": (one_in("A", "T"), "rival-column", LESS),
    "a remark in no known words": (one_in("", 'Owner in "receivership"'), "rival-column", LESS),
    "a date that has passed": (one_in("", "14/03/2025"), "unread-column", LESS),
    "a date among words": (one_in("open", "14 March 2025"), "unread-column", LESS),
    "a date after the year": (one_in("2019-05-01", "2028-02-01"), "unread-column", LESS),
    "a quarter after the year": (one_in("", "Q1 2028"), "unread-column", LESS),
    "a closing year": (one_in(2040, 2024), "rival-column", LESS),
}
PROLONGING = {
    "years": (one_in(1, 10), "rival-column"),
    "years on one row": (one_in("", "10 years"), "rival-column"),
    "last days": (one_in("2027-09-30", "2034-09-30"), "unread-column"),
    "last years": (one_in("2026/27", "2033/34"), "rival-column"),
}
HARMLESS = {
    "owners": ["North Power", "Alder", "Birch Ltd", "Alder", "Alder", "Cedar", "Alder", "Elm"],
    "people": ["Mary Fleming", "John Young", "Ann Reed", "Ted Browning", "Jo Long", "Al Green", "Jo Long", "Pat Day"],
    "one other fuel": one_in("Gas", "Battery"),
    "counties": one_in("Cork", "Down"),
    "prices by the kW": one_in(46.15, 147.58),
    "payments": [mw * 46000 for mw in AWARDS],
    "row numbers": range(1, 9),
    "auction dates": one_in("2022-03-24", "2026-04-10"),
    "the ends of years": one_in("2027-09-30", "2036-09-30"),
    "years built": [1975, 2002, 2010, 2019, 1999, 2023, 2026, 2006],
    "voltages": [110, 220, 400, 110, 220, 38, 220, 110],
    "percentages": one_in("92%", "40%"),
    "a constant": ["No"] * 8,
    "the award again": AWARDS,
    "a former name": one_in("", "Formerly Alder 2"),
    "an ending after the year": one_in("", "Closure planned for 2035"),
    "an ending that is denied": one_in("", "Not terminated"),
}


@pytest.mark.parametrize(("cells", "code", "if_so"), RIVALS.values(), ids=RIVALS)
def test_a_rival_gives_both_values_and_each_cure_gives_its_own(cells, code, if_so):
    assert_settled(with_column("Zq", cells), code, if_so=if_so, if_not=WHOLE)


@pytest.mark.parametrize(("cells", "code"), PROLONGING.values(), ids=PROLONGING)
def test_a_column_that_would_carry_an_earlier_award_on(cells, code):
    assert_settled(with_column("Zq", cells, "2024/25"), code, if_so=WHOLE, if_not=LESS)


@pytest.mark.parametrize(
    ("cells", "odd_year", "said"),
    [
        (one_in("", "Ten-year award"), "2024/25", "would be 1,557 MW"),
        (one_in(12, 120), "2024/25", "would be 1,557 MW"),
        (one_in("100%", "50%"), "2026/27", "would be 1,533 MW"),
        (one_in("", "Cut by 20 MW"), "2026/27", "would be 1,509 MW if none of that counted"),
    ],
)
def test_a_rival_that_no_flag_can_read_offers_none_that_would_mislead(cells, odd_year, said):
    (found,) = doubts(run(with_column("Zq", cells, odd_year)))
    assert said in found["message"]
    assert "--map" not in found["message"]
    assert "--where" not in found["message"]


@pytest.mark.parametrize("cells", HARMLESS.values(), ids=HARMLESS)
def test_harmless_cells_get_one_note_under_any_header(cells):
    outcome = assert_quiet(with_column("Zq", cells))
    assert [one["code"] for one in outcome.json["findings"]] == ["unused-columns"]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Installed Capacity (MW)", [mw * 1.1 for mw in AWARDS]),
        ("Capacity Fee", AWARDS[::-1]),
        ("Duration", one_in("", 2)),
        ("Duration (hours)", one_in(1, 4)),
        ("Type", one_in("Gas", "Battery")),
        ("Clean unit", one_in("N", "Y")),
        ("Auction date", one_in("", "2026-03-01")),
        ("Participant", one_in("ABC", "XYZ")),
    ],
)
def test_a_header_can_show_cells_to_be_harmless(header, cells):
    assert_quiet(with_column(header, cells))


def test_a_header_cannot_hide_a_word_of_ending():
    assert_settled(with_column("Owner", one_in("Alder", "In liquidation")), "rival-column", if_so=LESS, if_not=WHOLE)


def test_a_remark_on_what_is_already_left_out_is_no_news():
    table = [[*row, *more] for row, more in zip(rows(), one_in((0, ""), (8, "Partly terminated")), strict=True)]
    assert_quiet(save([[*HEADER, "Terminated MW", "Notes"], *table]), WHOLE - 8)
    assert_quiet(with_column("Notes", one_in("", "Terminated"), "2025/26"), LESS)


def test_years_in_an_unread_column_of_a_register_that_has_none():
    file = save([["cmu", "capacity_mw", "Round"], ["A", 6000, "T-4 2026/27"], ["A", 5000, "T-4 2027/28"]])
    assert_settled(file, "suspect-column", if_so=6000, if_not=11000)


def test_a_column_with_no_header_is_named_by_its_place():
    assert_settled(with_column("", one_in("", "Gone")), "rival-column", if_so=LESS, if_not=WHOLE)


def test_each_cure_for_two_named_quantities_gives_its_own():
    file = save([["cmu", "Awarded", "Quantity"], ["A", 6000, 6500]])
    assert 'Pass --map "capacity_mw=Awarded" or --map "capacity_mw=Quantity".' in run(file).err
    assert_quiet(file, 6000, "--map", "capacity_mw=Awarded")
    assert_quiet(file, 6500, "--ignore", "Awarded")


def test_the_papers_text_names_no_flag_and_no_cell():
    result = plff_cli.register(2026, register=with_column("Zq", one_in("", "Alder 2 has gone")))
    (found,) = result.findings
    assert "Alder" in found.cure
    assert "Alder" not in found.text
    assert "--" not in found.text


@pytest.mark.parametrize("versions", [("Low", "High"), ("31/03/2026", "30/06/2026"), (1, 2)])
def test_a_column_that_tells_versions_of_each_award_apart(versions):
    table = [[*row[:2], row[2] * (n + 1), version] for n, version in enumerate(versions) for row in rows()]
    assert_settled(save([[*HEADER, "Zq"], *table]), "rival-column", if_so=2 * WHOLE, if_not=3 * WHOLE)


def test_two_auctions_and_their_dates_tell_true_awards_apart():
    first = [[*row, "T-4", "24/03/2022", "P"] for row in rows()]
    second = [[*rows()[0][:2], 43, "T-1", "15/04/2026", "S"]]
    assert_quiet(save([[*HEADER, "Zq", "Qz", "Zz"], *first, *second]), 1600)


def test_a_row_that_is_part_of_another_unit():
    assert_settled(with_column("Zq", one_in("", rows()[0][0])), "rival-column", if_so=LESS, if_not=WHOLE)


def test_a_first_and_a_last_day_in_one_cell():
    file = with_column("Zq", one_in("01/10/2026 - 30/09/2027", "01/10/2024 to 30/09/2025"))
    assert "would be 1,509 MW" in run(file).finding("unread-column")["message"]


def test_an_award_in_its_parts_and_a_running_total():
    table = [["A", 420, 400, 20, 420], ["B", 300, 300, 0, 720], ["C", 70, 0, 70, 790]]
    assert_quiet(save([["CMU", "Awarded MW", "Existing MW", "New MW", "Zq MW"], *table]), 790)


def test_leaving_out_one_remark_does_not_hide_the_next():
    file = with_column("Zq", ["Gone", "", "", "Lapsed", "", "", "", ""])
    (found,) = doubts(run(file, "--where", "Zq!=Gone"))
    assert "C is 1,145 MW, and would be 1,097 MW." in found["message"]
