"""What the jobs return, in a module for each group of commands. The manual lists the columns of each frame."""

from dataclasses import dataclass
from pathlib import Path

from plff_cli.model.findings import Finding


@dataclass(frozen=True, kw_only=True)
class Result:
    findings: tuple[Finding, ...] = ()

    @property
    def exit_code(self) -> int:
        """What the command exits with."""
        return 0


@dataclass(frozen=True, kw_only=True)
class Published:
    """Where a run went."""

    folder: Path
    files: tuple[Path, ...]
    unchanged: bool  # the folder already held this very run, and was left as it was
    superseded: Path | None  # where an earlier run was moved
