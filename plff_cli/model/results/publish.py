"""What `publish` returns."""

from dataclasses import dataclass

import polars as pl

from plff_cli.model.results import Published, Result


@dataclass(frozen=True, kw_only=True)
class Publication(Result, Published):
    year: int
    example: bool
    weeks: pl.DataFrame
