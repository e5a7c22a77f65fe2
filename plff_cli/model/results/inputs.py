"""What `init`, `check` and `confirm` return."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from plff_cli.model.findings import Finding, InputRefused
from plff_cli.model.how_read import Figure, HowRead, Quantity, Unread
from plff_cli.model.results import Result
from plff_cli.model.settings.plff import Settings


@dataclass(frozen=True, kw_only=True)
class Setup(Result):
    year: int | None  # this and `config` are None only for a command that has neither
    config: Path | None
    written: tuple[Path, ...]
    kept: tuple[Path, ...]
    command: str = "compute"  # that the files are for
    blanks: tuple[Path, ...] = ()  # the input files to fill in, whether written or kept
    missing: tuple[str, ...] = ()  # the settings that the year still needs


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


@dataclass(frozen=True, kw_only=True)
class Item:
    """A part of a file that was not read, or any other doubt."""

    file: str | None
    kind: str
    name: str
    texts: tuple[str, ...]
    mw: float | None = None
    confirmed: bool  # an item that raises no doubt is confirmed along with its year
    unread: Unread | None = None
    doubt: Finding | None  # as far as it is still open

    @property
    def stops(self) -> bool:
        return bool(self.doubt and self.doubt.stops)


@dataclass(frozen=True, kw_only=True)
class Confirmation(Result):
    year: int
    items: tuple[Item, ...]  # with the most MW at stake first
    figures: Mapping[Quantity, Figure]
    is_saved: bool = False
    replaced: tuple[str, ...] = ()  # the year's settings that gave way to others, as flags
    files: tuple[Path, ...] = ()  # those that were written
