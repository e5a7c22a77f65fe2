"""Gross De-Rated Capacity (New): CMC E.8.2.5 and E.8.2.8, as corrected by CMC_08_19. Worked in exact fractions.

With T = DRFT × ICT and N = NDRVE + NDRVN for each generator:

    variable generator     g = min(T × (1 + INCTOL), N)
    any other generator    g = min(T × (1 + INCTOL), max(T × (1 − DECTOL), N))
    GDRCN = max(0, Σ g − GDRCE)
"""

from fractions import Fraction
from typing import Any, NamedTuple

import polars as pl

from plff_cli.model.units import exact

CLAIM_TOLERANCE = Fraction(1, 1000)  # MW
Row = dict[str, Any]


class Working(NamedTuple):
    t: Fraction
    lower: Fraction | None  # a variable generator has no lower bound
    upper: Fraction
    n: Fraction
    g: Fraction

    @property
    def bound(self) -> str:
        return "none" if self.g == self.n else "upper" if self.g < self.n else "lower"


def generator(row: Row, t: Fraction) -> Working:
    n = exact(row["ndrve_mw"]) + exact(row["ndrvn_mw"])
    upper = t * (1 + exact(row["inctol"]))
    if row["variable"]:
        return Working(t, None, upper, n, min(upper, n))
    lower = t * (1 - exact(row["dectol"]))
    return Working(t, lower, upper, n, min(upper, max(lower, n)))


def corrected(row: Row) -> Working:
    return generator(row, exact(row["drft"]) * exact(row["ict_mw"]))


def uncorrected(row: Row) -> Working:
    """Before the correction, E.8.2.8 had DRFE × ICE in place of T for a variable generator."""
    return generator(row, exact(row["drfe"]) * exact(row["ice_mw"])) if row["variable"] else corrected(row)


def gdrcn(workings: list[Working], gdrce: Fraction) -> Fraction:
    """The floor applies once, to the whole."""
    return max(Fraction(0), sum(working.g for working in workings) - gdrce)


def clause(rows: list[Row]) -> str:
    if len(rows) > 1:
        return "E.8.2.8"
    return "E.8.2.5" if rows[0]["variable"] else "E.8.2.8, aggregate of one"


def unit(rows: list[Row]) -> Row:
    gdrce = sum((exact(row["gdrce_mw"]) for row in rows), Fraction(0))
    workings = [corrected(row) for row in rows]
    result = gdrcn(workings, gdrce)
    has_existing = [row["drfe"] is not None and row["ice_mw"] is not None for row in rows]
    can_compare = any(has_existing) and all(
        has or not row["variable"] for row, has in zip(rows, has_existing, strict=True)
    )
    claimed = next((row["claimed_mw"] for row in rows if row["claimed_mw"] is not None), None)
    return {
        "unit": rows[0]["unit"],
        "line": rows[0]["line"],
        "clause": clause(rows),
        "total_mw": float(sum(working.g for working in workings)),
        "gdrce_mw": float(gdrce),
        "gdrcn_mw": float(result),
        "uncorrected_mw": float(gdrcn([uncorrected(row) for row in rows], gdrce)) if can_compare else None,
        "claimed_mw": claimed,
        "claim_holds": None if claimed is None else abs(exact(claimed) - result) <= CLAIM_TOLERANCE,
        "correction_applies": len(rows) > 1 and any(row["variable"] for row in rows),
    }


def units(table: pl.DataFrame) -> pl.DataFrame:
    """A row for each unit. Rows of the table that share a unit are an aggregate."""
    groups = table.partition_by("unit", maintain_order=True)
    optional = {"uncorrected_mw": pl.Float64, "claimed_mw": pl.Float64, "claim_holds": pl.Boolean}
    return pl.DataFrame([unit(rows.to_dicts()) for rows in groups], schema_overrides=optional)


def generators(table: pl.DataFrame) -> pl.DataFrame:
    """Each generator's working, and the bound that applied."""
    workings = [corrected(row) for row in table.iter_rows(named=True)]
    figures = {
        f"{name}_mw": pl.Series([None if value is None else float(value) for value in values], dtype=pl.Float64)
        for name, values in zip(Working._fields, zip(*workings, strict=True), strict=True)
    }
    return table.select("unit", "generator", "variable", **figures, bound=pl.Series([one.bound for one in workings]))
