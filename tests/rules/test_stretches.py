"""Loads that are wrong for hours: faults planted in synthetic loads, and shapes that are no fault."""

import math
import random
from datetime import date, timedelta

import polars as pl
import pytest

from plff_cli.rules import calendar, fsqc, load_checks
from tests.history.support import FIGURES, history
from tests.support import NOVEMBER, OCTOBER, SHARED, method, needs_shared, plff, smooth_load, stamp, wall, write

PEAK = 48 * 8 + 35  # 17:30 on the second Thursday, which is the peak of week 8


def demand(index, day):
    """With a morning ramp, an evening peak, lower weekends and some noise."""
    hour = index % 48 / 2
    working = 1 / (1 + math.exp(2 * (7.5 - hour))) / (1 + math.exp(hour - 22)) * (0.7 if day.weekday() > 4 else 1)
    weather = 1 + 0.02 * math.exp(-(((index - PEAK) / 30) ** 2))
    load = 3600 + 1500 * working + 700 * math.exp(-(((hour - 17.5) / 1.5) ** 2))
    return round(load * weather + random.Random(index).uniform(-12, 12))


def doubts(change, first=date(2025, 11, 12), days=21):
    """`change` is given each period's number and load, and the whole load."""
    periods = calendar.periods(2025, first, first + timedelta(days - 1), "capacity-year", "00:00")
    true = [demand(index, day) for index, day in enumerate(periods["day"])]
    loads = pl.Series([change(index, mw, true) for index, mw in enumerate(true)], dtype=pl.Float64)
    periods = periods.with_columns(
        load_mw=loads, capacity_mw=12_000.0, file=pl.lit("f.csv"), sheet=pl.lit(None, pl.String), line=pl.row_index()
    )
    return load_checks.stretches(fsqc.scaling_factors(periods, method(1000)), {}, method(1000))


FAULTS = {
    "zero": ("zero-load", lambda mw, before, after, share: 0),
    "frozen": ("load-stuck", lambda mw, before, after, share: before),
    "9999": ("load-stuck", lambda mw, before, after, share: 9999),
    "line": ("load-straight", lambda mw, before, after, share: round(before + (after - before) * share)),
    "high": ("load-spike", lambda mw, before, after, share: mw * 1.2),
    "low": ("load-dip", lambda mw, before, after, share: mw * 0.8),
}


def planted(fault, first, length):
    def change(index, mw, true):
        if not first <= index < first + length:
            return mw
        return FAULTS[fault][1](mw, true[first - 1], true[first + length], (index - first + 1) / (length + 1))

    return change


@pytest.mark.parametrize("length", [7, 20, 200])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_stretch_of_any_length_over_the_peak_is_one_doubt(fault, length):
    [found] = doubts(planted(fault, PEAK - 4, length))
    assert found.code == FAULTS[fault][0] and found.stops
    assert "20/11/2025 14:30" <= found.subject[:16] <= "20/11/2025 15:30" and found.subject in found.text


@pytest.mark.parametrize("fault", ["zero", "frozen", "line", "high", "low"])
def test_a_stretch_at_night_changes_no_value_and_is_not_asked(fault):
    assert doubts(planted(fault, PEAK - 32, 8)) == []


@pytest.mark.parametrize(
    ("change", "subjects"),
    [
        pytest.param(lambda i, mw, _: mw * 1.06 if i == PEAK else mw, ["20/11/2025 17:30"], id="a lone spike"),
        pytest.param(lambda i, mw, _: mw / 10 if i == PEAK else mw, ["20/11/2025 17:30"], id="a lost digit"),
        pytest.param(
            lambda i, mw, _: 9999 if i in (5, 55) else mw, ["12/11/2025 02:30", "13/11/2025 03:30"], id="two alike"
        ),
        pytest.param(lambda i, mw, _: 9999 if 2 <= i < 8 else 5000, ["12/11/2025 01:00 to 04:00"], id="in a flat load"),
        pytest.param(
            lambda i, mw, _: mw * 1.2 if i // 48 == 1 else mw,
            ["13/11/2025 00:00 to 14/11/2025 00:00"],
            id="a whole day",
        ),
        pytest.param(
            lambda i, mw, _: mw * 1.1 if 24 <= i < 888 else mw, ["12/11/2025 12:00 to 30/11/2025 12:00"], id="weeks"
        ),
        pytest.param(
            lambda i, mw, _: mw / 2 if i < 400 else mw, ["12/11/2025 00:00 to 20/11/2025 08:00"], id="from the start"
        ),
        pytest.param(
            lambda i, mw, _: mw * 0.8 if i > 600 else mw, ["24/11/2025 12:30 to 03/12/2025 00:00"], id="to the end"
        ),
        pytest.param(
            lambda i, mw, _: mw * {PEAK - 2: 1.1, PEAK - 1: 1.2, PEAK: 1.2, PEAK + 1: 1.1}.get(i, 1),
            ["20/11/2025 16:30 to 18:30"],
            id="in and out within a half hour",
        ),
    ],
)
def test_each_stretch_is_named(change, subjects):
    assert [one.subject for one in doubts(change)] == subjects


def test_a_great_many_stretches_are_put_together_and_all_are_named():
    found = doubts(lambda i, mw, _: 9000 + i if i % 37 == 5 else mw)
    assert len(found) == 13 and "15 more stretches" in found[-1].text and "02/12/2025 22:00" in found[-1].subject


def bump(index, middle, width):
    return math.exp(-(((index - middle) / width) ** 2))


@pytest.mark.parametrize("days", [1, 7, 21])
@pytest.mark.parametrize(
    "change",
    [
        pytest.param(lambda i, mw, _: mw, id="as it is"),
        pytest.param(lambda i, mw, _: mw * (1 + 0.2 * bump(i, 130, 60)), id="a cold snap"),
        pytest.param(lambda i, mw, _: mw * (1.15 if 96 <= i < 240 else 1), id="a cold snap, forecast day by day"),
        pytest.param(lambda i, mw, _: mw * (1 - 0.35 * bump(i, 80, 10)), id="a storm"),
        pytest.param(lambda i, mw, _: mw * (0.8 if i // 48 % 7 in (3, 4) else 1), id="weekends that step down"),
        pytest.param(lambda i, mw, true: true[i - i % 2], id="hourly"),
        pytest.param(lambda i, mw, _: round(mw, -2), id="rounded"),
        pytest.param(lambda i, mw, _: 5000, id="flat"),
        pytest.param(lambda i, mw, _: 4000 + 1500 * (i // 336), id="flat in each week"),
        pytest.param(lambda i, mw, _: 6000 if 34 <= i < 38 else 4000, id="flat but for a peak"),
        pytest.param(lambda i, mw, _: 4000 + i, id="one ramp"),
        pytest.param(lambda i, mw, _: 4000 + max(0, 1500 - 100 * abs(i % 48 - 30)), id="drawn with a ruler"),
    ],
)
def test_what_is_no_fault(change, days):
    assert doubts(change, days=days) == []


def test_a_line_that_is_nearly_level_is_found():
    assert len(doubts(lambda i, mw, _: round(3600 + (i - 336) / 5) if 336 <= i < 436 else mw)) == 1


def test_christmas_is_no_fault():
    assert doubts(lambda i, mw, _: mw * (0.75 if 336 <= i < 768 else 1), first=date(2025, 12, 17)) == []


def test_a_fault_in_one_region_is_named_once_and_blanks_cure_it():
    def rows(north):
        for moment in NOVEMBER.times:
            load, is_hit = smooth_load(moment), wall(moment).startswith(("2025-11-20 1", "2025-11-20 20"))
            yield f"{stamp(moment)},{load * 0.8:.1f},{north if is_hit else round(load * 0.2, 1)}"

    header = "timestamp,IE Demand,NI Demand"
    for north, code in ((0, "zero-load"), (1700, "load-stuck")):
        result = NOVEMBER.compute(forecast=NOVEMBER.write(rows(north), header))
        [found] = [one for one in result.json["findings"] if one["stops"]]
        assert (result.code, found["code"]) == (3, code)
        assert "in Northern Ireland" in found["message"] and "20/11/2025 10:00 to 21:00" in found["message"]
    assert NOVEMBER.compute("--allow-gaps", forecast=NOVEMBER.write(rows(""), header)).code == 0


def test_a_straight_line_stops_a_run():
    rows = [f"{stamp(moment)},{3500 + n}" for n, moment in enumerate(NOVEMBER.times[:336])] + NOVEMBER.rows()[336:]
    result = NOVEMBER.compute(forecast=NOVEMBER.write(rows))
    assert result.code == 3 and "week 7" in result.finding("load-straight")["message"]


def test_octobers_two_passes_added_up():
    added = {}
    for moment in OCTOBER.times:
        added[wall(moment)] = round(added.get(wall(moment), 0) + smooth_load(moment), 1)
    result = OCTOBER.compute(forecast=OCTOBER.write([f"{time},{mw}" for time, mw in added.items()]))
    assert result.code == 3 and "two passes may have been added" in result.finding("load-spike")["message"]


def test_a_day_on_which_one_region_is_stuck_is_left_out_of_a_history():
    rows = (
        f"{stamp(moment)},{mw * 0.8:.1f},{900 if wall(moment).startswith('2022-01-12 1') else round(mw * 0.2, 1)}"
        for moment, mw in history(2021).items()
    )
    file = write("past.csv", "timestamp,IE Demand,NI Demand", *rows)
    result = plff("forecast", "--year", 2027, *FIGURES, "--history", file, "--json")
    assert result.json["days_left_out"] == [{"day": "2022-01-12", "fault": "stuck"}]


@needs_shared
def test_the_freezes_of_2022_23_are_left_out_of_a_history():
    flags = [f"--history={SHARED}/data/eirgrid-feed/ALL_demandactual_{year}_Eirgrid.csv" for year in (22, 23)]
    days = plff("forecast", "--year", 2027, "--peak", 7400, "--energy", 45, *flags, "--json").json["days_left_out"]
    assert [one["day"] for one in days if one["fault"] == "stuck"] == ["2022-11-23", "2023-04-24"] and len(days) <= 12
