"""What a header, a cell, a title or the kind of file says of a load: what it is, where, and in which unit and zone."""

import re
from dataclasses import replace
from datetime import time
from itertools import pairwise

from plff_cli.inputs.cells import dates
from plff_cli.inputs.readers.load.scope import Scope
from plff_cli.inputs.table import Note, Table, header_words
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.instants import zone_in
from plff_cli.model.settings.reading import folded
from plff_cli.model.units import TO_MEGA

REGION_NAMES = {"IE": "Ireland", "NI": "Northern Ireland"}
REGION_FIELDS = {"IE": "ie_mw", "NI": "ni_mw"}  # for `--map`, beside `load_mw`

_DEMAND = {"load", "demand", "last", "consumption", "verbrauch", "netzlast", "lastprognose"}
_FORECAST = {"forecast", "forecasts", "forecasted", "fcst", "prognose", "lastprognose", "ahead"}
_OUTTURN = {"actual", "actuals", "outturn", "metered"}
_NEUTRAL = {"system", "total", "day", "tso", "value", "wert", "in", "annual", "electricity", "power", "energy"}
_NEUTRAL |= {"mw", "gw", "kw", "mwh", "gwh", "kwh", "half", "hourly", "bzn", "cta", "cty", "of", "n"}
_NOT_DEMAND = re.compile("wind(?!ow)|solar|generation|renewable|price|flow|interconn|imbalance|co2|frequency|snsp")
_ISLAND = {"all", "island", "ai", "sem", "aggregated"}
_NORTH = {"ni", "nie", "northern", "soni"}
_REPUBLIC = {"ie", "roi", "ireland", "republic", "eirgrid"}
_KNOWN = _DEMAND | _FORECAST | _OUTTURN | _NEUTRAL | _ISLAND | _NORTH | _REPUBLIC

_NORTH_IN_PROSE = re.compile(r"(?i:\bn(orthern|\.)? ?ireland\b)|\bNI\b")
_REPUBLIC_IN_PROSE = re.compile(r"(?i:\b(ireland|roi)\b(?! time))|\bIE\b")
_ISLAND_IN_PROSE = re.compile(r"(?i)island|\b(sem|single electricity market)\b")
_ONLY = re.compile(
    r"(?i)\b(ireland|roi|ie|ni)\W+(\w+ )?only\b|\bonly ((for|covers|the|republic|of) )*(ireland|roi|ie|ni|northern)\b"
)
_LEAVING_OUT = re.compile(r"(?i)\b(ex|excl\w*|without|not includ\w*)\W+(\w+ ){0,2}?(n(orthern)? ?ireland|ni)\b")

_PREFIXES = {"kilo": "k", "mega": "M", "giga": "G"}
_IN_WORDS = re.compile(r"(?i)\b(kilo|mega|giga)watts?([ -]?hours?)?\b")
_SYMBOL = re.compile(r"(?i)\b[kmg]wh?\b")
_PRICE = re.compile(r"(?i)(?:/|\bper) ?[kmg]wh?\b|\d ?[kmg]wh?\b")  # or a figure in a remark
_SPANS = {r"half[ -]?hour(?:ly)?|hh": 30, r"quarter[ -]?hour(?:ly)?|qh": 15, r"(?:1 ?|pt1)?(?:hour(?:ly)?|hr?)": 60}
_MINUTES = re.compile(r"(?:pt)?([1-9]\d?)[ -]?(?:m|mins?|minutes?)")
_FILLERS = re.compile(
    r"[/()\[\],]|\b(?:per|in|an?|each|over|the|average|avg|mean|power|energy"
    r"|(?:trading |settlement )?period|interval)\b"
)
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


def words_in(text: str) -> set[str]:
    return set(header_words.name(text.replace("RoI", "ROI").replace("EirGrid", "Eirgrid")).words)


def region_of(text: str) -> str | None:
    """all, IE or NI, if a header or a cell names one."""
    said = words_in(text)
    if not said <= _KNOWN and "ireland" not in said:
        said -= {"northern", "republic"}  # as in Czech Republic
    if _LEAVING_OUT.search(text):
        return "IE"
    if said & _ISLAND or (said & _NORTH and (said & _REPUBLIC - {"ireland"} or len(regions_in(text)) == 2)):
        return "all"
    return "NI" if said & _NORTH or "NI" in regions_in(text) else "IE" if said & _REPUBLIC else None


def regions_in(prose: str) -> set[str]:
    """The regions that a title or a file's name speaks of. An operator's name is only the author's."""
    prose = prose.replace("_", " ")
    if _LEAVING_OUT.search(prose):
        return {"IE"}
    if _ISLAND_IN_PROSE.search(prose) and "only" not in words_in(prose):
        return {"all"}
    rest, north = _NORTH_IN_PROSE.subn(" ", prose)
    return {name for name, is_named in (("NI", north), ("IE", _REPUBLIC_IN_PROSE.search(rest))) if is_named}


def kind_of(text: str) -> str | None:
    """forecast or outturn, if a header or a field name says."""
    return "forecast" if words_in(text) & _FORECAST else "outturn" if words_in(text) & _OUTTURN else None


def names_other_quantity(text: str) -> bool:
    return _NOT_DEMAND.search(header_words.name(text).key) is not None


def names_demand(text: str) -> bool:
    return bool(words_in(text) & _DEMAND)


def is_other_quantity(text: str) -> bool:
    """Wind or prices, say. "Demand net of wind" is neither this nor plainly demand."""
    return names_other_quantity(text) and not names_demand(text)


def is_demand(text: str) -> bool:
    return names_demand(text) and not names_other_quantity(text)


def is_all_known(text: str) -> bool:
    """Only text made wholly of known words is trusted: ENGLAND_WALES_DEMAND is demand, but not the one."""
    said = words_in(text)
    return bool(said) and said <= _KNOWN and not said <= {"day", "in", "of", "half", "hourly", "system"}


def is_kind(text: str) -> bool:
    """Whether a cell says forecast or outturn, and nothing that is not known."""
    return is_all_known(text) and kind_of(text) is not None


def unit_named(text: str) -> str | None:
    """The unit that a cell speaks of, whatever else it says."""
    text = _in_symbols(text)
    found = None if _PRICE.search(text) else _SYMBOL.search(text)
    return header_words.name(found[0].lower()).unit if found else None


def unit_of(text: str) -> str | None:
    """The unit that a cell is, if all the rest of it is understood."""
    unit, rest = unit_named(text), _rest(text)
    return unit if unit in TO_MEGA and (not rest or minutes_of(text)) else None


def minutes_of(text: str) -> int | None:
    """The length of time that a cell gives, alone or after a unit."""
    rest = _rest(text)
    if found := _MINUTES.fullmatch(rest):
        return int(found[1])
    return next((minutes for span, minutes in _SPANS.items() if re.fullmatch(span, rest)), None)


def _in_symbols(text: str) -> str:
    return _IN_WORDS.sub(lambda found: f"{_PREFIXES[found[1].lower()]}W{'h' * bool(found[2])}", text.replace("_", " "))


def _rest(text: str) -> str:
    return " ".join(_FILLERS.sub(" ", _SYMBOL.sub(" ", _in_symbols(text), count=1).lower()).split())


def with_zone(table: Table, when: When, scope: Scope) -> Table:
    """The table with the zone of its stamps, where a title or the kind of file gives it."""
    zone, keys = _semo_zone(table, when), {header_words.name(text).key for text in table.header}
    if zone is None and scope.version > 1:
        is_entsoe_bulk = {"datetime", "mapcode"} <= keys  # all are in UTC, though the older ones do not say so
        zone = "UTC" if is_entsoe_bulk else zone_in(table.remarks)
    return replace(table, zone=zone)


def is_semo_report(table: Table) -> bool:
    keys = {header_words.name(text).key for text in table.header}
    return "starttime" in keys and bool(keys & _SEMO_FIELDS)


def _semo_zone(table: Table, when: When) -> str | None:
    """SEMO's reports are in UTC. A trading day starts at 23:00 on Irish clocks, so in summer at 22:00 UTC.

    That shows a report that someone has put into Irish time, and any other table that is in UTC.
    """
    implied = "UTC" if is_semo_report(table) else table.zone
    trade_date = table.find("trade date, trading date, trading day", table.besides(when.stamp))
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
    rows = [*(title.cells for title in sheet.titles), sheet.header, *sheet.sample]
    if len(rows) > _MOST_ROWS_OF_PROSE:
        return []
    sentences = (one for row in rows for one in re.split(r"\n|\. ", " ".join(filter(None, row))))
    return [Note(0, [one]) for one in sentences if _OF_THE_WHOLE.match(one.strip())]


def region_said(table: Table) -> str | None:
    """IE or NI, if the sheet's name, a title or a note says that the load is that region's alone."""
    titles, sheet = _titles(table), table.sheet or ""
    if meant := [pair for pair in table.reading.means if sheet and folded(pair[0]) == folded(sheet)]:
        word, sheet = meant[0]  # what `--means` says that the name stands for
        table.reading.tally.applied.add(("means", (word, sheet)))
    firm = [said for said in table.remarks if _LEAVING_OUT.search(said) or _ONLY.search(said)]
    about_load = [t for t in titles if names_demand(t) or kind_of(t) or words_in(t) & _SCOPE or is_all_known(t)]
    for texts in ([sheet], firm, about_load):
        if regions := {region for said in texts for region in regions_in(said)}:
            return regions.pop() if len(regions) == 1 and regions != {"all"} else None
    return None


def kind_said(table: Table, when: When, header: str, field: str, scope: Scope) -> str | None:
    """forecast or outturn, by the series' own name, or else by the kind of file, the sheet's name or a title."""
    has_offset = when.offset is not None and "offset" in words_in(table.header[when.offset])
    is_eirgrid_workbook = has_offset and region_of(header) and "demand" in words_in(header)
    is_eirgrid_feed = header_words.name(field).key == "systemdemand"
    is_entsoe_outturn = scope.version > 1 and "actualtotalload" in header_words.name(table.file).key
    if (own := kind_of(header) or kind_of(field)) or is_eirgrid_workbook or is_eirgrid_feed or is_entsoe_outturn:
        return own or "outturn"
    texts = [table.sheet or "", *_titles(table)]
    is_outturn = any(kind_of(said) == "outturn" and (names_demand(said) or said == table.sheet) for said in texts)
    return "outturn" if is_outturn and "forecast" not in map(kind_of, texts) else None


def without_origin(text: str) -> str:
    """A title, less any clause that says where the load came from rather than what it is."""
    return _ORIGIN.sub("", text)


def _titles(table: Table) -> list[str]:
    return [without_origin(title.text) for title in table.titles]
