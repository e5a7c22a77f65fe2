"""Commands for the market's other published calculations."""

from typing import Annotated, Any

import typer

import plff_cli
from plff_cli.cli.options import Config, Example, Json, Output, Quiet, example_choice, with_options
from plff_cli.cli.respond import respond
from plff_cli.model.options import FpfOptions, TableOptions, TimeOptions


@with_options(TableOptions)
def derate(
    file: Annotated[str | None, typer.Argument(metavar="FILE", help="A row for each generator.")] = None,
    example: Example = False,
    json: Json = False,
    quiet: Quiet = False,
    output: Output = None,
    **options: Any,
) -> None:
    """Work out Gross De-Rated Capacity (New). Exits 1 if a claimed figure does not hold.

    Example: plff derate --example
    """
    respond(
        lambda: plff_cli.derate(file, example=example, output=output, **options),
        json,
        quiet,
        lambda result: int(not result.claims_hold),
    )


@with_options(TableOptions)
def delivery(
    file: Annotated[str | None, typer.Argument(metavar="FILE", help="A row for each unit.")] = None,
    substantial: Annotated[
        str | None, typer.Option(metavar="PERCENT", help="Threshold of Substantial Completion. No default.")
    ] = None,
    example: Example = False,
    json: Json = False,
    quiet: Quiet = False,
    output: Output = None,
    **options: Any,
) -> None:
    """Work out the Proportion of Delivered Capacity, under the current and the proposed rule.

    Example: plff delivery --example
    """
    respond(
        lambda: plff_cli.delivery(file, substantial=substantial, example=example, output=output, **options), json, quiet
    )


@with_options(TimeOptions)
def lolp(
    units: Annotated[str | None, typer.Argument(metavar="UNITS", help="Capacities and forced outage rates.")] = None,
    load: Annotated[str | None, typer.Option(metavar="FILE", help="A load series, for the expectation.")] = None,
    example: Example = False,
    json: Json = False,
    quiet: Quiet = False,
    output: Output = None,
    **options: Any,
) -> None:
    """Build the loss-of-load probability table, and the expectation for a load.

    Example: plff lolp units.csv --load load.csv --output lolp.csv
    """
    respond(lambda: plff_cli.lolp(units, load=load, example=example, output=output, **options), json, quiet)


@with_options(FpfOptions)
def fpf(
    year: Annotated[str, typer.Option("--year", metavar="YEAR", help="The calendar year that names the paper.")],
    config: Config = None,
    example: Example = False,
    json: Json = False,
    quiet: Quiet = False,
    **options: Any,
) -> None:
    """Work out capacity payments and write the Flattening Power Factor paper.

    Example: plff fpf --year 2018 --units units.csv --system system.csv --availability ea.csv --annual-sum 500e6
    """
    choice = example_choice(example, quiet)
    respond(lambda: plff_cli.fpf(year, config=config, example=choice, **options), json, quiet)
