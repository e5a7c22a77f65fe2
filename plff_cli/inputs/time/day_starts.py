"""Where a file's days begin, and so where a row lies that is numbered through its day or stands at a day's edge.

A day begins at midnight, or at 23:00 the evening before as a trading day does. A file may run in either direction.
"""

import re
from datetime import timedelta

import polars as pl

from plff_cli.inputs.cells.dates import DAY_SECONDS
from plff_cli.inputs.table import header_words
from plff_cli.inputs.time.clock_changes import localised
from plff_cli.model.findings import Finding, finding
from plff_cli.rules.calendar import day_lead

_MINUTES_BY_COUNT = {24: 60, 96: 15, 144: 10, 288: 5}  # any other count of periods in a day is of half hours
_midnight = pl.col("day").cast(pl.Datetime("us"))
_elapsed = pl.col("elapsed")  # seconds from the beginning of the day to the start of the row's period
TRADING_ZONE = "Europe/Brussels"  # its midnight is when a trading day begins
_FROM_THE_EVENING = re.compile(
    r"(?i)(?<!of the )\b"
    r"((period|hour|interval|sp|tp|hh) ?0?1|first [\w -]{0,12}(period|hour)|(trading |trade )?days?)\b"
    r"((?!\bnot\b)[^\d.;]){0,40}\b(23[:.]?00|11(:00)? ?pm)"
)
_ONLY_OF_DAYS = re.compile(r"(?i)\b(first|trad(e|ing)|start|begin|run|from|1\b)")
_NEAR_PEAK = 0.95
_EVENING = 23 * 3600  # when a trading day begins
_SAMPLE = 100_000  # rows enough to hold some days of any table
_wall, _day, _seconds = (pl.col("wall"), pl.col("day"), pl.col("seconds"))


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
    by_day = stamps.drop_nulls(["day", "elapsed"]).group_by("day")
    days = by_day.agg(last=hour.max(), hours=hour.n_unique(), length=length.first())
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
    return stamps.with_columns(elapsed=pl.coalesce(pl.when(_day.is_in(days["day"].implode())).then(moved), _elapsed))


def _in_elapsed_time(stamps: pl.DataFrame, zone: str, day_start: str) -> pl.DataFrame:
    """The first period starts the day, and the others follow in elapsed time: a day has 46, 48 or 50 half hours."""
    time = localised(_midnight, zone, "earliest") - day_lead(day_start) + pl.duration(seconds=_elapsed)
    in_day = (_elapsed >= 0) & (_elapsed < _day_length(zone))
    return stamps.with_columns(wall=pl.when(in_day).then(time.dt.replace_time_zone(None)), offset=0, seconds=0)


def _day_length(zone: str) -> pl.Expr:
    begins, ends = (localised(_midnight + timedelta(days), zone, "earliest") for days in (0, 1))
    return (ends - begins).dt.total_seconds()


def says_evening(remarks: list[str]) -> bool:
    """Whether a title or a note says so, as in "Period 1 starts at 23:00"."""
    return any(_ONLY_OF_DAYS.search(found[0]) for text in remarks if (found := _FROM_THE_EVENING.search(text)))


def says_trading(text: str) -> bool:
    return bool({"trade", "trading"} & set(header_words.name(text).words))


def midnight_ends_day(stamps: pl.DataFrame, position: pl.Series, step: timedelta) -> pl.DataFrame:
    """Where a day's rows run from 00:30 to 00:00 under one date, 00:00 means 24:00."""
    forwards, backwards = position.tail(_SAMPLE), position.head(_SAMPLE).reverse()
    for start, ending in ((position.head(1), forwards), (position.tail(1), backwards)):
        ending = ending.rle().struct.field("value")  # units and regions share a stamp
        if len(ending) < 3:
            continue
        first, last_but_one, last = (stamps.row(index, named=True) for index in (*start, *ending.tail(2)))
        times = (first["seconds"], last_but_one["seconds"], last["seconds"])
        if times == (step.seconds, DAY_SECONDS - step.seconds, 0) and last["day"] == last_but_one["day"]:
            return _moved(stamps, _seconds == 0, 1)
    return stamps


def evening_begins_day(stamps: pl.DataFrame, position: pl.Series) -> pl.DataFrame | None:
    """Where a day's rows run from 23:00 through 00:00 and on under one date, that is a trading date. Else None."""
    opening = stamps.select("day", "seconds")[position.head(_SAMPLE).unique(maintain_order=True)]
    runs_on = (_seconds >= _EVENING) & (_seconds.shift(-1) == 0) & _seconds.shift(-2).is_between(1, 3600)
    turns = runs_on & (_day == _day.shift(-1)) & (_day == _day.shift(-2))
    turns &= _day.shift(2).ne_missing(_day) | (_seconds.shift(2) >= _EVENING)
    is_in_order = (_day == _day.shift(1)).mean() > 0.9
    closes = (_seconds == _EVENING) & (_day == _day.shift(1)) & (_seconds.shift(1) < _EVENING)
    for rows in (opening, opening.reverse()):
        if rows.select(turns.any() & is_in_order).item():
            are_ends = rows.select(closes.any()).item()  # and then 23:00 itself closes the day
            return _moved(stamps, (_seconds > _EVENING) if are_ends else (_seconds >= _EVENING), -1)
    return None


def _moved(stamps: pl.DataFrame, where: pl.Expr, days: int) -> pl.DataFrame:
    return stamps.with_columns(wall=pl.when(where).then(_wall + timedelta(days=days)).otherwise(_wall))


def read_from_midnight(file: str, stamps: pl.DataFrame) -> Finding:
    """For numbered rows beside trading dates. A file that lacks its first day's first hour was cut to calendar days."""
    text = f"{file} counts periods from trading dates, but period 1 was taken to start at midnight."
    ends = stamps.drop_nulls("wall").group_by("day").len().sort("day")["len"]
    is_cut = len(ends) > 2 and ends[-1] * 23 == ends[0]
    setting = f"--timezone {TRADING_ZONE}" if is_cut else "--day-start 23:00"  # the first leaves the window be
    cure = f"Pass {setting} if it starts at 23:00 in Ireland."
    return finding("trading-dates", text, cure, file, subject="period 1 starts at midnight")


def evenings_read_last(file: str, rows: pl.DataFrame, *, is_expected_first: bool) -> list[Finding]:
    """For times of day beside trading dates, where the order of the `rows` does not show that 23:00 comes first.

    Unless a setting or a title expects that, it is a doubt only where that hour's `value` is near its day's peak.
    """
    is_evening, value = _seconds >= _EVENING, pl.col("value").abs()
    if rows.filter(_day == _day.min()).select(is_evening.all()).item():  # so the dates are the calendar's
        return []
    text = f"{file} gives trading dates, but its times from 23:00 were read as the last hour of each date."
    cure = "If they are the evening before, put them first among each date's rows."
    if is_expected_first or rows.filter(is_evening, value >= value.max().over("day") * _NEAR_PEAK).height:
        return [finding("trading-dates", text, cure, file, subject="23:00 ends its date")]
    return [finding("day-begins", text, cure, file)]
