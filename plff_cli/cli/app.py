"""The commands, in the order and groups of `--help`."""

from typing import Annotated

import typer

from plff_cli.cli import others, values, year
from plff_cli.model.version import VERSION


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"plff {VERSION}")
        raise typer.Exit


def _main(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


_GROUPS = {
    "Product Load Following Factors": (
        *(year.init, year.check, year.compute, values.approve, values.verify),
        *(year.explain, values.diff, year.scenarios, year.backtest),
    ),
    "Other calculations": (others.derate, others.delivery, others.lolp, others.fpf),
}


def build_app(wanted: str = "") -> typer.Typer:
    """If `wanted` names a command, the others are left out, which saves building a hundred flags."""
    app = typer.Typer(
        help="Weekly Product Load Following Factors, and other calculations of Ireland's Single Electricity Market.",
        epilog="Try it on example data: plff compute --year 2025",
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_main)
    commands = [(title, command) for title, group in _GROUPS.items() for command in group]
    for title, command in [pair for pair in commands if pair[1].__name__ == wanted] or commands:
        app.command(rich_help_panel=title)(command)
    return app
