"""`plff backtest`: outturn FSQC against a table of values, in that table's weeks."""

from dataclasses import replace
from pathlib import Path
from typing import get_args

import polars as pl

from plff_cli import resources
from plff_cli.jobs.steps.calculating.input_files import Inputs, read_inputs
from plff_cli.jobs.steps.calculating.plff import calculate, window
from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.record.stored_runs import open_values
from plff_cli.jobs.steps.record.workspace import bundled_year
from plff_cli.jobs.steps.settings.given import Given, choose_year, gather, parse_flags
from plff_cli.jobs.steps.settings.plff_settings import plff_settings
from plff_cli.jobs.steps.settings.settings_file import OWN_SETTINGS, Layer, read_config
from plff_cli.model import text
from plff_cli.model.findings import Finding, InputRefused, UsageError, finding
from plff_cli.model.method import WeekScheme
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.explanations import WeeklyValues
from plff_cli.model.results.forecasts import Backtest
from plff_cli.model.settings.options import BACKTEST, StrPath
from plff_cli.model.settings.plff import Settings
from plff_cli.model.settings.questions import BacktestSettings
from plff_cli.model.settings.reading import FileReading, Reading
from plff_cli.outputs.views.forecasts import backtest_view
from plff_cli.rules import comparison
from plff_cli.rules.years import year_of

_NOT_FOUND = {"which-column": "column", "which-sheet": "sheet"}  # the setting behind each
_PARAMETERS = ("register", "add_register", "capacity", "basis", "day_start")  # beside the method's quantities


def backtest(
    year: int | str, *, config: StrPath | None = None, output: StrPath | None = None, **options: object
) -> Backtest:
    """Parameters that neither an option nor the settings file gives are those that the table was worked with."""
    flags = parse_flags(options, BACKTEST)
    given = gather(choose_year(year), flags, config, example=False, examples=())
    given.need("actuals", "against")
    asked = given.settings(BacktestSettings)
    against = asked.against
    table = open_values(against, lambda path: _reading(given, path), config, given.values.get("out"))
    if table.first_day and year_of(table.first_day) != given.year:
        held = text.year_label(year_of(table.first_day))
        raise UsageError(f"--against {text.printable(against)} is for {held}. Pass --year {held}.")

    own = _own_parameters(against, table)
    if {"register", "capacity"} & set(given.values):
        own = {name: value for name, value in own.items() if name not in ("register", "add_register", "capacity")}
    given = replace(given, values=own | given.values | {"forecast": asked.actuals})
    settings, weeks = _in_weeks_of(table, given)
    inputs = read_inputs(settings)
    outturn = _outturn(settings, inputs, given)
    compared = comparison.backtest(weeks, outturn)
    mean_absolute_error, bias = comparison.error_summary(compared["error"].to_list())
    result = Backtest(
        against=table.label,
        outturn=outturn,
        weeks=compared,
        mean_absolute_error=mean_absolute_error,
        bias=bias,
        example=any(one.settings.example for one in (outturn, table.calculation) if one),
        findings=(*table.findings, *outturn.findings, *_other_parameters(table, outturn)),
    )
    return export(result, backtest_view, output, [table.path, *inputs.sources], settings, config)


def _outturn(settings: Settings, inputs: Inputs, given: Given) -> Calculation:
    """The year's column and sheet are meant for its forecast, so actuals that lack them are read without them."""
    paths = {inputs.sources[path].name: path for path in settings.forecast if path in inputs.sources}
    while True:
        try:
            return calculate(settings, inputs, wants_outturn=True)
        except InputRefused as refused:
            files = dict(settings.reading.files)
            for found in refused.findings:
                name = _NOT_FOUND.get(found.code)
                if name and found.file in paths and _is_only_the_years(name, paths[found.file], given):
                    own = settings.reading.for_file(found.file)
                    files[found.file] = FileReading(**{key: getattr(own, key) for key in OWN_SETTINGS if key != name})
            if files == settings.reading.files:
                raise
            settings = replace(settings, reading=replace(settings.reading, files=files))


def _is_only_the_years(name: str, path: Path, given: Given) -> bool:
    own = [table.settings for table in (given.config.files if given.config else ()) if table.covers(path)]
    return name in given.values and not any(name in layer for layer in (given.flags, *own))


def _reading(given: Given, path: Path) -> Reading:
    """A sheet, a column or a unit that is named for the demand is not meant for the table."""
    return given.for_inputs(replace(given.settings(Reading), sheet=(), column=None, unit=None), [path])


def _own_parameters(against: str, table: WeeklyValues) -> Layer:
    if year := bundled_year(against):
        return read_config(resources.APPROVED / "parameters.toml").years.get(year, {})
    if table.calculation is None:
        return {}
    settings = table.calculation.settings
    own: Layer = {one.key: one.mw for one in settings.method.quantities}
    own |= {name: getattr(settings, name) for name in _PARAMETERS}
    if table.calculation.capacity_mw or not own["register"].is_file():  # a PDF carries no register
        own |= {"register": None, "add_register": None, "capacity": table.calculation.capacity_mw}
    return {name: value for name, value in own.items() if value is not None}


def _other_parameters(table: WeeklyValues, outturn: Calculation) -> list[Finding]:
    changes = comparison.quantity_changes(table.calculation, outturn) if table.calculation else ()
    if not (said := [f"{one.name} is {one.b}, not {one.a}" for one in changes]):
        return []
    message = f"Part of the error comes from parameters that differ from the table's: {text.listed(said)}."
    cure = "To test the load alone, run this with no plff.toml and no such flag."
    return [finding("other-parameters", message, cure)]


def _in_weeks_of(table: WeeklyValues, given: Given) -> tuple[Settings, pl.DataFrame]:
    """Settings whose weeks are the table's, and the table's values in those weeks. --from and --to may narrow them."""
    whole = plff_settings(replace(given, values={k: v for k, v in given.values.items() if k not in ("from_", "to")}))
    asked, dated = plff_settings(given), table.weeks.drop_nulls("start")
    for scheme in dict.fromkeys([asked.weeks, *get_args(WeekScheme)] if dated.height else [asked.weeks]):
        weeks = window(replace(whole, weeks=scheme)).select("week", first="start", last="end").unique()
        start, end = pl.coalesce("start", "first"), pl.coalesce("end", "last")
        fitted = (
            table.weeks.join(weeks, on="week")
            .filter(start >= pl.col("first"), start <= end, end <= pl.col("last"))
            .with_columns(start=start, end=end)
            .sort("start")
        )
        is_inner_whole = (fitted["start"] == fitted["first"])[1:].all() and (fitted["end"] == fitted["last"])[:-1].all()
        if fitted.height == table.weeks.height and is_inner_whole:
            kept = fitted.filter(pl.col("end") >= asked.from_, pl.col("start") <= asked.to)
            if kept.is_empty():
                raise UsageError(f"No week of {table.label} lies between --from and --to. Widen them.")
            kept = kept.with_columns(
                pl.col("start").clip(lower_bound=asked.from_), pl.col("end").clip(upper_bound=asked.to)
            )
            return replace(asked, weeks=scheme, from_=kept["start"][0], to=kept["end"][-1]), kept
    year = text.year_label(given.year)
    message = f"The weeks of {table.label} are neither Capacity Year weeks nor ISO weeks of {year}."
    raise InputRefused([finding("other-weeks", message, "Check its numbers and dates, and --weeks.", table.label)])
