"""Opens what a user may point at for values: a run folder, its PDF, a weekly CSV, or an approved table."""

from datetime import date

import polars as pl

from plff_cli import resources
from plff_cli.inputs.readers.weekly import read_weekly
from plff_cli.inputs.snapshot import snapshot
from plff_cli.jobs.steps.settings import parsed
from plff_cli.jobs.steps.stored_runs import recalculate
from plff_cli.model import values
from plff_cli.model.errors import InputRefused, UsageError, refuse_errors
from plff_cli.model.results.diff import WeeklyValues
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import listed, long_day, printable, year_label
from plff_cli.runs.paper import Paper, open_paper
from plff_cli.runs.stored import StoredRun, changed, open_folder

APPROVED = "approved:"


def open_values(side: str, reading: Reading) -> WeeklyValues:
    if side.startswith(APPROVED):
        return _approved(side)
    path = parsed("The path", values.path, side)
    if path.is_dir():
        return _of_run(open_folder(path))
    source = snapshot(path)
    if not source.rewound().read(5).startswith(b"%PDF"):
        weeks, findings = read_weekly(source, reading)
        return WeeklyValues(label=source.name, weeks=weeks, findings=tuple(findings))
    paper = open_paper(path, source.read())
    run = paper.run()
    opened = _of_run(run) if run else None
    if not paper.table_matches_stamp():
        raise InputRefused([changed(source.name, "prints a table that is not the one it was issued with")])
    return opened or WeeklyValues(label=source.name, weeks=_printed_weeks(paper))


def _of_run(run: StoredRun) -> WeeklyValues:
    refuse_errors(run.damage())
    calculation = recalculate(run)
    label = printable(f"{run.manifest.name} of {long_day(run.manifest.date)} (run {run.manifest.run_id})")
    return WeeklyValues(label=label, weeks=calculation.weeks, calculation=calculation)


def _printed_weeks(paper: Paper) -> pl.DataFrame:
    rows = [(int(r.week), date.fromisoformat(r.start), date.fromisoformat(r.end), float(r.plff)) for r in paper.table()]
    return pl.DataFrame(rows, {"week": pl.Int64, "start": pl.Date, "end": pl.Date, "plff": pl.Float64}, orient="row")


def approved_year(side: str) -> int:
    year = parsed(side, values.capacity_year, side.removeprefix(APPROVED))
    known = sorted(int(path.stem) for path in resources.APPROVED.glob("*.csv"))
    if year not in known:
        choices = listed([*(f"{APPROVED}{one}" for one in known), "a file"], "or")
        raise UsageError(f"No approved table for {year} is bundled. Give {choices}.")
    return year


def _approved(side: str) -> WeeklyValues:
    year = approved_year(side)
    weeks, _ = read_weekly(snapshot(resources.APPROVED / f"{year}.csv"), Reading())
    return WeeklyValues(label=f"the approved table for {year_label(year)}", weeks=weeks)
