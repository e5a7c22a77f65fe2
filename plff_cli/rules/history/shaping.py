"""From paired days to the load: each base year is scaled to the two figures, and each week is taken from one."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

import polars as pl

from plff_cli.model.method import WeekScheme
from plff_cli.model.settings.history import MWH_IN_TWH
from plff_cli.model.units import DISP, exact
from plff_cli.rules import calendar
from plff_cli.rules.history.pairing import days_of
from plff_cli.rules.history.screening import PastYear, with_clock
from plff_cli.rules.years import first_day, last_day

PLACES = 3  # a built load is kept to the kilowatt, so that a file of it gives the same values
USUAL_MULTIPLIER = (0.7, 1.5)


class Scaling(NamedTuple):
    """a + b × load. One multiplier would not do, as night demand has grown by more MW than peak demand."""

    offset_mw: float
    multiplier: float

    def of(self, load: pl.Series) -> pl.Series:
        return (self.offset_mw + self.multiplier * load).round(PLACES)


def whole_year(year: int, scheme: WeekScheme, day_start: str) -> pl.DataFrame:
    """The periods to be filled. The two figures are the whole year's, however narrow the window."""
    return with_clock(calendar.periods(year, first_day(year), last_day(year), scheme, day_start))


def laid_over(periods: pl.DataFrame, year: int, past: PastYear, source_days: Sequence[date]) -> pl.Series:
    """For each period of `year`, the load of its source day at the same Irish clock time.

    October's repeated hour takes the source's second pass if it has one, and otherwise the same readings again.
    """
    pairs = pl.DataFrame({"day": days_of(year), "source": source_days})
    readings = past.periods.select("clock", "is_second", "load_mw", source="day")
    first_pass = readings.filter(~pl.col("is_second")).select("source", "clock", first_mw="load_mw")
    return (
        periods.join(pairs, on="day", how="left", maintain_order="left")
        .join(readings, on=["source", "clock", "is_second"], how="left", maintain_order="left")
        .join(first_pass, on=["source", "clock"], how="left", maintain_order="left")
        .select(pl.coalesce("load_mw", "first_mw"))
        .to_series()
    )


def peak_mw(load: pl.Series) -> float:
    return float(load.top_k(1).item())


def energy_twh(load: pl.Series) -> float:
    """Summed exactly, so that it is the same on every machine."""
    return math.fsum(load.to_list()) * DISP / MWH_IN_TWH


def scaling(load: pl.Series, peak: float, energy: float) -> Scaling:
    """The line that gives `load` that peak, in MW, and that energy, in TWh. No line can, if it is flat: b is then 0."""
    if load.n_unique() == 1:
        return Scaling(peak, 0.0)
    mean_per_twh = MWH_IN_TWH / (len(load) * DISP)
    multiplier = (peak - energy * mean_per_twh) / (peak_mw(load) - energy_twh(load) * mean_per_twh)
    return Scaling(peak - multiplier * peak_mw(load), multiplier)


def stacked(periods: pl.DataFrame, loads: Mapping[int, pl.Series]) -> pl.DataFrame:
    """The periods once for each `base_year`, with the `load_mw` that it gives."""
    return pl.concat(periods.with_columns(base_year=pl.lit(year), load_mw=load) for year, load in loads.items())


def rank(years: int, percentile: float) -> int:
    """The position that a percentile takes among so many years, counted from 0 at the lowest."""
    return min(math.floor(years * exact(percentile) / 100), years - 1)


def chosen_weeks(candidates: pl.DataFrame, percentile: float) -> pl.DataFrame:
    """Of `stacked` periods, each week whole from the base year at that rank by the week's peak.

    Among equal peaks, the earlier year ranks lower.
    """
    position = rank(candidates["base_year"].n_unique(), percentile)
    chosen = (
        candidates.group_by("start", "base_year")
        .agg(pl.col("load_mw").max())
        .group_by("start")
        .agg(pl.col("base_year").sort_by("load_mw", "base_year").get(position))
    )
    return candidates.join(chosen, on=["start", "base_year"], how="semi").sort("time")


def weekly_range(candidates: pl.DataFrame, column: str) -> pl.DataFrame:
    """By each week's `start`: the `low` and the `high`, over the base years, of the week's largest value."""
    peaks = candidates.group_by("start", "base_year").agg(pl.col(column).max())
    return peaks.group_by("start").agg(low=pl.col(column).min(), high=pl.col(column).max()).sort("start")
