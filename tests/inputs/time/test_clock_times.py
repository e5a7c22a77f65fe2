"""Ways of saying which period a row is for."""

import pytest

from tests.inputs.support import N, assert_clean, loads
from tests.support import HALF_HOUR, smooth_load, wall


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("midnight", ["24:00", "00:00"])
def test_a_days_last_period_may_end_under_its_own_date(midnight, direction):
    def spell(moment):
        return f"{moment:%d/%m/%Y},{wall(moment + HALF_HOUR, '%H:%M').replace('00:00', midnight)}"

    N.write(list(N.rows(spell))[::direction], "Date,Time,Load")
    assert_clean(N, N.compute())


def test_a_time_column_of_intervals_is_not_read_as_offsets():
    N.write(N.rows(lambda t: f"{t:%d/%m/%Y},{t:%H:%M}-{t + HALF_HOUR:%H:%M}"), "Date,Time,Load")
    assert_clean(N, N.compute())


TRADING_TIMES = [moment - 2 * HALF_HOUR for moment in N.times]


def under_trading_dates(times, later=0 * HALF_HOUR):
    return [f"{t + 2 * HALF_HOUR:%d/%m/%Y},{t + later:%H:%M},{smooth_load(t)}" for t in times]


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(("header", "later"), [("Time", 0 * HALF_HOUR), ("Period Ending", HALF_HOUR)])
def test_a_trading_dates_first_hour_is_the_evening_before(header, later, direction):
    N.write(under_trading_dates(TRADING_TIMES, later)[::direction], f"Trading Date,{header},Load")
    assert N.compute("--day-start", "23:00", "--strict").code == 0
    assert loads() == {moment: smooth_load(moment) for moment in TRADING_TIMES}


def test_trading_dates_that_were_sorted_by_the_clock_are_in_doubt():
    times = [*TRADING_TIMES, *(moment + 48 * HALF_HOUR for moment in TRADING_TIMES[-48:])]
    times = [*(moment - 48 * HALF_HOUR for moment in times[:48]), *times]
    N.write(sorted(under_trading_dates(times)), "Trading Date,Time,Load")
    assert N.compute("--day-start", "23:00").codes("warning") == {"trading-dates"}
    outcome = N.compute("--strict")
    assert (outcome.code, outcome.finding("day-begins")["severity"]) == (0, "note")


def test_calendar_dates_under_a_trading_header_are_let_be():
    N.write([f"{t:%d/%m/%Y,%H:%M},{smooth_load(t)}" for t in TRADING_TIMES], "Trading Date,Time,Load")
    assert N.compute("--day-start", "23:00").codes() == set()
    assert loads() == {moment: smooth_load(moment) for moment in TRADING_TIMES}


@pytest.mark.parametrize("first", [0, 1])
def test_hours_numbered_from_0_or_from_1(first):
    N.write([f"{t:%Y-%m-%d},{t.hour + first},{smooth_load(t)}" for t in N.times[::2]], "Date,Hour,Load")
    assert N.compute("--accept", "hourly-readings").code == 0
    assert loads() == {moment: smooth_load(moment.replace(minute=0)) for moment in N.times}
