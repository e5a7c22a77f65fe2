"""What a job says of the submissions and approvals that a year already has."""

from pathlib import Path

from plff_cli.model.findings import Finding, finding
from plff_cli.model.results.compute import Run
from plff_cli.model.text import day, listed, long_day, printable, year_label
from plff_cli.runs import record
from plff_cli.runs.submission import day_of


def described(entry: record.Entry) -> str:
    what = {"draft": "the draft", "submission": f"submission {entry.number}", "approval": "the approval"}[entry.kind]
    return f"{what} of {long_day(on)}" if (on := day_of(entry)) else what


def already_on_record(out: Path, year: int, consequence: str, cure: str = "") -> list[Finding]:
    held = [*record.entries(out, year, "submission")[-1:], *record.entries(out, year, "approval")]
    if not held:
        return []
    text = f"{year_label(year)} already has {listed(map(described, held))}. {consequence}"
    return [finding("on-record", text, cure)]


def if_superseded(draft: Path) -> list[Finding]:
    text = f"{printable(draft)} is a superseded draft: a later run has taken its place."
    return [finding("superseded-run", text, "Check that it is the one you mean.")] * record.is_superseded(draft)


def notes_on_draft(run: Run) -> list[Finding]:
    """They are about the out folder and not the run, so they are not stored with it."""
    settings = run.settings
    if settings.example:
        return []
    consequence = "This run is only a draft, and changes nothing that was submitted or approved."
    notes = already_on_record(
        settings.paper.out, settings.year, consequence, "plff status says whether its values differ."
    )
    if run.folder.name != record.year_name(settings.year):
        window = f"{day(settings.from_)} to {day(settings.to)}"
        text = f"The year has a draft for other days, so this one, for {window}, is in {printable(run.folder)}."
        notes.append(finding("other-window", text))
    return notes
