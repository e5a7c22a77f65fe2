"""What `explain` returns."""

from dataclasses import dataclass
from typing import Any

import polars as pl

from plff_cli.model.results import Result
from plff_cli.model.settings.plff import Settings


@dataclass(frozen=True, kw_only=True)
class Explanation(Result):
    settings: Settings
    week: dict[str, Any]  # a row of `Calculation.weeks`
    periods: pl.DataFrame  # the peak, then the runner-up
    left_out: pl.DataFrame | None  # register entries that do not count at the peak
