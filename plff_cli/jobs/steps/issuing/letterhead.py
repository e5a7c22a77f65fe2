"""Whose name and logo stand on a report."""

from typing import NamedTuple

from plff_cli.inputs.branding import read_logo
from plff_cli.jobs.steps.settings import settings_file
from plff_cli.model import values
from plff_cli.model.errors import UsageError
from plff_cli.model.findings import Finding, finding
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.paper import PaperSettings


class Letterhead(NamedTuple):
    organisation: str | None = None
    logo: bytes | None = None
    findings: tuple[Finding, ...] = ()


def letterhead(paper: PaperSettings, config: StrPath | None) -> Letterhead:
    """That of the job's own settings, or else that of the settings file. One issuer's name never gets another's logo.

    The job may need neither, so a fault in them costs the report its letterhead and does not refuse it.
    """
    organisation, logo = paper.organisation, paper.logo
    try:
        if not logo and (path := values.path(config or settings_file.NAME)).is_file():
            shared = settings_file.read_config(path).shared
            if organisation in (None, shared.get("organisation")):
                organisation, logo = shared.get("organisation"), shared.get("logo")
        return Letterhead(organisation, read_logo(logo).read() if logo else None)
    except UsageError as error:
        text = "The report lacks your name or your logo."
        return Letterhead(organisation, findings=(finding("no-letterhead", text, " ".join(str(error).split("\n"))),))
