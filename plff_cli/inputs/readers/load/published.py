"""What the operators' own files leave unsaid: the zone of their times, and whether they are outturn."""

from datetime import time
from itertools import pairwise

from plff_cli.inputs.cells import dates
from plff_cli.inputs.readers.load.words import region_of, words
from plff_cli.inputs.table import Table, header_words
from plff_cli.inputs.time.columns import When

_LOAD_FIELDS = {"loadforecastroi", "loadforecastni", "aggregatedforecast", "tsodemandforecast"}
_SUMMER = ((4, 1), (10, 25))  # the months and days between which Irish clocks are always ahead of UTC


def is_entsoe_bulk(table: Table) -> bool:
    """ENTSO-E's files of all areas are in UTC, though the older ones do not say so."""
    return {"datetime", "mapcode"} <= {header_words.name(text).key for text in table.header}


def is_entsoe_outturn(table: Table) -> bool:
    """Only the name tells ENTSO-E's outturn from its forecast."""
    return "actualtotalload" in header_words.name(table.file).key


def is_eirgrid_outturn(table: Table, when: When, header: str, field: str) -> bool:
    """The feed calls outturn SYSTEM_DEMAND. The workbook, known by its GMT Offset, has a region's "Demand"."""
    has_offset = when.offset is not None and "offset" in words(table.header[when.offset])
    is_workbook = has_offset and region_of(header) is not None and "demand" in words(header)
    return is_workbook or header_words.name(field).key == "systemdemand"


def is_semo_report(table: Table) -> bool:
    keys = {header_words.name(text).key for text in table.header}
    return "starttime" in keys and bool(keys & _LOAD_FIELDS)


def semo_zone(table: Table, when: When) -> str | None:
    """SEMO's reports are in UTC. A trading day starts at 23:00 on Irish clocks, so in summer at 22:00 UTC.

    That shows a report that someone has put into Irish time, and any other table that is in UTC.
    """
    implied = "UTC" if is_semo_report(table) else table.zone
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
