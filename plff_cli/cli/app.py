"""The program as typer sees it, built from the table of commands."""

from typing import Annotated

import typer

from plff_cli.cli.commands import COMMANDS, GROUPS
from plff_cli.cli.flags import callback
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
    for title, group in GROUPS.items():
        for command in group:
            if wanted == command.name or wanted not in COMMANDS:
                app.command(command.name, rich_help_panel=title, context_settings={"help_option_names": ["--help"]})(
                    callback(command)
                )
    return app
