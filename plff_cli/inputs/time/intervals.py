"""The interval between readings, which may change part way through a file."""

import polars as pl

INTERVALS = (1, 5, 10, 15, 30, 60)  # minutes
_STEADY_MINUTES = 12 * 60  # an interval that is kept for this long is meant, and is not a run of missing readings


def steps(times: pl.Series) -> pl.DataFrame:
    """Each distinct `time`, the `step` in minutes to the next, and the step again as `steady` if it is long kept up."""
    step = pl.col("step")
    is_steady = step.is_in([float(m) for m in INTERVALS]) & (step * pl.len().over(step.rle_id()) >= _STEADY_MINUTES)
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
    found = steps(times)
    kept = found["steady"].drop_nulls().unique().to_list() or [usual]
    if len(kept) == 1 and (kept == [usual] or (found["step"].drop_nulls() % kept[0] == 0).all()):
        return pl.repeat(kept[0], len(times), dtype=pl.Int32, eager=True)
    steady, step = (pl.col(name).shift(int(are_ends)) for name in ("steady", "step"))
    # Between two steady stretches, the finer interval is the safer guess: it shows a missing reading as missing.
    near = pl.min_horizontal(steady.forward_fill(), steady.backward_fill())
    minutes_of = pl.coalesce(steady, pl.when(step < near).then(usual), near, usual).cast(pl.Int32)
    found = found.select("time", minutes=minutes_of)
    return times.to_frame("time").join(found, on="time", how="left", maintain_order="left")["minutes"]
