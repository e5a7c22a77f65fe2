"""Finished runs and tables of values, opened for a comparison, a question or a check."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import chain
from pathlib import Path, PurePath
from typing import NamedTuple, TypeVar

import polars as pl

from plff_cli import resources
from plff_cli.inputs.readers.weekly import is_word_file, read_table_1, read_weekly, word_text
from plff_cli.inputs.snapshot import from_bytes, snapshot
from plff_cli.jobs.steps.calculating.input_files import Inputs, read_inputs
from plff_cli.jobs.steps.calculating.plff import calculate, window
from plff_cli.jobs.steps.record.workspace import bundled_year, described, locate
from plff_cli.jobs.steps.settings.given import Given, choose_year
from plff_cli.jobs.steps.settings.plff_settings import gather_plff, plff_settings
from plff_cli.jobs.steps.settings.settings_file import Layer
from plff_cli.model.columns.register import ADDED_SINCE_RELEASE
from plff_cli.model.findings import RESTORE, Finding, InputRefused, UsageError, finding, refuse_errors
from plff_cli.model.record import Comparison
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.explanations import WeeklyValues
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.fpf import FpfSettings
from plff_cli.model.settings.options import INPUTS, StrPath, data_files
from plff_cli.model.settings.plff import Settings
from plff_cli.model.settings.reading import Reading
from plff_cli.model.settings.run import RunSettings
from plff_cli.model.source import Source
from plff_cli.model.text import listed, long_day, moment, printable, year_label
from plff_cli.rules import calendar, fsqc
from plff_cli.rules.comparison import compare
from plff_cli.runs import manifest, record
from plff_cli.runs.paper import attached_name, open_paper, pdf_bytes, printed_text
from plff_cli.runs.stored import StoredRun, changed, not_a_run, open_folder

S = TypeVar("S", bound=RunSettings)
_PERIODS: dict[str, type[pl.DataType]] = {"timestamp": pl.Datetime, "load_mw": pl.Float64, "capacity_mw": pl.Float64}
_REGISTER: dict[str, type[pl.DataType]] = {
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
    for path in chain(*data_files(settings).values()):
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
    stored = read_typed(run, "periods.csv", _PERIODS).select("load_mw", "capacity_mw", time="timestamp")
    stored = stored.with_row_index("line", offset=2)
    periods = window(settings).join(stored, on="time", how="left", maintain_order="left")
    file = run.label("periods.csv")

    load, capacity = pl.col("load_mw"), pl.col("capacity_mw")
    is_sound = load.is_finite() & (load >= 0) & capacity.is_finite() & (capacity > 0)
    is_known = pl.col("time").is_first_distinct() & pl.col("time").is_in(periods["time"].implode())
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
        return frame.with_columns(_parsed(pl.col(column), dtype) for column, dtype in types.items())
    except pl.exceptions.PolarsError:
        raise InputRefused([changed(run.label(name), "has a column that is missing or cannot be read")]) from None


def _parsed(column: pl.Expr, dtype: type[pl.DataType]) -> pl.Expr:
    if dtype == pl.Datetime:
        return column.str.to_datetime("%Y-%m-%dT%H:%M:%S%:z", time_zone="UTC")
    return column.str.to_date("%Y-%m-%d") if dtype == pl.Date else column.cast(dtype)


def _read_register(run: StoredRun) -> pl.DataFrame | None:
    if "register.csv" not in run.manifest.files or not (file := run.manifest.settings.get("register")):
        return None
    entries = read_typed(run, "register.csv", _REGISTER, ADDED_SINCE_RELEASE)
    return entries.with_columns(pl.col("file").fill_null(PurePath(file).name))


def open_values(
    side: StrPath,
    reading: Callable[[Path], Reading] = lambda _: Reading(),
    config: StrPath | None = None,
    out: Path | None = None,
    window: tuple[date, date] | None = None,
) -> WeeklyValues:
    """`side` is a run folder, a PDF, a Word file, a weekly CSV, or a name.

    `reading` says how to read a table of values. The rest help to find a run that is given by name.
    """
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


def compared_with(calculation: Calculation, other: str, config: StrPath | None = None) -> Calculation:
    """The calculation with its comparison for the paper. The setting keeps the other side's name, not its path."""
    settings = calculation.settings
    reading = Reading(date_order=settings.reading.date_order, decimal=settings.reading.decimal)
    earlier = open_values(other, lambda _: reading, config, settings.paper.out, (settings.from_, settings.to))
    comparison, _ = compare(earlier, WeeklyValues(label="", weeks=calculation.weeks, calculation=calculation))
    return replace(
        calculation,
        settings=settings.with_paper(compare_with=earlier.label),
        facts=replace(calculation.facts, comparison=replace(comparison, cited=cited(earlier, settings.paper.out))),
        findings=(*calculation.findings, *earlier.findings),
    )


def cited(values: WeeklyValues, out: Path) -> str:
    """As a paper names them: "submission 1 of 2nd December 2026". `out` is where a copy of a run may be on record."""
    if values.path is None:
        return values.label
    if values.run is None or values.calculation is None:
        return Comparison.cited
    if approval := values.calculation.facts.approval:
        return f"the values approved on {long_day(approval.on)}"
    year, path = values.calculation.settings.year, values.path.resolve()
    recorded = (one for home in (out, record.home(values.path)) for one in record.entries(home, year, "submission"))
    same = [one for one in recorded if one.run_id == values.run.run_id]
    meant = [one for one in same if path.is_relative_to(one.folder.resolve())] or same
    return described(meant[-1]) if meant else f"the paper of {long_day(values.run.date)}"


class Question(NamedTuple):
    calculation: Calculation
    inputs: Iterable[Path | None] | Mapping[Path, Source]  # for `export`
    given: Given
    run: str | None = None  # the name, date and id of a finished run


def in_question(
    year: int | str | None, run: StrPath | None, flags: Layer, config: StrPath | None, example: bool
) -> Question:
    """The calculation that a job asks about: that of a finished `run`, or else a fresh one."""
    if run is None:
        given = gather_plff(year, flags, config, example)
        settings = plff_settings(given)
        inputs = read_inputs(settings)
        return Question(calculate(settings, inputs), inputs.sources, given)

    clashing = [flag(name) for name in flags if name in INPUTS - {"accept"}]
    if clashing := [*clashing, "--example"] if example else clashing:
        raise UsageError(f"--run takes a run with its own settings. Leave out {listed(clashing)}.")
    opened = open_values(run, config=config)
    if (calculation := opened.calculation) is None:
        if any(found.code == "read-as-printed" for found in opened.findings):
            raise InputRefused([changed(opened.label, "is not as it was issued")])
        raise UsageError(f"--run {printable(run)} holds values but no load. Give the run folder.")
    own = calculation.settings
    if year is not None and choose_year(year) != own.year:
        raise UsageError(f"--run {printable(run)} is for {year_label(own.year)}. Leave out --year.")
    if opened.path and opened.path.is_file():  # anyone may hold a paper, so the answer is not in its issuer's name
        own = own.with_paper(organisation=None, logo=None)
    own = replace(own, reading=replace(own.reading, accept=(*own.reading.accept, *flags.get("accept", ()))))
    given = Given(own.year, flags, own.example, "on the command line")
    return Question(replace(calculation, settings=own), [opened.path], given, opened.label)
