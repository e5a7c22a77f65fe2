"""Times that stand under another day's date, as the order of the rows shows. A file may run in either direction."""

from datetime import timedelta

import polars as pl

from plff_cli.inputs.cells.dates import DAY_SECONDS

EVENING = 23 * 3600  # when a trading day begins
_SAMPLE = 100_000  # rows enough to hold some days of any table
_wall, _day, _seconds = (pl.col("wall"), pl.col("day"), pl.col("seconds"))


def midnight_ends_day(stamps: pl.DataFrame, position: pl.Series, step: timedelta) -> pl.DataFrame:
    """Where a day's rows run from 00:30 to 00:00 under one date, 00:00 means 24:00."""
    for start, ending in (
        (position.head(1), position.tail(_SAMPLE)),
        (position.tail(1), position.head(_SAMPLE).reverse()),
    ):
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
    runs_on = (_seconds >= EVENING) & (_seconds.shift(-1) == 0) & _seconds.shift(-2).is_between(1, 3600)
    turns = runs_on & (_day == _day.shift(-1)) & (_day == _day.shift(-2))
    turns &= _day.shift(2).ne_missing(_day) | (_seconds.shift(2) >= EVENING)
    is_in_order = (_day == _day.shift(1)).mean() > 0.9
    closes = (_seconds == EVENING) & (_day == _day.shift(1)) & (_seconds.shift(1) < EVENING)
    for rows in (opening, opening.reverse()):
        if rows.select(turns.any() & is_in_order).item():
            are_ends = rows.select(closes.any()).item()  # and then 23:00 itself closes the day
            return _moved(stamps, (_seconds > EVENING) if are_ends else (_seconds >= EVENING), -1)
    return None


def _moved(stamps: pl.DataFrame, where: pl.Expr, days: int) -> pl.DataFrame:
    return stamps.with_columns(wall=pl.when(where).then(_wall + timedelta(days=days)).otherwise(_wall))
