"""What `delivery` returns."""

from dataclasses import dataclass

import polars as pl

from plff_cli.model.results import Result


@dataclass(frozen=True, kw_only=True)
class Delivery(Result):
    units: pl.DataFrame
    substantial: float | None  # percent
    example: bool
