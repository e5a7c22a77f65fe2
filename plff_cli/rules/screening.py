"""Which days of the history can be used, and which years have enough of them. Nothing is interpolated."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime

import polars as pl

from plff_cli.model.method import LATEST, MethodVersion
from plff_cli.model.record import Fault
from plff_cli.model.text import IRISH_TIME
from plff_cli.rules import calendar
from plff_cli.rules.stretches import SPIKE, faulty_periods
from plff_cli.rules.years import first_day, last_day, year_of

# These are part of the method, as stored runs are verified with them.
USABLE_PERCENT = 95  # of its days, for a year to be a base year
USUAL_LEVEL = (0.6, 1.5)  # a day's mean as a share of its year's median day. MWh read as MW halves it
LARGEST_STEP = 0.1  # where two files meet, beyond the rise or fall at that time on the day before
# Version 1 alone:
DIP = 0.7  # times both neighbours
LONGEST_FAULT = 4  # periods, for a spike or a dip
WIDE_SPIKE = 1.25  # a real evening peak is several periods wide, so a spike that wide must stand far higher

_load = pl.col("load_mw")


@dataclass(frozen=True)
class PastYear:
    year: int
    periods: pl.DataFrame  # those of the usable days, with the columns of `with_clock` and `load_mw`
    usable: list[date]
    faults: dict[date, Fault]  # every other day
    is_spanned: bool  # the history has readings on its first day and on its last

    @property
    def has_enough_days(self) -> bool:
        return 100 * len(self.usable) >= USABLE_PERCENT * (len(self.usable) + len(self.faults))


def with_clock(periods: pl.DataFrame) -> pl.DataFrame:
    """Add each period's Irish `clock` time, and whether it `is_second`: in October's repeated hour, second time."""
    time = pl.col("time")
    return periods.with_columns(
        clock=time.dt.convert_time_zone(IRISH_TIME).dt.time(), is_second=calendar.is_second_pass(time)
    )


def past_years(
    history: pl.DataFrame,
    day_start: str,
    version: MethodVersion = LATEST,
    joins: Sequence[datetime] = (),
    regions: Sequence[pl.DataFrame] = (),
) -> list[PastYear]:
    """Every Capacity Year that `history` touches. It has `time`, in UTC, and `load_mw` for each whole half hour.

    At `joins`, two files meet at different levels. That is put to the user, and costs no day. `regions` are like
    `history`, and were added to make it.
    """
    day = calendar.day_at(pl.col("time"), day_start)
    held = set(history.select(day.unique()).to_series())
    years = sorted({year_of(one) for one in held})
    if not years:
        return []
    times = calendar.half_hours(first_day(years[0]), first_day(years[-1] + 1), day_start)
    periods = (
        with_clock(pl.DataFrame({"time": times}).with_columns(day=day))
        .join(history.select("time", "load_mw"), on="time", how="left", maintain_order="left")
        # Many sources give October's repeated hour once. Every clock time then has a reading, so that is no gap.
        .filter(_load.is_not_null() | ~pl.col("is_second"))
    )
    if version == 1:
        periods = periods.with_columns(
            fault=pl.when(_is_dip()).then(pl.lit("dip")).when(_is_spike()).then(pl.lit("spike"))
        )
    past = []
    for year in years:
        own = periods.filter(pl.col("day").is_between(first_day(year), last_day(year)))
        if version > 1:  # each year alone, as each is scaled alone
            own = own.join(_faulty(own, regions, joins), on="time", how="left", maintain_order="left")
        past.append(_past_year(year, own, {first_day(year), last_day(year)} <= held))
    return past


def _faulty(periods: pl.DataFrame, regions: Sequence[pl.DataFrame], joins: Sequence[datetime]) -> pl.DataFrame:
    """A region's spike or dip shows in the sum, if it is large enough to matter. Its other faults do not."""
    parts = [periods.drop("load_mw").join(one, on="time", how="left", maintain_order="left") for one in regions]
    hidden = [faulty_periods(one).filter(~pl.col("fault").is_in(["spike", "dip"])) for one in parts]
    found = pl.concat(one.select("time", "fault") for one in (*hidden, faulty_periods(periods, joins)))
    return found.unique("time", keep="first")


def _is_spike() -> pl.Expr:
    """Version 1: whether a period lies in a short run that stands well above the periods on both sides of it."""
    runs = []
    for width in range(1, LONGEST_FAULT + 1):
        lowest, ratio = _load.rolling_min(width), SPIKE if width == 1 else WIDE_SPIKE
        runs.append(_spread((lowest > _load.shift(width) * ratio) & (lowest > _load.shift(-1) * ratio), width))
    return pl.any_horizontal(runs)


def _is_dip() -> pl.Expr:
    """Version 1: whether a period has no load, or lies in a short run far below the periods on both sides of it."""
    runs = [(_load <= 0).fill_null(False)]
    for width in range(1, LONGEST_FAULT + 1):
        highest = _load.rolling_max(width)
        runs.append(_spread((highest < _load.shift(width) * DIP) & (highest < _load.shift(-1) * DIP), width))
    return pl.any_horizontal(runs)


def _spread(ends_run: pl.Expr, width: int) -> pl.Expr:
    """Mark the first period of each run as well as the last, as a run may cross midnight."""
    return (ends_run | ends_run.shift(1 - width)).fill_null(False)


def _past_year(year: int, periods: pl.DataFrame, is_spanned: bool) -> PastYear:
    level = pl.col("mean") / pl.col("mean").filter(~pl.col("has_gap")).median()
    days = (
        periods.group_by("day", maintain_order=True)
        .agg(pl.col("fault").min(), has_gap=_load.is_null().any(), mean=_load.mean())
        .select(
            "day",
            fault=pl.when("has_gap")
            .then(pl.lit("gap"))
            .when(pl.col("fault").is_not_null())
            .then("fault")  # of several, the first by name: a dip before a spike
            .when(~level.is_between(*USUAL_LEVEL))
            .then(pl.lit("level")),
        )
    )
    usable = days.filter(pl.col("fault").is_null())["day"]
    kept = periods.filter(pl.col("day").is_in(usable.implode())).drop("fault")
    return PastYear(year, kept, usable.to_list(), dict(days.drop_nulls().iter_rows()), is_spanned)


def seams(history: pl.DataFrame) -> pl.DataFrame:
    """The `time`, `file`, `earlier_file` and `change` wherever one file meets the next at another level.

    One of them may cover only a region. The level of whole weeks would not tell: real demand fell by a sixth within
    three weeks in the spring of 2020.
    """

    def before(minutes: int, name: str) -> pl.DataFrame:
        return history.select(pl.col("time") + pl.duration(minutes=minutes), pl.col("load_mw").alias(name))

    ordered = history.sort("time").with_columns(earlier_file=pl.col("file").shift())
    meetings = ordered.filter(pl.col("file") != pl.col("earlier_file"))
    for minutes, name in ((30, "previous"), (24 * 60, "yesterday"), (24 * 60 + 30, "yesterdays_previous")):
        meetings = meetings.join(before(minutes, name), on="time", how="left", maintain_order="left")
    usual = (pl.col("yesterday") / pl.col("yesterdays_previous")).fill_null(1)
    return (
        meetings.filter(pl.min_horizontal("load_mw", "previous", "yesterday", "yesterdays_previous") > 0)
        .select("time", "file", "earlier_file", change=pl.col("load_mw") / pl.col("previous") / usual - 1)
        .filter(pl.col("change").abs() > LARGEST_STEP)
    )
