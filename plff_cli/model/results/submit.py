"""What `submit` returns."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import polars as pl

from plff_cli.model.results import Result


@dataclass(frozen=True, kw_only=True)
class Submission(Result):
    year: int
    submission: int  # counted from 1 within the year
    submitted_on: date
    run_id: str
    folder: Path
    files: tuple[Path, ...]  # only those to send
    confidential_files: tuple[Path, ...]  # those that name units
    checked_by: str | None
    is_signed: bool
    weeks: pl.DataFrame
