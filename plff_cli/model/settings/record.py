"""The settings of the commands that keep the record: submit, approve, publish and status."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypedDict

from plff_cli.model import values
from plff_cli.model.settings.declare import Panel, Role, Storage, StrPath, setting
from plff_cli.model.settings.run import IssueOptions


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


class StatusOptions(TypedDict, total=False):
    out: StrPath | None


class PublishOptions(StatusOptions, total=False):
    sign: StrPath | None


class SubmitOptions(PublishOptions, total=False):
    accept: str | Sequence[str] | None


class ApproveOptions(IssueOptions, total=False):
    sign: StrPath | None
