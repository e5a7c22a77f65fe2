"""What stands above, below and among a table's rows."""

import pytest

from plff_cli.inputs.cells import dates
from plff_cli.inputs.formats import text
from tests.inputs.support import N, assert_clean, table_of
from tests.support import plff, write


def register(*flags):
    return plff("register", "--year", 2026, "--register", "r.csv", "--json", *flags)


HEADERS = {
    "units below": (["CMU,Capacity,Start", ",MW,dd/mm/yyyy"], ["CMU", "Capacity (MW)", "Start (dd/mm/yyyy)"]),
    "names above the units": ([",Gross,De-rated", "CMU,MW,MW"], ["CMU", "Gross (MW)", "De-rated (MW)"]),
    "a group": (["CMU,Capacity,", ",Awarded,Terminated"], ["CMU", "Capacity Awarded", "Terminated"]),
    "groups that add nothing": (["Who,How much,", "CMU,Capacity,Loss factor"], ["CMU", "Capacity", "Loss factor"]),
    "years in a group": (["CMU,MW,", ",2025,2026"], ["CMU", "MW 2025", "MW 2026"]),
    "a name above one unit": ([",,Terminated", "CMU,Capacity,MW"], ["CMU", "Capacity", "Terminated (MW)"]),
    "three rows": (["CMU,Awarded,", ",Old,New", ",MW,MW"], ["CMU", "Awarded Old (MW)", "Awarded New (MW)"]),
    "a title of two cells": (["As at,today", "CMU,MW,"], ["CMU", "MW", ""]),
    "a footnote mark": (["CMU,MW¹,Loss factor*"], ["CMU", "MW", "Loss factor"]),
}


@pytest.mark.parametrize("case", HEADERS)
def test_the_header(case):
    lines, header = HEADERS[case]
    table, read = table_of(write("r.csv", *lines, "A,7000,1"))
    assert (table.header, list(read.values())) == (header, [["A", "7000", "1"]])


def test_a_first_row_of_words_is_not_taken_into_the_header():
    assert len(table_of(write("r.csv", "cmu,capacity_mw,", "A,TBC,new", "B,7000,old"))[1]) == 2


@pytest.mark.parametrize("cell", ["24¹", "24 ²", "24¹⁾", "24ᵃ", "24*", "24†", "24 [1]"])
def test_a_footnote_mark_is_no_digit(cell):
    write("r.csv", "cmu,capacity_mw", "A,6976", f"B,{cell}")
    outcome = register("--accept", "rival-mark")
    assert (outcome.json["capacity_mw"], outcome.finding("footnote-mark")["line"]) == (7000, 3)


@pytest.mark.parametrize("cell", ["2¹4", "¹24", "24₁", "24①", "24½", "10⁻³"])
def test_any_other_small_figure_is_a_fault(cell):
    write("r.csv", "cmu,capacity_mw", "A,6976", f"B,{cell}")
    assert register().finding("bad-number")["line"] == 3


BELOW = {
    "remarks": (["", "Notes", "Prepared by the team", "Checked by:,AB"], 3),
    "a footnote with no gap": (["¹ Subject to review"], 1),
    "a footnote in two cells": (["", "1,Subject to a review"], 1),
    "a footnote with a comma": (["* Gross, before de-rating"], 1),
    "a figure in another column": (["", "Number of units,,2"], 1),
    "an entry after a gap": (["", "Bay Power,5,IE"], 0),
    "an entry with its unit": (["", "Bay Power,5 MW,"], 0),
    "an entry with no quantity": (["GU_3,,"], 0),
}


@pytest.mark.parametrize("case", BELOW)
def test_notes_below_a_list_are_told_from_its_entries(case):
    lines, notes = BELOW[case]
    table, read = table_of(write("r.csv", "cmu,capacity_mw,area", "GU_1,6000,IE", "GU_2,1000,NI", *lines))
    entries = [row for row in read.values() if any(row)]
    assert (len(table.notes), len(entries)) == (notes, 2 if notes else 3)


def test_a_figure_that_could_be_an_entry_is_pointed_out_with_a_cure_that_works():
    N.write()
    write("r.csv", "cmu,capacity_mw", "GU_1,6000", "GU_2,1000", "", "Count,2")
    assert "--where 'cmu!=Count'" in register().finding("row-below")["message"]
    outcome = register("--where", "cmu!=Count")
    assert (outcome.code, outcome.json["capacity_mw"]) == (0, 7000)


@pytest.mark.parametrize("block", [text.BLOCK, 10_000])
def test_figures_and_a_note_below_a_load(monkeypatch, block):
    monkeypatch.setattr(text, "BLOCK", block)
    N.write([*N.rows(), "", "Max,9999", "Prepared by the team"])
    outcome = N.compute("--strict")
    assert_clean(N, outcome)
    assert outcome.finding("ignored-rows")["line"] == len(N.times) + 3


@pytest.mark.parametrize(("last", "capacity"), [(",7000", 7000), (",6000", None)])
def test_a_last_row_with_no_name_is_a_total_only_if_it_adds_up(last, capacity):
    N.write()
    outcome = N.compute("--register", write("r.csv", "cmu,capacity_mw", "A,6000", "B,1000", last))
    assert outcome.json.get("capacity_mw") == capacity


@pytest.mark.parametrize("heading", ["New capacity,,", "Terminated,,", "Terminated"])
def test_a_heading_among_the_rows_is_their_section(heading):
    write("r.csv", "cmu,capacity_mw,area", "A,6000,IE", heading, "B,1000,IE")
    assert register().code == 3
    outcome = register("--where", f"(section)!={heading.strip(',')}")
    assert (outcome.code, outcome.json["capacity_mw"]) == (0, 6000)


def test_a_heading_among_the_rows_of_a_load_is_a_doubt():
    N.write([*N.rows()[:100], "High scenario", *N.rows()[100:]])
    assert N.compute().finding("heading-row")["stops"]


def test_a_ditto_mark_is_the_cell_above():
    _, read = table_of(write("r.csv", "cmu,capacity_mw,area", "A,6000,IE", "B,1000,ditto", "C,〃,''"))
    assert list(read.values())[1:] == [["B", "1000", "IE"], ["C", "1000", "IE"]]


def test_the_header_is_on_the_line_that_is_given_unless_that_is_data():
    write("r.csv", "cmu,capacity_mw", "Old_1,5", *[""] * 120, "cmu,capacity_mw", "A,7000")
    assert table_of("r.csv", header_row=123)[1] == {124: ["A", "7000"]}
    write("r.csv", "Capacity:,as awarded", "CMU:,the unit", "Ref,Qty won", "A,7000")
    N.write()
    flags = ("--header-row", 3, "--map", "cmu=Ref", "--map", "capacity_mw=Qty won")
    assert_clean(N, N.compute("--register", "r.csv", *flags))
    assert register("--header-row", 0).code == 2


def test_a_field_takes_the_first_of_its_columns_that_a_row_fills():
    write("r.csv", "cmu,Revised,First", "A,,6000", "B,1000,400", "C,-,50")
    outcome = register("--map", "capacity_mw=Absent|Revised|First")
    assert (outcome.code, outcome.json["capacity_mw"]) == (0, 7050)
    write("plff.toml", '[file."r.csv"]', "header-row = 1", 'map = { capacity_mw = ["Revised", "First"] }')
    assert register().json["capacity_mw"] == 7050


def test_a_bar_may_be_part_of_a_header_and_columns_in_two_units_are_not_one():
    write("r.csv", "cmu,Net|Gross,Net", "A,7000,1", "B,1,1")
    assert register("--map", "capacity_mw=Net|Gross", "--ignore", "Net").json["capacity_mw"] == 7001
    write("r.csv", "cmu,New (kW),Old (MW)", "A,,6000", "B,1000,400")
    assert "not in one unit" in register("--map", "capacity_mw=New (kW)|Old (MW)").finding("repeated-column")["message"]


def test_the_rows_that_a_condition_leaves_out_stay_to_hand():
    table, read = table_of(write("r.csv", "cmu,capacity_mw", "A,6000", "B,1000"), where=(("cmu!", "B"),))
    assert (read, table.left_out, table.unfiltered.sample) == ({2: ["A", "6000"]}, {3}, [["A", "6000"], ["B", "1000"]])


def test_a_header_that_is_given_may_hold_a_number_and_a_report_may_end_in_a_short_line():
    rows = [f"D,1,{row},1" for row in N.rows()]
    write("load.csv", "C,REPORT,DEMAND", "I,1,timestamp,P50,Version", *rows, "C,END OF REPORT,675")
    assert_clean(N, N.compute("--header-row", 2, "--column", "P50"))


@pytest.mark.parametrize(("column", "cell"), [("end_date", "30/09/1827"), ("capacity_year", "2226/27")])
def test_a_date_outside_the_years_that_are_read_is_refused_for_that(column, cell):
    write("r.csv", f"cmu,capacity_mw,{column}", f"A,7000,{cell}")
    assert "outside the years that plff reads" in register().finding("bad-date")["message"]


def test_a_month_with_a_year_of_two_digits_lies_from_1950_to_2049():
    assert [dates.month(text) for text in ("Jul-97", "Oct-13")] == ["1997-07", "2013-10"]
