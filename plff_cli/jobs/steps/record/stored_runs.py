"""The settings, inputs, tables and values of a finished run."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from typing import TypeVar

import polars as pl

from plff_cli.inputs.snapshot import from_bytes
from plff_cli.jobs.steps.calculating.input_files import Inputs, read_inputs, roles
from plff_cli.jobs.steps.calculating.plff import window
from plff_cli.model.columns.register import ADDED_SINCE_RELEASE
from plff_cli.model.errors import RESTORE, InputRefused
from plff_cli.model.findings import finding
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.fpf import FpfSettings
from plff_cli.model.settings.plff import Settings
from plff_cli.model.settings.run import RunSettings
from plff_cli.model.text import moment, printable
from plff_cli.rules import calendar, fsqc
from plff_cli.runs import manifest
from plff_cli.runs.paper import attached_name
from plff_cli.runs.stored import StoredRun, changed, not_a_run

S = TypeVar("S", bound=RunSettings)
REGISTER: dict[str, type[pl.DataType]] = {
    "line": pl.UInt32,
    **dict.fromkeys(("cmu", "entry", "type", "status", "verdict", "reason"), pl.String),
    **dict.fromkeys(("capacity_mw", "loss_factor", "terminated_mw", "quantity_mw"), pl.Float64),
    **dict.fromkeys(("start_date", "end_date", "commissioning_date", "long_stop_date"), pl.Date),
    **dict.fromkeys(("counts_from", "counts_to"), pl.Date),
    **dict.fromkeys(("capacity_year", "duration_years"), pl.Int64),
    **dict.fromkeys(("reason_code", "name", "side", "origin", "counterparty", "file", "sheet", "amended"), pl.String),
    "termination_date": pl.Date,
}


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
    stored = _read_periods(run).with_row_index("line", offset=2)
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
        register=_read_register(run),
        facts=facts,
        findings=run.manifest.findings,
    )


def parse_text(data: bytes) -> pl.DataFrame:
    """Every cell as text, with the mark that keeps a cell from being a formula taken off."""
    return pl.read_csv(data, infer_schema=False, raise_if_empty=True).select(pl.all().str.strip_prefix("'"))


def read_text(run: StoredRun, name: str) -> pl.DataFrame:
    try:
        return parse_text(run.read(name) or b"")
    except (pl.exceptions.PolarsError, OSError):
        raise InputRefused([changed(run.label(name), "is missing, or is no longer a table")]) from None


def read_typed(
    run: StoredRun, name: str, types: Mapping[str, type[pl.DataType]], may_lack: Sequence[str] = ()
) -> pl.DataFrame:
    frame = read_text(run, name)
    frame = frame.with_columns(pl.lit(None, pl.String).alias(one) for one in may_lack if one not in frame.columns)
    try:
        typed = frame.with_columns(_parsed(pl.col(column), dtype) for column, dtype in types.items())
    except pl.exceptions.PolarsError:
        raise InputRefused([changed(run.label(name), "has a column that is missing or cannot be read")]) from None
    return typed


def _parsed(column: pl.Expr, dtype: type[pl.DataType]) -> pl.Expr:
    if dtype == pl.Datetime:
        return column.str.to_datetime("%Y-%m-%dT%H:%M:%S%:z", time_zone="UTC")
    return column.str.to_date("%Y-%m-%d") if dtype == pl.Date else column.cast(dtype)


def _read_periods(run: StoredRun) -> pl.DataFrame:
    """What each period's FSQC is worked from: `time`, `load_mw` and `capacity_mw`."""
    types: dict[str, type[pl.DataType]] = {"timestamp": pl.Datetime, "load_mw": pl.Float64, "capacity_mw": pl.Float64}
    return read_typed(run, "periods.csv", types).select("load_mw", "capacity_mw", time="timestamp")


def _read_register(run: StoredRun) -> pl.DataFrame | None:
    if "register.csv" not in run.manifest.files or not (file := run.manifest.settings.get("register")):
        return None
    entries = read_typed(run, "register.csv", REGISTER, ADDED_SINCE_RELEASE)
    return entries.with_columns(pl.col("file").fill_null(PurePath(file).name))
