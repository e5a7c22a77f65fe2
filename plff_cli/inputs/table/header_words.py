"""What a header says: its words, its unit and its time zone, however it is spelled."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from plff_cli.model import values
from plff_cli.model.units import TO_MEGA

_UNITS = {unit.lower(): unit for unit in TO_MEGA} | {"%": "%", "pct": "%", "percent": "%"}
_ZONES = {
    "Europe/Brussels": ("cet", "cest", "mez", "mesz"),
    "Europe/Athens": ("eet", "eest"),
    "Europe/Dublin": ("ist", "bst", "wet", "west", "local"),
    "UTC": ("utc", "gmt"),
}
_ZONE_WORDS = {word for words in _ZONES.values() for word in words}
_FORMAT = re.compile("[dmy]{6,9}(hhmm(ss)?)?|iso|euro?|yn|yesno|fraction|pu|optional|required|inclusive")
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")


class Name(NamedTuple):
    words: tuple[str, ...]  # lower case, without the unit and the zone
    key: str  # the words run together
    bare: str  # the key without any part in brackets
    unit: str | None
    zone: str | None


def _words(text: str) -> list[str]:
    text = re.sub(r"([MGKk]W[Hh]?|kV)(?![a-z])", lambda match: f" {match[1].lower()} ", text)
    text = re.sub(r"(?<=[a-z]{3})([mgk]wh?)$", r" \1", text)
    return re.findall(r"[^\W_]+|%", _WORD_BREAK.sub(" ", text).lower())


def _without_unit(words: list[str]) -> tuple[str, ...]:
    return tuple([word for word in words if word not in _UNITS and word not in _ZONE_WORDS] or words)


@lru_cache(maxsize=4096)
def name(header: str) -> Name:
    text = unicodedata.normalize("NFKC", header[:200])
    zone = None
    if named := re.search(r"(?:UTC|GMT) ?[+-] ?\d\d?(?::?00)?|(?:Europe|America|Asia)/\w+", text, re.IGNORECASE):
        with suppress(ValueError):
            zone, text = values.zone(named[0]), text.replace(named[0], "")
    words = _words(text)
    zone = zone or next((known for known, marks in _ZONES.items() if set(marks) & set(words)), None)
    unit = next((_UNITS[word] for word in words if word in _UNITS), None)
    kept = _without_unit(words)
    bare = _without_unit(_words(re.sub(r"[(\[].*?[)\]]", " ", text)))
    return Name(kept, "".join(kept), "".join(bare), unit, zone)


@lru_cache(maxsize=256)
def keys(names: str) -> tuple[str, ...]:
    """The keys of names given between commas."""
    return tuple(name(one).key for one in names.split(", ") if one)


def rank(header: str, names: str, *, is_strict: bool = False) -> int | None:
    """How early a header stands among names given between commas, if it is one of them.

    A remark in brackets is passed over. If `is_strict`, it may only give a format or another of the names, since
    "(New)" or "(€m)" changes what a quantity is.
    """
    if not header or header[0].isdigit():  # most cells of data, and no name
        return None
    parsed, known = name(header), keys(names)
    if parsed.key in known:
        return known.index(parsed.key)
    remark = parsed.key.removeprefix(parsed.bare)
    if parsed.bare not in known or (is_strict and remark not in known and not _FORMAT.fullmatch(remark)):
        return None
    return len(known) + known.index(parsed.bare)
