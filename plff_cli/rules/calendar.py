"""The Capacity Year: its days, weeks and half-hour periods, on Irish clocks."""

from datetime import UTC, date, datetime, time, timedelta
from typing import assert_never
from zoneinfo import ZoneInfo

import polars as pl

from plff_cli.model.method import WeekScheme
from plff_cli.model.text import IRISH_TIME
from plff_cli.rules.years import first_day

PERIOD = timedelta(minutes=30)
WEEKS_IN_YEAR = 52


def day_lead(day_start: str) -> timedelta:
    """How long before midnight a day begins: a trading day begins at 23:00 the evening before."""
    return timedelta(hours=1 if day_start == "23:00" else 0)


def day_begins(day: date, day_start: str) -> datetime:
    return datetime.combine(day, time(), ZoneInfo(IRISH_TIME)).astimezone(UTC) - day_lead(day_start)


def day_at(instant: pl.Expr, day_start: str) -> pl.Expr:
    return (instant + day_lead(day_start)).dt.convert_time_zone(IRISH_TIME).dt.date()


def half_hours(first: date, after: date, day_start: str) -> pl.Series:
    """The start of every period from day `first` until day `after` begins, in UTC."""
    return pl.datetime_range(
        day_begins(first, day_start), day_begins(after, day_start), PERIOD, closed="left", eager=True
    )


def week_number(day: pl.Expr, year: int, scheme: WeekScheme) -> pl.Expr:
    """ISO weeks, or weeks of 7 days from 1 October with the 52nd taking the rest."""
    match scheme:
        case "iso":
            return day.dt.week().cast(pl.Int64)
        case "capacity-year":
            return ((day - first_day(year)).dt.total_days() // 7 + 1).clip(upper_bound=WEEKS_IN_YEAR)
        case _:
            assert_never(scheme)


def periods(year: int, first: date, last: date, scheme: WeekScheme, day_start: str) -> pl.DataFrame:
    """Every period from day `first` to day `last`: `time` (UTC), `day`, `week`, and the week's `start` and `end`.

    A week is known by its `start`, as an ISO number can occur twice in one Capacity Year.
    """
    day, week = pl.col("day"), pl.col("week").rle_id()
    return (
        pl.DataFrame({"time": half_hours(first, last + timedelta(days=1), day_start)})
        .with_columns(day=day_at(pl.col("time"), day_start))
        .with_columns(week=week_number(day, year, scheme))
        .with_columns(start=day.min().over(week), end=day.max().over(week))
    )


def is_second_pass(instant: pl.Expr) -> pl.Expr:
    """Whether Irish clocks showed the same time an hour earlier, as they do once each October."""

    def clock(moment: pl.Expr) -> pl.Expr:
        return moment.dt.convert_time_zone(IRISH_TIME).dt.replace_time_zone(None)

    return clock(instant) == clock(instant - timedelta(hours=1))


def spans(times: list[datetime]) -> list[tuple[datetime, datetime]]:
    """Sorted periods joined into unbroken spans, each from its first start to its last end."""
    joined: list[tuple[datetime, datetime]] = []
    for start in times:
        begins = joined.pop()[0] if joined and joined[-1][1] == start else start
        joined.append((begins, start + PERIOD))
    return joined
