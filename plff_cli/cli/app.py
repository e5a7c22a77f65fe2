"""The program as typer sees it, built from the table of commands."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from plff_cli.cli.answers import answer_or_example
from plff_cli.cli.commands import COMMANDS, GROUPS, USUAL, Command, Parameter
from plff_cli.cli.respond import Printing, respond
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.options import OPTIONS
from plff_cli.model.version import VERSION

_PRINTING = (
    Parameter("json", "", "Print the result as one JSON object."),
    Parameter("quiet", "", "Print only doubts, warnings and errors.", short=("-q",)),
    Parameter("verbose", "", "Also print the notes on how each file was read.", short=("-v",)),
)
_BRIEF = 19  # flags that -h shows, beside --help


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
                own = {"help_option_names": ["--help"]}
                app.command(command.name, rich_help_panel=title, context_settings=own)(_callback(command))
    return app


def _callback(command: Command) -> Callable[..., None]:
    """The function that typer wants for a row of the table. Every value arrives as text for the job to parse."""

    def run(*, json: bool, quiet: bool, verbose: bool, h: bool, **given: Any) -> None:
        is_watched = not (json or quiet or given.get("strict"))
        printing = Printing(json, quiet, notes=verbose or command.shows_notes)
        respond(lambda: answer_or_example(command, given, is_watched=is_watched), printing)

    settings = [name for name in OPTIONS if name in command.options]
    parameters = [*map(_own, (*command.parameters, *_PRINTING)), _brief_help(command), *map(_setting, settings)]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {one.name: one.annotation for one in parameters}
    run.__doc__ = f"{command.help}\n\nExample: plff {command.name} {command.example}".rstrip()
    return run


def _brief_help(command: Command) -> inspect.Parameter:
    def show(context: typer.Context, wanted: bool) -> None:
        if not wanted:
            return
        room = _BRIEF - len(command.parameters) - len(_PRINTING) - 1
        hidden = command.options - set([name for name in USUAL if name in command.options][:room])
        context.command.params = [one for one in context.command.params if one.name not in hidden]
        context.command.epilog = f"For every flag: plff {command.name} --help" if hidden else None
        typer.echo(context.get_help())
        raise typer.Exit

    declared = typer.Option("-h", callback=show, is_eager=True, help="Show the flags that most runs need.")
    return _declared("h", bool, declared, False)


def _own(parameter: Parameter) -> inspect.Parameter:
    name, metavar, help = parameter.name, parameter.metavar, parameter.help
    if not metavar:
        return _declared(name, bool, typer.Option(flag(name), *parameter.short, help=help), False)
    if parameter.positional:
        declared = typer.Argument(metavar=metavar, help=help)
    else:
        declared = typer.Option(flag(name), metavar=metavar, help=help)
    if parameter.repeats:
        return _declared(name, list[str] | None, declared, None)
    if parameter.needed:
        return _declared(name, str, declared, inspect.Parameter.empty)
    return _declared(name, str | None, declared, None)


def _setting(name: str) -> inspect.Parameter:
    """Its default is None, so that a default never beats plff.toml."""
    option, spelling = OPTIONS[name], flag(name)
    kind = list[str] | None if option.repeats else str | None if option.metavar else bool | None
    if not option.metavar:  # a switch has its opposite, so that a flag can undo plff.toml
        spelling += "/" + (spelling.replace("--no-", "--") if name.startswith("no_") else "--no-" + spelling[2:])
    declared = typer.Option(
        spelling,
        metavar=option.metavar or None,
        help=option.help,
        rich_help_panel=option.panel.value,
        show_default=False,
    )
    return _declared(name, kind, declared, None)


def _declared(name: str, kind: Any, declared: object, default: object) -> inspect.Parameter:
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, declared]
    )
