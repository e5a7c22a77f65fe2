"""SEMO's load reports, whose times are UTC whatever kind of file they were saved as."""

from datetime import time
from itertools import pairwise

from plff_cli.inputs.cells import dates
from plff_cli.inputs.table import Table, header_words
from plff_cli.inputs.time.columns import When

_LOAD_FIELDS = {"loadforecastroi", "loadforecastni", "aggregatedforecast", "tsodemandforecast"}
_SUMMER = ((4, 1), (10, 25))  # the months and days between which Irish clocks are always ahead of UTC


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
    turns = [row for before, row in pairwise(table.sample) if row[trade_date] != before[trade_date]]
    for begins in filter(None, (dates.wall(row[when.stamp], "dmy") for row in turns)):
        if begins.time() == time(22):
            return "UTC"
        if begins.time() == time(23) and _SUMMER[0] <= (begins.month, begins.day) < _SUMMER[1]:
            return None
    return implied
