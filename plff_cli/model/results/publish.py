"""What `publish` returns."""

import polars as pl

from plff_cli.model.frozen import frozen
from plff_cli.model.results import Published, Result


@frozen(kw_only=True)
class Publication(Result, Published):
    year: int
    example: bool
    weeks: pl.DataFrame
