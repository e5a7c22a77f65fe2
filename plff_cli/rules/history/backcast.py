"""A test of the method on the history itself: each year is built from the others, with its true peak and energy.

That tests the shape of the year alone. It says nothing of how well a peak and an energy can be forecast.
"""

from collections.abc import Sequence

import polars as pl

from plff_cli.model.method import DayStart, WeekScheme
from plff_cli.rules.history import shaping
from plff_cli.rules.history.pairing import Holidays, pair_days
from plff_cli.rules.history.screening import PastYear


def can_be_tested(past: PastYear, years: Sequence[PastYear], holidays: Holidays) -> bool:
    """Whether a year has a day for every day of all the `years`, and a load that can be scaled."""
    is_flat = past.periods["load_mw"].n_unique() == 1
    return not is_flat and all(pair_days(one.year, past.usable, holidays) for one in years)


def weekly_peaks(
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
    periods = shaping.whole_year(target.year, scheme, day_start)
    loads = {}
    for past in years:
        source_days = pair_days(target.year, past.usable, holidays)
        assert source_days is not None
        loads[past.year] = shaping.laid_over(periods, target.year, past, source_days)
    actual = loads.pop(target.year)
    peak, energy = shaping.peak_mw(actual), shaping.energy_twh(actual)
    scaled = {year: shaping.scaling(load, peak, energy).of(load) for year, load in loads.items()}
    candidates = shaping.stacked(periods.with_columns(actual_mw=actual), scaled)

    is_known = pl.col("day").is_in(target.usable)
    alone = (
        candidates.filter(is_known)
        .group_by("start", "base_year")
        .agg(pl.col("load_mw").max(), error=(pl.col("load_mw").max() - pl.col("actual_mw").max()).abs())
        .group_by("start")
        .agg(single_year_error_mw=pl.col("error").sort().mean(), low_mw=pl.min("load_mw"), high_mw=pl.max("load_mw"))
    )
    return (
        shaping.chosen_weeks(candidates, percentile)
        .filter(is_known)
        .group_by("week", "start", maintain_order=True)
        .agg(pl.col("actual_mw").max(), built_mw=pl.col("load_mw").max())
        .join(alone, on="start", maintain_order="left")
        .select(pl.lit(target.year).alias("year"), pl.all())
    )


def errors() -> list[pl.Expr]:
    """Over some rows of `weekly_peaks`. A positive bias means that the built peaks are too high."""
    error = pl.col("built_mw") - pl.col("actual_mw")
    means = {
        "mean_absolute_error_mw": error.abs(),
        "bias_mw": error,
        "single_year_error_mw": pl.col("single_year_error_mw"),
    }
    within_range = pl.col("actual_mw").is_between("low_mw", "high_mw").mean().round(6).alias("within_range")
    return [*(value.mean().round(shaping.PLACES).alias(name) for name, value in means.items()), within_range]
