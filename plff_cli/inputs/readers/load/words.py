"""What a header, a cell, a sheet's name or a title says of a load: whether it is demand, of which kind, and where."""

import re

from plff_cli.inputs.table import header_words

REGION_NAMES = {"IE": "Ireland", "NI": "Northern Ireland"}

_DEMAND = {"load", "demand", "last", "consumption", "verbrauch", "netzlast", "lastprognose"}
_FORECAST = {"forecast", "forecasts", "forecasted", "fcst", "prognose", "lastprognose", "ahead"}
_OUTTURN = {"actual", "actuals", "outturn", "metered"}
_NEUTRAL = {"system", "total", "day", "tso", "value", "wert", "in", "annual", "electricity", "power", "energy"}
_NEUTRAL |= {"mw", "gw", "kw", "mwh", "gwh", "kwh", "half", "hourly", "bzn", "cta", "cty", "of", "n"}
_NOT_DEMAND = re.compile("wind(?!ow)|solar|generation|renewable|price|flow|interconn|imbalance|co2|frequency|snsp")
_OTHER_MEASURE = re.compile(r"(?i)[€£$°]|\b(eur|gbp)\b|[(\[](k?t|tonnes|[a-z]+/[^h]\w*)[)\]]")  # money, mass or a rate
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


def words(text: str) -> set[str]:
    return set(header_words.name(text.replace("RoI", "ROI").replace("EirGrid", "Eirgrid")).words)


def region_of(text: str) -> str | None:
    """all, IE or NI, if a header or a cell names one."""
    said = words(text)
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
    if _ISLAND_IN_PROSE.search(prose) and "only" not in words(prose):
        return {"all"}
    rest, north = _NORTH_IN_PROSE.subn(" ", prose)
    return {name for name, is_named in (("NI", north), ("IE", _REPUBLIC_IN_PROSE.search(rest))) if is_named}


def limits_to_region(prose: str) -> bool:
    """As "Ireland only" and "excludes NI" do."""
    return bool(_LEAVING_OUT.search(prose) or _ONLY.search(prose))


def kind_of(text: str) -> str | None:
    """forecast or outturn, if a header or a field name says."""
    return "forecast" if words(text) & _FORECAST else "outturn" if words(text) & _OUTTURN else None


def names_other_quantity(text: str) -> bool:
    return _NOT_DEMAND.search(header_words.name(text).key) is not None


def names_demand(text: str) -> bool:
    return bool(words(text) & _DEMAND)


def is_other_quantity(text: str) -> bool:
    """Wind or prices, say. "Demand net of wind" is neither this nor plainly demand."""
    return names_other_quantity(text) and not names_demand(text)


def is_in_other_measure(header: str) -> bool:
    return _OTHER_MEASURE.search(header) is not None


def is_demand(text: str) -> bool:
    return names_demand(text) and not names_other_quantity(text)


def is_all_known(text: str) -> bool:
    """Only text made wholly of known words is trusted: ENGLAND_WALES_DEMAND is demand, but not the one."""
    said = words(text)
    return bool(said) and said <= _KNOWN and not said <= {"day", "in", "of", "half", "hourly", "system"}
