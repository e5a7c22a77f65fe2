"""`plff explain`."""

from pathlib import Path

import pytest

from tests.jobs.support import N, expected, with_slipping_unit
from tests.support import RUN, plff, smooth_load, write


def test_explain_from_the_inputs_and_from_a_run():
    with_slipping_unit("2026-12-01", "--reserve", 100)
    _, _, _, _, time, load, _ = expected()[1]
    live = plff("explain", *N.flags(), "--register", "r.csv", "--reserve", 100, "--week", 8, "--json").json
    assert live["terms"] == pytest.approx({"demand": (load + 100) / 6700, "capacity": 6700 / 6500, "cap": 1})
    assert (live["peak_time"], live["limit"], live["left_out"][0]["cmu"]) == (time.isoformat(), "demand", "SLIPS")
    assert live["runner_up"]["load_mw"] == sorted(map(smooth_load, N.times[336:]))[-2]
    Path("load.csv").unlink()
    assert plff("explain", "--run", RUN, "--week", "2025-11-20", "--json").json == live
    shown = plff("explain", "--run", RUN, "--week", 8).out
    assert f"({load:,} × 0.5 + 100 × 0.5) / (6,700 × 0.5)" in shown and "Commissions on 01/12/2026" in shown


@pytest.mark.parametrize(
    ("gap", "required", "reserve", "words"),
    [
        (-344, 5000, 0, "Demand exceeds capacity by 344 MW"),
        (-344, 5000, 100, "Demand with reserve exceeds capacity by 444 MW"),
        (0, 5000, 0, "Demand equals capacity"),
        (250, 5000, 0, "Demand is 250 MW below capacity"),
        (10, None, 0, "Capacity is 300 MW short of the requirement"),
    ],
)
def test_explain_says_why_in_plain_words(gap, required, reserve, words):
    capacity = round(max(map(smooth_load, N.times[:336])) + gap, 1)
    flags = ["--capacity", capacity, "--required", required or capacity + 300, "--reserve", reserve, "--week", 7]
    outcome = plff("explain", *N.flags(N.write()), *flags, "--accept", "parameter-scale")
    assert words in " ".join(outcome.out.split()), outcome.err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--year", 2025, "--weeks", "iso", "--week", 40], "--week 2025-10-01 or 2026-09-28"),
        (["--year", 2020, "--week", 1], "weeks 44 to 53"),
        (["--year", 2020, "--week", "soon"], "week number"),
        (["--week", 1], "Missing --year"),
        (["--run", "approved:2025", "--week", 1], "no load"),
        (["--run", "x", "--week", 1, "--reserve", 1], "Leave out --reserve"),
    ],
)
def test_explain_usage(flags, words):
    outcome = plff("explain", *flags)
    assert outcome.code == 2 and words in outcome.err


def test_explain_lists_what_this_year_leaves_out_and_counts_the_other_years():
    entries = ["WHOLE,6000,0,2025/26", "PART,1200,200,2025/26", "GONE,300,300,2025/26"]
    write("r.csv", "cmu,capacity_mw,terminated_mw,capacity_year", *entries, "LATER,500,0,2026/27", "WHOLE,9,0,2026/27")
    flags = ["explain", *N.flags(N.write()), "--register", "r.csv", "--week", 7]
    listed = plff(*flags, "--json").json["left_out_of_year"]
    assert [(one["cmu"], one["left_out_mw"]) for one in listed] == [("PART", 200), ("GONE", 300)]
    shown = plff(*flags, "--output", "e.csv").out
    assert "2 entries for other years" in shown
    assert all("PART" in words and "LATER" not in words for words in (shown, Path("e.csv").read_text()))
