"""What `derate`, `delivery`, `lolp` and `fpf` return."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

from plff_cli.model.results import Published, Result
from plff_cli.model.settings.fpf import FpfSettings

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


SUMS = ("fixed", "variable", "ex_post")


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


@dataclass(frozen=True, kw_only=True)
class Market:
    """The data of a study, complete. Each array has a row for each of `units` and a column for each row of `system`."""

    units: pl.DataFrame  # unit, plant_type, conventional, and the basis for that
    system: pl.DataFrame  # time, month, forecast_demand_mw, demand_mw
    available_mw: "NDArray[np.float64]"
    forecast_mw: "NDArray[np.float64]"
    loss_factor: "NDArray[np.float64]"
    price_factor: "NDArray[np.float64]"


@dataclass(frozen=True, kw_only=True)
class Study(Result):
    """Capacity payments at the chosen factor, and how they would move at others."""

    settings: FpfSettings
    units: pl.DataFrame  # as in `Market`
    lolp: pl.DataFrame
    pots: pl.DataFrame
    periods: pl.DataFrame
    monthly: pl.DataFrame
    payments: pl.DataFrame
    sensitivity: pl.DataFrame
    summary: pl.DataFrame  # by plant type and pot: the change from the lowest factor to the highest
    against_current: pl.DataFrame  # by plant type, revenue at the factor in force and as proposed; else empty
    statistics: pl.DataFrame  # of the variable and ex-post prices


@dataclass(frozen=True, kw_only=True)
class FpfRun(Study, Published):
    """A study and its run folder."""
