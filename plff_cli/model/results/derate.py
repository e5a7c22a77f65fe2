"""What `derate` returns."""

import polars as pl

from plff_cli.model.frozen import frozen
from plff_cli.model.results import Result


@frozen(kw_only=True)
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
