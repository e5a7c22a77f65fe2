"""What `verify` returns."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from plff_cli.model.mark import Mark
from plff_cli.model.results import Result
from plff_cli.model.results.compute import Calculation
from plff_cli.model.signature import Signature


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
    is_folder: bool = False
    sha256: str | None = None  # of the PDF, or of the manifest of a folder that has none
    hashed: str | None = None  # the name of that file
    run_id: str | None = None
    text_checked: bool = False  # whether every word of the PDF was compared with what was issued
    is_altered: bool = False  # whether the pages of a PDF are not as issued
    values_differ: bool = False  # whether a stored or printed value is not as it was worked again
    status: str | None = None  # proposed or approved, as the run's record has it. None if that cannot be told
    marks: tuple[Mark, ...] = ()
    from_inputs: bool = False  # whether the values were worked from the input files
    added_pages: tuple[int, ...] = ()
    quotes: tuple[Quote, ...] = ()
    has_own_templates: bool = False
    signatures: tuple[Signature, ...] = ()
    issuer: tuple[str, ...] = ()  # what the signatures show, in sentences

    @property
    def ok(self) -> bool:
        return all(finding.severity != "error" for finding in self.findings)

    @property
    def exit_code(self) -> int:
        return int(not self.ok)
