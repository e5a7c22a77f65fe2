"""Clock times as instants, across the hour that March skips and the hour that October repeats.

`stamps` has a row for each distinct stamp of a file, with its `wall` (the time on the clock) and any `offset`.
`position` gives each row of the file the number of its stamp. `instants` calls three steps, in this order:

1. `candidates` gives every stamp its instant, and a second one where the clocks showed that time twice.
2. `ends_across_march` finds how a file of period ends spells the last period before the clocks go forward.
3. `second_passes` decides, from the order of the rows, which of them mean the second instant.

On Irish clocks, 01:00 to 02:00 is skipped in March and shown twice in October.
"""

from collections import defaultdict
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

import polars as pl

_UTC = pl.Datetime("us", "UTC")
_HOUR = timedelta(hours=1)
_ORDINARY = 2 * _HOUR  # this long before a repeated stamp there is one that the clocks showed once
_ORDER_SAMPLE = 100_000  # rows enough to tell whether a file runs forwards or backwards
_wall = pl.col("wall")


class _Row(NamedTuple):
    number: int  # in the file
    stamp: int
    value: float | None


def localised(wall: pl.Expr, zone: str, which: Literal["earliest", "latest"]) -> pl.Expr:
    """The instant at which a zone's clocks showed a time, or null if they skipped it."""
    return wall.dt.replace_time_zone(zone, ambiguous=pl.lit(which), non_existent="null").dt.convert_time_zone("UTC")


def candidates(stamps: pl.DataFrame, zone: str, back: timedelta) -> pl.DataFrame:
    """Add the instants at which each stamp's period could start. `back` is the interval, if stamps end their periods.

    `time`           the first meaning. A skipped stamp is put an hour later, so that its week is known.
    `second`         the other meaning, if there is one.
    `skipped`        whether the period starts in the hour that March skips.
    `by_end`         the start, if the stamp is first made an instant and `back` is then taken off.
    `ends_summer`    whether it is an end stamp that repeats although its start does not, as 01:00 does.
    """
    start = _wall - back
    by_offset = (start - pl.duration(seconds=pl.col("offset"))).dt.replace_time_zone("UTC")
    if not stamps.filter(_wall.is_not_null())["offset"].has_nulls():
        return stamps.with_columns(time=by_offset, second=pl.lit(None, _UTC), skipped=False, ends_summer=False)

    is_naive = pl.col("offset").is_null()
    first, last = localised(start, zone, "earliest"), localised(start, zone, "latest")
    by_end = localised(_wall, zone, "latest") - back
    end_repeats = localised(_wall, zone, "earliest") != localised(_wall, zone, "latest")
    return stamps.with_columns(
        time=pl.coalesce(by_offset, first, localised(start + _HOUR, zone, "earliest")),
        second=pl.when(is_naive & (first != last)).then(last).when(is_naive & end_repeats).then(by_end),
        skipped=is_naive & first.is_null() & _wall.is_not_null(),
        by_end=by_end,
        ends_summer=(is_naive & (first == last) & end_repeats).fill_null(False),
    )


def ends_across_march(stamps: pl.DataFrame, position: pl.Series, value: pl.Series, zone: str) -> pl.DataFrame:
    """The period from 00:30 ends at "01:00" in some files, and at 02:00, as the clock really shows, in others.

    In the second kind, 02:00 less the interval seems to start in the skipped hour, and is put right here.
    """
    if not stamps["skipped"].any():
        return stamps
    is_never_shown = _wall.is_not_null() & localised(_wall, zone, "earliest").is_null()
    nominal_ends = stamps.select(is_never_shown & ~pl.col("skipped")).to_series()
    if value.filter(nominal_ends.gather(position)).is_not_null().any():
        return stamps
    is_real_end = pl.col("skipped") & pl.col("by_end").is_not_null()
    time = pl.when(is_real_end).then("by_end").otherwise("time")
    return stamps.with_columns(time=time, skipped=pl.col("skipped") & ~is_real_end)


def second_passes(
    stamps: pl.DataFrame, position: pl.Series, value: pl.Series, series: pl.Series | None
) -> tuple[pl.DataFrame, pl.Series]:
    """Give the rows of October's second pass stamps of their own. `series` tells units or regions apart."""
    if not stamps["second"].is_not_null().any():
        return stamps, position
    rows = sorted(_second_pass_rows(stamps, position, value, series))
    if not rows:
        return stamps, position
    if any(stamps["ends_summer"][row.stamp] for row in rows):
        # A file that has the end stamp 01:00 twice writes ends as the clock shows them. Its one 02:00 is in winter.
        ends_repeated_hour = (pl.col("second") == pl.col("by_end")) & ~pl.col("ends_summer") & (_wall.dt.minute() == 0)
        stamps = stamps.with_columns(time=pl.when(ends_repeated_hour).then("second").otherwise("time"))
    repeated = sorted({row.stamp for row in rows})
    new_number = {stamp: stamps.height + index for index, stamp in enumerate(repeated)}
    position = position.scatter([row.number for row in rows], [new_number[row.stamp] for row in rows])
    return pl.concat([stamps, stamps[repeated].with_columns(time="second")]), position


def _second_pass_rows(
    stamps: pl.DataFrame, position: pl.Series, value: pl.Series, series: pl.Series | None
) -> list[_Row]:
    """Of the rows with one stamp, a value that differs from the earliest is the second pass. Equal values are so only
    beyond the number of copies that an ordinary stamp has, as a day that was pasted twice repeats every stamp.
    """
    walls, repeats = stamps["wall"], stamps["second"].is_not_null()
    is_ordinary_neighbour = walls.is_in((walls.filter(repeats) - _ORDINARY).implode()).fill_null(False)
    indices = (repeats | is_ordinary_neighbour).gather(position).arg_true()
    keys = [None] * len(indices) if series is None else series.gather(indices)
    groups: dict[tuple[object, datetime], list[_Row]] = defaultdict(list)
    for key, row in zip(keys, map(_Row, indices, position.gather(indices), value.gather(indices)), strict=True):
        groups[key, walls[row.stamp]].append(row)

    is_backwards = walls.gather(position.head(_ORDER_SAMPLE)).diff().dt.total_seconds().sign().sum() < 0
    found = []
    for (key, wall), rows in groups.items():
        if repeats[rows[0].stamp]:
            copies = len(groups.get((key, wall - _ORDINARY), ()))
            rows = rows[::-1] if is_backwards else rows
            found += [row for row in rows if row.value != rows[0].value] or rows[max(copies, 1) :]
    return found
