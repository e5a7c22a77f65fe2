"""What a run stores about a load that was built from demand history.

Users keep these in their manifests, so a field is never renamed or removed, and a new one needs a default."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal

from plff_cli.model.text import count

Fault = Literal["gap", "spike", "dip", "level", "zero", "stuck", "straight"]
Exclusion = Literal["too-late", "too-few-days", "no-match", "not-chosen"]

FAULTS: dict[Fault, str] = {
    "gap": "a gap",
    "spike": "a spike",
    "dip": "a dip",
    "level": "out of scale",
    "zero": "no load",
    "stuck": "a stuck reading",
    "straight": "a straight line",
}


@dataclass(frozen=True)
class DayLeftOut:
    day: dt.date
    fault: Fault


@dataclass(frozen=True)
class YearLeftOut:
    year: int
    reason: Exclusion
    usable_days: int


def why_left_out(year: YearLeftOut) -> str:
    """A clause to follow the year's name."""
    return {
        "too-late": "which is not before the year that is built",
        "too-few-days": f"which has {count(year.usable_days, 'usable day')}",
        "no-match": "which lacks a like day for some day of the year",
        "not-chosen": "as another year was chosen",
    }[year.reason]


@dataclass(frozen=True)
class BaseYear:
    """A past Capacity Year, laid over the year that is built and scaled as `offset_mw` + `multiplier` × load."""

    year: int
    offset_mw: float
    multiplier: float
    usable_days: int
    days_left_out: tuple[DayLeftOut, ...]
    source_days: tuple[dt.date, ...]  # the real day behind each day of the year that is built, from 1 October


@dataclass(frozen=True)
class WeekSource:
    """The base year that a week is taken from, and the least and the most that any base year would have given."""

    week: int
    start: dt.date
    end: dt.date
    base_year: int
    low_mw: float
    high_mw: float
    low_plff: float | None = None  # known once the load has met the capacity
    high_plff: float | None = None


@dataclass(frozen=True)
class History:
    base_years: tuple[BaseYear, ...]
    years_left_out: tuple[YearLeftOut, ...]
    weeks: tuple[WeekSource, ...]  # of the window
    given_peak_mw: float
    given_energy_twh: float
    percentile: float
    peak_mw: float  # of the whole year as built, which may differ a little from the figure given
    energy_twh: float

    @property
    def years(self) -> list[int]:
        return [one.year for one in self.base_years]

    def origin(self, day: dt.date) -> tuple[BaseYear, dt.date]:
        """The base year and the real day behind a day of the window. A period keeps its Irish clock time."""
        week = next(one for one in self.weeks if one.start <= day <= one.end)
        base = next(one for one in self.base_years if one.year == week.base_year)
        october = dt.date(day.year - (day.month < 10), 10, 1)
        return base, base.source_days[(day - october).days]
