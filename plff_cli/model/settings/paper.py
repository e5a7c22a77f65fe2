"""The settings of a paper and its folder. None of them changes a figure."""

import datetime as dt
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Literal

from plff_cli.model import values
from plff_cli.model.settings.declare import Option, Panel, Role, Storage, choice, named_run, setting, switch

Layout = Literal["2025", "2020"]
Attach = Literal["none", "periods", "inputs"]

FORMATS = ("pdf", "csv", "json", "xlsx", "docx", "html")
PAPER_FORMATS = ("pdf", "docx", "html")
MARKDOWN = ("commentary", "summary")


def _line(help: str) -> Any:
    return setting(values.text, "TEXT", help, Panel.PAPER)


def _for_pages(help: str, metavar: str = "FILE", role: Role = Role.PAGE) -> Any:
    return setting(values.path, metavar, help, Panel.PAPER, role=role)


def _place(metavar: str, help: str, default: Path | None = None) -> Any:
    return setting(values.path, metavar, help, Panel.PAPER, default, role=Role.PLACE, storage=Storage.NEVER)


def _formats(value: Any) -> tuple[str, ...]:
    chosen = values.several(values.one_of(*FORMATS))(value)
    if not chosen:
        raise ValueError("give at least one format")
    return tuple(name for name in FORMATS if name in chosen)


@dataclass(frozen=True, kw_only=True)
class PaperSettings:
    """For either paper."""

    date: dt.date | None = setting(
        values.day, "DATE", "Date on the paper. Default SOURCE_DATE_EPOCH, else today.", Panel.PAPER
    )
    format: tuple[str, ...] = setting(
        _formats, "LIST", f"Any of {','.join(FORMATS)}. Default {{default}}.", Panel.PAPER, FORMATS[:3]
    )
    organisation: str | None = _line("Name on the cover.")
    logo: Path | None = _for_pages("SVG, PNG or JPEG for the cover.")
    templates: Path | None = _for_pages(
        "Your own templates, each replacing the bundled one of its name.", "DIR", Role.PAGE_FOLDER
    )
    out: Path = _place("DIR", "Where run folders go. Default {default}, beside the settings file.", Path("out"))
    commentary: Path | None = _for_pages("Markdown for a section of your own.")
    summary: Path | None = _for_pages("Markdown for your own opening, in place of plff's.")


@dataclass(frozen=True, kw_only=True)
class PlffPaper(PaperSettings):
    document_reference: str | None = _line("Your reference for the paper, on its cover.")
    contact: str | None = _line("Where questions should go, on the cover.")
    prepared_by: str | None = _line("Who prepared the paper, on its cover.")
    checked_by: str | None = _line("Who checked the paper, on its cover.")
    forecast_source: str | None = _line("Where the forecast comes from, for the paper.")
    register_source: str | None = _line("Where the register or the capacity comes from, for the paper.")
    required_source: str | None = setting(
        values.text, "TEXT", "Where qCREQ is published, for the paper.", Panel.INPUTS, bars_example=True
    )
    layout: Layout = choice(Layout, "Which published paper to match. Default {default}.", Panel.PAPER, "2025")
    revision: str | None = _line("A line for the cover of a resubmission.")
    compare_with: str | None = named_run(
        "List the weeks that differ from this run, PDF, CSV or approved:YEAR.", Panel.PAPER
    )
    no_annex: bool = switch("Leave out Appendix B. Gaps in the load are still listed.", Panel.PAPER)
    attach: Attach = choice(Attach, "What the PDF carries. Default {default}.", Panel.PAPER, "periods")


@dataclass(frozen=True, kw_only=True)
class FpfPaper(PaperSettings):
    fairness: str | None = _line("Your judgement for the section on simplicity and fairness.")
    gaming: str | None = _line("Your judgement for the section on the prevention of gaming.")
    reasons: str | None = _line("Your reasons for the value, for the conclusion.")


def own_lines(paper: PaperSettings) -> dict[str, str]:
    """The settings that hold the issuer's own words, by name."""
    options = {one.name: one.metadata[Option] for one in fields(paper)}
    names = (name for name, option in options.items() if option.parse is values.text and not option.role)
    return {name: words for name in names if (words := getattr(paper, name))}


@dataclass(frozen=True, kw_only=True)
class Signing:
    sign: Path | None = _place("KEY.p12", "Sign the PDF with this key. Its password comes from PLFF_KEY_PASSWORD.")
