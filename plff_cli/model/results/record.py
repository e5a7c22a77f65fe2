"""What `submit`, `publish`, `status` and `verify` return."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal, NamedTuple

import polars as pl

from plff_cli.model.results import Published, Result
from plff_cli.model.results.compute import Calculation

State = Literal["none", "draft", "submitted", "approved"]
PAGE_CONTENT = "page content"  # the kind that is drawn into the page itself, and is no annotation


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


class Mark(NamedTuple):
    """Something that was laid over a page after the paper was issued."""

    page: int  # of the file, from 1
    kind: str  # such as highlight, note, stamp, form field, signature or page content
    text: str
    covers: tuple[str, ...]  # what it hides, as in "week 16 of Table 1"
    object_number: int  # in the file, which tells whether it came after a signature

    @property
    def hides(self) -> bool:
        return bool(self.covers)

    @property
    def name(self) -> str:
        names = {PAGE_CONTENT: "added page content", "signature": "the picture of a signature"}
        return names.get(self.kind, f"{'an' if self.kind.startswith(tuple('aeiou')) else 'a'} {self.kind}")


@dataclass(frozen=True)
class Signature:
    signer: str  # the name on its certificate, which anyone may choose unless it is trusted
    intact: bool  # it matches the file, and nothing but further signatures was added after it
    trusted: bool  # it is intact, and chains to a certificate that the user gave
    reason: str | None  # why it is not trusted, as a clause
    readable: bool = True  # False if it is damaged, or of a kind that cannot be checked
    has_expired: bool = False  # its certificate has, by today
    covers_its_version: bool = False  # the bytes that were signed are still in the file, whatever follows them
    later_objects: frozenset[int] = frozenset()  # the numbers of those that were written after it


class Quote(NamedTuple):
    """Text of the issuer's own that holds a figure or the word "approved". It is as issued, but may not be true."""

    page: int
    text: str
    from_template: bool  # else from a setting, the Markdown or the logo


@dataclass(frozen=True, kw_only=True)
class Verification(Result):
    path: Path
    recalculated: bool
    checked: tuple[str, ...]
    not_checked: tuple[str, ...]
    example: bool
    calculation: Calculation | None  # the PLFF values as they were worked again
    is_folder: bool
    sha256: str | None  # of the PDF, or of the manifest of a folder that has none
    hashed: str | None  # the name of that file
    run_id: str | None
    text_checked: bool  # whether every word of the PDF was compared with what was issued
    is_altered: bool  # whether the pages of a PDF are not as issued
    values_differ: bool  # whether a stored or printed value is not as it was worked again
    status: str | None  # proposed or approved, as the run's record has it. None if that cannot be told
    marks: tuple[Mark, ...]
    from_inputs: bool  # whether the values were worked from the input files
    added_pages: tuple[int, ...]
    quotes: tuple[Quote, ...]
    has_own_templates: bool
    signatures: tuple[Signature, ...]
    issuer: tuple[str, ...]  # what the signatures show, in sentences

    @property
    def ok(self) -> bool:
        return all(finding.severity != "error" for finding in self.findings)

    @property
    def exit_code(self) -> int:
        return int(not self.ok)
