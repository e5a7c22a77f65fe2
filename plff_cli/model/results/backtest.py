"""What `backtest` returns."""

import polars as pl

from plff_cli.model.frozen import frozen
from plff_cli.model.results import Result
from plff_cli.model.results.compute import Calculation


@frozen(kw_only=True)
class Backtest(Result):
    against: str
    outturn: Calculation
    weeks: pl.DataFrame
    mean_absolute_error: float
    bias: float
    example: bool  # whether the table is example data
