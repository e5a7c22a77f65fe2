"""Building a load from history, against the separate calculation and against cases worked by hand."""

from datetime import date, time, timedelta

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import plff_cli
from plff_cli.inputs.holidays import irish_holidays
from plff_cli.rules import history as building
from plff_cli.rules import screening
from tests.history import reference
from tests.history.support import at, history, save


def pairs(year, base, without=()):
    usable = [day for day in building.days_of(base) if day not in without]
    sources = building.pair_days(year, usable, irish_holidays([year, base]))
    return sources and dict(zip(building.days_of(year), sources, strict=True))


def screened(loads, version=2):
    return screening.past_years(pl.DataFrame({"time": list(loads), "load_mw": list(loads.values())}), "00:00", version)


@pytest.mark.parametrize(
    ("year", "bases", "seed", "percentile", "scheme", "gaps"),
    [
        pytest.param(2027, {2019, 2022, 2023}, 0, 50, "capacity-year", {0, 85, 150, 151}, id="leap years"),
        pytest.param(2026, {2015, 2021}, 1, 100, "iso", {177}, id="Easter on the day that the clocks go forward"),
        pytest.param(2033, {2020, 2021}, 0, 25, "capacity-year", set(), id="days in lieu"),
    ],
)
def test_every_period_is_that_of_the_separate_calculation(year, bases, seed, percentile, scheme, gaps):
    loads = history(*bases, seed=seed)
    unusable = {date(base, 10, 1) + timedelta(gap) for base in bases for gap in gaps}
    for day in unusable:
        del loads[at(day)]
    built = plff_cli.forecast(year, history=save(loads), peak=7123.4, energy=43.21, percentile=percentile, weeks=scheme)
    load, weeks = reference.build(loads, year, bases, 7123.4, 43.21, percentile, scheme, unusable)
    assert built.periods["time"].to_list() == [moment for week in reference.weeks(year) for moment in week]
    assert (built.periods["load_mw"] - pl.Series(load)).abs().max() < 0.00051
    assert built.weeks["base_year"].to_list() == [week[0] for week in weeks]
    ours = [one for row in built.weeks.select("low_mw", "peak_mw", "high_mw").rows() for one in row]
    assert ours == pytest.approx([one for week in weeks for one in week[1:]], abs=0.0011)


@settings(max_examples=25)
@given(year=st.integers(2024, 2050), base=st.integers(2008, 2023), gaps=st.sets(st.integers(31, 364), max_size=18))
def test_weekdays_holidays_and_the_side_of_the_clock_change_agree(year, base, gaps):
    unusable = {date(base, 10, 1) + timedelta(gap) for gap in gaps}
    short_day = next(day for day in building.days_of(base) if day.month == 3 and day.day > 24 and day.weekday() == 6)
    held = {reference.holiday(day) for day in building.days_of(base) if day not in {*unusable, short_day}}
    for day, source in pairs(year, base, unusable).items():
        name = reference.holiday(day)
        assert source not in unusable and date(base, 10, 1) <= source < date(base + 1, 10, 1)
        if name and (name in held or reference.holiday(source)):
            assert reference.holiday(source) == name
        else:
            assert source.weekday() == (6 if name else day.weekday())
            assert reference.side(source) == reference.side(day) and not reference.holiday(source)


@pytest.mark.parametrize(
    ("day", "base", "without", "source"),
    [
        pytest.param("2028-11-15", 2021, [], "2021-11-17", id="the nearest Wednesday"),
        pytest.param("2028-11-15", 2021, ["2021-11-17"], "2021-11-10", id="the next nearest"),
        pytest.param("2028-11-15", 2023, ["2023-11-15"], "2023-11-08", id="the earlier of two as near"),
        pytest.param("2026-10-27", 2021, [], "2021-11-02", id="not the nearer Tuesday in summer time"),
        pytest.param("2028-12-27", 2021, [], "2021-12-27", id="Christmas by date"),
        pytest.param("2028-12-25", 2021, ["2021-12-25"], "2021-12-19", id="a Sunday for a Christmas Day with a gap"),
        pytest.param("2029-01-02", 2021, [], "2022-01-04", id="the first working day"),
        pytest.param("2029-03-30", 2021, [], "2022-04-15", id="Good Friday"),
        pytest.param("2029-02-05", 2021, [], "2022-02-06", id="a Sunday before St Brigid's Day was a holiday"),
        pytest.param("2029-03-16", 2021, [], "2022-03-11", id="not the one-off holiday of 2022"),
        pytest.param("2029-04-01", 2023, [], "2024-04-07", id="not an Easter Sunday that lacks an hour"),
        pytest.param("2027-01-04", 2022, [], "2023-01-09", id="not the Monday in lieu of New Year's Day"),
        pytest.param("2029-03-19", 2023, [], "2024-03-18", id="a day in lieu for a day in lieu"),
        pytest.param("2029-03-19", 2022, [], "2023-03-19", id="a Sunday for a day in lieu"),
        pytest.param("2028-02-29", 2021, [], "2022-03-01", id="a leap day"),
    ],
)
def test_pairs_worked_from_the_calendar(day, base, without, source):
    day = date.fromisoformat(day)
    found = pairs(day.year - (day.month < 10), base, list(map(date.fromisoformat, without)))
    assert found[day].isoformat() == source


def test_stored_pairs_must_give_every_period_a_reading():
    usable, sources = building.days_of(2021), list(pairs(2028, 2021).values())
    assert building.can_stand_for(2028, sources, usable)
    assert not building.can_stand_for(2028, sources[1:], usable)
    assert not building.can_stand_for(2028, [date(2022, 3, 27), *sources[1:]], usable)  # a day of 46 periods


def test_no_day_is_fetched_from_another_season():
    assert pairs(2028, 2021, [date(2021, 10, day) for day in (5, 12, 19, 26)]) is None


@pytest.mark.parametrize(
    ("year", "base", "peak", "energy", "day_start"),
    [(2027, 2022, 6912.3, 41.07, "00:00"), (2030, 2019, 8450.6, 52.5, "23:00")],
)
def test_one_base_year_meets_both_figures(year, base, peak, energy, day_start):
    file = save(history(2019, 2022))
    load = plff_cli.forecast(year, history=file, peak=peak, energy=energy, base_year=base, day_start=day_start).periods
    assert load.height == (17568 if year % 4 == 3 else 17520)
    assert load["time"][0].time() == (time(23) if day_start == "00:00" else time(22))
    assert load["load_mw"].max() == peak and load["load_mw"].sum() / 2e6 == pytest.approx(energy, abs=1e-7)


DAY = date(2021, 11, 10)


@pytest.mark.parametrize(
    ("slots", "factor", "in_version_1", "in_version_2"),
    [
        pytest.param([30], 1.04, None, None, id="a rise that real demand shows"),
        pytest.param([30], 1.06, "spike", "spike", id="a lone spike"),
        pytest.param(range(30, 36), 1.2, None, "spike", id="a plateau"),
        pytest.param([30, 31, 32, 33], 1.3, "spike", "spike", id="a spike of two hours"),
        pytest.param([30], 0.1, "dip", "dip", id="a lost digit"),
        pytest.param(range(10, 30), 0, "dip", "zero", id="zeros for missing readings"),
        pytest.param(range(48), 0.5, "level", "dip", id="a day in MWh"),
    ],
)
def test_each_version_of_the_method_leaves_out_its_own_days(slots, factor, in_version_1, in_version_2):
    loads = history(2021)
    loads |= {at(DAY, slot): loads[at(DAY, slot)] * factor for slot in slots}
    for version, fault in ((1, in_version_1), (2, in_version_2)):
        assert screened(loads, version)[0].faults == ({DAY: fault} if fault else {})


def test_a_repeated_hour_given_once_is_no_gap():
    loads = history(2021)
    del loads[at(date(2021, 10, 31), 4)], loads[at(date(2021, 10, 31), 5)]
    assert screened(loads)[0].faults == {}
    built = plff_cli.forecast(2027, history=save(loads), peak=7000, energy=42).periods
    hours = built.filter(pl.col("time").dt.date() == date(2027, 10, 31))["load_mw"][:4].to_list()
    assert hours[:2] == hours[2:] and hours[0] != hours[1]


@pytest.mark.parametrize(("lost", "is_enough"), [(18, True), (19, False)])
def test_a_base_year_has_95_percent_of_its_days(lost, is_enough):
    loads = history(2021)
    for index in range(lost):
        del loads[at(DAY + timedelta(10 * index))]
    assert screened(loads)[0].has_enough_days is is_enough


@pytest.mark.parametrize(
    ("years", "percentile", "position"), [(1, 100, 0), (3, 50, 1), (4, 50, 2), (4, 49.9, 1), (10, 100, 9), (10, 0, 0)]
)
def test_rank(years, percentile, position):
    assert building.rank(years, percentile) == position
