"""Commands that work on one Capacity Year's inputs."""

from typing import Annotated, Any

import typer

import plff_cli
from plff_cli.cli.options import Config, Example, Json, Output, Quiet, Year, example_choice, with_options
from plff_cli.cli.respond import respond
from plff_cli.model.errors import InputRefused
from plff_cli.model.options import BacktestOptions, ComputeOptions, InputOptions, ScenarioOptions


def init(
    year: Year,
    config: Config = None,
    templates: Annotated[
        str | None, typer.Option(metavar="DIR", help="Also copy the paper's templates here, to edit.")
    ] = None,
    json: Json = False,
    quiet: Quiet = False,
) -> None:
    """Start a commented plff.toml and input templates, or add a year. Overwrites nothing.

    Example: plff init --year 2026
    """
    respond(lambda: plff_cli.init(year, config=config, templates=templates), json, quiet)


@with_options(InputOptions)
def check(
    year: Year,
    config: Config = None,
    example: Example = False,
    json: Json = False,
    quiet: Quiet = False,
    output: Output = None,
    **options: Any,
) -> None:
    """Say how each input is read, and list every finding. Makes no run folder.

    Example: plff check --year 2025 --forecast load.xlsx --register register.csv --required 7000
    """
    choice = example_choice(example, quiet)
    respond(
        lambda: plff_cli.check(year, config=config, example=choice, output=output, **options),
        json,
        quiet,
        lambda result: 0 if result.ok else InputRefused.exit_code,
    )


@with_options(ComputeOptions)
def compute(
    year: Year,
    config: Config = None,
    example: Example = False,
    json: Json = False,
    quiet: Quiet = False,
    **options: Any,
) -> None:
    """Work out the weekly values and write the paper.

    Example: plff compute --year 2025 --forecast load.csv --register register.csv --required 7000

    From cron: plff compute --year due --config /srv/plff/plff.toml --quiet --strict
    """
    choice = example_choice(example, quiet)
    respond(lambda: plff_cli.compute(year, config=config, example=choice, **options), json, quiet)


@with_options(InputOptions)
def explain(
    week: Annotated[str, typer.Option("--week", metavar="WEEK", help="A week's number, or a date in it.")],
    year: Annotated[
        str | None, typer.Option("--year", metavar="YEAR", help="Capacity Year. Not needed with --run.")
    ] = None,
    run: Annotated[str | None, typer.Option("--run", metavar="FOLDER", help="Read a finished run, or its PDF.")] = None,
    config: Config = None,
    example: Example = False,
    json: Json = False,
    quiet: Quiet = False,
    output: Output = None,
    **options: Any,
) -> None:
    """Show how one week's value came about.

    Example: plff explain --year 2025 --week 9
    """
    given: dict[str, Any] = {"config": config, "example": example_choice(example, quiet), "output": output}
    respond(lambda: plff_cli.explain(year, week=week, run=run, **given, **options), json, quiet)


@with_options(ScenarioOptions)
def scenarios(
    year: Year,
    config: Config = None,
    example: Example = False,
    json: Json = False,
    quiet: Quiet = False,
    output: Output = None,
    **options: Any,
) -> None:
    """Give the weekly values for every combination of capacity and demand change.

    Example: plff scenarios --year 2025 --capacity-change=-300,0 --demand-change=0,5%
    """
    choice = example_choice(example, quiet)
    respond(lambda: plff_cli.scenarios(year, config=config, example=choice, output=output, **options), json, quiet)


@with_options(BacktestOptions)
def backtest(
    year: Year, config: Config = None, json: Json = False, quiet: Quiet = False, output: Output = None, **options: Any
) -> None:
    """Set outturn FSQC against a table of values, in that table's weeks.

    Example: plff backtest --year 2020 --actuals demand.csv --against approved:2020
    """
    respond(lambda: plff_cli.backtest(year, config=config, output=output, **options), json, quiet)
