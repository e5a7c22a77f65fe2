"""Where one file of the history meets the next at another level, as when one of them covers only a region."""

import polars as pl

LARGEST_STEP = 0.1  # beyond the rise or fall at that time of day on the day before


def steps(history: pl.DataFrame) -> pl.DataFrame:
    """The `time`, `change`, `file` and `earlier_file` of each such seam. `history` has `time`, `load_mw` and `file`.

    The level of whole weeks would not tell: real demand fell by a sixth within three weeks in the spring of 2020.
    """

    def before(minutes: int, name: str) -> pl.DataFrame:
        return history.select(pl.col("time") + pl.duration(minutes=minutes), pl.col("load_mw").alias(name))

    ordered = history.sort("time").with_columns(earlier_file=pl.col("file").shift())
    seams = ordered.filter(pl.col("file") != pl.col("earlier_file"))
    for minutes, name in ((30, "previous"), (24 * 60, "yesterday"), (24 * 60 + 30, "yesterdays_previous")):
        seams = seams.join(before(minutes, name), on="time", how="left", maintain_order="left")
    usual = (pl.col("yesterday") / pl.col("yesterdays_previous")).fill_null(1)
    return (
        seams.filter(pl.min_horizontal("load_mw", "previous", "yesterday", "yesterdays_previous") > 0)
        .select("time", "file", "earlier_file", change=pl.col("load_mw") / pl.col("previous") / usual - 1)
        .filter(pl.col("change").abs() > LARGEST_STEP)
    )
