"""Why two tables of weekly values differ."""

from dataclasses import replace
from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.comparison import CapacityChange, Comparison, ParameterChange, WeekChange
from plff_cli.model.record import BRIDGE_STEPS
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.diff import WeeklyValues
from plff_cli.model.units import PLACES
from plff_cli.rules.causes import causes, without_cap
from plff_cli.rules.register import on_day
from plff_cli.rules.register_changes import entry_changes, unit_changes

Row = dict[str, Any]


def compare(a: WeeklyValues, b: WeeklyValues, week: int | None = None) -> tuple[Comparison, pl.DataFrame | None]:
    """The weeks that differ, and the register entries that do. With `week`, that week alone is compared."""
    pairs = [pair for pair in _paired(a.weeks, b.weeks) if week in (None, pair[0])]
    changes = [
        WeekChange(number, one["plff"] if one else None, other["plff"] if other else None)
        for number, one, other in pairs
    ]
    if not (a.calculation and b.calculation):
        return Comparison(a.label, len(pairs), tuple(one for one in changes if one.a != one.b)), None
    first, second = a.calculation, b.calculation
    shared = {index: (one["start"], other["start"]) for index, (_, one, other) in enumerate(pairs) if one and other}
    moved = {index: starts for index, starts in shared.items() if changes[index].a != changes[index].b}
    for index, why in zip(moved, causes(first, second, list(moved.values())), strict=True):
        changes[index] = replace(changes[index], causes=why)

    hidden, uncapped = [], (without_cap(first), without_cap(second))
    for index, (start_a, start_b) in shared.items():
        change, free = changes[index], WeekChange(changes[index].week, uncapped[0][start_a], uncapped[1][start_b])
        if free.change != change.change:
            hidden.append(free)
            changes[index] = replace(change, capped=True)

    entries = _register_changes(first, second)
    comparison = Comparison(
        a.label,
        len(pairs),
        tuple(one for one in changes if one.a != one.b),
        parameter_changes(first, second),
        None if entries is None else len(entries),
        tuple(hidden),
    )
    return comparison, entries


def _register_changes(a: Calculation, b: Calculation) -> pl.DataFrame | None:
    if a.register is None or b.register is None:
        return None
    return (entry_changes if a.method.year == b.method.year else unit_changes)(a.register, b.register)


def capacity_change(a: Calculation | None, b: Calculation | None) -> CapacityChange | None:
    """None unless both have a register, and some step on the way to C or some unit differs."""
    if not (a and b) or a.register is None or b.register is None or not (a.facts.bridge and b.facts.bridge):
        return None
    pairs = (
        (label, getattr(a.facts.bridge, name), getattr(b.facts.bridge, name)) for name, label in BRIDGE_STEPS.items()
    )
    steps = tuple(step for step in pairs if any(step[1:]))
    units = tuple(movers(a, b).rows())
    return CapacityChange(steps, units) if units or any(one != other for _, one, other in steps) else None


def movers(a: Calculation, b: Calculation) -> pl.DataFrame:
    """Each unit's `change_mw`, the largest first. They are for the fullest day, and add up to the change in C."""

    def counted(side: Calculation) -> pl.DataFrame:
        assert side.register is not None and side.facts.bridge is not None
        return on_day(side.register, side.method.basis, side.facts.bridge.day).with_columns(quantity_mw="counted_mw")

    units = unit_changes(counted(a), counted(b)).select(
        "cmu", change_mw=(pl.col("b_mw") - pl.col("a_mw")).round(PLACES)
    )
    return units.sort(-pl.col("change_mw").abs(), "cmu")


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
