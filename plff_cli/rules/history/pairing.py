"""The real day of a base year that stands for each day of another year."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from functools import cache

from plff_cli.rules.years import first_day, last_day, year_of

Holidays = Mapping[date, str]  # Good Friday to Easter Monday, the other public holidays and the days in lieu, by name

_SUNDAY = 6
_DAY = timedelta(days=1)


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
