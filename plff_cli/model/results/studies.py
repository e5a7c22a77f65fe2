"""What `derate`, `delivery` and `lolp` return."""

from dataclasses import dataclass

import polars as pl

from plff_cli.model.results import Result


@dataclass(frozen=True, kw_only=True)
class Derating(Result):
    units: pl.DataFrame
    generators: pl.DataFrame
    given: pl.DataFrame  # the inputs, as they were read
    example: bool

    @property
    def claims_hold(self) -> bool:
        return self.units["claim_holds"].all()

    @property
    def exit_code(self) -> int:
        return int(not self.claims_hold)


@dataclass(frozen=True, kw_only=True)
class Delivery(Result):
    units: pl.DataFrame
    substantial: float | None  # percent
    example: bool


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
