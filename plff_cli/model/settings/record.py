"""The settings of the commands that keep the record: submit, approve, publish and status."""

from dataclasses import dataclass
from pathlib import Path

from plff_cli.model import values
from plff_cli.model.settings.declare import Panel, Role, Storage, setting


@dataclass(frozen=True, kw_only=True)
class Signing:
    sign: Path | None = setting(
        values.path,
        "KEY.p12",
        "Sign the PDF with this key. Its password comes from PLFF_KEY_PASSWORD.",
        Panel.PAPER,
        role=Role.PLACE,
        storage=Storage.NEVER,
    )
