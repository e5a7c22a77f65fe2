"""What `lolp` returns."""

from dataclasses import dataclass

import polars as pl

from plff_cli.model.results import Result


@dataclass(frozen=True, kw_only=True)
class LossOfLoad(Result):
    table: pl.DataFrame
    units: int
    capacity_mw: int  # of the units in the table, each rounded to the nearest MW
    left_out_mw: float  # of the units that have no forced outage rate
    lole_hours: float | None
    hours: float | None  # that the load covers
    peak_mw: float | None
    example: bool
