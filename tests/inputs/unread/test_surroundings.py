"""Titles, notes and other sheets of a register. Their words are synthetic and model-written."""

from pathlib import Path

import pytest

from tests.inputs.unread.support import (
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
from tests.support import plff, write

OWNED = {"Owner": one_in("North Power Ltd", "Glenbrook Energy DAC")}


@pytest.mark.parametrize(
    "title",
    [
        "Capacity register",
        "Awarded de-rated capacity and loss factors",
        "SEM Capacity and Trade Register, Capacity Year 2026/27 (MW)",
        "Awards for Ireland and Northern Ireland, 2025/26 to 2028/29",
        "All-island awards. Exported Tuesday 30 June 2026 at 14:02, version 1.02",
        "A list for internal use only. Prices in €/kW. Page 1 of 1",
    ],
)
def test_a_title_goes_through(title):
    assert capacity(save([[title], [], *table(**OWNED)])) == WHOLE


@pytest.mark.parametrize(
    "title",
    [
        "Capacity register 2024/25",
        "Northern Ireland awards",
        "ROI units",
        "The 8 largest awards",
        "Losses have been applied",
        "All quantities in kW",
        "Includes terminated awards",
        "Multiply by 0.98 for losses",
        "Showing 8 of 95 entries",
        "Glenbrook Energy has left the market",
        "gu 403010 will not be built",
    ],
)
def test_a_title_that_could_change_the_rows_is_quoted(title):
    doubt = only_doubt(save([[title], [], *table(**OWNED)]))
    assert doubt["code"] == "rival-title" and title in doubt["message"]


def test_a_note_below_the_rows_is_a_doubt_and_its_cure_leaves_out_the_unit_that_it_names():
    assert only_doubt(save([*table(), [], ["Some awards are under review by the legal team"]]))["line"] == 11
    doubt = only_doubt(save([*table(), [], ["Note: the bank behind GU_403010 has pulled out"]]))
    assert capacity("register.csv", *flags_in(doubt)[0]) == WITHOUT_ODD


def test_a_remark_beside_the_header_is_a_title():
    assert only_doubt(save(table(**{"GU_403010 fell through": [""] * 8})))["code"] == "rival-title"


def test_a_titles_unit_is_settled_by_the_files_own_setting():
    save([["Quantities in kW"], ["cmu", "capacity_year", "Awarded"], ["GU_1", "2026/27", 412000]])
    assert 'unit = "kW" under [file."register.csv"]' in run("register.csv").finding("rival-title")["message"]
    write("plff.toml", '[file."register.csv"]', 'unit = "kW"')
    assert capacity("register.csv") == 412


def test_the_name_of_a_file_or_a_sheet_may_give_undated_rows_another_year():
    assert "2024/25" in run(save(undated(), "awards 2024-25.csv")).finding("rival-title")["message"]
    assert "CY24-25" in run(book(None, **{"CY24-25": undated()})).finding("rival-title")["message"]
    assert "rival-title" not in run(save(undated(), "awards 2026-27 of 2026-06-30.csv")).codes()
    assert capacity(save(table(), "awards 2024-25.csv")) == WHOLE


@pytest.mark.parametrize(
    "rows",
    [
        [["Capacity register"], ["Owner", "Market Operations"], ["Version", 3.2], ["Issued", "30 June 2026"]],
        [
            ["Version", "Date", "Change"],
            [1.0, "2025-11-03", "First issue"],
            [1.1, "2026-03-20", "Terminations entered"],
        ],
        [["Status", "Fuel"], ["Active", "Gas"], ["Terminated", "Oil"]],
        [["Time", "Load MW"], *([f"2026-10-01 {hour:02}:00", 4000 + hour] for hour in range(24))],
    ],
    ids=["cover", "log", "lists", "a load"],
)
def test_a_sheet_with_no_units_and_no_quantities_goes_through(rows):
    assert capacity(book(table(), Other=rows)) == WHOLE


@pytest.mark.parametrize(
    "rows",
    [
        [["Gone", "Why"], ["GU403010", "Milestone missed"]],
        [["The award of GU_403010 was given back in May."]],
        [["Site", "Won"], ["Somewhere new", 120], ["Somewhere else", 80]],
        [["Notes"], ["All quantities are in kW."]],
    ],
    ids=["a unit", "a sentence", "quantities", "a unit of measure"],
)
def test_any_other_sheet_is_a_doubt(rows):
    file = book(table(), Other=rows)
    assert only_doubt(file)["code"] == "rival-sheet" and capacity(file, "--ignore", "Other") == WHOLE


def test_a_region_is_no_doubt_in_one_of_several_tables():
    header, *rows = table()
    file = book(None, Ireland=[header, *rows[:5]], NI=[header, *rows[5:]])
    assert capacity(file, "--sheet", "Ireland", "--sheet", "NI") == WHOLE
    assert "rival-title" in run(file, "--sheet", "NI", "--ignore", "Ireland").codes()


def test_the_cure_for_a_sheet_of_terminations_reads_it():
    file = book(table(), Ended=[["CMU", "Terminated MW"], ["GU_403010", 8]])
    assert capacity(file, *(word for flags in flags_in(only_doubt(file)) for word in flags)) == 1549


def test_next_months_extract_is_asked_only_about_what_is_new():
    def extract(day, bids, remarks, struck, log=()):
        rows = [*table(Bid=bids, Comments=remarks), [], [f"Printed by the registry on {day} at 09:{day[:2]}"]]
        looks = {row: {"font_strikeout": True} for row in struck}
        return book(rows, looks, Log=[["Change", "Unit"], ["Renamed", "GU_400010"], *log])

    outage = one_in("", "Outage in May")
    extract("30/06/2026", range(10, 90, 10), outage, [0])
    assert plff("confirm", "--year", 2026, "--register", "register.xlsx", "--yes").code == 0
    assert Path("plff-confirmed.toml").exists()
    later = range(15, 95, 10)
    assert capacity(extract("31/07/2026", later, outage[::-1], [0], [["Renamed", "GU_401010"]])) == WHOLE
    assert "Bank" in only_doubt(extract("31/07/2026", later, ["Bank pulled out", *outage[1:]], [0]))["message"]
    assert "GU_401010" in only_doubt(extract("31/07/2026", later, outage, [0, 1]))["message"]
    assert only_doubt(extract("31/07/2026", later, outage, [0], [["Withdrawn", "GU_401010"]]))["code"] == "rival-sheet"


PLANT = {"Unit name": one_in("Ardmore", "Glenbrook Phase II"), "Technology": one_in("CCGT", "Battery (2 hr)")}


@pytest.mark.parametrize(
    "title",
    [
        "NB Glenbrook no longer has an award",
        "The battery award was quashed",
        "Batteries aren't counted",
        "Battery units lost their awards under the limit",
    ],
)
def test_a_statement_with_a_word_that_sets_some_rows_apart_is_a_doubt(title):
    assert "as some rows do" in only_doubt(save([[title], *table(**PLANT)]))["message"]


@pytest.mark.parametrize("title", ["CCGT and battery awards", "This extract is for the capacity team"])
def test_a_title_that_is_no_statement_or_has_no_such_word_goes_through(title):
    assert capacity(save([[title], *table(**PLANT)])) == WHOLE


def test_a_title_below_empty_rows_has_the_line_that_the_sheet_shows():
    assert only_doubt(book([[], [], ["Draft: top 5 only"], *table()]))["line"] == 3


@pytest.mark.parametrize(("sheet", "header"), [("Terminations", "Reason"), ("More", "Terminated"), ("More", "Less MW")])
def test_a_confirmed_sheet_that_may_amend_units_is_asked_about_again_when_it_gains_one(sheet, header):
    rows = [["CMU", header], ["GU_403010", 8]]
    assert plff("confirm", "--year", 2026, "--register", book(table(), **{sheet: rows}), "--yes").code == 0
    assert capacity("register.xlsx") == WHOLE
    assert "GU_401010" in only_doubt(book(table(), **{sheet: [*rows, ["GU_401010", 5]]}))["message"]
