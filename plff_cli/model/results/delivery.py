"""What `delivery` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

from plff_cli.model.results import Result

if TYPE_CHECKING:
    pass


@dataclass(frozen=True, kw_only=True)
class Delivery(Result):
    units: pl.DataFrame
    substantial: float | None  # percent
    example: bool
