"""The settings that put the issuer's own words in a paper."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict

from plff_cli.model import values
from plff_cli.model.settings.declare import Panel, Role, StrPath, setting

MARKDOWN = ("commentary", "summary")
LINES = ("document_reference", "contact", "prepared_by", "checked_by", "forecast_source", "register_source")


def _line(help: str) -> Any:
    return setting(values.text, "TEXT", help, Panel.PAPER)


def _markdown(help: str) -> Any:
    return setting(values.path, "FILE", help, Panel.PAPER, role=Role.PAGE)


@dataclass(frozen=True, kw_only=True)
class OwnWords:
    """For either paper."""

    commentary: Path | None = _markdown("Markdown for a section of your own.")
    summary: Path | None = _markdown("Markdown for your own opening, in place of plff's.")


@dataclass(frozen=True, kw_only=True)
class PlffWords(OwnWords):
    """For the PLFF paper."""

    document_reference: str | None = _line("Your reference for the paper, on its cover.")
    contact: str | None = _line("Where questions should go, on the cover.")
    prepared_by: str | None = _line("Who prepared the paper, on its cover.")
    checked_by: str | None = _line("Who checked the paper, on its cover.")
    forecast_source: str | None = _line("Where the forecast comes from, for the paper.")
    register_source: str | None = _line("Where the register or the capacity comes from, for the paper.")


class OwnWordsOptions(TypedDict, total=False):
    """Taken by `compute` and `fpf`."""

    commentary: StrPath | None
    summary: StrPath | None


class PlffWordsOptions(OwnWordsOptions, total=False):
    """Taken by `compute`."""

    document_reference: str | None
    contact: str | None
    prepared_by: str | None
    checked_by: str | None
    forecast_source: str | None
    register_source: str | None
