"""`plff explain`: how one week's value came about."""

from datetime import date

import polars as pl

from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.record.stored_runs import in_question
from plff_cli.jobs.steps.settings.given import parse_flags
from plff_cli.model import text, values
from plff_cli.model.findings import UsageError
from plff_cli.model.results.explanations import Explanation
from plff_cli.model.settings.options import INPUTS, StrPath
from plff_cli.outputs.views.explanations import explain_view
from plff_cli.rules import fsqc, register


def explain(
    year: int | str | None = None,
    *,
    week: int | str | date,
    run: StrPath | None = None,
    config: StrPath | None = None,
    example: bool = False,
    output: StrPath | None = None,
    **options: object,
) -> Explanation:
    """`week` is a week's number or any date in it. With `run`, a finished run is read in place of the inputs."""
    calculation, inputs, _, label = in_question(year, run, parse_flags(options, INPUTS), config, example)
    chosen = _choose_week(calculation.weeks, week)
    periods = calculation.periods.filter(start=chosen["start"][0])
    peak = fsqc.peaks(periods)
    runner_up = fsqc.peaks(periods.filter(pl.col("time") != peak["time"][0]))
    entries, basis = calculation.register, calculation.settings.basis
    result = Explanation(
        settings=calculation.settings,
        run=label,
        week=chosen.row(0, named=True),
        periods=pl.concat([peak, runner_up]).with_columns(pl.col("time").dt.convert_time_zone(text.IRISH_TIME)),
        left_out=None if entries is None else register.left_out(entries, basis, peak["day"][0]),
        left_out_of_year=None if entries is None else register.left_out_of_year(entries, basis, peak["day"][0]),
        real_day=calculation.real_day(peak["day"][0]),
        findings=calculation.findings,
    )
    return export(result, explain_view, output, inputs, calculation.settings, config)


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
