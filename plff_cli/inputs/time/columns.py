"""Which columns of a table say when a row is. A header proposes a column, and its cells decide."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import timedelta
from itertools import pairwise
from typing import NamedTuple

from plff_cli.inputs.cells import dates
from plff_cli.inputs.table import Table, header_words
from plff_cli.model.columns import DATE_NAMES, TIME_NAMES

# The fields that `--map` can name.
_DATE_FIELDS = ("timestamp", "date", "year", "month", "day")
_TIME_FIELDS = ("time", "period", "hour", "minute", "interval", "am_pm")

_DATE_PARTS = {"year": "year, yr, yyyy", "month": "month, mon, mm", "day": "day of month, dd, day"}
_OFFSET = "offset, time offset"
_CLOCK_NAMES = (
    "time, start time, uhrzeit, zeit, time of day, from, von, period start, start, interval, half hour, "
    "end time, period end, period ending, time ending, end, to"
)
_HOUR_NAMES = "hour, hour ending, hour beginning, delivery hour, trading hour, hour of day, hr, he"
_PERIOD_NAMES = (
    "settlement period, period, sp, trading period, isp, period number, imbalance settlement period, half hour"
)
_MINUTE_NAMES = "minute, minutes, min, mins"
_INTERVAL_NAMES = "interval, delivery interval, half hour"
_CLOCK = re.compile(r"(1899-12-3[01] )?\d\d?(:\d\d| ?[AaPp][Mm])(?!.*\d[-/.]\w+[-/.]\d)")  # with no date after it
_AM_PM = re.compile(r"(?i)[ap]\.?m\.?")
_WITHOUT_COLONS = {"0100", "0200", "0900", "1000"}  # no other column has such numbers, with their zeros
_PERIODS_IN_DAY = (24, 48, 96)
_PARTS_OF_HOUR = 4  # at most
_HOURS_IN_DAY = 25  # at most
_COUNT = re.compile(r"[A-Za-z _]*([0-9]{1,3})(?:[.,]0+)?")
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


def sampled(table: Table, index: int) -> list[str]:
    """The first cells of a column that are not empty."""
    return [row[index].strip() for row in table.sample if row[index].strip()]


def mostly(table: Table, index: int, test: Callable[[str], object]) -> bool:
    """Whether most of a column's first cells pass a test."""
    texts = sampled(table, index)
    return sum(bool(test(text)) for text in texts) * 2 > len(texts)


def _varies(table: Table, index: int) -> bool:
    return len(set(sampled(table, index))) > 1


def counts(table: Table, index: int) -> list[int]:
    """A column's first cells as small whole numbers, such as 7 or SP7. Nothing, unless nearly all are."""
    matches = [_COUNT.fullmatch(text) for text in sampled(table, index)]
    found = [int(match[1]) for match in matches if match]
    return found if len(found) * 10 >= len(matches) * 9 else []


def find_when(table: Table) -> When | None:
    fields = (*_DATE_FIELDS, *_TIME_FIELDS, "offset")
    given = {field: index for field in fields if (index := table.mapped(field)) is not None}
    free = table.besides(*table.ignored, *given.values())
    when = _date(table, [index for index in free if not holds_times(table, index)], given)
    if when is None:
        return None
    free = [index for index in free if index not in when.columns]
    if (offset := given.get("offset", table.find(_OFFSET, free))) is None:  # hours ahead of UTC, or else names of zones
        offset = next((index for index in free if mostly(table, index, dates.is_zone)), None)
    when = when._replace(offset=offset)
    parts = {field: index for field, index in given.items() if field in _TIME_FIELDS}
    if not {"time", "period", "hour"} & set(parts):
        if when.month is None and _has_times(table, when.stamp):
            return when
        parts |= time_of_day(table, free)
    if "period" in parts:
        return when._replace(period=parts["period"], offset=None)
    if not {"time", "hour"} & set(parts):
        return when
    open_hour = None if {"minute", "interval"} & set(parts) else parts.get("hour")
    finer = _finer_columns(table, [index for index in free if index not in parts.values()], open_hour)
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
    year, month, day = (given.get(field, table.find(names, free)) for field, names in _DATE_PARTS.items())
    if month is not None and day is not None and counts(table, day):
        is_stuck = whole is None or (not _varies(table, whole) and (whole != proposed or _varies(table, day)))
        if "day" in given or is_stuck or whole == month:
            return When(day, year=year, month=month)
    found = whole if whole is not None else proposed
    return None if found is None else When(found)


def _proposed(table: Table, free: list[int]) -> int | None:
    """The column whose header is the best name for a stamp, or else for a date."""
    stamp, day = table.find(TIME_NAMES, free), table.find(DATE_NAMES, free)
    if day is not None and not mostly(table, day, dates.parts) and mostly(table, day, lambda text: len(text) < 10):
        day = None  # it counts or names days, and dates nothing
    return day if stamp is None or (day is not None and not mostly(table, stamp, dates.is_date)) else stamp


def _merit(table: Table, index: int, proposed: int | None) -> tuple[bool, ...]:
    """A column that moves steadily on beats one that is only well such as the date of the run."""
    name, step = header_words.name(table.header[index]), _usual_step(table, index)
    is_proposed = proposed is not None and name.key == header_words.name(table.header[proposed]).key
    moves_in_day = (is_proposed and _has_times(table, index)) or (step is not None and step <= _HOUR)
    moves = step == _DAY or (is_proposed and _varies(table, index))
    return moves_in_day, moves_in_day or moves, is_proposed, _varies(table, index), name.zone is not None


def _usual_step(table: Table, index: int) -> timedelta | None:
    """The step between a column's first dates, if nearly all of them have it."""
    for order in ("dmy", "mdy"):
        walls = sorted({wall for text in sampled(table, index) if (wall := dates.wall(text, order))})
        steps = Counter(later - earlier for earlier, later in pairwise(walls))
        for step, times in steps.most_common(1):
            if times * 5 >= steps.total() * 4 and step <= _DAY and not step % timedelta(minutes=5):
                return step
    return None


def holds_times(table: Table, index: int) -> bool:
    return mostly(table, index, _CLOCK.match)


def time_of_day(table: Table, free: list[int]) -> dict[str, int]:
    """The column of the `time`, the `period` or the `hour`, in that order of preference, under that name."""
    times = [index for index in free if holds_times(table, index)]
    numbered = [index for index in free if index not in times]
    period, hour = table.find(_PERIOD_NAMES, numbered), table.find(_HOUR_NAMES, numbered)
    time = table.find(_CLOCK_NAMES, [index for index in free if index != period])
    if time is not None and time not in times and (times or 0 < len(set(counts(table, time))) <= _PARTS_OF_HOUR):
        time = None  # it gives the length of an interval, or numbers the parts of an hour
    if time is None and times:
        time = max(times, key=lambda index: _varies(table, index))
    if time is not None:
        return {"period": time} if _numbers_a_day(table, time) else {"time": time}
    if period is not None and (hour is None or max(counts(table, period), default=0) > _PARTS_OF_HOUR):
        return {"period": period}
    if hour is not None:
        is_period = _numbers_a_day(table, hour) and max(counts(table, hour)) > _HOURS_IN_DAY
        return {"period": hour} if is_period else {"hour": hour}
    plain = (index for index in free if mostly(table, index, re.compile(r"[0-9.]+").fullmatch))
    counter = next((index for index in plain if _numbers_a_day(table, index)), None)
    if counter is not None:
        return {"period": counter}
    return next(({"time": index} for index in free if set(sampled(table, index)) >= _WITHOUT_COLONS), {})


def _finer_columns(table: Table, free: list[int], hour: int | None) -> dict[str, int]:
    """`am_pm`; and beside an `hour`, its `minute` or the `interval` that numbers its parts."""
    halves = [index for index in free if mostly(table, index, _AM_PM.fullmatch)]
    found = {"am_pm": halves[0]} if halves else {}
    if hour is None:
        return found
    for field, names, allowed in (("minute", _MINUTE_NAMES, range(61)), ("interval", _INTERVAL_NAMES, range(1, 5))):
        index = table.find(names, free)
        if index is not None and (held := set(counts(table, index))) and held <= set(allowed):
            return found | {field: index}
    for index in (index for index in free if _turns_within(table, index, hour)):
        held = set(counts(table, index))
        if held and held <= set(range(0, 61, 5)):
            return found | {"minute": index}
        if held in ({1, 2}, {1, 2, 3, 4}):
            return found | {"interval": index}
    return found


def _numbers_a_day(table: Table, index: int) -> bool:
    """Whether a column numbers the hours, half hours or quarters of a day, from 0 or from 1, and is no row number."""
    held = counts(table, index)
    distinct = sorted(set(held))
    is_unbroken = distinct in (list(range(first, first + len(distinct))) for first in (0, 1))
    is_a_day = any(abs(len(distinct) - size) <= size // 24 for size in _PERIODS_IN_DAY)  # to within an hour
    is_only_day = bool(table.header[index]) and len(held) <= max(_PERIODS_IN_DAY)
    return is_unbroken and is_a_day and (len(held) > len(distinct) or is_only_day)


def _turns_within(table: Table, index: int, hour: int) -> bool:
    """Whether a column takes several values within most hours, as a week's number would not."""
    turns = sum(one[index] != other[index] for one, other in pairwise(table.sample))
    pairs = {(row[hour], row[index]) for row in table.sample}
    return turns * 5 > len(table.sample) and len(pairs) > len({row[hour] for row in table.sample})
