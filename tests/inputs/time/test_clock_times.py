"""Ways of saying which period a row is for."""

import pytest

from tests.inputs.support import N, assert_clean, loads
from tests.support import HALF_HOUR, smooth_load, wall


@pytest.mark.parametrize("midnight", ["24:00", "00:00"])
def test_a_days_last_period_may_end_under_its_own_date(midnight):
    def spell(moment):
        return f"{moment:%d/%m/%Y},{wall(moment + HALF_HOUR, '%H:%M').replace('00:00', midnight)}"

    N.write(N.rows(spell), "Date,Time,Load")
    assert_clean(N, N.compute())


def test_a_time_column_of_intervals_is_not_read_as_offsets():
    N.write(N.rows(lambda t: f"{t:%d/%m/%Y},{t:%H:%M}-{t + HALF_HOUR:%H:%M}"), "Date,Time,Load")
    assert_clean(N, N.compute())


def test_a_trading_dates_first_hour_is_the_evening_before():
    times = [moment - 2 * HALF_HOUR for moment in N.times]
    N.write([f"{t + 2 * HALF_HOUR:%d/%m/%Y},{t:%H:%M},{smooth_load(t)}" for t in times], "Trading Date,Time,Load")
    assert N.compute("--day-start", "23:00").code == 0
    assert loads() == {moment: smooth_load(moment) for moment in times}


@pytest.mark.parametrize("first", [0, 1])
def test_hours_numbered_from_0_or_from_1(first):
    N.write([f"{t:%Y-%m-%d},{t.hour + first},{smooth_load(t)}" for t in N.times[::2]], "Date,Hour,Load")
    assert N.compute().code == 0
    assert loads() == {moment: smooth_load(moment.replace(minute=0)) for moment in N.times}
