"""`plff forecast`: a year's half-hourly load from demand history, or a test of that method on the history."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path

import polars as pl

from plff_cli.inputs.holidays import irish_holidays
from plff_cli.inputs.snapshot import from_bytes
from plff_cli.inputs.synthetic import synthetic_year
from plff_cli.jobs.steps.calculating import history
from plff_cli.jobs.steps.calculating.input_files import read_inputs
from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.settings.given import Given, choose_year, gather, parse_flags, parsed
from plff_cli.jobs.steps.settings.plff_settings import history_files, history_values, refuse_output_among_history
from plff_cli.jobs.steps.settings.settings_file import Layer
from plff_cli.model import values
from plff_cli.model.findings import UsageError, refuse_errors
from plff_cli.model.record import YearLeftOut
from plff_cli.model.results.forecasts import Backcast, Forecast
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.options import FORECAST, StrPath
from plff_cli.model.settings.plff import LoadSettings
from plff_cli.model.source import Source
from plff_cli.model.text import IRISH_TIME, listed, printable, year_label
from plff_cli.outputs.views.forecasts import forecast_view
from plff_cli.rules import history as rules
from plff_cli.runs.publish import write_file

_EXAMPLE_YEAR = 2028  # whose folder of examples holds the two figures
_YEARS_BEFORE = range(7, 2, -1)  # when values are due, the last whole year began three years before theirs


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
        given, made = _example(year, flags, config)
    else:
        named = "due" if backcast and year is None else year
        given, made = gather(choose_year(named), flags, config, example=False, examples=()), {}
    if backcast:
        replace(given, where=f"{given.where}, or name another table with --year").need("history")
        settings = given.settings(LoadSettings, history=history_files(given.values["history"]))
    else:
        settings = given.settings(LoadSettings, **history_values(given))
    if output is not None:
        refuse_output_among_history(parsed("--output", values.path, output), given.values["history"])
    saved = () if save_history is None else _save(made, save_history)
    inputs = read_inputs(settings, made)
    refuse_errors(inputs.findings)
    demand = history.read_history(settings, inputs)
    settings = replace(settings, example=any(how.is_synthetic for how in demand.how))
    result = _backcast(demand, settings, None if year is None else given.year) if backcast else _year(demand, settings)
    result = replace(result, saved=saved)
    return export(result, forecast_view, output, inputs.sources, settings, config, feeds="forecast")


def _year(demand: history.PastDemand, settings: LoadSettings) -> Forecast:
    built = history.build_load(demand, settings, rules.whole_year(settings.year, settings.weeks, settings.day_start))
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


def _backcast(demand: history.PastDemand, settings: LoadSettings, before: int | None) -> Backcast:
    whole = [past for past in demand.years if history.exclusion(past, before) is None]
    holidays = irish_holidays(past.year for past in whole)
    years = [past for past in whole if rules.can_be_tested(past, whole, holidays)]
    unused = [
        YearLeftOut(past.year, history.exclusion(past, before) or "no-match", len(past.usable))
        for past in demand.years
        if all(past is not one for one in years)
    ]
    findings = history.findings_of(demand, years, unused)
    if len(years) < 2:
        limit = f" before {year_label(before)}" if before else ""
        raise history.too_few_years(demand, f"the two base years{limit} that a backcast needs", findings)
    method = (settings.past.percentile, settings.weeks, settings.day_start)
    weeks = pl.concat(rules.backcast(target, years, holidays, *method) for target in years)
    return Backcast(
        settings=settings,
        weeks=weeks,
        years=weeks.group_by("year", maintain_order=True).agg(rules.backcast_errors()),
        **weeks.select(rules.backcast_errors()).row(0, named=True),
        findings=tuple(findings),
    )


def _example(year: int | str | None, flags: Layer, config: StrPath | None) -> tuple[Given, dict[Path, Source]]:
    """Synthetic history, made from a seed, and two invented figures."""
    given = gather(_EXAMPLE_YEAR, flags, config, example=True, examples=(_EXAMPLE_YEAR,))
    built = _EXAMPLE_YEAR if year is None else choose_year(year)
    made = {}
    for back in _YEARS_BEFORE:
        name = f"synthetic-history-{year_label(built - back, '-')}.csv"
        made[Path(name)] = from_bytes(name, synthetic_year(built - back, growth=1 - 0.02 * back))
    return replace(given, year=built, values=given.values | {"history": tuple(made)}), made


def _save(made: Mapping[Path, Source], to: StrPath) -> tuple[Path, ...]:
    """Write the history into a folder. A file that holds anything else is never written over."""
    folder = parsed("--save-history", values.path, to)
    files = {folder / path: source.read() for path, source in made.items()}
    if taken := [path for path, content in files.items() if path.exists() and path.read_bytes() != content]:
        raise UsageError(f"--save-history would overwrite {printable(taken[0])}. Name another folder.")
    for path, content in files.items():
        write_file(path, content)
    return tuple(files)
