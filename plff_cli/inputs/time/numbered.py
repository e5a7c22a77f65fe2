"""Rows that are numbered through their day: settlement periods, or hours that run on to 25 when the clocks go back."""

from datetime import timedelta

import polars as pl

from plff_cli.inputs.cells.dates import DAY_SECONDS
from plff_cli.inputs.time.clock_changes import localised
from plff_cli.rules.calendar import day_lead

_MINUTES_BY_COUNT = {24: 60, 96: 15, 144: 10, 288: 5}  # any other count of periods in a day is of half hours
_midnight = pl.col("day").cast(pl.Datetime("us"))
_elapsed = pl.col("elapsed")  # seconds from the beginning of the day to the start of the row's period


def placed(
    stamps: pl.DataFrame, position: pl.Series, zone: str, day_start: str, *, is_trading: bool
) -> tuple[pl.DataFrame, int | None]:
    """Give numbered rows their `wall` time, and the column `is_numbered`. Periods also give their minutes."""
    if "period" in stamps.columns:
        stamps, minutes = _from_periods(stamps, zone, day_start)
        return stamps.with_columns(is_numbered=True), minutes
    if "elapsed" in stamps.columns:
        begins = day_start if is_trading and counts_from_one(stamps) else "00:00"
        if begins != "00:00" or _counts_hours(stamps, zone):
            stamps = _in_elapsed_time(_with_extra_hour_in_place(stamps, position), zone, begins)
            return stamps.with_columns(is_numbered=True), None
    return stamps, None


def counts_from_one(stamps: pl.DataFrame) -> bool:
    """Whether rows are numbered from the start of their day, wherever that is, and not by the clock's hours."""
    if "hour" in stamps.columns:
        return stamps["hour"].min() == 1 and not stamps["hour"].has_nulls()
    return "period" in stamps.columns


def _from_periods(stamps: pl.DataFrame, zone: str, day_start: str) -> tuple[pl.DataFrame, int]:
    """Give each numbered `period` its `wall` time. The minutes in a period follow from how many a day has."""
    days = stamps.drop_nulls(["day", "period"]).group_by("day").agg(low=pl.min("period"), high=pl.max("period"))
    low, high = (days[name].mode().sort()[-1] if days.height else 1 for name in ("low", "high"))
    first = 0 if low == 0 and high + 1 in (48, *_MINUTES_BY_COUNT) else 1
    minutes = _MINUTES_BY_COUNT.get(high + 1 - first, 30)
    stamps = stamps.with_columns(elapsed=(pl.col("period") - first) * minutes * 60)
    overruns = (_elapsed >= _day_length(zone)) & (_elapsed < DAY_SECONDS)
    if day_start == "00:00" and stamps.select(overruns.any() & (_elapsed < DAY_SECONDS).all()).item():
        # March's short day is as long as the rest, so the numbers stand for times on the clock.
        wall = pl.when(_elapsed >= 0).then(_midnight + pl.duration(seconds=_elapsed))
        return stamps.with_columns(wall=wall, seconds=_elapsed), minutes
    return _in_elapsed_time(stamps, zone, day_start), minutes


def _counts_hours(stamps: pl.DataFrame, zone: str) -> bool:
    """Whether numbered hours follow elapsed time: to a 25th on the long day, or unbroken to a 23rd on the short one."""
    hour, length = _elapsed // 3600, _day_length(zone) // 3600
    days = (
        stamps.drop_nulls(["day", "elapsed"])
        .group_by("day")
        .agg(last=hour.max(), hours=hour.n_unique(), length=length.first())
    )
    odd = days.filter(pl.col("length") != 24, pl.col("last") == pl.col("length") - 1)
    return odd.select(((pl.col("length") == 25) | (pl.col("hours") == 23)).any()).item() is True


def _with_extra_hour_in_place(stamps: pl.DataFrame, position: pl.Series) -> pl.DataFrame:
    """Some files number the repeated hour 25 but write it where it falls, so that the hours run 1, 2, 25, 3."""
    is_extra = _elapsed // 3600 == 24
    if not stamps.select(is_extra.any()).item():
        return stamps
    hours = stamps[position.unique(maintain_order=True)].select("day", hour=_elapsed // 3600)
    days = hours.filter(pl.col("hour") == 24, pl.col("hour").shift(-1) == 2, pl.col("day") == pl.col("day").shift(-1))
    moved = pl.when(is_extra).then(_elapsed - 22 * 3600).when(_elapsed >= 2 * 3600).then(_elapsed + 3600)
    return stamps.with_columns(
        elapsed=pl.coalesce(pl.when(pl.col("day").is_in(days["day"].implode())).then(moved), _elapsed)
    )


def _in_elapsed_time(stamps: pl.DataFrame, zone: str, day_start: str) -> pl.DataFrame:
    """The first period starts the day, and the others follow in elapsed time: a day has 46, 48 or 50 half hours."""
    time = localised(_midnight, zone, "earliest") - day_lead(day_start) + pl.duration(seconds=_elapsed)
    in_day = (_elapsed >= 0) & (_elapsed < _day_length(zone))
    return stamps.with_columns(wall=pl.when(in_day).then(time.dt.replace_time_zone(None)), offset=0, seconds=0)


def _day_length(zone: str) -> pl.Expr:
    begins, ends = (localised(_midnight + timedelta(days), zone, "earliest") for days in (0, 1))
    return (ends - begins).dt.total_seconds()
