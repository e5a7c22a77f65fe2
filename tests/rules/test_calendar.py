from datetime import UTC, date, datetime, timedelta

import polars as pl
import pytest

from plff_cli.rules import calendar, years
from tests import reference


def whole(year, scheme="capacity-year", day_start="00:00"):
    return calendar.periods(year, date(year, 10, 1), date(year + 1, 9, 30), scheme, day_start)


def test_period_counts_of_2025():
    sizes = dict(whole(2025).group_by("week").len().rows())
    assert (sum(sizes.values()), len(sizes), sizes[1], sizes[4], sizes[26], sizes[52]) == (
        17_520,
        52,
        336,
        338,
        334,
        384,
    )


def test_a_leap_year_gives_week_52_nine_days():
    periods = whole(2023)
    assert (periods.height, periods.filter(week=52)["day"].n_unique()) == (17_568, 9)


@pytest.mark.parametrize("year", [2020, 2023, 2025])
@pytest.mark.parametrize("iso", [False, True])
@pytest.mark.parametrize("trading", [False, True])
def test_days_and_weeks_agree_with_the_reference(year, iso, trading):
    periods = whole(year, "iso" if iso else "capacity-year", "23:00" if trading else "00:00")
    days = [reference.day_of(moment, trading) for moment in periods["time"]]
    assert periods["day"].to_list() == days
    assert periods["week"].to_list() == [reference.week_of(day, year, iso)[1] for day in days]
    assert periods["time"][0] == datetime(year, 9, 30, 22 if trading else 23, tzinfo=UTC)
    assert periods["time"][-1] == datetime(year + 1, 9, 30, 21 if trading else 22, 30, tzinfo=UTC)
    assert calendar.day_begins(date(year, 10, 1), "00:00").tzinfo is UTC
    assert periods.schema["week"] == pl.Int64


def test_an_iso_number_can_occur_twice_and_weeks_are_cut_to_the_window():
    assert whole(2025, "iso").filter(week=40).select("start", "end").unique(maintain_order=True).rows() == [
        (date(2025, 10, 1), date(2025, 10, 5)),
        (date(2026, 9, 28), date(2026, 9, 30)),
    ]
    periods = calendar.periods(2020, date(2020, 10, 26), date(2020, 12, 31), "iso", "00:00")
    assert (periods.height, periods.row(-1)[2:]) == (3216, (53, date(2020, 12, 28), date(2020, 12, 31)))


def test_only_octobers_repeated_hour_is_a_second_pass():
    second = whole(2025).filter(calendar.is_second_pass(pl.col("time")))["time"].to_list()
    assert second == [datetime(2025, 10, 26, 1, minute, tzinfo=UTC) for minute in (0, 30)]


def test_spans_join_neighbouring_periods():
    at = [datetime(2025, 11, 1, tzinfo=UTC) + timedelta(minutes=30 * step) for step in range(9)]
    assert calendar.spans([at[0], at[1], at[2], at[4], at[6], at[7]]) == [
        (at[0], at[3]),
        (at[4], at[5]),
        (at[6], at[8]),
    ]


@pytest.mark.parametrize(
    ("today", "current", "due"),
    [("2024-07-01", 2023, 2025), ("2024-07-02", 2023, 2026), ("2024-09-30", 2023, 2026), ("2024-10-01", 2024, 2026)],
)
def test_current_and_due_years(today, current, due):
    assert (years.year_of(date.fromisoformat(today)), years.due_year(date.fromisoformat(today))) == (current, due)
