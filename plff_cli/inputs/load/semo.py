"""SEMO's load reports, whose times are UTC whatever kind of file they were saved as."""

from itertools import pairwise

from plff_cli.inputs.table import Table, header_words
from plff_cli.inputs.time import dates
from plff_cli.inputs.time.columns import When

_LOAD_FIELDS = {"loadforecastroi", "loadforecastni", "aggregatedforecast", "tsodemandforecast"}
_SUMMER = range(4, 11)  # months; October counts until its last week


def is_report(table: Table) -> bool:
    keys = {header_words.name(text).key for text in table.header}
    return "starttime" in keys and bool(keys & _LOAD_FIELDS)


def zone(table: Table, when: When) -> str | None:
    """The zone that the kind of file implies. A trading day starts at 23:00 on Irish clocks, so in summer at 22:00 UTC.

    That shows a report that someone has put into Irish time, and any other table that is in UTC.
    """
    implied = "UTC" if is_report(table) else table.zone
    trade_date = table.find("trade date, trading date, trading day", when.stamp)
    if trade_date is None or when.has_time_column:
        return implied
    for before, row in pairwise(table.sample):
        found = dates.parts(row[when.stamp]) if row[trade_date] != before[trade_date] else None
        day, clock = (dates.day(found[0], "dmy"), dates.clock(found[1])) if found else (None, None)
        if day and clock and clock.seconds == 22 * 3600:
            return "UTC"
        if (
            day
            and clock
            and clock.seconds == 23 * 3600
            and found
            and found[0][:4].isdigit()
            and day.month in _SUMMER
            and (day.month, day.day) < (10, 25)
        ):
            return None
    return implied
