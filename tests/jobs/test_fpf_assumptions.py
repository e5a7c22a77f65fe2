"""What `fpf` assumes of its inputs, and what its paper says of the run. The market is that of test_fpf.py."""

import csv
import re
from html import unescape
from pathlib import Path

import pytest
import xlsxwriter

from tests.jobs.study_support import small_market
from tests.support import plff, write

UNITS = "unit,capacity_mw,forced_outage_rate,plant_type"
FOLDER = Path("out/fpf-2018")


def run(*flags, units=None, table=None, formats="csv", **edits):
    command = small_market(**edits)
    if units:
        write("units.csv", *units)
    if table:
        write("lolp.csv", "margin_mw,lolp", *table)
    pots = write("pots.csv", "month,amount", "2016-02,1000")
    return plff(*command, "--pots", pots, "--lolp", "lolp.csv", "--factor", 0.5, "--format", formats, *flags)


def paper(*flags, **more):
    outcome = run(*flags, formats="html", **more)
    assert outcome.code == 0, outcome.err
    body = next(Path(outcome.json["folder"]).glob("*.html")).read_text().partition("<body>")[2]
    return " ".join(unescape(re.sub(r"<[^>]*>", "", re.sub(r"</t[dh]>", " ", body))).split())


@pytest.mark.parametrize(
    ("second", "difference", "codes"),
    [
        ("Hydro,", -10, set()),
        ("Pumped storage,", -10, set()),
        ("Interconnector,", -10, set()),
        ("OCGT,", -100, set()),
        ("Hydro,yes", -100, set()),
        ("Class 7,", -100, {"unknown-plant-type"}),
        ("Class 7,no", -10, set()),
    ],
)
def test_the_plant_type_says_which_units_are_conventional(second, difference, codes):
    """In the first period the first unit is 10 MW below its forecast, and the second 90 MW."""
    outcome = run(
        "--accept", "unknown-plant-type", units=[f"{UNITS},conventional", "gas,210,0.1,Gas,", f"wind,125,0.02,{second}"]
    )
    with (FOLDER / "periods.csv").open() as file:
        assert float(next(csv.DictReader(file))["ea_less_fua_mw"]) == difference
    assert [one["conventional"] for one in outcome.json["units"]] == [True, difference == -100]
    assert outcome.codes("warning") == codes


def test_a_unit_with_no_plant_type_goes_by_its_name_and_then_by_its_outage_rate():
    outcome = run(
        "--accept=conventional-assumed",
        units=["unit,capacity_mw,forced_outage_rate", "G1,210,0.1", "wind,125,0.02"],
        edit=lambda rows: [row.replace("gas", "G1") for row in rows],
    )
    assert [(one["conventional"], one["basis"]) for one in outcome.json["units"]] == [
        (True, "outage-rate"),
        (False, "plant-type"),
    ]
    assert "'G1'" in outcome.finding("conventional-assumed")["message"]


def test_names_match_whatever_their_case_and_a_supplied_table_needs_no_outage_rates():
    outcome = run(
        "--strict",
        units=["Generator Unit,Registered Capacity,Type", "GAS,210,Thermal", "Wind,125,THERMAL"],
        edit=lambda rows: [rows[0].replace("gas", "Gas"), *rows[1:]],
    )
    paid = [(one["unit"], one["plant_type"], one["total"]) for one in outcome.json["payments"]]
    assert paid == [("GAS", "Thermal", 868.57), ("Wind", "Thermal", 131.43)]


@pytest.mark.parametrize(
    ("table", "code", "words"),
    [
        (["0,0.64", "150,0.04"], "lolp-range", "higher in 50.0% of periods as forecast and 0.0% at outturn"),
        (["0,0.64", "100,0.04"], "lolp-range", "higher in 100.0% of periods as forecast and 50.0% at outturn"),
        (["50,0.16", "200,0.01"], "lolp-range", "negative, in 0.0% of periods as forecast and 50.0% at outturn"),
        (["0,0.64", "100,0.0001", "150,0.0001", "160,0"], "lolp-rounded", "4 decimal places. It gives a"),
    ],
    ids=["a little short", "short", "starts late", "rounded"],
)
def test_a_lolp_table_that_does_not_cover_the_margins(table, code, words):
    """The forecast margins are 200 and 150 MW in turn, and those at outturn 0 and 150."""
    outcome = run(table=table)
    assert outcome.code == 3 and words in outcome.finding(code)["message"]


@pytest.mark.parametrize("last", ["160,0", "160,1e-90", "200,0.01"])
def test_a_lolp_table_that_covers_them_or_ends_at_nothing_is_harmless(last):
    assert run("--strict", table=["0,0.64", "150,0.04", last]).code == 0


@pytest.mark.parametrize(
    ("header", "flags"),
    [
        ("Input Margin,Output LOLP", ()),
        ("Margin,Output LOLP at 0.25", ("--map", "lolp=Output LOLP at 0.25")),
        ("Flattened table\nMargin,LOLP", ()),
    ],
)
def test_a_table_that_is_already_flattened_is_not_flattened_again(header, flags):
    """These are the fourth roots of 0.64 times the LOLP in `small_market`, which gives the same weights."""
    write("flat.csv", header, "0,0.8", "50,0.565685424949", "100,0.4", "200,0.282842712475")
    refused = run("--lolp", "flat.csv", *flags)
    assert refused.code == 3 and "--lolp-factor" in refused.finding("flattened-table")["message"]
    paid = run("--lolp", "flat.csv", *flags, "--lolp-factor", 0.25).json["payments"]
    assert [(one["variable"], one["ex_post"]) for one in paid] == [(342.86, 285.71), (57.14, 14.29)]
    assert plff("verify", FOLDER).code == 0


def test_a_runs_own_table_can_be_given_again_and_a_factor_needs_a_table():
    first = run().json["payments"]
    Path("own.csv").write_bytes((FOLDER / "lolp.csv").read_bytes())
    assert run("--lolp", "own.csv").json["payments"] == first
    assert run("--lolp", "own.csv", "--lolp-factor", 0.5).json["payments"] == first
    assert plff(*small_market(), "--pots", "pots.csv", "--lolp-factor", 0.5).code == 2


def test_other_figures_beside_the_availability_and_a_scale_above_the_pots_are_asked_about():
    command = [
        *small_market(),
        "--format",
        "csv",
        "--pots",
        write("pots.csv", "Pots in €m", "month,amount", "2016-02,41"),
    ]
    Path("ea.csv").write_text(Path("ea.csv").read_text().replace("loss_factor", "Adj"))
    outcome = plff(*command)
    assert outcome.code == 3 and "'Adj'" in outcome.finding("rival-column")["message"]
    assert outcome.finding("rival-title")["file"] == "pots.csv"
    write("pots.csv", "Monthly pots", "month,amount", "2016-02,41000000")
    assert plff(*command, "--map", "loss_factor=Adj").code == 0


def test_a_lolp_table_in_a_workbook_keeps_its_tail():
    """At 0.1, 1e-20 and 1e-10 weigh 0.01 and 0.1. Wind has 25 MWh to gas's 100 in the second period only."""
    with xlsxwriter.Workbook("table.xlsx") as book:
        sheet = book.add_worksheet()
        for index, row in enumerate([("margin_mw", "lolp"), (0, 0.5), (150, 1e-10), (200, 1e-20)]):
            sheet.write_row(index, 0, row)
    wind = run("--lolp", "table.xlsx", "--factor", 0.1, "--strict").json["payments"][1]
    assert wind["variable"] == round(400 * 25 * (10 / 11) / (100 + 25 * 10 / 11), 2)


def test_the_paper_says_where_prices_tie_and_which_units_counted():
    """Every second period of 1,392 has the highest variable price, and each of the others the highest ex-post price."""
    text = paper()
    assert text.count("is shared by 696 Trading Periods, so that the ten highest are not uniquely determined") == 2
    assert "These two sets have no Trading Period in common" in text
    assert "Gas Yes Plant type 1 <b>Wind No Plant type 1" in text


def test_the_proposal_is_set_against_the_current_factor():
    """At 1, wind has 4/5 of the variable weight and 1/17 of the ex-post: 66.667 + 4.348, against 71.429 at 0.5."""
    write("own.md", "Our **own** opening.")
    write("more.md", "# Heading", "", "More <i>of</i> ours.")
    text = paper("--current-factor", 1, "--reasons", "For these reasons.", "--summary=own.md", "--commentary=more.md")
    assert "is 0.5. This is a reduction from the current value of 1. Our own opening." in text
    assert "<b>Wind 71.01 71.43 +0.42 0.58% For these reasons." in text
    assert "Commentary Heading More <i>of</i> ours." in text and "The FPF determines" not in text


def test_the_deadline_and_the_end_of_the_factor_follow_the_year():
    text = paper("--factor", 0.35)
    assert "by 1st September 2017 for 2018" in text and "May 2018" in text and "which would be retained" in text
    text = paper("--year", 2016)
    assert "by 1st September 2015 for 2016" in text and "May 2018" not in text and "current value" not in text
    text = paper("--year", 2026)
    assert "a study for 2026 under the former rules" in text and "is sought" not in text
    assert run("--year", 2026, "--strict").finding("factor-ended")


def test_no_sentence_is_repeated_as_filler_and_warnings_are_for_the_reader():
    flags = {"table": ["0,0.64", "150,0.04"], "edit": lambda rows: [row.replace(",125,", ",500,") for row in rows]}
    text = paper("--accept", "lolp-range,above-capacity", **flags)
    sections = text.rpartition("4.3 Simplicity/Fairness")[2].partition("4.5 Efficient")[0].split("4.4 Prevention")
    assert set(sections[0].split(". ")) & set(sections[1].split(". ")) == {""}
    appendix = text.rpartition("Qualifications")[2].partition("Conventional units")[0]
    assert "beyond the ends of the LOLP table" in appendix and "well above its capacity" in appendix
    assert not re.search("--|lolp-range|above-capacity|wind", appendix)
