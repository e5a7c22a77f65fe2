"""Opens what a user may point at for values: a run folder, a PDF, a Word file, a weekly CSV, or a name."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from plff_cli import resources
from plff_cli.inputs.readers.weekly import is_word_file, read_table_1, read_weekly, word_text
from plff_cli.inputs.snapshot import snapshot
from plff_cli.jobs.steps.record.stored_runs import recalculate
from plff_cli.jobs.steps.record.workspace import bundled_year, locate
from plff_cli.model.errors import InputRefused, refuse_errors
from plff_cli.model.findings import Finding, finding
from plff_cli.model.results.diff import WeeklyValues
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import long_day, printable, year_label
from plff_cli.runs.paper import open_paper, pdf_bytes, printed_text
from plff_cli.runs.stored import StoredRun, open_folder


def open_values(
    side: StrPath,
    reading: Callable[[Path], Reading] = lambda _: Reading(),
    config: StrPath | None = None,
    out: Path | None = None,
    window: tuple[date, date] | None = None,
) -> WeeklyValues:
    """`reading` says how to read a table of values. The rest help to find a run that is given by name."""
    if year := bundled_year(side):
        weeks, _ = read_weekly(snapshot(resources.APPROVED / f"{year}.csv"), Reading())
        return WeeklyValues(label=f"the approved table for {year_label(year)}", weeks=weeks)
    path = locate(side, config, out, window)
    if path.is_dir():
        return _of_run(open_folder(path))
    if _is_pdf(path):
        return _of_pdf(path)
    source = snapshot(path)
    if is_word_file(source):
        return WeeklyValues(label=source.name, weeks=read_table_1(word_text(source), source.name), path=path)
    weeks, findings = read_weekly(source, reading(path))
    return WeeklyValues(label=source.name, weeks=weeks, findings=tuple(findings), path=path)


def _of_run(run: StoredRun) -> WeeklyValues:
    refuse_errors(run.damage())
    calculation = recalculate(run)
    label = printable(f"{run.manifest.name} of {long_day(run.manifest.date)} (run {run.manifest.run_id})")
    return WeeklyValues(label=label, weeks=calculation.weeks, calculation=calculation, path=run.path, run=run.manifest)


def _is_pdf(path: Path) -> bool:
    """A file that cannot be opened is left to the reader of tables, which says why."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(4) == b"%PDF"
    return False


def _of_pdf(path: Path) -> WeeklyValues:
    """A PDF's values are those that it prints. The run that it carries explains them only if it gives the same."""
    data, file = pdf_bytes(path), printable(path.name)
    printed = WeeklyValues(label=file, weeks=read_table_1(printed_text(path, data), file), path=path)
    try:
        if (run := open_paper(path, data).run()) is None:
            return printed
        carried = _of_run(run)
    except InputRefused as refused:
        if refused.findings[0].code == "not-a-run":  # another program made it
            return printed
        return replace(printed, findings=(_not_as_issued(file, "no longer carries its data whole"),))
    if carried.weeks.select(printed.weeks.columns).equals(printed.weeks):
        return carried
    return replace(printed, findings=(_not_as_issued(file, "prints values other than those of its own data"),))


def _not_as_issued(file: str, what: str) -> Finding:
    text = f"{file} {what}, so its values were read as they are printed."
    return finding("read-as-printed", text, "plff verify says what has changed in it.", file, subject=what)
