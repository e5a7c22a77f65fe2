"""The settings, inputs and values of a finished run."""

from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import polars as pl

from plff_cli.inputs.snapshot import from_bytes
from plff_cli.jobs.steps.calculating.input_files import Inputs, read_inputs, roles
from plff_cli.jobs.steps.calculating.plff import window
from plff_cli.model.errors import RESTORE, InputRefused
from plff_cli.model.findings import finding
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.fpf import FpfSettings
from plff_cli.model.settings.plff import Settings
from plff_cli.model.settings.run import RunSettings
from plff_cli.model.text import moment, printable
from plff_cli.rules import calendar, fsqc
from plff_cli.runs import manifest, tables
from plff_cli.runs.paper import attached_name
from plff_cli.runs.stored import StoredRun, changed, not_a_run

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
    """The input files that a run's settings name, which must be among its own, in the encodings that it read."""
    attached = {}
    for _, path in roles(settings):
        name = f"inputs/{path.name}" if run.attachments is None else attached_name(path.name)
        if name not in run.manifest.files or (run.attachments is None and path != run.path / name):
            raise InputRefused([changed(run.label(name), "is not among the run's files")])
        if run.attachments is not None:
            attached[path] = from_bytes(path.name, run.read(name) or b"")
    inputs, encodings = read_inputs(settings, attached), {one.sha256: one.encoding for one in run.manifest.inputs}
    sources = {path: replace(one, encoding=encodings.get(one.sha256)) for path, one in inputs.sources.items()}
    return replace(inputs, sources=sources)


def recalculate(run: StoredRun) -> Calculation:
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

    factors = fsqc.scaling_factors(periods.drop_nulls("load_mw").drop("line"), settings.method)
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
