"""What a job asks of its load, beyond the reading options."""

from typing import NamedTuple

import polars as pl

from plff_cli.model.method import MethodVersion
from plff_cli.model.text import IRISH_TIME, megawatts

IRISH_DAY = pl.col("time").dt.convert_time_zone(IRISH_TIME).dt.date()


class Scope(NamedTuple):
    day_start: str
    calendar: pl.DataFrame | None  # it cuts nothing off, but only its periods matter when series are compared
    version: MethodVersion  # the first takes a zone only from a header or a flag, and believes every offset

    def within(self, rows: pl.DataFrame) -> pl.DataFrame:
        """The rows whose `time` lies in the periods that matter."""
        if self.calendar is None:
            return rows
        return rows.filter(pl.col("time").dt.truncate("30m").is_between(*self.calendar["time"].gather([0, -1])))

    def with_weeks(self, periods: pl.DataFrame) -> pl.DataFrame:
        """Those of some periods that matter, each with the `start` of its week."""
        if self.calendar is None:
            return periods.with_columns(start=pl.col("time").dt.truncate("1w"))
        return periods.join(self.calendar.select("time", "start"), on="time", maintain_order="left")


def peak(loads: pl.Series) -> str:
    highest = loads.drop_nans().drop_nulls().sort()
    return megawatts(highest[-1] if len(highest) else 0)
