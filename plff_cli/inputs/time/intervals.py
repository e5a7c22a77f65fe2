"""The interval between readings, which may change part way through a file."""

from datetime import datetime, timedelta

import polars as pl

from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Table
from plff_cli.inputs.time.columns import When
from plff_cli.model.text import count, quoted

_INTERVALS = (1, 5, 10, 15, 30, 60)  # minutes
_DAY_MINUTES = 24 * 60
_STEADY_MINUTES = 12 * 60  # an interval that is kept for this long is meant, and is not a run of missing readings


def _steps(times: pl.Series) -> pl.DataFrame:
    """Each distinct `time`, the `step` in minutes to the next, and the step again as `steady` if it is long kept up."""
    step = pl.col("step")
    is_steady = step.is_in([float(m) for m in _INTERVALS]) & (step * pl.len().over(step.rle_id()) >= _STEADY_MINUTES)
    return (
        times.drop_nulls()
        .unique()
        .sort()
        .to_frame("time")
        .with_columns(step=-pl.col("time").diff(-1).dt.total_seconds() / 60)
        .with_columns(steady=pl.when(is_steady).then(step).cast(pl.Int32))
    )


def own_minutes(times: pl.Series, usual: int, *, are_ends: bool = False) -> pl.Series:
    """The minutes for which each of some readings stands, in their order. `usual` serves where none is long kept up."""
    found = _steps(times)
    kept = found["steady"].drop_nulls().unique().to_list() or [usual]
    if len(kept) == 1 and (kept == [usual] or (found["step"].drop_nulls() % kept[0] == 0).all()):
        return pl.repeat(kept[0], len(times), dtype=pl.Int32, eager=True)
    steady, step = (pl.col(name).shift(int(are_ends)) for name in ("steady", "step"))
    # Between two steady stretches, the finer interval is the safer guess: it shows a missing reading as missing.
    near = pl.min_horizontal(steady.forward_fill(), steady.backward_fill())
    minutes_of = pl.coalesce(steady, pl.when(step < near).then(usual), near, usual).cast(pl.Int32)
    found = found.select("time", minutes=minutes_of)
    return times.to_frame("time").join(found, on="time", how="left", maintain_order="left")["minutes"]


def usual_minutes(table: Table, stamps: pl.DataFrame, when: When, rows: int, *, may_change: bool) -> list[int]:
    """The usual number of minutes between readings. If it `may_change`, each that is long kept up, finest first."""
    found = _steps(stamps["wall"]).drop_nulls("step")
    has_no_times = not when.has_time_column and (stamps["seconds"].drop_nulls() == 0).all()
    if found.is_empty() and not (has_no_times and may_change and rows > 2):
        return [30]
    usual = found["step"].mode().sort()[0] if found.height else _DAY_MINUTES
    if usual in _INTERVALS:
        return sorted({int(usual), *(found["steady"].drop_nulls().unique() if may_change else ())})
    dated = quoted(table.label(when.stamp))
    if usual >= _DAY_MINUTES and rows > 2 * (found.height + 1):
        text = f"has several rows for each date in {dated}, but no time of day was found among {table.listed_header()}."
        cure = (
            'Say which column gives it, with --map "time=HEADER", "hour=HEADER", "period=HEADER" or "timestamp=HEADER".'
        )
        raise refusal("missing-column", table.file, text, cure)
    every = count(round(usual / _DAY_MINUTES), "day") if usual >= _DAY_MINUTES else f"{usual:,.10g} minutes"
    cure = "Give a reading every 5, 10, 15, 30 or 60 minutes, with its time of day or settlement period."
    raise refusal("bad-interval", table.file, f"has one value every {every.removeprefix('1 ')}, by {dated}.", cure)


def spans_period_ends(stamps: pl.DataFrame, step: timedelta) -> bool:
    """Whether the stamps run from one step after a day begins to the very end of a day."""
    read = stamps.drop_nulls("wall").sort("wall")
    if read["is_24"].any() and not (read["seconds"] == 0).any():
        return True
    edges: list[datetime] = [read["wall"][0] - step, read["wall"][-1]]
    if step < timedelta(hours=1):  # a UTC file's days begin at 22:00 or 23:00 in summer, and a trading day at 23:00
        return all(edge.minute == 0 and edge.hour in (22, 23, 0) for edge in edges)
    return all(edge.hour == 0 for edge in edges)
