"""Why a week's value differs between two calculations, shared out so that the order of the causes does not matter.

Each cause is one input, which a mixed calculation takes from A or from B. A cause's effect is its Shapley value: the
change that it makes on being switched from A to B, averaged over every order of switching. The effects add up to the
whole change, and swapping A and B turns only their signs.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import combinations

import polars as pl

from plff_cli.model.record import Cause
from plff_cli.model.results.compute import Calculation
from plff_cli.model.units import PLACES
from plff_cli.rules import calendar, fsqc

CAUSES = ("calendar", "load", "capacity", "requirement", "reserve")

Pair = tuple[date, date]  # the first day of a week in A, and of the same week in B
Mix = frozenset[str]  # the causes that are taken from B


def causes(a: Calculation, b: Calculation, pairs: Sequence[Pair]) -> list[tuple[Cause, ...]]:
    """For each pair of weeks, the causes that have an effect on its unrounded value."""
    if not pairs:
        return []
    periods = _side_by_side(a, b, pairs)
    differs = {
        "calendar": not periods["in_a"].equals(periods["in_b"]),
        "load": not periods["load_a"].equals(periods["load_b"]),
        "capacity": not periods["capacity_a"].equals(periods["capacity_b"]),
        "requirement": a.method.required != b.method.required,
        "reserve": a.method.reserve != b.method.reserve,
    }
    names = [name for name in CAUSES if differs[name]]
    mixes = [frozenset(mix) for size in range(len(names) + 1) for mix in combinations(names, size)]
    values = {mix: _largest_fsqc(a, b, periods, mix) for mix in mixes}
    effects = ({name: _shapley(name, names, values, week) for name in names} for week in range(len(pairs)))
    return [tuple(Cause(name, effect) for name, effect in week.items() if effect) for week in effects]


def _shapley(name: str, names: list[str], values: dict[Mix, list[float]], week: int) -> float:
    steps = (
        (values[mix | {name}][week] - values[mix][week]) / (len(names) * math.comb(len(names) - 1, len(mix)))
        for mix in values
        if name not in mix
    )
    return round(math.fsum(steps), PLACES)


def _largest_fsqc(a: Calculation, b: Calculation, periods: pl.DataFrame, mix: Mix) -> list[float]:
    """Each week's largest FSQC, with the causes in `mix` taken from B and the others from A."""
    side = {name: "b" if name in mix else "a" for name in CAUSES}
    methods = {"a": a.method, "b": b.method}
    method = replace(a.method, required=methods[side["requirement"]].required, reserve=methods[side["reserve"]].reserve)
    load = pl.col(f"load_{side['load']}")
    mixed = periods.filter(f"in_{side['calendar']}").select(
        "pair",
        # One side's days may all lie in a gap of the other's load.
        load_mw=pl.when(load.is_not_null().any().over("pair")).then(load).otherwise(pl.coalesce("load_a", "load_b")),
        capacity_mw=f"capacity_{side['capacity']}",
    )
    return fsqc.scaling_factors(mixed, method).group_by("pair").agg(pl.col("fsqc").max()).sort("pair")["fsqc"].to_list()


def _side_by_side(a: Calculation, b: Calculation, pairs: Sequence[Pair]) -> pl.DataFrame:
    """A row for each period of either week: whether it is `in_a`, its `load_a` and `capacity_a`, and the same for B."""
    first, second = (_weeks(one, [pair[index] for pair in pairs]) for index, one in enumerate((a, b)))
    rows = _by_instant(a, b, first, second) if a.method.year == b.method.year else _by_position(a, b, first, second)
    # Where a side has no period, its nearest capacity stands.
    nearest = pl.col("capacity_a", "capacity_b").forward_fill().backward_fill().over("pair")
    return rows.with_columns(nearest)


def _weeks(side: Calculation, starts: list[date]) -> pl.DataFrame:
    """The `pair` and `time` of every period in some weeks, gaps included."""
    method = side.method
    periods = calendar.periods(method.year, method.from_, method.to, method.weeks, method.day_start)
    numbered = pl.DataFrame({"start": starts}).with_row_index("pair")
    return periods.join(numbered, on="start", maintain_order="left").select("pair", "time")


def _inputs(side: Calculation, name: str) -> pl.DataFrame:
    return side.periods.select(
        "time", pl.col("load_mw").alias(f"load_{name}"), pl.col("capacity_mw").alias(f"capacity_{name}")
    )


def _by_instant(a: Calculation, b: Calculation, first: pl.DataFrame, second: pl.DataFrame) -> pl.DataFrame:
    """Within one year. A period outside a side's window takes the other's load, and so is put down to the calendar."""

    def load(side: Calculation, own: str, other: str) -> pl.Expr:
        is_inside = pl.col("time").is_between(side.periods["time"][0], side.periods["time"][-1])
        return pl.when(is_inside).then(own).otherwise(other).alias(own)

    return (
        first.with_columns(in_a=True)
        .join(second.with_columns(in_b=True), on=["pair", "time"], how="full", coalesce=True)
        .join(_inputs(a, "a"), on="time", how="left")
        .join(_inputs(b, "b"), on="time", how="left")
        .with_columns(pl.col("in_a", "in_b").fill_null(False), load(a, "load_a", "load_b"), load(b, "load_b", "load_a"))
        .sort("pair", "time")
    )


def _by_position(a: Calculation, b: Calculation, first: pl.DataFrame, second: pl.DataFrame) -> pl.DataFrame:
    """Between years, periods pair by their place in the week, and a week's length goes with its load."""
    one, other = (
        weeks.with_columns(place=pl.int_range(pl.len()).over("pair")).join(inputs, on="time", how="left").drop("time")
        for weeks, inputs in ((first, _inputs(a, "a")), (second, _inputs(b, "b")))
    )
    rows = one.join(other, on=["pair", "place"], how="full", coalesce=True)
    return rows.with_columns(in_a=True, in_b=True).sort("pair", "place")


def without_cap(side: Calculation) -> dict[date, float]:
    """What each week's value would be if FSQC had no cap of 1, by the week's first day."""
    least = fsqc.rounded(pl.min_horizontal("demand_term", "capacity_term").max())
    return dict(side.periods.group_by("start").agg(least).iter_rows())
