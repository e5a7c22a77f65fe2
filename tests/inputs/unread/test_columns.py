"""Columns and marks of a register that are not read. The headers and remarks are synthetic and model-written."""

import pytest

from tests.inputs.unread.support import (
    AWARDS,
    ODD,
    WHOLE,
    WITHOUT_ODD,
    book,
    capacity,
    flags_in,
    one_in,
    only_doubt,
    run,
    save,
    table,
    undated,
)

NAMES = ["Ardmore", "Bally Vane 2", "Carrig (Unit 1)", "Derry GT", "Elm", "Fermoyle", "Glen & Hill", "Inch"]
OWNERS = ["North Power Ltd", "South Energy DAC"] * 4
LOSSES = [0.98, 1.01] * 4


def with_column(header, cells, **more):
    return save(table(**{header: cells}, **more))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Comments", [""] * 8),
        ("Comments", one_in("", "n/a")),
        ("Autoproducer", ["N"] * 8),
        ("Terminated?", ["No"] * 8),
        ("Source system", ["Registry"] * 8),
        ("As at", ["30/06/2026"] * 8),
        ("Version", ["1.2"] * 8),
        ("Run", [4471] * 8),
        ("Market", ["Ireland and Northern Ireland"] * 8),
        ("", range(8)),
        ("Plant name", NAMES),
        ("Participant ID", [f"PY_{n:06}" for n in range(8)]),
        ("Party Name", OWNERS),
        ("Jurisdiction", one_in("IE", "NI")),
        ("Technology Class", one_in("Gas turbine (closed cycle)", "Battery (2 hour)")),
        ("Type", one_in("CCGT", "Demand Side Unit")),
        ("Technology", one_in("Energy from Waste", "Off-shore wind")),
        ("Station", [name.lower() for name in NAMES]),
        ("Primary fuel", one_in("Gas", "Oil")),
        ("Price (EUR/MW/year)", one_in("€46,150.00", "€83,050.00")),
        ("Termination Fee (EUR/MW)", one_in(5000, 10000)),
        ("Installed Capacity (MW)", [mw * 1.2 for mw in AWARDS]),
        ("De-rating Factor", one_in(0.9, 0.4)),
        ("Derating", one_in("90%", "45%")),
        ("Company", one_in("North Power", "eVolt")),
        ("Auction", one_in("T-4 2026/27", "T-1 2026/27")),
        ("Last Updated", one_in("2026-03-01", "2026-05-09")),
        ("Updated By", one_in("Registration", "Market Operations")),
        ("Connection Date", one_in("Jul-97", "2013")),
        ("Net (MW)", AWARDS),
    ],
)
def test_what_is_empty_unchanging_descriptive_or_worked_out_is_not_asked_about(header, cells):
    assert capacity(with_column(header, cells)) == WHOLE


@pytest.mark.parametrize(
    ("header", "usual", "odd"),
    [
        ("Comments", "", "Contract torn up by bank"),
        ("Awarded?", "Y", "N"),
        ("In", 1, 0),
        ("Fuel status", "Secured", "None left"),
        ("New owner", "", "Glen Power"),
        ("Site", "Ardmore", "Carrig (never built)"),
        ("Unit type", "Generator", "Withdrawn"),
        ("Owner", "North Power", "South Power - in liquidation"),
        ("Type", "CCGT", "Placeholder"),
        ("Station", "ARDMORE", "CARRIG (SOLD)"),
        ("County", "Cork", "Project went nowhere"),
        ("Updated by", "S. Kelly", "S. Kelly - keyed twice"),
        ("Station", "Ardmore", "Carrig CEALAITHE"),
        ("Station", "Ardmore", "zzCarrig"),
        ("Owner", "North Power", "South Power 40%"),
        ("Signed", "Y", ""),
        ("Long stop date", "2027-03-31", "Withdrawn"),
        ("Location", "Cork", "Contract torn up by bank"),
        ("Auction", "T-4", "Secondary"),
        ("Payment", "Monthly", "Stopped"),
        ("", "", "gone"),
        ("Ref ok", "", 'it\'s "$5" or less'),
    ],
)
def test_any_other_word_is_a_doubt_whose_cure_leaves_its_row_out(header, usual, odd):
    file = with_column(header, one_in(usual, odd))
    doubt = only_doubt(file)
    assert "(48.000 MW)" in doubt["message"]
    if '"' not in str(odd):
        (flags,) = [one for one in flags_in(doubt) if one[0] == "--where"]
        assert capacity(file, *flags, "--accept", doubt["code"]) == WITHOUT_ODD


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Owner share %", one_in(100, 50)),
        ("Owner (%)", one_in(100, 50)),
        ("Units", one_in(1, 3)),
        ("Sites", one_in(1, 3)),
        ("Price", one_in(46150, 0)),
        ("Installed MW", one_in(500, 20)),
        ("Auction", one_in("T-4 2026/27", "T-4 2027/28")),
        ("Jurisdiction", one_in("IE", "GB")),
        ("Created", one_in("2025-01-01", "Pending")),
        ("No", one_in(1, 3)),
        ("Installed", one_in(2001, 2029)),
        ("Unit award", one_in(10.5, 4.5)),
        ("Termination fee", one_in("", 480000)),
        ("Reduction (MW)", one_in("", 48)),
        ("De-rated MW", [mw * 0.9 for mw in AWARDS]),
        ("Connection Date", one_in("2001-05-01", "2029-05-01")),
        ("DateOut", one_in(2045, 2022)),
        ("Replaced by", one_in("", "GU_409990")),
        ("Adj", [0.98] * 8),
        ("Share", ["50%"] * 8),
        ("Basis", ["TLAF already applied"] * 8),
        ("Total records", [140] * 8),
        ("Our share", [50] * 8),
        ("Remark", ["GU_403010 is a placeholder"] * 8),
        ("Expiry", ["30/09/2025"] * 8),
        ("Period", ["2024/25"] * 8),
        ("Measure", ["kW"] * 8),
        ("Jurisdiction", ["IE"] * 8),
        ("Stage", ["Cancelled"] * 8),
        ("comissioning_date", ["2028-01-01"] * 8),
    ],
)
def test_other_figures_and_an_unchanging_column_that_could_alter_every_row_are_doubts(header, cells):
    file = with_column(header, cells)
    assert f"'{header}'" in only_doubt(file)["message"]
    assert capacity(file, "--ignore", header) == WHOLE


@pytest.mark.parametrize(
    ("header", "cells", "field", "expected"),
    [
        ("Reduction (MW)", one_in("", 8), "terminated_mw", 1549),
        ("Adj", one_in(1, 0.75), "loss_factor", 1545),
        ("COD", one_in("", "2028-01-31"), "commissioning_date", WITHOUT_ODD),
        ("Standing", one_in("Active", "Terminated"), "status", WITHOUT_ODD),
    ],
)
def test_a_doubt_gives_c_under_each_field_that_it_offers(header, cells, field, expected):
    file = with_column(header, cells)
    doubt = only_doubt(file)
    assert f"As {field}, C would be {expected:,} MW." in doubt["message"].replace(".000", "")
    offered = {flags[1]: flags for flags in flags_in(doubt) if flags[0] == "--map"}
    assert capacity(file, *offered[f"{field}={header}"]) == expected
    assert all(
        "error" not in {one["severity"] for one in run(file, *flags).json["findings"]} for flags in offered.values()
    )


def test_a_column_with_gaps_is_offered_as_an_amendment():
    file = save(table(Commissioning=one_in("2020-01-01", "2026-01-31"), Revised=one_in("", "2028-01-31")))
    flags = ["--map", "commissioning_date=Revised|Commissioning"]
    assert flags in flags_in(only_doubt(file)) and capacity(file, *flags) == WITHOUT_ODD


@pytest.mark.parametrize(("places", "error"), [(6, 0), (1, 0), (1, 0.2)])
def test_the_award_after_losses_is_known_to_its_own_decimals(places, error):
    after = [round(mw * factor, places) + error for mw, factor in zip(AWARDS, LOSSES, strict=True)]
    file = save(table(**{"TLAF": LOSSES, "Loss-Adjusted Capacity (MW)": after}))
    assert only_doubt(file) if error else capacity(file) == pytest.approx(1332 * 0.98 + 225 * 1.01)


def test_a_factor_beside_a_bare_quantity_and_an_auction_of_undated_rows_describe_nothing():
    bare = table(**{"De-rating factor": one_in(0.9, 0.4)})
    bare[0][2] = "MW"
    assert only_doubt(save(bare))
    auctions = ["Auction", *one_in("T-4 2026/27", "T-4 2027/28")]
    assert only_doubt(save([[*row, cell] for row, cell in zip(undated(), auctions, strict=True)]))


def test_a_lone_row_has_no_unchanging_column():
    assert only_doubt(save([["cmu", "capacity_year", "capacity_mw", "Note"], ["A", "2026/27", 7000, "Torn up"]]))


@pytest.mark.parametrize(
    ("year", "status", "remark", "is_asked"),
    [
        ("2024/25", "active", "Contract torn up by bank", False),
        ("2027/28", "active", "Terminated 12/03/2026", False),
        ("2026/27", "terminated", "Terminated March 2026", False),
        ("2024/25", "active", "Ten-year award", True),
        ("2024/25", "active", "Runs to 2034", True),
        ("2027/28", "active", "Brought forward", True),
        ("2024/25", "active", "Stands in for GU_400010", True),
        ("2026/27", "terminated", "Reinstated on appeal", True),
        ("2026/27", "terminated", "Termination rescinded", True),
        ("2026/27", "terminated", "Terminated from 1 October 2027", True),
    ],
)
def test_a_remark_on_a_row_that_does_not_count_is_asked_about_if_it_could_bring_it_in(year, status, remark, is_asked):
    file = save(table(year, Status=one_in("active", status), Comments=one_in("", remark)))
    assert only_doubt(file) if is_asked else capacity(file) == WITHOUT_ODD


def test_a_word_of_ending_in_the_units_own_id_is_a_doubt():
    rows = table()
    rows[ODD + 1][0] += " (withdrawn)"
    doubt = only_doubt(save(rows))
    assert doubt["code"] == "rival-mark" and capacity("register.csv", *flags_in(doubt)[0]) == WITHOUT_ODD


GREY, RED = {"bg_color": "#DDDDDD"}, {"bg_color": "#FF0000"}
BANDS = dict.fromkeys(range(0, 8, 2), GREY)


@pytest.mark.parametrize(
    ("looks", "change", "mark"),
    [
        ({ODD: {"font_strikeout": True}}, None, "(struck)"),
        ({ODD: RED}, None, "(colour)"),
        (BANDS | {ODD: RED}, None, "(colour)"),
        (None, lambda sheet: sheet.set_row(ODD + 1, options={"hidden": True}), "(hidden)"),
        (None, lambda sheet: sheet.write_comment(ODD + 1, 0, "Bank pulled out"), "(comment)"),
    ],
)
def test_a_mark_is_a_column_whose_cure_leaves_its_row_out(looks, change, mark):
    file = book(table(), looks, change)
    doubt = only_doubt(file)
    assert doubt["code"] == "rival-mark" and mark in doubt["message"]
    assert capacity(file, *flags_in(doubt)[0]) == WITHOUT_ODD


@pytest.mark.parametrize("looks", [BANDS, dict.fromkeys(range(8), GREY)], ids=["bands", "every row"])
def test_a_look_that_sets_no_row_apart_is_not_asked_about(looks):
    assert capacity(book(table(), looks)) == WHOLE


def test_a_mark_on_a_row_of_another_year_is_not_asked_about():
    assert capacity(book(table("2024/25"), {ODD: {"font_strikeout": True}})) == WITHOUT_ODD


def test_an_unchanging_column_that_denies_something_is_a_doubt():
    assert "denies" in only_doubt(save(table(Record=["Bid - not yet cleared"] * 8)))["message"]
    assert capacity(save(table(Record=["Not applicable"] * 8))) == WHOLE


def test_words_among_the_ids_are_a_doubt_whose_cure_leaves_their_row_out():
    rows = table()
    rows[ODD + 1][0] = "North portfolio"
    assert capacity(save(rows), *flags_in(only_doubt(save(rows)))[0]) == WITHOUT_ODD


@pytest.mark.parametrize(
    ("header", "usual", "odd", "is_asked"),
    [
        ("Technology", "CCGT", "Wind (onshore)", False),
        ("Technology", "CCGT", "Hydro - run of river", False),
        ("Fuel", "Gas", "Gasoil (back-up)", False),
        ("Owner", "North Power Ltd", "Bay Generation (N.I.) Ltd", False),
        ("Owner", "North Power Ltd", "Bay Ltd (formerly Quay Power)", False),
        ("Technology", "CCGT", "Wind (proposed)", True),
        ("Technology", "CCGT", "Battery (on hold)", True),
    ],
)
def test_an_aside_that_only_describes_goes_through(header, usual, odd, is_asked):
    assert run(save(table(**{header: one_in(usual, odd)}))).code == (3 if is_asked else 0)
