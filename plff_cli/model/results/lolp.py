"""What `lolp` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

from plff_cli.model.results import Result

if TYPE_CHECKING:
    pass


@dataclass(frozen=True, kw_only=True)
class LossOfLoad(Result):
    table: pl.DataFrame
    units: int
    capacity_mw: int  # of the units in the table, each rounded to the nearest MW
    lole_hours: float | None
    hours: float | None  # that the load covers
    example: bool
