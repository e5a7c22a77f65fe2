"""What `verify` returns."""

from dataclasses import dataclass
from pathlib import Path

from plff_cli.model.results import Result
from plff_cli.model.results.compute import Calculation


@dataclass(frozen=True, kw_only=True)
class Verification(Result):
    path: Path
    recalculated: bool
    checked: tuple[str, ...]
    not_checked: tuple[str, ...]
    example: bool
    calculation: Calculation | None  # the PLFF values as they were worked again

    @property
    def ok(self) -> bool:
        return all(finding.severity != "error" for finding in self.findings)

    @property
    def exit_code(self) -> int:
        return int(not self.ok)
