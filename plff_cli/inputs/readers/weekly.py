"""A table of weekly values."""

import polars as pl

from plff_cli.inputs.readers.records import read_records
from plff_cli.model.columns.weekly import WEEKLY_VALUES
from plff_cli.model.errors import refuse_errors
from plff_cli.model.findings import Finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source

_MAY_OCCUR_TWICE = (39.0, 40.0)  # ISO weeks, at both ends of a Capacity Year


def read_weekly(source: Source, reading: Reading) -> tuple[pl.DataFrame, list[Finding]]:
    records = read_records(source, WEEKLY_VALUES, reading)
    week = pl.col("week")
    records = records.refusing(week % 1 != 0, "week {week:g} is not a whole number.", "Correct it.")
    earlier = pl.int_range(pl.len()).over(week)
    is_other_end = (
        week.is_in(_MAY_OCCUR_TWICE) & (earlier == 1) & (pl.col("line") - pl.col("line").min().over(week) > 40)
    )
    records = records.refusing(
        (earlier > 0) & ~is_other_end, "week {week:g} stands on an earlier line too.", "Remove one."
    )
    refuse_errors(records.findings)
    return records.frame.select(week.cast(pl.Int64), "start", "end", "plff"), records.findings
