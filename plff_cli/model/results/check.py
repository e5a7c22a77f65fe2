"""What `check` returns."""

from collections.abc import Mapping
from dataclasses import dataclass

from plff_cli.model.confirmed import Figure, Quantity
from plff_cli.model.errors import InputRefused
from plff_cli.model.how_read import HowRead
from plff_cli.model.results import Result
from plff_cli.model.settings.plff import Settings


@dataclass(frozen=True, kw_only=True)
class Check(Result):
    settings: Settings
    files: tuple[HowRead, ...]
    figures: Mapping[Quantity, Figure]  # as they would be, whatever the doubts

    @property
    def ok(self) -> bool:
        return not any(finding.stops for finding in self.findings)

    @property
    def exit_code(self) -> int:
        return 0 if self.ok else InputRefused.exit_code
