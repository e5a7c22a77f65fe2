"""A year's half-hourly load, built from past demand, a peak and an energy.

The papers take the forecast as given, so every step here is a decision of plff and no rule of either Code. Once
`screening` has found the days that can be used, each day of the new year is paired with a real day of each base year.
Each base year is then scaled to the two figures, and each week is taken whole from one of them.

A backcast builds each year of the history from the others, with its true peak and energy. That tests the shape of the
year alone. It says nothing of how well a peak and an energy can be forecast.
"""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

import polars as pl

from plff_cli.model.method import DayStart, WeekScheme
from plff_cli.model.settings.plff import MWH_IN_TWH
from plff_cli.model.units import DISP, exact
from plff_cli.rules import calendar
from plff_cli.rules.screening import PastYear, with_clock
from plff_cli.rules.years import first_day, last_day, year_of

Holidays = Mapping[date, str]  # Good Friday to Easter Monday, the other public holidays and the days in lieu, by name

_SUNDAY = 6
_DAY = timedelta(days=1)
PLACES = 3  # a built load is kept to the kilowatt, so that a file of it gives the same values
USUAL_MULTIPLIER = (0.7, 1.5)


def days_of(year: int) -> list[date]:
    return [first_day(year) + _DAY * index for index in range((last_day(year) - first_day(year)).days + 1)]


@cache
def clock_changes(year: int) -> tuple[date, date]:
    """The last Sundays of October and of March, on which Irish clocks go back and forward."""
    october, march = date(year, 10, 31), date(year + 1, 3, 31)
    return october - _DAY * (october.isoweekday() % 7), march - _DAY * (march.isoweekday() % 7)


def season(day: date) -> int:
    """How many of its Capacity Year's clock changes have come by a day's morning: 0, 1 or 2."""
    return sum(day >= change for change in clock_changes(year_of(day)))


def occasion(day: date, holidays: Holidays) -> str | None:
    """What sets a day apart from ordinary days. From 24 December to 1 January, that is its date."""
    is_christmas = (day.month, day.day) >= (12, 24) or (day.month, day.day) == (1, 1)
    return f"{day:%m-%d}" if is_christmas else holidays.get(day)


def pair_days(year: int, usable: Sequence[date], holidays: Holidays) -> tuple[date, ...] | None:
    """For each day of `year`, one of a base year's `usable` days, which are in order. None if a day has no match.

    A holiday takes the same holiday, or else a Sunday. Any other day takes the nearest ordinary day of its weekday
    and season, and the earlier of two that are equally near.
    """
    base_year = year_of(usable[0])
    occasions: dict[str, list[date]] = defaultdict(list)
    ordinary: dict[tuple[int, int], list[date]] = defaultdict(list)
    for day in usable:
        name = occasion(day, holidays)
        (occasions[name] if name else ordinary[day.weekday(), season(day)]).append(day)

    sources = []
    for day in days_of(year):
        name = occasion(day, holidays)
        same_holiday = _covering(day, occasions[name], base_year) if name else []
        choices = same_holiday or _covering(day, ordinary[_SUNDAY if name else day.weekday(), season(day)], base_year)
        if not choices:
            return None
        sources.append(_nearest(choices, _same_date(day, base_year)))
    return tuple(sources)


def can_stand_for(year: int, source_days: Sequence[date], usable: Sequence[date]) -> bool:
    """Whether some pairs give every period of `year` a usable reading, however they were chosen."""
    days = days_of(year)
    if len(source_days) != len(days) or not set(source_days) <= set(usable):
        return False
    return all(_covering(day, [source], year_of(source)) for day, source in zip(days, source_days, strict=True))


def _covering(day: date, choices: list[date], base_year: int) -> list[date]:
    """The day on which the clocks go forward lacks an hour, so it can stand only for another such day."""
    short_day = clock_changes(base_year)[1]
    if short_day not in choices or day == clock_changes(year_of(day))[1]:
        return choices
    return [one for one in choices if one != short_day]


def _same_date(day: date, base_year: int) -> date:
    """Counted from the first of the month, so that 29 February becomes 1 March where a year has none."""
    return date(day.year + base_year - year_of(day), day.month, 1) + _DAY * (day.day - 1)


def _nearest(choices: list[date], to: date) -> date:
    """`choices` are in order. Of two that are equally near, the earlier is taken."""
    after = bisect(choices, to)
    return min(choices[max(after - 1, 0) : after + 1], key=lambda one: abs(one - to))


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


def can_be_tested(past: PastYear, years: Sequence[PastYear], holidays: Holidays) -> bool:
    """Whether a year has a day for every day of all the `years`, and a load that can be scaled."""
    is_flat = past.periods["load_mw"].n_unique() == 1
    return not is_flat and all(pair_days(one.year, past.usable, holidays) for one in years)


def backcast(
    target: PastYear,
    years: Sequence[PastYear],
    holidays: Holidays,
    percentile: float,
    scheme: WeekScheme,
    day_start: DayStart,
) -> pl.DataFrame:
    """For each week of `target`: its `actual_mw` peak, the `built_mw` one, and the mean `single_year_error_mw`.

    The last is the absolute error of each other year alone, and those years' peaks run from `low_mw` to `high_mw`. All
    are taken over the usable days of `target`, and in its true energy the nearest like day stands for each of the rest.
    """
    periods = whole_year(target.year, scheme, day_start)
    loads = {}
    for past in years:
        source_days = pair_days(target.year, past.usable, holidays)
        assert source_days is not None
        loads[past.year] = laid_over(periods, target.year, past, source_days)
    actual = loads.pop(target.year)
    peak, energy = peak_mw(actual), energy_twh(actual)
    scaled = {year: scaling(load, peak, energy).of(load) for year, load in loads.items()}
    candidates = stacked(periods.with_columns(actual_mw=actual), scaled)

    is_known = pl.col("day").is_in(target.usable)
    alone = (
        candidates.filter(is_known)
        .group_by("start", "base_year")
        .agg(pl.col("load_mw").max(), error=(pl.col("load_mw").max() - pl.col("actual_mw").max()).abs())
        .group_by("start")
        .agg(single_year_error_mw=pl.col("error").sort().mean(), low_mw=pl.min("load_mw"), high_mw=pl.max("load_mw"))
    )
    return (
        chosen_weeks(candidates, percentile)
        .filter(is_known)
        .group_by("week", "start", maintain_order=True)
        .agg(pl.col("actual_mw").max(), built_mw=pl.col("load_mw").max())
        .join(alone, on="start", maintain_order="left")
        .select(pl.lit(target.year).alias("year"), pl.all())
    )


def backcast_errors() -> list[pl.Expr]:
    """Over some rows of `backcast`. A positive bias means that the built peaks are too high."""
    error = pl.col("built_mw") - pl.col("actual_mw")
    means = {
        "mean_absolute_error_mw": error.abs(),
        "bias_mw": error,
        "single_year_error_mw": pl.col("single_year_error_mw"),
    }
    within_range = pl.col("actual_mw").is_between("low_mw", "high_mw").mean().round(6).alias("within_range")
    return [*(value.mean().round(PLACES).alias(name) for name, value in means.items()), within_range]
