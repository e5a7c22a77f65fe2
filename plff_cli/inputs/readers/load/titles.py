"""What a load's titles, notes and sheet name plainly say of it: its zone, its region, and whether it is outturn."""

import re
from dataclasses import replace

from plff_cli.inputs.readers.load import published
from plff_cli.inputs.readers.load.scope import Scope
from plff_cli.inputs.readers.load.words import is_all_known, kind_of, limits_to_region, names_demand, regions_in, words
from plff_cli.inputs.table import Note, Table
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


def with_zone(table: Table, when: When, scope: Scope) -> Table:
    """The table with the zone of its stamps, where a title or the kind of file gives it."""
    zone = published.semo_zone(table, when)
    if zone is None and scope.version > 1:
        zone = "UTC" if published.is_entsoe_bulk(table) else zones.plainly_named(remarks(table))
    return replace(table, zone=zone)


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


def kind_said(table: Table) -> str | None:
    """outturn, if the sheet's name or a title says so and nothing speaks of a forecast."""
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
