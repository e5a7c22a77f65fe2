"""What `derate` returns."""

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
