"""How a table of weekly values differs from another, with the parameters and registers behind them, or from outturn."""

from collections import Counter
from dataclasses import replace
from datetime import date
from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.findings import cited
from plff_cli.model.record import BRIDGE_STEPS, CapacityChange, Comparison, ParameterChange, WeekChange
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.explanations import WeeklyValues
from plff_cli.model.units import PLACES
from plff_cli.rules import fsqc
from plff_cli.rules.causes import causes, without_cap
from plff_cli.rules.register import on_day

Row = dict[str, Any]
_SCHEMA = {"cmu": pl.String, "entry": pl.String, "change": pl.String, "a_mw": pl.Float64, "b_mw": pl.Float64}
_SCHEMA |= {"a_place": pl.String, "b_place": pl.String}

_ENTRY_FIELDS = (
    *("type", "status", "capacity_mw", "terminated_mw", "loss_factor", "start_date", "end_date", "capacity_year"),
    *("commissioning_date", "long_stop_date", "duration_years", "termination_date", "verdict"),
)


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

    entries = None
    if first.register is not None and second.register is not None:
        register_changes = entry_changes if first.method.year == second.method.year else unit_changes
        entries = register_changes(first.register, second.register)
    comparison = Comparison(
        a.label,
        len(pairs),
        tuple(one for one in changes if one.a != one.b),
        _changes(first.method.choices, second.method.choices) + quantity_changes(first, second),
        None if entries is None else len(entries),
        tuple(hidden),
    )
    return comparison, entries


def capacity_change(a: Calculation | None, b: Calculation | None) -> CapacityChange | None:
    """None unless both have a register, and some step on the way to C or some unit differs."""
    if not (a and b) or a.register is None or b.register is None or not (a.facts.bridge and b.facts.bridge):
        return None
    was, now = a.facts.bridge, b.facts.bridge
    pairs = ((label, getattr(was, name), getattr(now, name)) for name, label in BRIDGE_STEPS.items())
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
    fields = [name for name in _ENTRY_FIELDS if name in a.columns and name in b.columns]  # an old run has fewer

    def keyed(register: pl.DataFrame) -> dict[tuple[object, ...], Row]:
        seen: Counter[tuple[object, ...]] = Counter()
        rows: dict[tuple[object, ...], Row] = {}
        for row in register.sort("capacity_year", *fields).iter_rows(named=True):
            name = row["cmu"].casefold(), row["entry"]
            seen[name] += 1
            rows[*name, seen[name]] = row
        return rows

    def counted(row: Row | None) -> float:
        return float(row["quantity_mw"]) if row and row["verdict"] == "counted" else 0.0

    same = ["unit", "entry", *fields, "copy"]
    a, b = (
        side.with_columns(unit=pl.col("cmu").str.to_lowercase()).with_columns(
            copy=pl.int_range(pl.len()).over(same[:-1])
        )
        for side in (a, b)
    )
    first, second = (keyed(x.join(y, on=same, how="anti", nulls_equal=True)) for x, y in ((a, b), (b, a)))
    rows = []
    for key in first | second:
        one, other = first.get(key), second.get(key)
        if one and other:
            moved = [name for name in fields if one[name] != other[name]]
            change = "; ".join(f"{name} {_shown(one[name])} to {_shown(other[name])}" for name in moved)
        else:
            change = "added" if other else "removed"
        named = other or first[key]
        rows.append((named["cmu"], named["entry"], change, counted(one), counted(other), _place(one), _place(other)))
    return pl.DataFrame(rows, _SCHEMA, orient="row").sort("cmu", "entry", "change")


def unit_changes(a: pl.DataFrame, b: pl.DataFrame) -> pl.DataFrame:
    """The units that count for more or less. Between years every entry is a new one, so only units can be matched."""

    def totals(register: pl.DataFrame) -> pl.DataFrame:
        counted = register.filter(verdict="counted")
        counted = counted.with_columns(place=pl.Series(map(_place, counted.iter_rows(named=True)), dtype=pl.String))
        units = counted.group_by(key=pl.col("cmu").str.to_lowercase())
        return units.agg(
            pl.col("cmu").min(), pl.col("place").str.join("; "), mw=pl.col("quantity_mw").sum().round(PLACES)
        )

    one, other = pl.col("mw"), pl.col("mw_right")
    change = (
        pl.when(one.is_null()).then(pl.lit("added"))
        .when(other.is_null()).then(pl.lit("removed"))
        .when(other > one).then(pl.lit("counts for more"))
        .otherwise(pl.lit("counts for less"))
    )  # fmt: skip
    units = totals(a).join(totals(b), on="key", how="full")
    rows = units.select(
        cmu=pl.coalesce("cmu_right", "cmu"),
        entry=None,
        change=change,
        a_mw=one.fill_null(0),
        b_mw=other.fill_null(0),
        a_place="place",
        b_place="place_right",
    )
    return rows.filter(pl.col("a_mw") != pl.col("b_mw")).cast(pl.Schema(_SCHEMA)).sort("cmu")


def _place(row: Row | None) -> str | None:
    """Where an entry stands, and each figure that another row gave it."""
    if row is None:
        return None
    return cited(row["file"], row["sheet"], row["line"]) + (f" ({row['amended']})" if row["amended"] else "")


def _shown(value: object) -> str:
    if isinstance(value, date):
        return text.day(value)
    return text.trimmed(value, PLACES) if isinstance(value, float) else "none" if value is None else str(value)


def backtest(table: pl.DataFrame, outturn: Calculation) -> pl.DataFrame:
    """Each week's `plff` beside its `outturn`. A period is above the factor if it is so to three decimals."""
    above = (
        outturn.periods.join(table, on="start")
        .group_by("start")
        .agg(periods_above=(fsqc.rounded(pl.col("fsqc")) > pl.col("plff")).sum())
    )
    return (
        table.select("week", "start", "end", "plff")
        .join(outturn.weeks.select("start", "peak_time", "peak_mw", outturn="plff"), on="start")
        .join(above, on="start")
        .with_columns(error=(pl.col("outturn") - pl.col("plff")).round(PLACES))
        .select("week", "start", "end", "plff", "outturn", "error", "periods_above", "peak_time", "peak_mw")
        .sort("start")
    )


def error_summary(errors: list[float]) -> tuple[float, float]:
    """Mean absolute error, and bias."""
    return round(sum(map(abs, errors)) / len(errors), PLACES), round(sum(errors) / len(errors), PLACES)
