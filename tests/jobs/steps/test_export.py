"""`--output`."""

import csv
from pathlib import Path

import openpyxl

from tests.jobs.support import N
from tests.support import RUN, pages, plff, tree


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
