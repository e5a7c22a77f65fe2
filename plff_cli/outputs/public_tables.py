"""The approved values by week, day and period, for other systems to load. They hold no load and no capacity."""

from datetime import timedelta

import polars as pl

from plff_cli.model.record import Approval
from plff_cli.model.results.compute import Calculation
from plff_cli.model.text import year_label
from plff_cli.model.units import DISP
from plff_cli.outputs import tables

_UTC = "%Y-%m-%dT%H:%M:%SZ"


def public_tables(calculation: Calculation, approval: Approval, calendar: pl.DataFrame) -> dict[str, bytes]:
    """`calendar` has every period of the window, as a week's value also holds where the forecast had a gap."""
    periods = calendar.join(calculation.weeks.select("start", "plff"), on="start", maintain_order="left")

    def table(each: str, *columns: str) -> bytes:
        spans = periods.group_by(each, maintain_order=True).agg(
            pl.exclude(each, "time").first(),
            from_utc=pl.col("time").min().dt.to_string(_UTC),
            until_utc=(pl.col("time").max() + timedelta(hours=DISP)).dt.to_string(_UTC),
        )
        rows = spans.select(
            pl.lit(year_label(calculation.settings.year)).alias("capacity_year"),
            *(*columns, "from_utc", "until_utc", "plff"),
            approved_on=pl.lit(approval.on),
            reference=pl.lit(approval.reference, pl.String),
        )
        return tables.csv(rows, places=3)

    periods = periods.with_columns(period=pl.int_range(1, pl.len() + 1).over("day"), row=pl.int_range(pl.len()))
    return {
        "by-week": table("start", "week", "start", "end"),
        "by-day": table("day", "week", "day"),
        "by-period": table("row", "week", "day", "period"),
    }
