"""`--output`."""

import csv
from pathlib import Path

import openpyxl
import pytest

import plff_cli
from tests.jobs.support import N
from tests.support import RUN, pages, plff, tree, write


def test_output_writes_a_table_and_never_over_an_input_or_a_run():
    N.compute(forecast=N.write())
    for suffix in ("csv", "xlsx", "pdf"):
        assert plff("diff", "approved:2025", RUN, "--output", f"d.{suffix}", "--quiet").code == 1
    with Path("d.csv").open() as file:
        assert (
            next(csv.reader(file))
            == [cell.value for cell in openpyxl.load_workbook("d.xlsx").active[1]]
            == ["week", "a", "b", "causes"]
        )
    assert "Differences in weekly values" in pages("d.pdf")[0]
    before = tree(".")
    for target in ("load.csv", RUN / "periods.csv", "d.txt"):
        assert plff("check", *N.flags(), "--capacity", 7000, "--output", target).code == 2
    assert tree(".") == before


def test_an_input_named_from_the_home_folder_is_not_overwritten(monkeypatch):
    monkeypatch.setenv("HOME", str(Path.cwd()))
    write("mine.csv", "week,plff", "1,0.5")
    with pytest.raises(plff_cli.UsageError, match="would overwrite"):
        plff_cli.diff("~/mine.csv", "approved:2025", output="~/mine.csv")
    assert Path("mine.csv").read_text() == "week,plff\n1,0.5\n"


def test_a_report_has_the_letterhead_of_plff_toml_and_outlives_a_missing_logo():
    write("plff.toml", "[report]", 'organisation = "Synthetic Grid"', 'logo = "absent.png"')
    outcome = plff("diff", "approved:2025", "approved:2025", "--output", "d.pdf", "--json")
    assert outcome.code == 0 and "absent.png" in outcome.finding("no-letterhead")["message"]
    assert "Synthetic Grid" in pages("d.pdf")[0]
