"""Clock times as instants, across the hour that March skips and the hour that October repeats."""

from collections import Counter, defaultdict
from datetime import datetime, timedelta

import polars as pl

_UTC = pl.Datetime("us", "UTC")
_HOUR = timedelta(hours=1)
_wall = pl.col("wall")


def localised(wall: pl.Expr, zone: str, which: str) -> pl.Expr:
    return wall.dt.replace_time_zone(zone, ambiguous=pl.lit(which), non_existent="null").dt.convert_time_zone("UTC")


def candidates(stamps: pl.DataFrame, zone: str, back: timedelta) -> pl.DataFrame:
    """Each stamp's `time`, its `second` meaning where clocks repeat an hour, and whether it is `skipped`."""
    start, offset = _wall - back, pl.col("offset")
    fixed = (start - pl.duration(seconds=offset)).dt.replace_time_zone("UTC")
    if not stamps.filter(_wall.is_not_null())["offset"].has_nulls():
        return stamps.with_columns(time=fixed, second=pl.lit(None, _UTC), skipped=False, true_end=False)
    first, last = localised(start, zone, "earliest"), localised(start, zone, "latest")
    last_by_end = localised(_wall, zone, "latest") - back
    is_naive, end_repeats = offset.is_null(), localised(_wall, zone, "earliest") != localised(_wall, zone, "latest")
    return stamps.with_columns(
        time=pl.coalesce(fixed, first, localised(start + _HOUR, zone, "earliest")),
        second=pl.when(is_naive & (first != last)).then(last).when(is_naive & end_repeats).then(last_by_end),
        skipped=is_naive & first.is_null() & _wall.is_not_null(),
        # An end stamp of 01:00 appears twice only if ends are written as the clock really shows them.
        true_end=(is_naive & (first == last) & end_repeats).fill_null(False),
        by_end=last_by_end,
    )


def ends_across_march(
    stamps: pl.DataFrame, position: pl.Series, value: pl.Series, zone: str, step: timedelta
) -> pl.DataFrame:
    """The period before the clocks go forward ends at "01:00" in some files and, truly, at 02:00 in others."""
    if not stamps["skipped"].any():
        return stamps
    nominal = stamps.select(localised(_wall, zone, "earliest").is_null() & _wall.is_not_null() & ~pl.col("skipped"))
    if value.filter(nominal.to_series().gather(position)).is_not_null().any():
        return stamps
    is_true_end = pl.col("skipped") & pl.col("by_end").is_not_null()
    time = pl.when(is_true_end).then("by_end").otherwise("time")
    return stamps.with_columns(time=time, skipped=pl.col("skipped") & ~is_true_end)


def second_passes(
    stamps: pl.DataFrame, position: pl.Series, value: pl.Series, series: pl.Series | None
) -> tuple[pl.DataFrame, pl.Series]:
    """Tell the two passes of October's repeated hour apart by the order of their rows."""
    repeated = stamps["second"].is_not_null()
    if not repeated.any():
        return stamps, position
    walls = stamps["wall"]
    earlier = walls.is_in((walls.filter(repeated) - 2 * _HOUR).implode()).fill_null(False)
    rows = (repeated | earlier).gather(position).arg_true()
    keys = series.gather(rows) if series is not None else [None] * len(rows)
    groups: dict[tuple[object, datetime], list[tuple[int, int, float | None]]] = defaultdict(list)
    for row, key, stamp, number in zip(rows, keys, position.gather(rows), value.gather(rows), strict=True):
        groups[key, walls[stamp]].append((row, stamp, number))
    copies = Counter({key: len(group) for key, group in groups.items()})
    steps = walls.gather(position.head(100_000)).diff().dt.total_seconds().sign().sum()
    second = [
        (row, stamp)
        for (key, wall), group in groups.items()
        if repeated[group[0][1]]
        for row, stamp, _ in _later_pass(group[:: -1 if steps < 0 else 1], copies[key, wall - 2 * _HOUR])
    ]
    if any(stamps["true_end"][stamp] for _, stamp in second):
        is_last_end = pl.col("second").is_not_null() & ~pl.col("true_end") & (pl.col("second") == pl.col("by_end"))
        once = is_last_end & (_wall.dt.minute() == 0)
        stamps = stamps.with_columns(time=pl.when(once).then("second").otherwise("time"))
    if not second:
        return stamps, position
    moved = {stamp: stamps.height + index for index, stamp in enumerate({stamp for _, stamp in second})}
    second.sort()
    position = position.scatter([row for row, _ in second], [moved[stamp] for _, stamp in second])
    return pl.concat([stamps, stamps[list(moved)].with_columns(time="second")]), position


def _later_pass(group: list[tuple[int, int, float | None]], copies: int) -> list[tuple[int, int, float | None]]:
    """Of the rows with one stamp, those of the second pass. `copies` is how often a stamp nearby is repeated."""
    if others := [row for row in group if row[2] != group[0][2]]:
        return others
    return group[max(copies, 1) :]
