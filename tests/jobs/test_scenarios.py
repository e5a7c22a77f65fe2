"""`plff scenarios`."""

from fractions import Fraction
from pathlib import Path

import pytest

from tests.jobs.support import N, expected, with_slipping_unit
from tests.support import RUN, Window, pages, plff


def test_scenarios_give_every_combination():
    flags = ["scenarios", *N.flags(N.write()), "--capacity", 7000, "--capacity-change=-700,0", "--demand-change=0,20%"]
    scenarios = plff(*flags, "--json").json["scenarios"]
    assert [(one["name"], one["capacity_change_mw"], one["demand_change"]) for one in scenarios] == [
        ("capacity -700 MW", -700, 0),
        ("capacity -700 MW, demand +20%", -700, 0.2),
        ("base", 0, 0),
        ("demand +20%", 0, 0.2),
    ]
    for one in scenarios:
        weeks = expected(7000 + int(one["capacity_change_mw"]), scale=1 + Fraction(str(one["demand_change"])))
        assert [(week["plff"], week["limit"]) for week in one["weeks"]] == [(week[3], week[6]) for week in weeks]
    shown = plff(*flags, "--output", "s.pdf").out
    assert "0.969c" in shown and "1.000*" in shown and "Weeks at the cap" in " ".join(pages("s.pdf"))
    assert plff(*flags, "--demand-change", 5).code == plff(*flags, "--capacity-change=-7000").code == 2


def values(weeks):
    return [week[3] for week in weeks]


def test_a_finished_run_without_one_unit_shows_the_change_from_the_base():
    with_slipping_unit("2025-09-01")
    Path("r.csv").unlink()
    [one] = plff("scenarios", "--run", RUN, "--without", "slips", "--json").json["scenarios"]
    base, without = values(expected(7000)), values(expected(6700))
    assert (one["name"], [week["plff"] for week in one["weeks"]]) == ("without SLIPS", without)
    assert [week["change"] for week in one["weeks"]] == pytest.approx(
        [b - a for a, b in zip(base, without, strict=True)]
    )
    assert "Did you mean 'SLIPS'" in plff("scenarios", "--run", RUN, "--without", "SLIP").err
    assert "no capacity" in plff("scenarios", "--run", RUN, "--without", "SLIPS", "--without", "OLD").err
    assert "Leave out --required" in plff("scenarios", "--run", RUN, "--required", 1).err


@pytest.mark.parametrize(
    ("months", "changed"),
    [
        ("Nov-Feb", [True, True]),
        ("december-NOVEMBER", [True, True]),
        ("Dec", [False, True]),
        ("Jan-Nov", [True, False]),
    ],
)
def test_demand_may_change_in_some_months_only(months, changed):
    window = Window("2025-11-19", "2025-12-09")  # week 8 is in November, and week 10 in December
    flags = [*window.flags(window.write()), "--capacity", 7000, "--json"]
    [one] = plff("scenarios", *flags, f"--demand-change=-50%@{months}").json["scenarios"]
    assert [week["change"] < -0.3 for week in one["weeks"][::2]] == changed
    assert [week["change"] == 0 for week in one["weeks"][::2]] == [not moved for moved in changed]


def test_a_three_by_three_grid_is_one_table():
    changes = ["--capacity-change=-300,0,300", "--demand-change=-5%,0,5%"]
    shown = plff("scenarios", *N.flags(N.write()), "--capacity", 7000, *changes).out
    assert "Week Start Base S1 S2 S3 S4 S5 S6 S7 S8 S9" in " ".join(shown.split())
    assert plff("scenarios", *N.flags(), "--capacity", 7000, "--demand-change=5%@Winter").code == 2
