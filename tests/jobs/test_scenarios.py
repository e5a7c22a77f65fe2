"""`plff scenarios`."""

from fractions import Fraction
from pathlib import Path

import pytest

from tests import reference
from tests.jobs.support import N, expected, with_slipping_unit
from tests.support import RUN, Window, plff, smooth_load, write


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
    shown = plff(*flags, "--output", "s.csv").out
    assert "0.969c" in shown and "1.000*" in shown and "capacity -700 MW" in Path("s.csv").read_text()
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
    assert "Leave out --capacity" in plff("scenarios", "--run", RUN, "--capacity", 1).err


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


UNITS = (
    "cmu,name,capacity_mw,type,commissioning_date,long_stop_date",
    "GU_1,Old Quay,6400,existing,,",
    "GU_2,Hill Farm,200,existing,,",
    "GU_2,Hill Farm,300,new,2025-09-01,2026-02-01",
    "GU_3,Twin,50,existing,,",
    "GU_4,twin,50,new,2025-11-19,2025-11-01",
)


def finished(*flags):
    assert N.compute("--register", write("r.csv", *UNITS), *flags, forecast=N.write()).code == 0


def asked(*flags):
    result = plff("scenarios", "--run", RUN, *flags, "--json")
    assert result.code == 0, result.err
    [one] = result.json["scenarios"]
    return one["name"], one["capacity_mw"], [week["plff"] for week in one["weeks"]]


def test_a_delay_moves_only_what_is_still_to_be_built():
    finished()
    assert asked("--delay", "hill  farm=2026-09-30") == ("GU_2 commissions on 30/09/2026", 7000, values(expected(7000)))
    assert asked("--delay", "GU_2=2026-10-01")[1:] == (6700, values(expected(6700)))
    assert asked("--delay", "GU_3=2026-10-01")[1] == 6950
    assert asked("--without", "Hill Farm")[:2] == ("without GU_2", 6500)
    assert asked("--delay", "GU_2=2026-02-02", "--basis", "long-stop")[1] == 6650
    by_day = asked("--delay", "GU_2=2025-11-19", "--basis", "per-period")
    assert by_day[1:] == (None, [values(expected(6650))[0], values(expected(7000))[1]])


def test_a_finished_run_is_worked_under_other_parameters_and_stays_the_base():
    finished()
    flags = ["--basis", "long-stop", "--required", 7500, "--reserve", 100]
    loads = {moment: Fraction(str(smooth_load(moment))) for moment in N.times}
    weeks = reference.weekly(loads, lambda _: Fraction(6950), 7500, 100, 2025)
    assert asked(*flags) == ("basis long-stop, required 7,500 MW, reserve 100 MW", 6950, values(weeks))
    base = plff("scenarios", "--run", RUN, *flags, "--json").json["base"]
    assert [week["plff"] for week in base] == values(expected(7000))


def test_another_basis_asks_about_the_units_that_were_not_confirmed():
    rows = ["cmu,capacity_mw,origin,status,terminated_mw", "GU_1,7000,primary,active,0"]
    rows += ["GU_2,100,primary,terminated,40", "GU_3,50,secondary,terminated,20"]  # only a daily basis has the trade
    inputs = [*N.flags(N.write()), "--register", write("r.csv", *rows)]
    assert plff("confirm", *inputs, "--yes").code == 0
    assert plff("compute", *inputs, "--format", "csv").code == 0
    flags = ["scenarios", "--run", RUN, "--basis", "per-period", "--json"]
    refused = plff(*flags)
    assert refused.code == 3 and refused.finding("cells-disagree")
    assert plff(*flags, "--accept", "cells-disagree").code == 0


def test_what_cannot_be_worked_is_refused():
    finished()
    for flags, code, words in [
        (["--without", "Twin"], 2, "several units: GU_3 and GU_4"),
        (["--delay", "GU_2"], 2, "a unit and a day"),
        (["--delay", "GU_2=soon"], 2, "YYYY-MM-DD"),
        (["--delay", "GU_2=2026-01-01", "--delay", "Hill Farm=2026-02-01"], 2, "Name it once"),
        (["--delay", "GU_2=2026-01-01", "--without", "gu_2"], 2, "Name it once"),
        (["--delay", "GU_3=2026-01-01", "--basis", "long-stop"], 3, "long stop date"),
    ]:
        result = plff("scenarios", "--run", RUN, *flags)
        assert result.code == code and words in " ".join(result.err.split()), flags


def test_capacity_may_change_in_some_months_only():
    window = Window("2025-11-19", "2025-12-09")
    flags = [*window.flags(window.write()), "--capacity", 7000, "--json"]
    some, all_year = plff("scenarios", *flags, "--capacity-change=-400@Dec-Mar,-400").json["scenarios"]
    assert (some["name"], some["capacity_mw"]) == ("capacity -400 MW in December to March", None)
    assert all_year["capacity_mw"] == 6600
    assert some["weeks"][0]["change"] == 0 < all_year["weeks"][0]["change"] and some["weeks"][2] == all_year["weeks"][2]


def test_too_many_scenarios_are_refused_before_any_file_is_read():
    changes = [f"--{name}-change=" + ",".join(str(n / 1e4) for n in range(1000)) for name in ("capacity", "demand")]
    result = plff("scenarios", *N.flags("absent.csv"), "--capacity", 7000, *changes)
    assert result.code == 2 and "1,000,000 scenarios, and the limit is 1,000" in result.err
