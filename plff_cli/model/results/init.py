"""What `init` returns."""

from dataclasses import dataclass
from pathlib import Path

from plff_cli.model.results import Result


@dataclass(frozen=True, kw_only=True)
class Setup(Result):
    year: int | None  # this and `config` are None only for a command that has neither
    config: Path | None
    written: tuple[Path, ...]
    kept: tuple[Path, ...]
    command: str = "compute"  # that the files are for
    blanks: tuple[Path, ...] = ()  # the input files to fill in, whether written or kept
    missing: tuple[str, ...] = ()  # the settings that the year still needs
