"""The settings of `plff register`, which needs no load and no requirement."""

from dataclasses import dataclass
from pathlib import Path

from plff_cli.model import values
from plff_cli.model.method import LATEST, Basis, MethodVersion
from plff_cli.model.settings.declare import Panel, setting
from plff_cli.model.settings.run import RunSettings


@dataclass(frozen=True, kw_only=True)
class RegisterSettings(RunSettings):
    """All but `by` are declared with the settings of the PLFF calculation."""

    register: Path
    add_register: tuple[Path, ...] = ()
    basis: Basis = "awarded"
    method_version: MethodVersion = LATEST
    by: str = setting(
        values.text, "COLUMN", "Total the entries by this column. Default {default}.", Panel.INPUTS, "type"
    )
