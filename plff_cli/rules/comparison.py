"""Why two tables of weekly values differ."""

from collections import Counter
from dataclasses import replace
from datetime import date
from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.comparison import Cause, Comparison, ParameterChange, WeekChange
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.diff import WeeklyValues
from plff_cli.model.units import PLACES
from plff_cli.rules import fsqc

Row = dict[str, Any]
_ENTRY_FIELDS = (
    *("type", "status", "capacity_mw", "terminated_mw", "loss_factor", "start_date", "end_date", "capacity_year"),
    *("commissioning_date", "long_stop_date", "verdict"),
)


def compare(a: WeeklyValues, b: WeeklyValues) -> tuple[Comparison, pl.DataFrame | None]:
    """The weeks that differ, and the register entries that do."""
    pairs = _paired(a.weeks, b.weeks)
    both = (a.calculation, b.calculation) if a.calculation and b.calculation else None
    changed = []
    for week, one, other in pairs:
        if one is None or other is None:
            changed.append(WeekChange(week, one["plff"] if one else None, other["plff"] if other else None))
        elif one["plff"] != other["plff"]:
            why = causes(*both, one, other) if both else ()
            changed.append(WeekChange(week, one["plff"], other["plff"], why))
    entries = None
    if both and both[0].register is not None and both[1].register is not None:
        entries = entry_changes(both[0].register, both[1].register)
    parameters = parameter_changes(*both) if both else ()
    comparison = Comparison(a.label, len(pairs), tuple(changed), parameters, None if entries is None else len(entries))
    return comparison, entries


def _paired(a: pl.DataFrame, b: pl.DataFrame) -> list[tuple[int, Row | None, Row | None]]:
    """Weeks pair by number. An ISO number that occurs twice is told apart by which end of the year it is at."""
    twice = {week for side in (a, b) for week in side["week"].filter(side["week"].is_duplicated())}

    def keyed(side: pl.DataFrame) -> dict[tuple[int, bool], Row]:
        rows: dict[tuple[int, bool], Row] = {}
        for row in side.iter_rows(named=True):
            is_late = row["start"].month == 9 if row["start"] else (row["week"], False) in rows
            rows[row["week"], row["week"] in twice and is_late] = row
        return rows

    first, second = keyed(a), keyed(b)
    return [(key[0], first.get(key), second.get(key)) for key in first | second]


def causes(a: Calculation, b: Calculation, week_a: Row, week_b: Row) -> tuple[Cause, ...]:
    """Turn A's week into B's, one input at a time, and note each step that moves its largest FSQC."""
    before, after = a.periods.filter(start=week_a["start"]), b.periods.filter(start=week_b["start"])
    old = after.select("time", new="load_mw").join(a.periods, on="time", how="left")
    old = old.with_columns(
        pl.col("load_mw").fill_null(pl.col("new")), pl.col("capacity_mw").fill_null(before["capacity_mw"].max())
    )
    one, other = a.method, b.method
    steps = [
        ("load", old.with_columns(load_mw="new"), one),
        ("capacity", after, one),
        ("requirement", after, replace(one, required=other.required)),
        ("reserve", after, other),
    ]
    days_a, days_b = (week_a["start"], week_a["end"], one.day_start), (week_b["start"], week_b["end"], other.day_start)
    if one.year == other.year and days_a != days_b:
        steps.insert(0, ("calendar", old, one))
    found, value = [], max(before["fsqc"])
    for name, periods, method in steps:
        moved = max(fsqc.scaling_factors(periods, method)["fsqc"])
        if effect := round(moved - value, PLACES):
            found.append(Cause(name, effect))
        value = moved
    return tuple(found)


def parameter_changes(a: Calculation, b: Calculation) -> tuple[ParameterChange, ...]:
    return _changes(a.method.choices, b.method.choices) + quantity_changes(a, b)


def quantity_changes(a: Calculation, b: Calculation) -> tuple[ParameterChange, ...]:
    """The parameters in MW that differ."""

    def shown(side: Calculation) -> dict[str, str]:
        quantities = {one.cause: text.megawatts(one.mw) for one in side.method.quantities}
        return {"Capacity": text.megawatts(*side.capacity_range), **quantities}

    return _changes(shown(a), shown(b))


def _changes(a: dict[str, str], b: dict[str, str]) -> tuple[ParameterChange, ...]:
    return tuple(ParameterChange(name, a[name], b[name]) for name in a if a[name] != b[name])


def entry_changes(a: pl.DataFrame, b: pl.DataFrame) -> pl.DataFrame:
    """Entries added, removed or changed, with the MW that each counts for on either side."""

    def keyed(register: pl.DataFrame) -> dict[tuple[str, str | None, int], Row]:
        seen: Counter[tuple[str, str | None]] = Counter()
        rows = {}
        for row in register.sort(_ENTRY_FIELDS).iter_rows(named=True):
            seen[row["cmu"], row["entry"]] += 1
            rows[row["cmu"], row["entry"], seen[row["cmu"], row["entry"]]] = row
        return rows

    def counted(row: Row | None) -> float:
        return float(row["quantity_mw"]) if row and row["verdict"] == "counted" else 0.0

    same = ["cmu", "entry", *_ENTRY_FIELDS, "copy"]
    a, b = (side.with_columns(copy=pl.int_range(pl.len()).over(same[:-1])) for side in (a, b))
    first, second = (keyed(x.join(y, on=same, how="anti", nulls_equal=True)) for x, y in ((a, b), (b, a)))
    rows = []
    for key in first | second:
        one, other = first.get(key), second.get(key)
        if one and other:
            moved = [name for name in _ENTRY_FIELDS if one[name] != other[name]]
            change = "; ".join(f"{name} {_shown(one[name])} to {_shown(other[name])}" for name in moved)
        else:
            change = "added" if other else "removed"
        rows.append((key[0], key[1], change, counted(one), counted(other)))
    schema = {"cmu": pl.String, "entry": pl.String, "change": pl.String, "a_mw": pl.Float64, "b_mw": pl.Float64}
    return pl.DataFrame(rows, schema, orient="row").sort("cmu", "entry", "change")


def _shown(value: object) -> str:
    if isinstance(value, date):
        return text.day(value)
    return text.trimmed(value, PLACES) if isinstance(value, float) else "none" if value is None else str(value)
