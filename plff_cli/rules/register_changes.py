"""How two registers differ."""

from collections import Counter
from datetime import date
from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.places import cited
from plff_cli.model.units import PLACES

Row = dict[str, Any]
_SCHEMA = {"cmu": pl.String, "entry": pl.String, "change": pl.String, "a_mw": pl.Float64, "b_mw": pl.Float64}
_SCHEMA |= {"a_place": pl.String, "b_place": pl.String}

_ENTRY_FIELDS = (
    *("type", "status", "capacity_mw", "terminated_mw", "loss_factor", "start_date", "end_date", "capacity_year"),
    *("commissioning_date", "long_stop_date", "duration_years", "termination_date", "verdict"),
)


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
