"""`plff fpf`."""

import csv
import shutil
from decimal import Decimal
from pathlib import Path

import pytest

from tests.jobs.study_support import small_market
from tests.runs.support import reseal
from tests.support import pages, plff, write


@pytest.mark.parametrize("money", [["--annual-sum", 1000], ["--pots", "2016-02"], ["--pots", "February"]])
def test_a_small_case_gives_each_units_three_payments(money):
    if money[0] == "--pots":
        money = ["--pots", write("pots.csv", "month,amount", f'{money[1]},"€1,000.00"', "2016-03,5", "Total,1005")]
    else:
        assert plff(*small_market(), *money, "--format", "csv").finding("part-year")["stops"]
        money = [*money, "--accept", "part-year"]
    outcome = plff(*small_market(), *money, "--lolp", "lolp.csv", "--factor", 0.5, "--format", "csv")
    assert [(one["unit"], one["fixed"], one["variable"], one["ex_post"]) for one in outcome.json["payments"]] == [
        ("gas", 240, 342.86, 285.71),
        ("wind", 60, 57.14, 14.29),
    ]


def test_a_study_verifies_and_a_changed_payment_does_not(small_study):
    folder = Path(shutil.copytree(small_study, small_study.name))
    assert (
        "Our own view." in " ".join(pages(folder / "fpf-2018.pdf"))
        and "<b>" not in (folder / "fpf-2018.html").read_text()
    )
    alone = plff("verify", folder / "fpf-2018.pdf", "--json")
    assert (alone.code, alone.json["recalculated"]) == (0, False)
    assert (whole := plff("verify", folder, "--json")).code == 0 and whole.json["recalculated"]
    assert plff("approve", folder, "--on", "2018-01-01").code == 3
    (folder / "fpf-2018.csv").write_text((folder / "fpf-2018.csv").read_text().replace("240.00", "240.01"))
    reseal(folder)
    assert "fpf-2018.csv, line 2: fixed" in plff("verify", folder).err


def test_faults_in_a_study():
    def run(*flags, **edits):
        return plff(*small_market(**edits), "--annual-sum", 1000, "--format", "csv", *flags)

    assert run(edit=lambda rows: [*rows, rows[0].replace("gas", "coal")]).finding("unknown-unit")["line"] == 2786
    assert (
        "'wind' lacks 1 period: 29/02/2016 23:30"
        in run(edit=lambda rows: rows[:-1]).finding("missing-periods")["message"]
    )
    assert "whole months" in run(system_edit=lambda rows: rows[48:]).finding("missing-periods")["message"]
    assert run(edit=lambda rows: [*rows, rows[0].replace(",210,", ",9,")]).finding("conflicting-values")
    assert run(edit=lambda rows: [row.replace(",200,", ",0,").replace(",125,", ",0,") for row in rows]).finding(
        "nobody-to-pay"
    )
    assert not Path("out").exists()
    assert run(edit=lambda rows: [row.replace(",200,", ",2000,") for row in rows]).finding("above-capacity")
    assert run("--lolp", write("zero.csv", "margin_mw,lolp", "0,0")).finding("equal-weights")
    assert run("--lolp", write("rises.csv", "margin_mw,lolp", "0,0.1", "5,0.2")).finding("bad-entry")["line"] == 3
    assert [run("--factor", bad).code for bad in (0, 1.01, "nan")] == [2, 2, 2] and run("--split", "30:40:40").code == 2


def test_the_example_pays_every_pot_in_full_and_its_paper_has_all_eleven_figures(example_study):
    result = example_study
    folder = Path(result["folder"])
    paid = {}
    with (folder / "monthly-payments.csv").open() as file:
        for row in csv.DictReader(file):
            for name in ("fixed", "variable", "ex_post"):
                paid[row["month"], name] = paid.get((row["month"], name), 0) + Decimal(row[name])
    assert paid == {
        (pot["month"], name): Decimal(str(pot[name]))
        for pot in result["pots"]
        for name in ("fixed", "variable", "ex_post")
    }
    assert (len(paid), sum(paid.values())) == (36, 500_000_000)
    assert len({one["plant_type"] for one in result["sensitivity"]}) == 6
    text = pages(folder / "fpf-2018-example.pdf")
    assert all(f"Figure {number} – " in " ".join(text) for number in ["3.1", "3.2", *(f"4.{n}" for n in range(1, 10))])
    assert all("Example data" in page for page in text) and (folder / "fpf-2018-example.pdf").stat().st_size < 3_000_000


def test_the_example_differs_from_the_2018_paper_in_the_five_directions_that_the_manual_names(example_study):
    falls_in_paper = {
        "variable": {"New Thermal", "Wind", "Hydro"},
        "ex_post": {"Old Thermal", "Wind"},
        "combined": {"Wind"},
    }
    change = {
        (one["pot"], one["plant_type"].removesuffix(" Unit"), one["fpf"]): one["change"]
        for one in example_study["sensitivity"]
    }
    rows = {key[:2] for key in change}
    differing = {
        (pot, kind)
        for pot, kind in rows
        if (change[pot, kind, 1] < change[pot, kind, 0.1]) != (kind in falls_in_paper[pot])
    }
    assert len(rows) == 18
    assert differing == {*((pot, "Old Thermal") for pot in falls_in_paper), ("variable", "Hydro"), ("variable", "OCGT")}
