"""The hour that March skips and the hour that October repeats."""

from tests.inputs.support import assert_clean
from tests.support import MARCH, OCTOBER, wall


def test_octobers_hour_interleaved():
    OCTOBER.write(sorted(OCTOBER.rows(wall), key=lambda row: row[:16]))
    assert_clean(OCTOBER, OCTOBER.compute())


def test_octobers_hour_once_in_each_of_two_files_or_in_a_doubled_day_is_a_repeat():
    once = OCTOBER.rows(wall)[:196] + OCTOBER.rows(wall)[198:]
    OCTOBER.write(once)
    assert OCTOBER.compute("--forecast", OCTOBER.write(once, name="again.csv")).json["periods"] == 336
    OCTOBER.write(once + once)
    assert OCTOBER.compute().json["periods"] == 336


def test_marchs_hour_may_be_blank():
    MARCH.write([*MARCH.rows(wall), "2026-03-29 01:00,", "2026-03-29 01:30,-"])
    outcome = MARCH.compute()
    assert_clean(MARCH, outcome)
    assert outcome.codes() == set()
