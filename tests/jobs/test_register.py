"""`plff register`."""

import csv
from pathlib import Path

import pytest

from tests.support import NOVEMBER, RUN, Window, plff, write

LINES = (
    "CMU,Unit Name,Capacity Year,Awarded MW,Terminated MW,Termination Date,TLAF,Commissioning,Jurisdiction",
    "A,Alder,2026/27,6000,0,,0.98,,IE",
    "B,Birch,2026/27,500,100,2026-12-15,1,,NI",
    "C,Cedar,2026/27,300,0,,1,2028-01-15,ni",
    "D,=Elm,2026/27,40,0,2025-01-15,1,,",
    "A,Alder,2025/26,5000,0,,0.98,,IE",
    "A,Alder,2027/28,5000,0,,0.98,,IE",
)


def register(*flags):
    return plff(
        "register",
        "--year",
        2026,
        "--register",
        write("register.csv", *LINES),
        "--accept",
        "terminated-in-year",
        *flags,
    )


def test_entries_and_totals_add_up_to_c():
    body = register("--by", "jurisdiction", "--json").json
    assert (body["year"], body["capacity_mw"], body["by"]) == (2026, 6280, "Jurisdiction")
    assert [tuple(one.values()) for one in body["totals"]] == [
        ("IE", 1, 6000, 5880),
        ("NI", 2, 800, 400),
        ("", 1, 40, 0),
    ]
    assert [(one["line"], one["reason_code"], one["counted_mw"]) for one in body["entries"]] == [
        (2, "in-force", 5880),
        (3, "part-terminated", 400),
        (4, "after-year-end", 0),
        (5, "terminated-by-date", 0),
        (6, "not-in-force", 0),
        (7, "not-in-force", 0),
    ]
    assert [(one["cmu"], one["left_out_mw"]) for one in body["left_out"]] == [("B", 100), ("C", 300), ("D", 40)]


def test_the_terminal_lists_part_terminations_and_only_counts_other_years():
    shown = " ".join(register().out.split())
    assert "3 B (Birch) 500.000 100.000 Terminated in part from 15/12/2026" in shown
    assert "2 rows of other years are not counted." in shown
    assert "Column 'TLAF' loss_factor" in shown
    assert "Terminated -140.000 Excluded by its commissioning date -300.000" in shown
    assert "-300.000 Loss adjustment -120.000 C 6,280.000" in shown


def test_per_period_counts_a_part_until_it_is_terminated():
    outcome = register("--basis", "per-period", "--strict")
    assert "C is 6,280 to 6,380 MW on the per-period basis. The figures are for 01/10/2026" in " ".join(
        outcome.out.split()
    )


@pytest.mark.parametrize(("by", "first"), [("Capacity Year", "2026/27"), ("verdict", "counted"), ("name", "Alder")])
def test_any_column_or_field_groups_and_plff_toml_may_name_it(by, first):
    write("plff.toml", f'by = "{by}"')
    assert register("--json").json["totals"][0]["group"] == first


def test_an_unknown_column_is_refused_with_those_there_are():
    outcome = register("--by", "Jurisdicton")
    assert outcome.code == 2
    assert "Did you mean 'Jurisdiction'?" in outcome.err


def test_output_holds_every_row_and_keeps_text_as_text():
    assert register("--output", "entries.csv").code == 0
    rows = list(csv.DictReader(Path("entries.csv").read_text().splitlines()))
    assert [row["name"] for row in rows] == ["Alder", "Birch", "Cedar", "'=Elm", "Alder", "Alder"]
    assert register("--output", "register.csv").code == 2


def test_the_example_gives_the_c_that_compute_uses():
    computed = plff("compute", "--year", 2025, "--example", "--format", "csv", "--json").json
    assert plff("register", "--year", 2025, "--example", "--json").json["capacity_mw"] == computed["capacity_mw"]


def test_a_run_keeps_each_table_and_shows_its_register():
    write("r.csv", "cmu,capacity_mw,capacity_year,Owner", "A,6800,2025/26,North", "B,300,2025/26,South")
    write("gone.csv", "cmu,terminated_mw", "B,100")
    write("plff.toml", "[year.2025]", 'register = "r.csv"', 'add-register = ["gone.csv"]')
    live = plff("register", "--year", 2025, "--by", "Owner", "--json").json
    made = plff("compute", *NOVEMBER.flags(NOVEMBER.write()), "--format", "csv", "--json")
    assert made.json["capacity_mw"] == live["capacity_mw"] == 7000
    write("gone.csv", "cmu,terminated_mw", "B,200")
    assert plff("register", "--run", RUN, "--by", "Owner", "--json").json == live
    assert "each register verdict" in " ".join(plff("verify", RUN, "--json").json["checked"])
    assert NOVEMBER.compute("--capacity", 7100, "--out", "other").json["capacity_mw"] == 7100
    assert plff("register", "--run", "other/plff-2025-26").code == 2
    assert NOVEMBER.compute("--capacity", 7100, "--add-register", "gone.csv").code == 2
    write(RUN / "inputs/gone.csv", "cmu,terminated_mw", "B,200")
    assert plff("verify", RUN).code == 1


def test_2020_takes_its_papers_basis_and_weeks_unless_told_otherwise():
    header = "cmu,capacity_year,capacity_mw,commissioning_date,long_stop_date"
    write("r.csv", header, "A,2020/21,6500,,", "B,2020/21,500,2021-06-01,2021-03-31")
    days = Window("2020-11-16", "2020-11-22")
    flags = ["--register", "r.csv", "--year", 2020]
    assert plff("register", *flags, "--json").json["capacity_mw"] == 6500
    assert plff("register", *flags, "--basis", "awarded", "--json").json["capacity_mw"] == 7000
    body = days.compute(*flags, forecast=days.write()).json
    assert (body["capacity_mw"], [week["week"] for week in body["weeks"]]) == (6500, [47])
    assert [week["week"] for week in days.compute(*flags, "--weeks", "capacity-year").json["weeks"]] == [7, 8]
