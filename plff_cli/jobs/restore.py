"""Opens what a user may point at for values: a run folder, its PDF, a weekly CSV, or an approved table."""

from datetime import date
from pathlib import Path
from typing import TypeVar

import polars as pl

from plff_cli import resources
from plff_cli.inputs.source import from_bytes, snapshot
from plff_cli.inputs.weekly import read_weekly
from plff_cli.jobs.calculation import window
from plff_cli.jobs.settle import parsed
from plff_cli.jobs.sources import Inputs, read_inputs, roles
from plff_cli.model import values
from plff_cli.model.errors import InputRefused, UsageError, refuse_errors
from plff_cli.model.findings import finding
from plff_cli.model.results import Calculation, WeeklyValues
from plff_cli.model.settings import FpfSettings, Reading, RunSettings, Settings
from plff_cli.model.text import listed, long_day, moment, printable, year_label
from plff_cli.rules import calendar, fsqc
from plff_cli.runs import manifest, tables
from plff_cli.runs.paper import Paper, attached_name, open_paper
from plff_cli.runs.stored import RESTORE, StoredRun, changed, not_a_run, open_folder

APPROVED = "approved:"
S = TypeVar("S", bound=RunSettings)


def stored_settings(run: StoredRun, kind: type[S]) -> S:
    try:
        return manifest.load_settings(run.manifest.settings, kind, run.path)
    except ValueError as error:
        what = f"has settings that cannot be used ({printable(error)})"
        raise InputRefused([changed(run.label(manifest.NAME), what)]) from None


def not_plff(path: Path) -> InputRefused:
    return not_a_run(path, "is not a run of PLFF values", "Give one that plff compute or plff approve wrote.")


def own_inputs(run: StoredRun, settings: Settings | FpfSettings) -> Inputs:
    """The input files that a run's settings name, which must be among its own."""
    attached = {}
    for _, path in roles(settings):
        name = f"inputs/{path.name}" if run.attachments is None else attached_name(path.name)
        if name not in run.manifest.files or (run.attachments is None and path != run.path / name):
            raise InputRefused([changed(run.label(name), "is not among the run's files")])
        if run.attachments is not None:
            attached[path] = from_bytes(path.name, run.read(name) or b"")
    return read_inputs(settings, attached)


def restore(run: StoredRun) -> Calculation:
    """Work a run's values again from its own stored load and capacity."""
    facts = run.manifest.facts
    if run.manifest.kind != "plff" or facts is None:
        raise not_plff(run.path)
    settings = stored_settings(run, Settings)
    stored = tables.read_periods(run).with_row_index("line", offset=2)
    periods = window(settings).join(stored, on="time", how="left", maintain_order="left")
    file = run.label("periods.csv")

    load, capacity = pl.col("load_mw"), pl.col("capacity_mw")
    is_sound = (
        load.is_finite() & (load >= 0) & capacity.is_finite() & (capacity > 0) & pl.col("time").is_first_distinct()
    )
    is_known = pl.col("time").is_in(periods["time"].implode())
    if (unsound := stored.filter(~(is_sound & is_known).fill_null(False))).height:
        line = unsound["line"][0]
        text = f"{file}, line {line}: the period repeats, lies outside the year, or has no usable load or capacity."
        raise InputRefused([finding("value-differs", text, RESTORE, file, line)])
    absent = periods.filter(load.is_null(), ~calendar.is_second_pass(pl.col("time")))["time"]
    if unlisted := [time for time in absent if not any(start <= time < end for start, end in facts.gaps)]:
        text = f"{file} lacks the period {moment(unlisted[0])}, which the run does not list as a gap."
        raise InputRefused([finding("value-differs", text, RESTORE, file)])

    factors = fsqc.scaling_factors(periods.drop_nulls("load_mw").drop("line"), settings.required, settings.reserve)
    if factors.is_empty():
        raise InputRefused([changed(file, "has no periods")])
    return Calculation(
        settings=settings,
        weeks=fsqc.weekly_values(factors),
        periods=factors,
        register=tables.read_register(run),
        facts=facts,
        findings=run.manifest.findings,
    )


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
    calculation = restore(run)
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
