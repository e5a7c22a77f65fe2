"""`--output`: a result's table as CSV or a workbook, or its working as a short PDF."""

from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from plff_cli.jobs.steps.clock import default_date
from plff_cli.jobs.steps.settings import parsed
from plff_cli.jobs.steps.strict import refuse_warnings
from plff_cli.model import values
from plff_cli.model.errors import UsageError
from plff_cli.model.results import Result
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import printable
from plff_cli.outputs import tables
from plff_cli.outputs.papers.pages import Paper
from plff_cli.outputs.papers.pdf import Typesetter
from plff_cli.outputs.views import View, view_of
from plff_cli.runs import manifest
from plff_cli.runs.publish import write_file

R = TypeVar("R", bound=Result)


def export(result: R, output: StrPath | None, inputs: Iterable[StrPath | None], reading: Reading | None = None) -> R:
    """Write the result to `output`, if there is one, and pass it on. An input or a run is never written over.

    With `reading`, its `--strict` is applied first.
    """
    if reading:
        refuse_warnings(result.findings, reading)
    if output is None:
        return result
    path = parsed("--output", values.path, output)
    if path.exists():
        is_input = any(one and Path(one).exists() and path.samefile(one) for one in inputs)
        if is_input or any((folder / manifest.NAME).exists() for folder in path.resolve().parents[:2]):
            raise UsageError(f"--output {printable(path)} would overwrite an input or a file of a run. Name another.")
    write_file(path, _content(view_of(result), result, path))
    return result


def _content(view: View, result: Result, path: Path) -> bytes:
    suffix = path.suffix.lower()
    if suffix == ".csv":
        return tables.csv(view.table)
    if suffix == ".xlsx":
        from plff_cli.outputs.office.workbook import plain_workbook

        return plain_workbook(view.title, {"Result": view.table, **view.more}, default_date(), example=view.example)
    if suffix == ".pdf":
        context = {"view": view, "findings": result.findings, "example": view.example, "organisation": None}
        report = Paper("report.html", default_date(), context, {"main": view.chart()} if view.chart else {})
        with Typesetter(warm=True) as typesetter:
            return report.files(["pdf"], typesetter, {})["pdf"]
    raise UsageError(f"--output {printable(path)}: end the name with .csv, .xlsx or .pdf.")
