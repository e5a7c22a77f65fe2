"""Which columns of a table say when a row is."""

import re
from collections.abc import Callable
from typing import NamedTuple

from plff_cli.inputs.table import Table
from plff_cli.inputs.time import dates
from plff_cli.model.columns import DATE_NAMES, TIME_NAMES

_TIME_OF_DAY = (
    "time, start time, uhrzeit, zeit, time of day, from, von, period start, start, interval, half hour, "
    "end time, period end, period ending, time ending, end, to"
)
_HOUR = "hour, hour ending, hour beginning"
_PERIOD = "settlement period, period, sp, trading period, isp, period number, imbalance settlement period, half hour"
_OFFSET = "offset, time offset"
_CLOCK = re.compile(r"(1899-12-3[01] )?\d\d?:\d\d")


class When(NamedTuple):
    """A stamp or a date, and perhaps one or two more."""

    stamp: int
    time: int | None = None
    period: int | None = None
    offset: int | None = None

    @property
    def columns(self) -> list[int]:
        return [index for index in self if index is not None]


def mostly(table: Table, index: int, test: Callable[[str], object]) -> bool:
    """Whether most of a column's first cells pass a test."""
    texts = [row[index].strip() for row in table.sample if row[index].strip()]
    return sum(bool(test(text)) for text in texts) * 2 > len(texts)


def find_when(table: Table) -> When | None:
    columns = range(len(table.header))
    times_of_day = [index for index in columns if mostly(table, index, _CLOCK.match)]
    stamp, day = table.find(TIME_NAMES, *times_of_day), table.find(DATE_NAMES)
    if day is not None and mostly(table, day, lambda text: text.isdigit() and len(text) < 4):
        day = None  # it counts days, and dates nothing
    if stamp is None or (day is not None and not mostly(table, stamp, dates.is_date)):
        stamp = day if day is not None else next((i for i in columns if mostly(table, i, dates.is_date)), None)
    if stamp is None:
        return None
    offset = table.find(_OFFSET)
    clocks = [dates.clock(found[1]) for row in table.sample if (found := dates.parts(row[stamp]))]
    if len({clock.seconds for clock in clocks if clock}) > 1 or None in clocks:
        return When(stamp, offset=offset)
    period = table.find(_PERIOD, stamp, *times_of_day)
    times = [table.find(_TIME_OF_DAY, stamp, period), *times_of_day]
    if period is None and table.find("minute, minutes") is None:
        times.append(table.find(_HOUR, stamp))
    time = next((index for index in times if index is not None), None)
    return When(stamp, period=period) if time is None and period is not None else When(stamp, time=time, offset=offset)
