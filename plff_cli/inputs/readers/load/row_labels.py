"""Unread columns that may give each reading another unit, zone or interval than it was read with."""

import re

import polars as pl

from plff_cli.inputs.readers.load.likeness import peak
from plff_cli.inputs.readers.load.row_units import minutes_of, unit_named
from plff_cli.inputs.readers.load.rows import Rows
from plff_cli.inputs.readers.load.words import words
from plff_cli.inputs.table import cell, header_words, is_number
from plff_cli.inputs.table.cells import as_text
from plff_cli.inputs.table.cures import to_ignore
from plff_cli.inputs.time.sample import mostly
from plff_cli.model.findings import Finding
from plff_cli.model.text import IRISH_TIME, quoted
from plff_cli.model.units import is_energy

_FEW = 6  # texts: a column with more is no label
_LEAP = 1.5  # no load rises or falls so much from one reading to the next
_LENGTHS = {"resolution", "duration", "length", "minutes", "mins"}
_ENDS = re.compile(r"(?i)(?:(?:period|interval|(?:half[ -])?hour)[ -])end(?:ing)?|end of (?:period|interval)")
_label, _load = pl.col("label"), pl.col("load_mw")


def rival_labels(rows: Rows, group: pl.DataFrame, index: int) -> list[Finding]:
    """At most one warning for each column beside the load in column `index`."""
    table, findings = rows.table, []
    overruled = [rows.tags.unit] if rows.tags.unit is not None and table.reading.unit else []
    for other in (*rows.spare, *overruled):
        if group[cell(other)].n_unique() > _FEW:
            continue
        readings = rows.in_mw(group, index).with_columns(label=as_text(group[cell(other)])).drop_nulls("load_mw")
        found = _unit(rows, other, index, readings) or _zone(rows, readings) or _interval(rows, other, index, readings)
        if found := found or _leap(readings):
            row, claim, cure = found
            text = f"{quoted(table.label(other))} was not read, and says {quoted(row['label'][0])}. {claim}"
            cure = f"If that bears on the load, {cure}. If not, pass {to_ignore(table, other)}."
            findings.append(table.places.at_lines("rival-column", [row["line"][0]], text, cure))
    return findings


_Doubt = tuple[pl.DataFrame, str, str] | None  # the readings in doubt, what is wrong with them, and the cure


def _unit(rows: Rows, other: int, index: int, readings: pl.DataFrame) -> _Doubt:
    """A unit that follows another column of numbers is that column's, and `--unit` overrules one that never changes."""
    table, read = rows.table, rows.units[index]
    units = {text: unit for text in readings["label"].unique() if (unit := unit_named(text))}
    odd = [text for text, unit in units.items() if unit != read]
    is_overruled = table.reading.unit and readings["label"].n_unique() == 1
    if not odd or is_overruled or (other - 1 in rows.spare and mostly(table, other - 1, is_number)):
        return None
    if rows.tags.unit not in (None, other):
        return None
    cure = "give every row just its unit, such as MW or MWh, in the column after the load, and do not pass --unit"
    return readings.filter(_label.is_in(odd)), f"The load there was read as {read}.", cure


def _zone(rows: Rows, readings: pl.DataFrame) -> _Doubt:
    short = [text for text in readings["label"].unique() if len(text.split()) <= 3 and not re.search(r"\d:\d\d", text)]
    zones = {text: zone for text in short if (zone := header_words.name(text).zone)}
    is_one = readings["label"].n_unique() == 1
    if rows.found.zone.startswith("offsets") or (is_one and rows.table.reading.timezone):
        return None
    if odd := [text for text, zone in zones.items() if not rows.found.zone.startswith(zone)]:
        cure = f"pass --timezone {zones[odd[0]]}" if is_one else "give each stamp its offset from UTC"
        read = rows.found.zone.replace(IRISH_TIME, "Irish time")
        return readings.filter(_label.is_in(odd)), f"The time there was read as {read}.", cure
    ends = [text for text in short if _ENDS.fullmatch(text)]
    if not ends or (is_one and (rows.found.are_ends or rows.table.reading.stamps)):
        return None
    cure = "pass --stamps end" if is_one else "stamp every reading with the start of its period"
    return readings.filter(_label.is_in(ends)), "The stamps may not all have been read as they are meant.", cure


def _interval(rows: Rows, other: int, index: int, readings: pl.DataFrame) -> _Doubt:
    """The interval changes the load only where that is given as energy."""
    if not is_energy(rows.units[index]):
        return None
    suffix = " min" if words(rows.table.header[other]) & _LENGTHS else ""
    said = {text: minutes_of(text) or minutes_of(text + suffix) for text in readings["label"].unique()}
    odd = readings.filter(_label.replace_strict(said, return_dtype=pl.Int32) != pl.col("minutes"))
    if odd.is_empty():
        return None
    return odd, f"The energy there was taken to be that of {odd['minutes'][0]} minutes.", "give the load in MW"


def _leap(readings: pl.DataFrame) -> _Doubt:
    """Whatever its words, a label that changes just where the load leaps may mark another measure."""
    ordered = readings.filter(_load > 0, _load.is_finite()).sort("time", "line")
    is_next = pl.col("time").diff().dt.total_minutes().is_between(1, 60)
    ordered = ordered.with_columns(before=_load.shift())
    leaps = ordered.filter(is_next, _label != _label.shift(), ~(_load / pl.col("before")).is_between(1 / _LEAP, _LEAP))
    if leaps.is_empty():
        return None
    claim = f"It changes just where the load leaps from {peak(leaps['before'][:1])} to {peak(leaps['load_mw'][:1])}."
    return leaps, claim, "give all the readings in one measure"
