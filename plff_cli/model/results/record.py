"""What `submit`, `publish` and `status` return."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal

import polars as pl

from plff_cli.model.results import Published, Result

State = Literal["none", "draft", "submitted", "approved"]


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


@dataclass(frozen=True, kw_only=True)
class Publication(Result, Published):
    year: int
    example: bool
    weeks: pl.DataFrame


@dataclass(frozen=True, kw_only=True)
class KeptRun:
    """One folder of the record. What cannot be read from a damaged one is None."""

    kind: str  # draft, submission or approval
    submission: int | None  # a submission's own number, or that of the submission which an approval approves
    on: date | None  # the day of the submission or the approval, or the date on a draft
    start: date | None
    end: date | None
    run_id: str | None
    intact: bool
    folder: Path


@dataclass(frozen=True, kw_only=True)
class YearStatus:
    year: int
    due: date
    state: State
    submissions: int
    approved_on: date | None
    attention: tuple[str, ...]
    runs: tuple[KeptRun, ...]


@dataclass(frozen=True, kw_only=True)
class Status(Result):
    today: date
    years: tuple[YearStatus, ...]

    @property
    def exit_code(self) -> int:
        return int(any(one.code in ("record-damaged", "no-record") for one in self.findings))
