"""Day first or month first."""

import pytest

from tests.inputs.load.support import assert_read, plain, saved, table
from tests.support import Window

EARLY = Window("2025-11-03", "2025-11-05")
TURN = Window("2026-01-11", "2026-01-14")


def day_first(window):
    return table("timestamp,load_mw", lambda t, load: f"{t:%d/%m/%Y %H:%M},{load}", window)


def test_one_month_first_date_is_that_lines_fault():
    outcome = EARLY.compute(forecast=saved([*day_first(EARLY), "11/13/2025 00:00,4000"]))
    assert outcome.codes("error") == {"bad-date"}
    assert "line 146: timestamp '11/13/2025 00:00' is month first" in outcome.err
    assert "--date-order" not in outcome.err


def test_a_stray_date_that_leaves_a_gap_is_named():
    lines = day_first(TURN)
    lines[10] = lines[10].replace("11/01/2026", "01/11/2026")
    assert "Line 11 stands where" in TURN.compute(forecast=saved(lines)).finding("missing-periods")["message"]


def test_dates_that_a_spreadsheet_swapped_are_swapped_back_with_a_doubt():
    lines = table(
        "timestamp,load_mw", lambda t, v: f"{t:%Y-%d-%m %R},{v}" if t.day < 13 else f"{t:%d/%m/%Y %R},{v}", TURN
    )
    assert "1st November 2026 was read as 11th January" in TURN.compute(forecast=saved(lines)).err
    assert_read(lines, "--date-order", "dmy", window=TURN)


def test_two_spellings_that_are_in_order_are_let_be():
    assert_read(plain(window=TURN)[:97] + day_first(TURN)[97:], window=TURN)


@pytest.mark.parametrize("pattern", ["%d/%m/%Y", "%m/%d/%Y"])
def test_the_only_order_that_gives_an_unbroken_series_needs_no_doubt(pattern):
    assert_read(table("timestamp,load_mw", lambda t, load: f"{t:{pattern} %R},{load}", EARLY), window=EARLY)


def test_a_date_outside_the_years_that_are_read_is_refused_for_that():
    found = EARLY.compute(forecast=saved([*day_first(EARLY), "05/11/1925 00:00,4000"])).finding("bad-date")
    assert "line 146: timestamp '05/11/1925 00:00' is outside the years that plff reads" in found["message"]
