"""Which columns of a table say when a row is. A header proposes a column, and its cells decide."""

import re
from collections.abc import Callable
from typing import NamedTuple

from plff_cli.inputs.table import Table, header_words
from plff_cli.inputs.time import dates
from plff_cli.model.columns import DATE_NAMES, TIME_NAMES

# What `--map` can name, beside `timestamp` and `date`.
PARTS = ("year", "month", "day", "time", "hour", "minute", "interval", "am_pm", "period", "offset")

_TIME_OF_DAY = (
    "time, start time, uhrzeit, zeit, time of day, from, von, period start, start, interval, half hour, "
    "end time, period end, period ending, time ending, end, to"
)
_HOUR = "hour, hour ending, hour beginning, delivery hour, trading hour, hour of day, hr, he"
_PERIOD = "settlement period, period, sp, trading period, isp, period number, imbalance settlement period, half hour"
_MINUTE = "minute, minutes, min, mins"
_INTERVAL = "interval, delivery interval, half hour"
_OFFSET = "offset, time offset"
_CLOCK = re.compile(r"(1899-12-3[01] )?\d\d?(:\d\d| ?[AaPp][Mm])(?!.*\d[-/.]\w+[-/.]\d)")
_DATE_KEY = re.compile(r"20\d\d[01]\d[0-3]\d")
_COUNT = re.compile(r"[A-Za-z _]*([0-9]{1,3})(?:[.,]0+)?")
_AM_PM = re.compile(r"(?i)[ap]\.?m\.?")
_COUNTS_IN_DAY = (24, 48, 96)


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


def find_when(table: Table) -> When | None:
    given = {name: index for name in PARTS if (index := table.mapped(name)) is not None}
    free = [index for index in range(len(table.header)) if index not in {*table.ignored, *given.values()}]
    times_of_day = [index for index in free if mostly(table, index, _CLOCK.match)]
    when = _date(table, [index for index in free if index not in times_of_day], given)
    if when is None:
        return None
    free = [index for index in free if index not in when.columns]
    when = when._replace(offset=given.get("offset", _offset(table, free)))
    is_told = bool({"time", "hour", "period"} & set(given))
    if when.month is None and not is_told and has_times(table, when.stamp):
        return when
    parts = given if is_told else _time_of_day(table, free, times_of_day) | given
    if "period" in parts:
        return when._replace(period=parts["period"], offset=None)
    parts = _rest_of_time(table, [index for index in free if index not in parts.values()], parts) | parts
    return when._replace(**{name: index for name, index in parts.items() if name not in ("year", "month", "day")})


def has_times(table: Table, index: int) -> bool:
    """Whether a column of dates also gives more than one time of day."""
    clocks = _clocks(table, index)
    return len({clock.seconds for clock in clocks if clock}) > 1 or clocks.count(None) * 2 > len(clocks)


def _clocks(table: Table, index: int) -> list[dates.Clock | None]:
    return [dates.clock(found[1]) for text in sampled(table, index) if (found := dates.parts(text))]


def _find(table: Table, names: str, among: list[int]) -> int | None:
    return table.find(names, *(index for index in range(len(table.header)) if index not in among))


def _date(table: Table, free: list[int], given: dict[str, int]) -> When | None:
    for name in ("timestamp", "date"):
        if (index := table.mapped(name)) is not None:
            return When(index)
    stamp, day = _find(table, TIME_NAMES, free), _find(table, DATE_NAMES, free)
    if day is not None and not mostly(table, day, dates.parts) and mostly(table, day, lambda text: len(text) < 10):
        day = None  # it counts or names days, and dates nothing
    named = day if stamp is None or (day is not None and not mostly(table, stamp, dates.is_date)) else stamp
    dated = [i for i in free if mostly(table, i, dates.is_date) or (i == named and mostly(table, i, dates.parts))]
    dated = dated or [index for index in free if mostly(table, index, _DATE_KEY.fullmatch)]
    best = min(dated, key=lambda index: _demerit(table, index, named), default=None)
    if "day" in given or best is None or len(set(sampled(table, best))) == 1:
        parts = {
            name: given.get(name, _find(table, names, free))
            for name, names in (
                ("year", "year, yr, yyyy"),
                ("month", "month, mon, mm"),
                ("day", "day of month, dd, day"),
            )
        }
        is_split = parts["day"] is not None and mostly(table, parts["day"], _COUNT.fullmatch)
        if (
            is_split
            and parts["day"] is not None
            and parts["month"] is not None
            and ("day" in given or best != day or best is None)
        ):
            return When(parts["day"], year=parts["year"], month=parts["month"])
    found = best if best is not None else named if named is not None else stamp
    return None if found is None else When(found)


def _demerit(table: Table, index: int, named: int | None) -> tuple[bool, bool, bool, bool]:
    """A column that moves on from row to row beats one that is only well named, such as the date of the run."""
    starts = dates.clocks(found[1] for text in sampled(table, index) if (found := dates.parts(text))).values()
    seconds = {clock.seconds for clock in starts if clock}
    is_regular = all(min(second % 60, -second % 60) <= dates.DRIFT_SECONDS for second in seconds)
    moves = is_regular and len(set(sampled(table, index))) > 1
    name = header_words.name(table.header[index])
    is_named = named is not None and name.key == header_words.name(table.header[named]).key
    if is_named and len(seconds) > 1:
        return False, False, False, name.zone is None
    is_stuck = len(table.sample) > 1 and not moves
    return not (moves and len(seconds) > 2), is_stuck, not is_named, name.zone is None


def _offset(table: Table, free: list[int]) -> int | None:
    """A column of hours ahead of UTC, or of the names of zones."""
    zones = (index for index in free if mostly(table, index, dates.is_zone))
    named = _find(table, _OFFSET, free)
    return named if named is not None else next(zones, None)


def _time_of_day(table: Table, free: list[int], times_of_day: list[int]) -> dict[str, int]:
    period = _find(table, _PERIOD, [index for index in free if index not in times_of_day])
    hour = _find(table, _HOUR, [index for index in free if index not in times_of_day])
    time = _find(table, _TIME_OF_DAY, [index for index in free if index != period])
    if time is not None and time not in times_of_day and (times_of_day or len(set(_counts(table, time))) in (1, 2, 4)):
        time = None  # it gives the length of an interval, or numbers the parts of an hour
    if time is None and times_of_day:
        time = max(times_of_day, key=lambda index: len(set(sampled(table, index))) > 1)
    if time is not None:
        return {"period": time} if _counts_a_day(table, time) else {"time": time}
    if period is not None and (hour is None or max(_counts(table, period), default=0) > 4):
        return {"period": period}
    if hour is not None:
        return {"period": hour} if _counts_a_day(table, hour) and max(_counts(table, hour)) > 25 else {"hour": hour}
    counter = next((index for index in free if _counts_a_day(table, index)), period)
    return {} if counter is None else {"period": counter}


def _rest_of_time(table: Table, free: list[int], parts: dict[str, int]) -> dict[str, int]:
    """The columns that complete an hour or a time: AM or PM, the minute, or the number of a part of the hour."""
    if not {"time", "hour"} & set(parts):
        return {}
    halves = [index for index in free if mostly(table, index, _AM_PM.fullmatch)]
    found = {"am_pm": halves[0]} if halves else {}
    if "hour" in parts and not {"minute", "interval"} & set(parts):
        for name, names, allowed in (("minute", _MINUTE, range(61)), ("interval", _INTERVAL, range(1, 5))):
            if (named := _find(table, names, free)) is not None and set(_counts(table, named) or [-1]) <= set(allowed):
                return found | {name: named}
        for index in free:
            counts = set(_counts(table, index))
            if len(counts) > 1 and counts <= set(range(0, 61, 5)):
                return found | {"minute": index}
            if counts in ({1, 2}, {1, 2, 3, 4}) and _turns_within(table, index, parts["hour"]):
                return found | {"interval": index}
    return found


def _counts(table: Table, index: int) -> list[int]:
    """A column's first cells as small whole numbers, or nothing if most are not."""
    matches = [_COUNT.fullmatch(text) for text in sampled(table, index)]
    counts = [int(match[1]) for match in matches if match]
    return counts if len(counts) * 10 >= len(matches) * 9 else []


def _counts_a_day(table: Table, index: int) -> bool:
    """Whether a column numbers the hours, half hours or quarters of a day, from 0 or from 1."""
    counts = _counts(table, index)
    distinct = sorted(set(counts))
    is_unbroken = bool(distinct) and distinct[0] in (0, 1) and distinct[-1] - distinct[0] + 1 == len(distinct)
    return (
        is_unbroken
        and any(abs(len(distinct) - size) <= size // 24 for size in _COUNTS_IN_DAY)
        and (len(counts) > len(distinct) or bool(table.header[index]))
        and not (len(counts) == len(distinct) == len(table.sample) > 96)
    )


def _turns_within(table: Table, index: int, hour: int) -> bool:
    """Whether a column takes several values under most hours, as a week's or a region's number would not."""
    pairs = {(row[hour], row[index]) for row in table.sample}
    turns = sum(one[index] != other[index] for one, other in zip(table.sample, table.sample[1:], strict=False))
    return turns * 5 > len(table.sample) and len(pairs) > len({row[hour] for row in table.sample})
