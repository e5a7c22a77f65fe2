"""The settings of `plff register`, which needs no load and no requirement."""

from dataclasses import dataclass
from pathlib import Path

from plff_cli.model.method import Basis
from plff_cli.model.settings.reading import Reading


@dataclass(frozen=True, kw_only=True)
class RegisterSettings(Reading):
    """`register` and `basis` are declared with the settings of the PLFF calculation."""

    year: int
    example: bool
    register: Path
    basis: Basis
