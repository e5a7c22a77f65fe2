"""What an answer must hold if it is to be sent on or read again."""

import csv
from pathlib import Path

import openpyxl
import pytest

import plff_cli
from plff_cli.outputs.views import view_of
from tests.history.support import FIGURES, history, save
from tests.support import NOVEMBER, RUN, plff, smooth_load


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
    assert view_of(checked).lead.startswith("Refused: ")


def test_a_built_load_is_never_put_among_the_history():
    save(history(2021), "past/2021.csv")
    outcome = plff("forecast", "--year", 2028, "--history", "past", *FIGURES, "--output", "past/new/load.csv")
    assert outcome.code == 2 and "read as real demand" in outcome.err and not Path("past/new").exists()


def test_the_examples_load_says_that_it_is_synthetic_and_can_still_be_used():
    plff("forecast", "--example", "--output", "load.csv")
    assert {row["note"] for row in rows("load.csv")} == {"synthetic example"}
    assert plff_cli.check(2028, forecast="load.csv", capacity=8000, required=7500, strict=True).ok
