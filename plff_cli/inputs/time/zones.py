"""What a file says of its time zone outside its headers, and offsets that its own stamps prove false."""

import re
from datetime import timedelta

import polars as pl

from plff_cli.inputs.table import header_words
from plff_cli.inputs.time.clock_changes import localised
from plff_cli.inputs.time.day_starts import TRADING_ZONE
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import IRISH_TIME, day

_A_MOMENT = re.compile(r"\d:\d\d(:\d\d)? ?\(?[A-Z]{3,4}\b")  # when the file was made, which says nothing of its rows
_IRISH = re.compile(r"(?i)\b(irish|ireland|dublin|clock|summer|winter) (standard )?(time|clock)")
# A clause gives the zone only if it has no other words than these. With "not" or "from", it may mean the opposite.
_PLAIN = re.compile(
    "all|the|and|are|is|in|given|shown|expressed|stated|throughout|notes?|nb|times?|(time)?stamps?|(time)?zone|dates?"
    "|data|values|demand|load|forecast|half|hourly"
)
_HOUR = timedelta(hours=1)


def plainly_named(remarks: list[str]) -> str | None:
    """The zone that titles and notes give, as in "All times are UTC", if they speak of no other."""
    clauses = [header_words.name(clause) for clause in _clauses(remarks)]
    zones = {clause.zone for clause in clauses if clause.zone}
    said = {word for clause in clauses if clause.zone for word in clause.words}
    is_plain = all(_PLAIN.fullmatch(word) or header_words.name(word).zone for word in said)
    return zones.pop() if len(zones) == 1 and is_plain and not any(map(_IRISH.search, remarks)) else None


def named_otherwise(file: str, remarks: list[str], zone: str) -> list[Finding]:
    """A doubt if a title or a note speaks of another zone than that in which the stamps were read."""
    others = {header_words.name(clause).zone for clause in _clauses(remarks)} - {None, IRISH_TIME, zone}
    if not others:
        return []
    other, read = min(map(str, others)), zone.replace(IRISH_TIME, "Irish time")
    text = f"A title or a note in {file} speaks of {other}, but its stamps were read as {read}."
    return [finding("zone-in-title", text, f"Pass --timezone {other}, or --timezone {zone}.", file, subject=other)]


def _clauses(remarks: list[str]) -> list[str]:
    """A stroke parts nothing, as GMT/BST names Irish time."""
    return [one for text in remarks for one in re.split(r"[;,()|]|\. | [-–] ", _A_MOMENT.sub("", text)) if one.strip()]


def false_offset(file: str, stamps: pl.DataFrame, rows: pl.Series) -> Finding | None:
    """One offset on every stamp, though they skip or repeat just the hour that some clocks do, is not their own.

    `rows` gives the stamp of each row that has a value.
    """
    if stamps["offset"].drop_nulls().n_unique() != 1:
        return None
    wall, count = pl.col("wall"), pl.col("len")
    held = stamps[rows].drop_nulls(["wall", "offset"]).group_by("wall").len().sort("wall")
    for zone in (IRISH_TIME, TRADING_ZONE):
        first, second = localised(wall, zone, "earliest"), localised(wall, zone, "latest")
        skips = (wall.diff() == wall.diff().shift() + _HOUR) & (first.diff() == wall.diff().shift())
        repeats = (first != second) & (count == 2 * count.median()) & (count.shift(-12) == count.median())
        if not (found := held.with_columns(skips=skips).filter(pl.col("skips") | repeats)).is_empty():
            text = (
                f"Every stamp of {file} has the same offset from UTC, but they "
                f"{'skip' if found['skips'][0] else 'repeat'} an hour on {day(found['wall'][0])} just as clocks do. "
                "So the offset is wrong for a part of the year."
            )
            return finding("wrong-offset", text, f"Pass --timezone {zone} to read them as clock times.", file)
    return None
