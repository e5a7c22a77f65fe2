"""The commands, in the order and groups of `--help`."""

from typing import Annotated

import typer

from plff_cli.cli import others, values, year
from plff_cli.model.version import VERSION

app = typer.Typer(
    help="Weekly Product Load Following Factors, and other calculations of Ireland's Single Electricity Market.",
    epilog="Try it on example data: plff compute --year 2025",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"plff {VERSION}")
        raise typer.Exit


@app.callback()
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
for _title, _commands in _GROUPS.items():
    for _command in _commands:
        app.command(rich_help_panel=_title)(_command)
