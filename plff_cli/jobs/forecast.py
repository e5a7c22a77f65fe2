"""`plff forecast`: a year's half-hourly load from demand history, or a test of that method on the history."""

from dataclasses import asdict, replace

import polars as pl

from plff_cli.inputs.holidays import irish_holidays
from plff_cli.jobs.steps.calculating.input_files import read_inputs
from plff_cli.jobs.steps.history import example as history_example
from plff_cli.jobs.steps.history.building import build_load
from plff_cli.jobs.steps.history.given import history_files, history_values, refuse_output_among_history
from plff_cli.jobs.steps.history.reading import (
    PastDemand,
    exclusion,
    left_out,
    read_history,
    steps_within,
    too_few_years,
)
from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.settings.given import Given, choose_year, gather, parse_flags, parsed
from plff_cli.model import values
from plff_cli.model.errors import UsageError, refuse_errors
from plff_cli.model.history import YearLeftOut
from plff_cli.model.results.forecast import Backcast, Forecast
from plff_cli.model.settings.declare import StrPath, flag
from plff_cli.model.settings.options import FORECAST
from plff_cli.model.settings.plff import LoadSettings
from plff_cli.model.text import IRISH_TIME, listed, year_label
from plff_cli.outputs.views.forecast import view
from plff_cli.rules import calendar
from plff_cli.rules.history import backcast as rules
from plff_cli.rules.years import first_day, last_day


def forecast(
    year: int | str | None = None,
    *,
    backcast: bool = False,
    config: StrPath | None = None,
    example: bool = False,
    save_history: StrPath | None = None,
    output: StrPath | None = None,
    **options: object,
) -> Forecast | Backcast:
    """Build the whole Capacity Year's load. With `backcast`, build each year of the history from the others instead.

    A backcast needs no `year`. With one, it reads that year's settings and tests only the years before it.
    """
    flags = parse_flags(options, FORECAST)
    if backcast and (idle := [flag(name) for name in ("peak", "energy", "base_year") if name in flags]):
        raise UsageError(f"--backcast tests every year with its true peak and energy. Leave out {listed(idle)}.")
    if save_history is not None and not example:
        raise UsageError("--save-history writes the synthetic history of the example. Add --example.")
    if example:
        given, made = history_example.example(year, flags, config)
    else:
        named = "due" if backcast and year is None else year
        given, made = gather(choose_year(named), flags, config, example=False, examples=()), {}
    settings = _settings(given, backcast)
    if output is not None:
        refuse_output_among_history(parsed("--output", values.path, output), given.values["history"])
    saved = () if save_history is None else history_example.save(made, save_history)
    inputs = read_inputs(settings, made)
    refuse_errors(inputs.findings)
    demand = read_history(settings, inputs)
    settings = replace(settings, example=any(how.is_synthetic for how in demand.how))
    result = _backcast(demand, settings, None if year is None else given.year) if backcast else _year(demand, settings)
    result = replace(result, saved=saved)
    return export(result, view, output, inputs.sources, settings, config, feeds="forecast")


def _settings(given: Given, backcast: bool) -> LoadSettings:
    if not backcast:
        return given.settings(LoadSettings, **history_values(given))
    replace(given, where=f"{given.where}, or name another table with --year").need("history")
    return given.settings(LoadSettings, history=history_files(given.values["history"]))


def _year(demand: PastDemand, settings: LoadSettings) -> Forecast:
    year = settings.year
    window = calendar.periods(year, first_day(year), last_day(year), settings.weeks, settings.day_start)
    built = build_load(demand, settings, window)
    peaks = built.periods.sort("start", -pl.col("load_mw"), "time").filter(pl.col("start").is_first_distinct())
    weeks = pl.DataFrame(map(asdict, built.history.weeks)).with_columns(
        peak_mw=peaks["load_mw"],
        peak_time=peaks["time"].dt.convert_time_zone(IRISH_TIME),
        real_day=pl.Series([built.history.origin(day)[1] for day in peaks["day"]]),
    )
    return Forecast(
        settings=settings,
        periods=built.periods.select("time", "week", "load_mw", "base_year"),
        weeks=weeks.select(
            "week", "start", "end", "peak_mw", "peak_time", "low_mw", "high_mw", "base_year", "real_day"
        ),
        history=built.history,
        findings=tuple(built.findings),
    )


def _backcast(demand: PastDemand, settings: LoadSettings, before: int | None) -> Backcast:
    whole = [past for past in demand.years if exclusion(past, before) is None]
    holidays = irish_holidays(past.year for past in whole)
    years = [past for past in whole if rules.can_be_tested(past, whole, holidays)]
    unused = [
        YearLeftOut(past.year, exclusion(past, before) or "no-match", len(past.usable))
        for past in demand.years
        if all(past is not one for one in years)
    ]
    findings = demand.findings + left_out(years, unused, demand.years) + steps_within(years, demand.steps)
    if len(years) < 2:
        limit = f" before {year_label(before)}" if before else ""
        raise too_few_years(demand, f"the two base years{limit} that a backcast needs", findings)
    method = (settings.past.percentile, settings.weeks, settings.day_start)
    weeks = pl.concat(rules.weekly_peaks(target, years, holidays, *method) for target in years)
    return Backcast(
        settings=settings,
        weeks=weeks,
        years=weeks.group_by("year", maintain_order=True).agg(rules.errors()),
        **weeks.select(rules.errors()).row(0, named=True),
        findings=tuple(findings),
    )
