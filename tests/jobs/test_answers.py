"""What an answer must hold if it is to be sent on or read again."""

import csv
from pathlib import Path

import openpyxl
import pytest

import plff_cli
from plff_cli.outputs.views.inputs import check_view
from tests.history.support import FIGURES, history, save
from tests.support import NOVEMBER, RUN, pages, plff, smooth_load, write


def rows(path):
    return list(csv.DictReader(Path(path).read_text().splitlines()))


def test_diffs_workbook_gives_the_size_of_each_cause():
    NOVEMBER.compute(forecast=NOVEMBER.write())
    NOVEMBER.compute("--capacity", 8000, "--out", "more")
    assert plff("diff", RUN, "more/plff-2025-26", "--output", "why.xlsx").code == 1
    peak = max(map(smooth_load, NOVEMBER.times[: 7 * 48]))
    change, effect = round(peak / 8000, 3) - round(peak / 7000, 3), peak / 8000 - peak / 7000
    week = [cell.value for cell in openpyxl.load_workbook("why.xlsx")["Causes"][2]]
    assert week == [7, pytest.approx(change), "capacity", pytest.approx(effect)]


@pytest.mark.parametrize("question", [("explain", "--week", 7), ("scenarios",)], ids=lambda one: one[0])
def test_an_answer_names_the_run_that_it_is_about(question):
    NOVEMBER.compute(forecast=NOVEMBER.write())
    assert f"(run {plff_cli.verify(RUN).run_id})" in plff(*question, "--run", RUN).out


def test_check_leads_with_its_verdict():
    checked = plff_cli.check(2025, forecast=NOVEMBER.write(), capacity=7000, required=6500)
    assert check_view(checked).lead.startswith("Refused: ")


def test_a_built_load_is_never_put_among_the_history():
    save(history(2021), "past/2021.csv")
    outcome = plff("forecast", "--year", 2028, "--history", "past", *FIGURES, "--output", "past/new/load.csv")
    assert outcome.code == 2 and "read as real demand" in outcome.err and not Path("past/new").exists()


def test_an_answer_about_anothers_paper_is_in_the_name_of_ones_own_settings():
    NOVEMBER.compute("--organisation", "The Issuer", forecast=NOVEMBER.write(), formats="pdf")
    write("mine/plff.toml", "organisation = 'The Reader'")
    plff("explain", "--run", RUN / "plff-2025-26.pdf", "--week", 7, "--config", "mine/plff.toml", "--output", "a.pdf")
    assert "The Reader" in pages("a.pdf")[0] and "The Issuer" not in pages("a.pdf")[0]


def test_a_runs_workbook_says_how_its_load_was_built():
    flags = ["--history", save(history(2021)), *FIGURES, "--to", "2028-10-14", "--forecast-source", "Our outlook"]
    plff("compute", "--year", 2028, *flags, "--capacity", 8000, "--required", 7500, "--format", "xlsx")
    stated = dict(openpyxl.load_workbook("out/plff-2028-29/plff-2028-29.xlsx")["History"].values)
    assert (stated["Peak given"], stated["Energy given"]) == ("7,000 MW", "42 TWh")
    assert stated["Source of those figures"] == "Our outlook"
    assert stated["Base year 2021/22"].endswith("Weeks taken: 1 and 2.")


def test_a_fleet_too_large_for_a_workbook_is_sent_to_csv():
    write("fleet.csv", "capacity_mw,forced_outage_rate,number_of_units", "50000,0.1,5")
    refused = plff("lolp", "fleet.csv", "--output", "table.xlsx")
    assert refused.code == 2 and "limit of 200,000 MW" in refused.err
    assert plff("lolp", "fleet.csv", "--output", "table.csv").code == 0


@pytest.mark.parametrize(
    ("rates", "warns"), [((0.95, 0.9, 0.92), True), ((0.05, 0.1, 0.7), False)], ids=["availabilities", "one poor unit"]
)
def test_availabilities_do_not_pass_for_outage_rates(rates, warns):
    write("fleet.csv", "capacity_mw,forced_outage_rate", *(f"100,{rate}" for rate in rates))
    assert ("high-outage-rates" in plff("lolp", "fleet.csv", "--json").codes()) == warns
