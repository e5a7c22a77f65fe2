"""`--output`: a result's table as CSV or a workbook, or its working as a short PDF."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from plff_cli.jobs.steps.calculating.gate import passed
from plff_cli.jobs.steps.issuing.letterhead import Letterhead, letterhead
from plff_cli.jobs.steps.settings import settings_file
from plff_cli.jobs.steps.settings.clock import default_date
from plff_cli.jobs.steps.settings.given import parsed
from plff_cli.model import values
from plff_cli.model.branding import Branding
from plff_cli.model.errors import UsageError
from plff_cli.model.findings import Finding
from plff_cli.model.results import Result
from plff_cli.model.settings.declare import StrPath, flag
from plff_cli.model.settings.paper import PaperSettings
from plff_cli.model.settings.reading import Reading
from plff_cli.model.settings.run import RunSettings
from plff_cli.model.source import Source
from plff_cli.model.text import printable
from plff_cli.outputs import tables
from plff_cli.outputs.views import Advice, View
from plff_cli.runs import manifest, record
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
    A PDF lists the hashes of `inputs` that come with their snapshots, and takes its name and logo from `config` if
    `settings` has none.
    """
    if settings:
        reading = settings if isinstance(settings, Reading) else settings.reading
        result = replace(result, findings=passed(result.findings, reading))
    if output is None:
        return result
    path = parsed("--output", values.path, output)
    _guard(path, inputs, config, feeds)
    view = view_of(result)
    match path.suffix.lower():
        case ".csv":
            content = tables.csv(view.table)
        case ".xlsx":
            from plff_cli.outputs.office.sheets import plain_workbook

            sheets = {"Result": view.table, **view.more}
            content = plain_workbook(view.title, sheets, default_date(), example=view.example, styles=view.styles)
        case ".pdf":
            heading = letterhead(settings.paper if isinstance(settings, RunSettings) else PaperSettings(), config)
            content, found = _pdf(view, result, heading, list(inputs.values()) if isinstance(inputs, Mapping) else [])
            result = replace(result, findings=(*result.findings, *heading.findings, *found))
        case _:
            raise UsageError(f"--output {printable(path)}: end the name with .csv, .xlsx or .pdf.")
    write_file(path, content)
    return result


def _guard(path: Path, inputs: Iterable[StrPath | None], config: StrPath | None, feeds: str | None) -> None:
    if not path.exists():
        return
    if not path.is_file():
        raise UsageError(f"--output {printable(path)} is a folder, a pipe or a device. Name a file.")
    around = path.resolve().parents[:2]
    is_input = any(_is_same(path, values.path(one)) for one in filter(None, inputs))
    if is_input or record.is_public(around[0]) or any((folder / manifest.NAME).exists() for folder in around):
        raise UsageError(f"--output {printable(path)} would overwrite an input or a file of a run. Name another.")
    try:
        settings = settings_file.read_config(values.path(config or settings_file.NAME))
    except UsageError:  # a job that needs that file has refused it already
        return
    for name, one in settings_file.named_files(settings):
        if name != feeds and (_is_same(path, one) or (name == "history" and _is_same(around[0], one))):
            text = f"would overwrite a file that {printable(settings.path)} gives for {flag(name)[2:]}"
            raise UsageError(f"--output {printable(path)} {text}. Name another.")


def _is_same(path: Path, other: Path) -> bool:
    return os.path.exists(other) and path.samefile(other)  # noqa: PTH110


def _pdf(view: View, result: Result, heading: Letterhead, sources: list[Source]) -> tuple[bytes, tuple[Finding, ...]]:
    from plff_cli.outputs.papers.issuing import issue_paper
    from plff_cli.outputs.papers.pages import Paper
    from plff_cli.outputs.papers.pdf import Typesetter

    with Typesetter(warm=True) as typesetter:
        context = {
            "view": replace(view, blocks=[block for block in view.blocks if not isinstance(block, Advice)]),
            "findings": result.findings,
            "example": view.example,
            "organisation": heading.organisation,
            "inputs": sources,
            **view.context,
        }
        charts = {
            **({"main": view.chart()} if view.chart else {}),
            **{name: draw() for name, draw in view.charts.items()},
        }
        report = Paper(view.template, default_date(), context, charts, Branding(logo=heading.logo))
        made = issue_paper(report, ["pdf"], {}, typesetter)
    return made.files["pdf"], made.findings
