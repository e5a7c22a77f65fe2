"""`plff explain`: how one week's value came about."""

from datetime import date
from typing import Unpack

import polars as pl

from plff_cli.jobs.steps.calculating import calculate
from plff_cli.jobs.steps.export import export
from plff_cli.jobs.steps.input_files import read_inputs, roles
from plff_cli.jobs.steps.plff_settings import gather_plff, plff_settings
from plff_cli.jobs.steps.settings import choose_year, parse_flags, parsed
from plff_cli.jobs.steps.weekly_values import open_values
from plff_cli.model import text, values
from plff_cli.model.errors import UsageError
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.explain import Explanation
from plff_cli.model.settings.declare import StrPath, flag
from plff_cli.model.settings.plff import InputOptions
from plff_cli.model.settings.reading import Reading
from plff_cli.rules import fsqc, register


def explain(
    year: int | str | None = None,
    *,
    week: int | str | date,
    run: StrPath | None = None,
    config: StrPath | None = None,
    example: bool | None = None,
    output: StrPath | None = None,
    **options: Unpack[InputOptions],
) -> Explanation:
    """`week` is a week's number or any date in it. With `run`, a finished run is read in place of the inputs."""
    flags = parse_flags(options, InputOptions)
    if run is None:
        settings = plff_settings(gather_plff(year, flags, config, example))
        calculation = calculate(settings, read_inputs(settings))
    else:
        calculation = _of_run(run, year, [*map(flag, flags), *(["--example"] if example else [])])
    chosen = _choose_week(calculation.weeks, week)
    periods = calculation.periods.filter(start=chosen["start"][0])
    peak = fsqc.peaks(periods)
    runner_up = fsqc.peaks(periods.filter(pl.col("time") != peak["time"][0]))
    entries, basis = calculation.register, calculation.settings.basis
    result = Explanation(
        settings=calculation.settings,
        week=chosen.row(0, named=True),
        periods=pl.concat([peak, runner_up]).with_columns(pl.col("time").dt.convert_time_zone(text.IRISH_TIME)),
        left_out=None if entries is None else register.left_out(entries, basis, peak["day"][0]),
        findings=calculation.findings,
    )
    return export(result, output, [run, *(path for _, path in roles(calculation.settings))], calculation.settings)


def _of_run(run: StrPath, year: int | str | None, flags: list[str]) -> Calculation:
    if flags:
        raise UsageError(f"--run explains a run with its own settings. Leave out {text.listed(flags)}.")
    calculation = open_values(parsed("--run", values.text, run), Reading()).calculation
    if calculation is None:
        raise UsageError(f"--run {text.printable(run)} holds values but no load. Give the run folder.")
    if year is not None and choose_year(year) != calculation.settings.year:
        raise UsageError(
            f"--run {text.printable(run)} is for {text.year_label(calculation.settings.year)}. Leave out --year."
        )
    return calculation


def _choose_week(weeks: pl.DataFrame, week: int | str | date) -> pl.DataFrame:
    if str(week).strip().isdecimal() and len(str(week).strip()) < 4:
        found = weeks.filter(week=int(str(week)))
    else:
        try:
            day = values.day(week)
        except ValueError:
            raise UsageError(f"--week is {text.quoted(week)}: give a week number, or a date as YYYY-MM-DD.") from None
        found = weeks.filter(pl.col("start") <= day, pl.col("end") >= day)
    if found.height > 1:
        raise UsageError(f"Week {week} occurs twice. Pass --week {text.listed(found['start'], 'or')}.")
    if found.is_empty():
        held = f"weeks {text.ranges(weeks['week'])}, from {weeks['start'][0]} to {weeks['end'][-1]}"
        raise UsageError(f"--week {text.printable(week)} is not in the window, which has {held}.")
    return found
