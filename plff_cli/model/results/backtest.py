"""What `backtest` returns."""

from dataclasses import dataclass

import polars as pl

from plff_cli.model.results import Result
from plff_cli.model.results.compute import Calculation


@dataclass(frozen=True, kw_only=True)
class Backtest(Result):
    against: str
    outturn: Calculation
    weeks: pl.DataFrame
    mean_absolute_error: float
    bias: float
    example: bool  # whether the table is example data
