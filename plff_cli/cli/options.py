"""Flags that several commands share, declared once."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import typer

from plff_cli.model.settings import OPTIONS, flag

F = TypeVar("F", bound=Callable[..., None])

_PANELS = {
    "Inputs": "forecast register capacity required required_source reserve actuals against "
    "capacity_change demand_change units system availability lolp pots annual_sum",
    "Method": "basis weeks from_ to day_start factor split",
    "Reading files": "column sheet unit timezone stamps date_order decimal allow_gaps strict accept",
}

Year = Annotated[
    str, typer.Option("--year", metavar="YEAR", help="Capacity Year: 2025, 2025/26, or current, next or due.")
]
Config = Annotated[str | None, typer.Option("--config", metavar="FILE", help="Settings file. Default ./plff.toml.")]
Example = Annotated[bool, typer.Option("--example", help="Use the bundled synthetic inputs.")]
Json = Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")]
Quiet = Annotated[bool, typer.Option("--quiet", help="Print only warnings and errors.")]
Output = Annotated[
    str | None, typer.Option("--output", metavar="FILE", help="Also write the result as .csv, .xlsx or .pdf.")
]


def example_choice(example: bool, quiet: bool) -> bool | None:
    """None lets a job fall back on the example. Under --quiet nobody would read the notice, so it may not."""
    return True if example else False if quiet else None


def with_options(options: type) -> Callable[[F], F]:
    """Give a command's `**options` a flag for each key of a job's typed dictionary.

    All default to None, so that a default never beats plff.toml, and all arrive as text for the job to parse.
    """

    def decorate(command: F) -> F:
        signature = inspect.signature(command)
        own = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
        shared = [_parameter(name) for name in OPTIONS if name in options.__annotations__]
        command.__signature__ = signature.replace(parameters=[*own, *shared])  # type: ignore[attr-defined]
        command.__annotations__ = {one.name: one.annotation for one in [*own, *shared]}
        return command

    return decorate


def _parameter(name: str) -> inspect.Parameter:
    option = OPTIONS[name]
    panel = next((title for title, names in _PANELS.items() if name in names.split()), "The paper and its folder")
    kind: Any = list[str] | None if option.repeats else str | None if option.metavar else bool | None
    spelling = flag(name)
    if not option.metavar:  # a switch has its opposite, so that a flag can undo plff.toml
        spelling += "/" + (spelling.replace("--no-", "--") if name.startswith("no_") else "--no-" + spelling[2:])
    declared = typer.Option(
        spelling, metavar=option.metavar or None, help=option.help, rich_help_panel=panel, show_default=False
    )
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind, declared])
