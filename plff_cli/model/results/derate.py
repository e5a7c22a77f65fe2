"""What `derate` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

from plff_cli.model.results import Result

if TYPE_CHECKING:
    pass


@dataclass(frozen=True, kw_only=True)
class Derating(Result):
    units: pl.DataFrame
    generators: pl.DataFrame
    example: bool

    @property
    def claims_hold(self) -> bool:
        return self.units["claim_holds"].all()

    @property
    def exit_code(self) -> int:
        return int(not self.claims_hold)
