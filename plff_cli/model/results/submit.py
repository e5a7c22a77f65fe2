"""What `submit` returns."""

from datetime import date
from pathlib import Path

import polars as pl

from plff_cli.model.frozen import frozen
from plff_cli.model.results import Result


@frozen(kw_only=True)
class Submission(Result):
    year: int
    submission: int  # counted from 1 within the year
    submitted_on: date
    run_id: str
    folder: Path
    files: tuple[Path, ...]  # only those to send
    is_signed: bool
    weeks: pl.DataFrame
