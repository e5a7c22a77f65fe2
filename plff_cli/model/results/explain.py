"""What `explain` returns."""

import datetime as dt
from dataclasses import dataclass
from typing import Any

import polars as pl

from plff_cli.model.results import Result
from plff_cli.model.settings.plff import Settings


@dataclass(frozen=True, kw_only=True)
class Explanation(Result):
    settings: Settings
    run: str | None = None  # the name, date and id of the finished run that was read
    week: dict[str, Any]  # a row of `Calculation.weeks`
    periods: pl.DataFrame  # the peak, then the runner-up
    left_out: pl.DataFrame | None  # register entries that do not count at the peak, other years' among them
    left_out_of_year: pl.DataFrame | None = None  # the year's own, with those that are terminated in part
    real_day: tuple[int, dt.date] | None = None  # the base year and the day behind the peak, if built from history

    @property
    def other_years(self) -> int:
        """How many of the register's entries are not for this year."""
        return 0 if self.left_out is None else self.left_out.filter(verdict="outside-year").height
