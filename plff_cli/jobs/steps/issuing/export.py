"""`--output`: a result's table as CSV or a workbook, or its working as a short PDF."""

import os
import re
import stat
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fnmatch import fnmatch
from pathlib import Path
from typing import TypeVar

from plff_cli.inputs.branding import read_logo
from plff_cli.jobs.steps.calculating.gate import passed
from plff_cli.jobs.steps.record.workspace import open_workspace
from plff_cli.jobs.steps.settings import settings_file
from plff_cli.jobs.steps.settings.clock import default_date
from plff_cli.jobs.steps.settings.given import parsed
from plff_cli.model import values
from plff_cli.model.findings import Finding, UsageError, finding
from plff_cli.model.results import Result
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.options import StrPath
from plff_cli.model.settings.paper import PaperSettings
from plff_cli.model.settings.reading import Reading
from plff_cli.model.settings.run import RunSettings
from plff_cli.model.source import Source
from plff_cli.model.text import printable
from plff_cli.outputs import tables
from plff_cli.outputs.papers.pages import Branding, Paper, issue_paper
from plff_cli.outputs.papers.pdf import Typesetter
from plff_cli.outputs.views import Advice, View
from plff_cli.runs import ledger, record
from plff_cli.runs.manifest import file_hash, sha256
from plff_cli.runs.publish import write_file

R = TypeVar("R", bound=Result)


def export(
    result: R,
    view_of: Callable[[R], View],
    output: StrPath | None,
    inputs: Iterable[StrPath | None] | Mapping[Path, Source],
    settings: RunSettings | Reading | None = None,
    config: StrPath | None = None,
    *,
    feeds: str | None = None,
) -> R:
    """Put the result through the gate of `settings`, write the result to `output` if there is one, and pass it on.

    No input and no run is ever written over, nor any file that `config` names, unless the result `feeds` that setting.
    Any other file is kept under a numbered name.
    A PDF lists the hashes of `inputs` that come with their snapshots, and takes its name and logo from `config` if
    `settings` has none.
    """
    if settings:
        reading = settings if isinstance(settings, Reading) else settings.reading
        result = replace(result, findings=passed(result.findings, reading))
    if output is None:
        return result
    path = parsed("--output", values.path, output)
    target, read = Path(os.path.realpath(path)), [values.path(one) for one in inputs if one]
    _guard(path, target, read, config, feeds)
    view = view_of(result)
    match path.suffix.lower():
        case ".csv":
            content = tables.csv(view.table)
        case ".xlsx":
            from plff_cli.outputs.office.workbook import plain_workbook

            sheets = {"Result": view.table, **view.more}
            content = plain_workbook(view.title, sheets, default_date(), example=view.example, styles=view.styles)
        case ".pdf":
            paper = settings.paper if isinstance(settings, RunSettings) else PaperSettings()
            sources = [*inputs.values()] if isinstance(inputs, Mapping) else []
            content, found = _pdf(view, result, paper, config, sources)
            result = replace(result, findings=(*result.findings, *found))
        case _:
            raise UsageError(f"--output {printable(path)}: end the name with .csv, .xlsx or .pdf.")
    backup = _backup_for(target, content)
    write_file(path, content, _originals(read), backup)
    if backup:
        text = f"{printable(path)} held something else, which is kept as {printable(backup.name)}."
        result = replace(result, findings=(*result.findings, finding("output-kept", text)))
    return result


def _guard(path: Path, target: Path, inputs: list[Path], config: StrPath | None, feeds: str | None) -> None:
    """`target` is the file that `path` leads to, however it is spelt."""

    def refused(what: str) -> UsageError:
        return UsageError(f"--output {printable(path)} {what}. Name another file.")

    if run := next(filter(record.is_written_by_plff, target.parents), None):
        raise refused(f"is inside the run {printable(run.name)}, which is kept as it was written")
    if target.name == ledger.NAME:
        raise refused("is the ledger of the record")
    if not os.path.lexists(target):
        return
    if not target.is_file():
        raise refused("is a folder, a pipe or a device")
    if any(_is_same(target, one) for one in inputs):
        raise refused("would overwrite an input")
    if not (target.stat().st_mode & stat.S_IWUSR and os.access(target, os.W_OK)):
        raise refused("is read-only")
    try:
        settings = open_workspace(config, None).config
    except UsageError as error:
        unsure = f"--output {printable(path)} exists, and may be an input. Mend the settings, or name another file."
        raise UsageError(f"{error}\n{unsure}") from None
    if settings is None:
        return
    for name, one in settings_file.named_files(settings):
        is_named = _is_same(target, one) or fnmatch(str(target), os.path.realpath(one).replace("[", "[[]"))
        if name != feeds and (is_named or (name == "history" and _is_same(target.parent, one))):
            raise refused(f"would overwrite a file that {printable(settings.path)} gives for {flag(name)[2:]}")


def _backup_for(target: Path, content: bytes) -> Path | None:
    """The next name as `cp --backup=numbered` gives it, if the file holds something else."""
    if not target.exists() or file_hash(target) == sha256(content):
        return None
    taken = (re.fullmatch(rf"{re.escape(target.name)}\.~([0-9]+)~", one.name) for one in target.parent.iterdir())
    return target.with_name(f"{target.name}.~{max((int(one[1]) for one in taken if one), default=0) + 1}~")


def _originals(inputs: list[Path]) -> list[Path]:
    """The files that a result may give away. A run's folder stands for its copies of the inputs."""
    return [file for one in inputs for file in (one.glob("inputs/*") if one.is_dir() else [one]) if file.exists()]


def _is_same(path: Path, other: Path) -> bool:
    return os.path.exists(other) and path.samefile(other)  # noqa: PTH110


def _pdf(
    view: View, result: Result, paper: PaperSettings, config: StrPath | None, sources: list[Source]
) -> tuple[bytes, list[Finding]]:
    with Typesetter(warm=True) as typesetter:
        organisation, logo, findings = _letterhead(paper, config)
        context = {
            "view": replace(view, blocks=[block for block in view.blocks if not isinstance(block, Advice)]),
            "findings": result.findings,
            "example": view.example,
            "organisation": organisation,
            "inputs": sources,
            **view.context,
        }
        charts = {"main": view.chart()} if view.chart else {}
        report = Paper(view.template, default_date(), context, charts, Branding(logo=logo))
        made = issue_paper(report, ["pdf"], {}, typesetter)
    return made.files["pdf"], [*findings, *made.findings]


def _letterhead(paper: PaperSettings, config: StrPath | None) -> tuple[str | None, bytes | None, list[Finding]]:
    """The name and logo of the job's settings, or else of the settings file. One issuer never gets another's logo.

    The job may need neither, so a fault in them costs the report its letterhead and does not refuse it.
    """
    organisation, logo = paper.organisation, paper.logo
    try:
        shared = {} if logo else open_workspace(config, None).settings(None)
        if shared and organisation in (None, shared.get("organisation")):
            organisation, logo = shared.get("organisation"), shared.get("logo")
        return organisation, read_logo(logo).read() if logo else None, []
    except UsageError as error:
        text = "The report lacks your name or your logo."
        return organisation, None, [finding("no-letterhead", text, " ".join(str(error).split("\n")))]
