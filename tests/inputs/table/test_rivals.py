"""Rival readings in the tables that are not registers."""

import pytest

from tests.support import plff, write

FLEET = ["A,400,0.05", "B,200,0.04", "C,100,0.1", "D,50,0.1"]


def lolp(header, cells, *flags):
    lines = [f"{row},{cell}" for row, cell in zip(FLEET, cells, strict=True)]
    return plff("lolp", write("units.csv", f"unit,capacity_mw,forced_outage_rate,{header}", *lines), "--json", *flags)


@pytest.mark.parametrize(
    ("cells", "said", "cure", "capacity"),
    [
        ([380, 190, 95, 45], "on line 2, from 400 to 380", ["--map", "capacity_mw=Zq"], 710),
        (["", "", "Retired", ""], "rests on 4 rows, and would rest on 3", ["--where", "Zq!=Retired"], 650),
        (["Y", "Y", "Y", "N"], "on line 5 does not count", ["--where", "Zq!=N"], 700),
    ],
)
def test_a_rival_in_a_fleet(cells, said, cure, capacity):
    assert said in lolp("Zq", cells).finding("rival-column")["message"]
    assert lolp("Zq", cells, *cure, "--strict").json["capacity_mw"] == capacity
    assert lolp("Zq", cells, "--ignore", "Zq", "--strict").json["capacity_mw"] == 750


@pytest.mark.parametrize(
    ("header", "cells"), [("Min stable MW", [210, 110, 60, 30]), ("Zq", ["", "Substation presumed", "", ""])]
)
def test_a_harmless_column_in_a_fleet(header, cells):
    assert lolp(header, cells, "--strict").code == 0


def test_a_second_column_of_weekly_values():
    file = write("weeks.csv", "week,plff,Zq", "1,0.872,0.861", "2,0.867,0.867")
    assert "from 0.872 to 0.861" in plff("diff", file, "approved:2025", "--json").finding("rival-column")["message"]
