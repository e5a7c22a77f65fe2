"""What `init` returns."""

from dataclasses import dataclass
from pathlib import Path

from plff_cli.model.results import Result


@dataclass(frozen=True, kw_only=True)
class Setup(Result):
    year: int
    config: Path
    written: tuple[Path, ...]
    kept: tuple[Path, ...]
