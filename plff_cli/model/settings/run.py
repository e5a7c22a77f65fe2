"""The settings of every job that makes a run folder."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict

from plff_cli.model import values
from plff_cli.model.settings.declare import Panel, Role, Storage, StrPath, setting
from plff_cli.model.settings.reading import Reading

FORMATS = ("pdf", "csv", "json", "xlsx", "docx", "html")
PAPER_FORMATS = ("pdf", "docx", "html")


def _formats(value: Any) -> tuple[str, ...]:
    chosen = values.several(values.one_of(*FORMATS))(value)
    if not chosen:
        raise ValueError("give at least one format")
    return tuple(name for name in FORMATS if name in chosen)


@dataclass(frozen=True, kw_only=True)
class RunSettings(Reading):
    year: int
    example: bool = False
    date: dt.date | None = setting(
        values.day, "DATE", "Date on the paper. Default SOURCE_DATE_EPOCH, else today.", Panel.PAPER
    )
    format: tuple[str, ...] = setting(
        _formats, "LIST", f"Any of {','.join(FORMATS)}. Default {{default}}.", Panel.PAPER, FORMATS[:3]
    )
    organisation: str | None = setting(values.text, "TEXT", "Name on the cover.", Panel.PAPER)
    logo: Path | None = setting(values.path, "FILE", "SVG, PNG or JPEG for the cover.", Panel.PAPER, role=Role.PAGE)
    templates: Path | None = setting(
        values.path,
        "DIR",
        "Your own templates, each replacing the bundled one of its name.",
        Panel.PAPER,
        role=Role.PAGE_FOLDER,
    )
    out: Path = setting(
        values.path,
        "DIR",
        "Where run folders go. Default {default}, beside the settings file.",
        Panel.PAPER,
        Path("out"),
        role=Role.PLACE,
        storage=Storage.NEVER,
    )


class IssueOptions(TypedDict, total=False):
    date: dt.date | str | None
    format: str | Sequence[str] | None
    out: StrPath | None


class PaperOptions(IssueOptions, total=False):
    organisation: str | None
    logo: StrPath | None
    templates: StrPath | None
