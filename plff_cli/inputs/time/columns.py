"""Which columns of a table say when a row is. A header proposes a column, and its cells decide."""

import re
from collections import Counter
from datetime import timedelta
from itertools import pairwise
from typing import NamedTuple

from plff_cli.inputs.cells import dates
from plff_cli.inputs.table import Table, header_words
from plff_cli.inputs.time.sample import counts, mostly, named, sampled, varies
from plff_cli.inputs.time.time_of_day import finer_columns, holds_times, main_column
from plff_cli.model.columns import DATE_NAMES, TIME_NAMES

# The fields that `--map` can name.
_DATE_FIELDS = ("timestamp", "date", "year", "month", "day")
_TIME_FIELDS = ("time", "period", "hour", "minute", "interval", "am_pm")

_DATE_PARTS = {"year": "year, yr, yyyy", "month": "month, mon, mm", "day": "day of month, dd, day"}
_OFFSET = "offset, time offset"
_DATE_KEY = re.compile(r"20\d\d[01]\d[0-3]\d")
_HOUR, _DAY = timedelta(hours=1), timedelta(days=1)


class When(NamedTuple):
    """A stamp or a date, and whichever other columns complete it."""

    stamp: int  # the day of the month, where `month` is given
    time: int | None = None
    period: int | None = None
    offset: int | None = None
    year: int | None = None
    month: int | None = None
    hour: int | None = None
    minute: int | None = None
    interval: int | None = None  # numbers the parts of an hour
    am_pm: int | None = None

    @property
    def columns(self) -> list[int]:
        return list(dict.fromkeys(index for index in self if index is not None))

    @property
    def has_time_column(self) -> bool:
        return (self.time, self.period, self.hour) != (None, None, None)

    @property
    def meanings(self) -> dict[int, str]:
        stamp = "day" if self.month is not None else "date" if self.has_time_column else "timestamp"
        return {index: name for name, index in self._asdict().items() if index is not None} | {self.stamp: stamp}


def find_when(table: Table) -> When | None:
    fields = (*_DATE_FIELDS, *_TIME_FIELDS, "offset")
    given = {field: index for field in fields if (index := table.mapped(field)) is not None}
    free = [index for index in range(len(table.header)) if index not in {*table.ignored, *given.values()}]
    when = _date(table, [index for index in free if not holds_times(table, index)], given)
    if when is None:
        return None
    free = [index for index in free if index not in when.columns]
    when = when._replace(offset=given.get("offset", _offset(table, free)))
    parts = {field: index for field, index in given.items() if field in _TIME_FIELDS}
    if not {"time", "period", "hour"} & set(parts):
        if when.month is None and _has_times(table, when.stamp):
            return when
        parts |= main_column(table, free)
    if "period" in parts:
        return when._replace(period=parts["period"], offset=None)
    if not {"time", "hour"} & set(parts):
        return when
    open_hour = None if {"minute", "interval"} & set(parts) else parts.get("hour")
    finer = finer_columns(table, [index for index in free if index not in parts.values()], open_hour)
    return when._replace(**finer | parts)


def _has_times(table: Table, index: int) -> bool:
    """Whether a column of dates also gives more than one time of day."""
    clocks = [dates.clock(found[1]) for text in sampled(table, index) if (found := dates.parts(text))]
    return len({clock.seconds for clock in clocks if clock}) > 1 or clocks.count(None) * 2 > len(clocks)


def _date(table: Table, free: list[int], given: dict[str, int]) -> When | None:
    if (told := given.get("timestamp", given.get("date"))) is not None:
        return When(told)
    proposed = _proposed(table, free)
    dated = [i for i in free if mostly(table, i, dates.parts if i == proposed else dates.is_date)]
    dated = dated or [index for index in free if mostly(table, index, _DATE_KEY.fullmatch)]
    whole = max(dated, key=lambda index: _merit(table, index, proposed)) if len(dated) > 1 else next(iter(dated), None)
    year, month, day = (given.get(field, named(table, names, free)) for field, names in _DATE_PARTS.items())
    if month is not None and day is not None and counts(table, day):
        is_stuck = whole is None or (not varies(table, whole) and (whole != proposed or varies(table, day)))
        if "day" in given or is_stuck or whole == month:
            return When(day, year=year, month=month)
    found = whole if whole is not None else proposed
    return None if found is None else When(found)


def _proposed(table: Table, free: list[int]) -> int | None:
    """The column whose header is the best name for a stamp, or else for a date."""
    stamp, day = named(table, TIME_NAMES, free), named(table, DATE_NAMES, free)
    if day is not None and not mostly(table, day, dates.parts) and mostly(table, day, lambda text: len(text) < 10):
        day = None  # it counts or names days, and dates nothing
    return day if stamp is None or (day is not None and not mostly(table, stamp, dates.is_date)) else stamp


def _merit(table: Table, index: int, proposed: int | None) -> tuple[bool, ...]:
    """A column that moves steadily on beats one that is only well named, such as the date of the run."""
    name, step = header_words.name(table.header[index]), _usual_step(table, index)
    is_proposed = proposed is not None and name.key == header_words.name(table.header[proposed]).key
    moves_in_day = (is_proposed and _has_times(table, index)) or (step is not None and step <= _HOUR)
    moves = step == _DAY or (is_proposed and varies(table, index))
    return moves_in_day, moves_in_day or moves, is_proposed, varies(table, index), name.zone is not None


def _usual_step(table: Table, index: int) -> timedelta | None:
    """The step between a column's first dates, if nearly all of them have it."""
    for order in ("dmy", "mdy"):
        walls = sorted({wall for text in sampled(table, index) if (wall := dates.wall(text, order))})
        steps = Counter(later - earlier for earlier, later in pairwise(walls))
        for step, times in steps.most_common(1):
            if times * 5 >= steps.total() * 4 and step <= _DAY and not step % timedelta(minutes=5):
                return step
    return None


def _offset(table: Table, free: list[int]) -> int | None:
    """A column of hours ahead of UTC, or of the names of zones."""
    zones = (index for index in free if mostly(table, index, dates.is_zone))
    found = named(table, _OFFSET, free)
    return found if found is not None else next(zones, None)
