"""How a table of weekly values held up against outturn."""

import polars as pl

from plff_cli.model.results.compute import Calculation
from plff_cli.model.units import PLACES
from plff_cli.rules import fsqc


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
