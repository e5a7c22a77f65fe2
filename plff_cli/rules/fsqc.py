"""The Capacity Quantity Scaling Factor (TSC F.18.2.1), and the weekly factor taken from it (CMC M.12.4).

    FSQC = min( (D + qCREQAR × DISP) / (C × DISP),   C / qCREQ,   1 )
    PLFF = the week's largest FSQC

D is the period's demand in MWh and C the loss-adjusted capacity that counts, in MW.
"""

import polars as pl

from plff_cli.model.method import Method
from plff_cli.model.text import IRISH_TIME
from plff_cli.model.units import DISP, NANO

# Binary floating point misses an exact result near 1 by some 1e-16. Values this close are taken as equal.
TIE = 1e-14


def consumption(qmlf: pl.Expr) -> pl.Expr:
    """One supplier unit's share of D: |min(QMLF, 0)|. An exporting unit counts as 0."""
    return qmlf.clip(upper_bound=0).abs()


def nano_consumption(qmlf_mwh: pl.Expr) -> pl.Expr:
    """That share in whole nano-MWh, so that a sum is the same in any order."""
    return (consumption(qmlf_mwh) * NANO).round().cast(pl.Int64)


def supplier_load(nano_mwh: pl.Expr) -> pl.Expr:
    """D over one period's shares, or over sums of some of them, as MW."""
    return nano_mwh.cast(pl.Int128).sum().cast(pl.Float64) / NANO / DISP


def demand_term(load_mw: pl.Expr, capacity_mw: pl.Expr, reserve_mw: float) -> pl.Expr:
    """Share of the contracted capacity that demand and reserve call on (first term)."""
    return (load_mw * DISP + reserve_mw * DISP) / (capacity_mw * DISP)


def capacity_term(capacity_mw: pl.Expr, required_mw: float) -> pl.Expr:
    """Share of the Required Capacity that is under contract (second term, in which DISP cancels)."""
    return capacity_mw / required_mw


def scaling_factors(periods: pl.DataFrame, method: Method) -> pl.DataFrame:
    """Add the three terms, `fsqc` and the `limit` that binds to periods that have `load_mw` and `capacity_mw`."""
    load, capacity, fsqc = pl.col("load_mw"), pl.col("capacity_mw"), pl.col("fsqc")
    least = pl.min_horizontal("demand_term", "capacity_term", "cap_term")
    return (
        periods.with_columns(
            demand_term=demand_term(load, capacity, method.reserve),
            capacity_term=capacity_term(capacity, method.required),
            cap_term=pl.lit(1.0),
        )
        # min_horizontal skips nulls and NaN, which would turn a missing load into a factor of 1.
        .with_columns(fsqc=pl.when(pl.col("demand_term").is_finite()).then(least))
        .with_columns(
            limit=pl.when(fsqc >= 1 - TIE)
            .then(pl.lit("cap"))
            .when(fsqc >= pl.col("capacity_term") - TIE)
            .then(pl.lit("capacity"))
            .when(fsqc.is_not_null())
            .then(pl.lit("demand"))
        )
    )


def rounded(fsqc: pl.Expr) -> pl.Expr:
    """Three decimals, halves up, including a half that floating point puts just below."""
    return (fsqc + TIE).round(3)


def peaks(factors: pl.DataFrame) -> pl.DataFrame:
    """Each week's peak period: the largest FSQC; among equals the highest load, then the earliest."""
    fsqc = pl.col("fsqc")
    return (
        factors.filter(fsqc >= fsqc.max().over("start") - TIE)
        .sort("start", -pl.col("load_mw"), "time")
        .filter(pl.col("start").is_first_distinct())
    )


def weekly_values(factors: pl.DataFrame) -> pl.DataFrame:
    """Each week's PLFF, with the period that sets it."""
    return peaks(factors).select(
        "week",
        "start",
        "end",
        rounded(pl.col("fsqc")).alias("plff"),
        pl.col("time").dt.convert_time_zone(IRISH_TIME).alias("peak_time"),
        pl.col("load_mw").alias("peak_mw"),
        "limit",
    )
