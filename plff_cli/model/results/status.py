"""What `status` returns."""

from datetime import date
from pathlib import Path
from typing import Literal

from plff_cli.model.frozen import frozen
from plff_cli.model.results import Result

State = Literal["none", "draft", "submitted", "approved"]


@frozen(kw_only=True)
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


@frozen(kw_only=True)
class YearStatus:
    year: int
    due: date
    state: State
    submissions: int
    approved_on: date | None
    attention: tuple[str, ...]
    runs: tuple[KeptRun, ...]


@frozen(kw_only=True)
class Status(Result):
    today: date
    years: tuple[YearStatus, ...]
