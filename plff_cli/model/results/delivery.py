"""What `delivery` returns."""

import polars as pl

from plff_cli.model.frozen import frozen
from plff_cli.model.results import Result


@frozen(kw_only=True)
class Delivery(Result):
    units: pl.DataFrame
    substantial: float | None  # percent
    example: bool
