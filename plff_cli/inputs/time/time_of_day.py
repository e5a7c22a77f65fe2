"""Which columns give the time of day, beside a date. Each is returned under the name of its field in `When`."""

import re
from itertools import pairwise

from plff_cli.inputs.table import Table
from plff_cli.inputs.time.sample import counts, mostly, named, sampled, varies

_TIME = (
    "time, start time, uhrzeit, zeit, time of day, from, von, period start, start, interval, half hour, "
    "end time, period end, period ending, time ending, end, to"
)
_HOUR = "hour, hour ending, hour beginning, delivery hour, trading hour, hour of day, hr, he"
_PERIOD = "settlement period, period, sp, trading period, isp, period number, imbalance settlement period, half hour"
_MINUTE = "minute, minutes, min, mins"
_INTERVAL = "interval, delivery interval, half hour"
_CLOCK = re.compile(r"(1899-12-3[01] )?\d\d?(:\d\d| ?[AaPp][Mm])(?!.*\d[-/.]\w+[-/.]\d)")  # with no date after it
_AM_PM = re.compile(r"(?i)[ap]\.?m\.?")
_WITHOUT_COLONS = {"0100", "0200", "0900", "1000"}  # no other column has such numbers, with their zeros
_PERIODS_IN_DAY = (24, 48, 96)
_PARTS_OF_HOUR = 4  # at most
_HOURS_IN_DAY = 25  # at most


def holds_times(table: Table, index: int) -> bool:
    return mostly(table, index, _CLOCK.match)


def main_column(table: Table, free: list[int]) -> dict[str, int]:
    """The `time`, `period` or `hour`, in that order of preference."""
    times = [index for index in free if holds_times(table, index)]
    numbered = [index for index in free if index not in times]
    period, hour = named(table, _PERIOD, numbered), named(table, _HOUR, numbered)
    time = named(table, _TIME, [index for index in free if index != period])
    if time is not None and time not in times and (times or 0 < len(set(counts(table, time))) <= _PARTS_OF_HOUR):
        time = None  # it gives the length of an interval, or numbers the parts of an hour
    if time is None and times:
        time = max(times, key=lambda index: varies(table, index))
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


def finer_columns(table: Table, free: list[int], hour: int | None) -> dict[str, int]:
    """`am_pm`; and beside an `hour`, its `minute` or the `interval` that numbers its parts."""
    halves = [index for index in free if mostly(table, index, _AM_PM.fullmatch)]
    found = {"am_pm": halves[0]} if halves else {}
    if hour is None:
        return found
    for field, names, allowed in (("minute", _MINUTE, range(61)), ("interval", _INTERVAL, range(1, 5))):
        index = named(table, names, free)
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
