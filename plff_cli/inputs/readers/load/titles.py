"""What a load's titles, or its kind of file, plainly say of it: its zone, its region, and whether it is outturn."""

import re
from dataclasses import replace
from datetime import time
from itertools import pairwise

from plff_cli.inputs.cells import dates
from plff_cli.inputs.readers.load.scope import Scope
from plff_cli.inputs.readers.load.words import (
    is_all_known,
    kind_of,
    limits_to_region,
    names_demand,
    region_of,
    regions_in,
    words,
)
from plff_cli.inputs.table import Note, Table, header_words
from plff_cli.inputs.time import zones
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.instants import remarks
from plff_cli.model.settings.reading import folded

_SCOPE = {"region", "area", "jurisdiction"}
_ORIGIN = re.compile(r"(?i)\b(based on|base year|weather year|(built|scaled|derived) from|compared)\b.*")
_OF_THE_WHOLE = re.compile(
    r"(?i)(notes?\W+)?(all |the )?"
    r"((time(stamp| ?zone)?s?|units?|values|figures|region|scope|period 1|trading days?)\b"
    r"|(demand|load|data) (is|are|ex))"
)
_MOST_ROWS_OF_PROSE = 60
_SEMO_FIELDS = {"loadforecastroi", "loadforecastni", "aggregatedforecast", "tsodemandforecast"}
_SUMMER = ((4, 1), (10, 25))  # the months and days between which Irish clocks are always ahead of UTC


def with_zone(table: Table, when: When, scope: Scope) -> Table:
    """The table with the zone of its stamps, where a title or the kind of file gives it."""
    zone, keys = _semo_zone(table, when), {header_words.name(text).key for text in table.header}
    if zone is None and scope.version > 1:
        is_entsoe_bulk = {"datetime", "mapcode"} <= keys  # all are in UTC, though the older ones do not say so
        zone = "UTC" if is_entsoe_bulk else zones.plainly_named(remarks(table))
    return replace(table, zone=zone)


def is_semo_report(table: Table) -> bool:
    keys = {header_words.name(text).key for text in table.header}
    return "starttime" in keys and bool(keys & _SEMO_FIELDS)


def _semo_zone(table: Table, when: When) -> str | None:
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


def notes_on_the_load(sheet: Table) -> list[Note]:
    """The sentences in a sheet of prose that speak of all the times or all the values in its workbook."""
    rows = [*sheet.titles, sheet.header, *sheet.sample]
    if len(rows) > _MOST_ROWS_OF_PROSE:
        return []
    sentences = (one for row in rows for one in re.split(r"\n|\. ", " ".join(filter(None, row))))
    return [Note(0, [one]) for one in sentences if _OF_THE_WHOLE.match(one.strip())]


def region_said(table: Table) -> str | None:
    """IE or NI, if the sheet's name, a title or a note says that the load is that region's alone."""
    titles = _titles(table)
    firm = [said for said in remarks(table) if limits_to_region(said)]
    about_load = [t for t in titles if names_demand(t) or kind_of(t) or words(t) & _SCOPE or is_all_known(t)]
    for texts in ([_sheet_as_meant(table)], firm, about_load):
        if regions := {region for said in texts for region in regions_in(said)}:
            return regions.pop() if len(regions) == 1 and regions != {"all"} else None
    return None


def kind_said(table: Table, when: When, header: str, field: str, scope: Scope) -> str | None:
    """forecast or outturn, by the series' own name, or else by the kind of file, the sheet's name or a title."""
    has_offset = when.offset is not None and "offset" in words(table.header[when.offset])
    is_eirgrid_workbook = has_offset and region_of(header) and "demand" in words(header)
    is_eirgrid_feed = header_words.name(field).key == "systemdemand"
    is_entsoe_outturn = scope.version > 1 and "actualtotalload" in header_words.name(table.file).key
    if (own := kind_of(header) or kind_of(field)) or is_eirgrid_workbook or is_eirgrid_feed or is_entsoe_outturn:
        return own or "outturn"
    texts = [table.sheet or "", *_titles(table)]
    is_outturn = any(kind_of(said) == "outturn" and (names_demand(said) or said == table.sheet) for said in texts)
    return "outturn" if is_outturn and "forecast" not in map(kind_of, texts) else None


def _sheet_as_meant(table: Table) -> str:
    """The sheet's name, or what `--means` says that it stands for."""
    for word, meaning in table.reading.means:
        if table.sheet and folded(word) == folded(table.sheet):
            table.reading.tally.applied.add(("means", (word, meaning)))
            return meaning
    return table.sheet or ""


def without_origin(text: str) -> str:
    """A title, less any clause that says where the load came from rather than what it is."""
    return _ORIGIN.sub("", text)


def _titles(table: Table) -> list[str]:
    return [without_origin(" ".join(filter(None, row))) for row in table.titles]
