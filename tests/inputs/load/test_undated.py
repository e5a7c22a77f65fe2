"""Loads whose rows lack their date or its year, and days that begin at 23:00."""

from datetime import UTC, timedelta
from itertools import groupby

import pytest

from tests.inputs.load.support import DAYS, LONG, SUMMER, assert_read, doubt, local, saved, suggested, table
from tests.support import Window, smooth_load, write

NEW_YEAR = Window("2025-12-31", "2026-01-02")


def days(window=DAYS):
    """Each day, with its rows of a time and a load."""
    grouped = groupby(window.times, lambda moment: local(moment).date())
    return {day: [f"{local(moment):%R},{smooth_load(moment)}" for moment in moments] for day, moments in grouped}


def sheets(name, title="", window=DAYS):
    return {day.strftime(name): [day.strftime(title), "Time,Load", *rows] for day, rows in days(window).items()}


def sections(*heading):
    return [line for day, rows in days().items() for line in (*map(day.strftime, heading), *rows)]


FORMS = {
    "sheets named by date": (sheets("%d-%m-%Y", window=LONG), LONG),
    "sheets named by date with no year": (sheets("%a %d %b", window=NEW_YEAR), NEW_YEAR),
    "sheets dated by a title": (sheets("%A", "Forecast for %d %B %Y (issued 20 June 2025)"), DAYS),
    "dates as section rows": (["Time,Load", *sections("%A %d %B %Y")], DAYS),
    "a date and a header above each day": (sections(",", "Date: %F,", "Time,Load"), DAYS),
    "stamps with no year": (table("When,Load", lambda t, v: f"{t:%d %b %R},{v}", NEW_YEAR), NEW_YEAR),
    "times with no colon": (table("Day,Slot,Load", lambda t, v: f"{t:%d %b,%H%M},{v}"), DAYS),
    "month and day": (table("Month,Day,Time,Load", lambda t, v: f"{t:%m,%d,%R},{v}"), DAYS),
    "a month in the title": (["November 2025", *table("Day,Time,Load", lambda t, v: f"{t:%d,%R},{v}")], DAYS),
}


@pytest.mark.parametrize("name", FORMS)
def test_the_date_is_found(name):
    content, window = FORMS[name]
    lacks_year = name in ("stamps with no year", "times with no colon", "month and day")
    if lacks_year:
        assert "read as 2025" in doubt(window.compute(forecast=saved(content)), "assumed-year")["message"]
    assert_read(content, *["--accept", "assumed-year"] * lacks_year, window=window)


def test_a_titles_year_beats_the_windows():
    rows = table("Date,Time,Load", lambda t, v: f"{t:%d/%m,%R},{v}")
    assert_read(["Forecast 2025/26", *rows])
    assert DAYS.compute(forecast=write("load_2025-26.csv", *rows)).code == 0
    assert "says 2023/24" in doubt(DAYS.compute(forecast=write("load_2023-24.csv", *rows)), "assumed-year")["message"]
    assert "19/11/2023" in DAYS.compute(forecast=saved(["Forecast 2023/24", *rows])).finding("wrong-year")["message"]


def test_a_title_that_was_copied_from_sheet_to_sheet():
    found = DAYS.compute(forecast=saved(sheets("%d %b", "Load on 19 November 2025"))).finding("rival-title")
    assert "dated by its name" in found["message"]


def test_times_with_no_row_that_can_be_read():
    assert DAYS.compute(forecast=saved(["Time,Load", "00:00,1,2", "00:30,1,2"])).code == 3


def trading_period(time, load):
    later = time + timedelta(hours=1)
    return f"{later:%F},{later.hour * 2 + later.minute // 30 + 1},{load}"


def test_trading_days_that_were_cut_to_calendar_days():
    rows = table("Trading day,Period,Load", trading_period)
    assert assert_read(["Period 1 starts at 23:00", *rows]).finding("day-begins")
    outcome = DAYS.compute(forecast=saved(rows))
    assert "--day-start" not in outcome.finding("missing-periods")["message"]
    assert_read(rows, *suggested(outcome.finding("trading-dates"))[0])


def test_period_columns_beside_a_trading_date_may_start_at_23():
    header = ",".join(["Trading date", *map(str, range(1, 49))])
    rows = [",".join([str(day), *(row[6:] for row in rows)]) for day, rows in days().items()]
    assert "--day-start 23:00" in doubt(DAYS.compute(forecast=saved([header, *rows])), "trading-dates")["message"]


@pytest.mark.parametrize(("title", "code"), [("", "missing-periods"), ("From a feed in GMT", "zone-in-title")])
def test_utc_stamps_are_not_taken_for_trading_days(title, code):
    rows = [title, *table("timestamp,load_mw", lambda t, v: f"{t.astimezone(UTC):%F %R},{v}", SUMMER)]
    outcome = SUMMER.compute(forecast=saved(rows))
    assert ("--day-start" in outcome.finding("missing-periods")["message"]) == (not title)
    assert_read(rows, *suggested(outcome.finding(code))[0], window=SUMMER)


def test_a_days_columns_may_run_backwards():
    header = ["Date", *(row[:5] for row in next(iter(days().values())))]
    rows = [[str(day), *(row[6:] for row in rows)] for day, rows in days().items()]
    assert_read([",".join(reversed(cells)) for cells in (header, *rows)])


def test_a_heading_that_is_no_date_is_asked_about():
    lines = ["Time,Load", *sections("%A %d %B %Y")]
    lines.insert(70, "Revision 2")
    assert "Revision 2" in doubt(DAYS.compute(forecast=saved(lines)), "rival-title")["message"]
