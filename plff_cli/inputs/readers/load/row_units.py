"""What a cell says of its own row's unit or interval, as "MWh per half hour" and "PT15M" do."""

import re

from plff_cli.inputs.table import header_words
from plff_cli.model.units import TO_MEGA, is_energy

_PREFIXES = {"kilo": "k", "mega": "M", "giga": "G"}
_SPELLED = re.compile(r"(?i)\b(kilo|mega|giga)watts?([ -]?hours?)?\b")
_SYMBOL = re.compile(r"(?i)\b[kmg]wh?\b")
_PRICE = re.compile(r"(?i)(?:/|\bper) ?[kmg]wh?\b|\d ?[kmg]wh?\b")  # or a figure in a remark
_SPANS = {
    r"half[ -]?hour(?:ly)?|hh": 30,
    r"quarter[ -]?hour(?:ly)?|qh": 15,
    r"(?:1 ?|pt1)?(?:hour(?:ly)?|hr?)": 60,
}
_MINUTES = re.compile(r"(?:pt)?([1-9]\d?)[ -]?(?:m|mins?|minutes?)")
_FILLERS = re.compile(
    r"[/()\[\],]|\b(?:per|in|an?|each|over|the|average|avg|mean|power|energy"
    r"|(?:trading |settlement )?period|interval)\b"
)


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


def energy_minutes(text: str) -> int | None:
    """The time over which a cell says that its energy is taken."""
    return minutes_of(text) if is_energy(unit_of(text) or "") else None


def _in_symbols(text: str) -> str:
    return _SPELLED.sub(lambda found: f"{_PREFIXES[found[1].lower()]}W{'h' * bool(found[2])}", text.replace("_", " "))


def _rest(text: str) -> str:
    return " ".join(_FILLERS.sub(" ", _SYMBOL.sub(" ", _in_symbols(text), count=1).lower()).split())
