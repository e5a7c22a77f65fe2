"""Commands that work on finished values: runs, papers and tables."""

from typing import Annotated, Any

import typer

import plff_cli
from plff_cli.cli.options import Json, Output, Quiet, with_options
from plff_cli.cli.respond import respond
from plff_cli.model.options import DatedTableOptions, IssueOptions

_SIDE = "A run folder, its PDF, a weekly CSV, or approved:YEAR."


@with_options(IssueOptions)
def approve(
    run: Annotated[str, typer.Argument(metavar="RUN", help="The run folder whose values were approved.")],
    on: Annotated[str, typer.Option("--on", metavar="DATE", help="The day of the approval.")],
    reference: Annotated[str | None, typer.Option(metavar="TEXT", help="The decision's reference.")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Move an earlier approval under superseded/.")] = False,
    json: Json = False,
    quiet: Quiet = False,
    **options: Any,
) -> None:
    """Reissue a verified run's own values as approved.

    Here --date defaults to the day of the approval, --format to the run's own, and --out to where the run is.

    Example: plff approve out/plff-2025-26 --on 2025-09-30
    """
    respond(lambda: plff_cli.approve(run, on=on, reference=reference, replace=replace, **options), json, quiet)


def verify(
    run: Annotated[str, typer.Argument(metavar="RUN", help="A run folder, or its PDF on its own.")],
    json: Json = False,
    quiet: Quiet = False,
    output: Output = None,
) -> None:
    """Recalculate a run or a PDF, and check its printed table and every hash. Exits 1 on a difference.

    Example: plff verify plff-2025-26.pdf
    """
    respond(lambda: plff_cli.verify(run, output=output), json, quiet, lambda result: int(not result.ok))


@with_options(DatedTableOptions)
def diff(
    a: Annotated[str, typer.Argument(metavar="A", help=_SIDE)],
    b: Annotated[str, typer.Argument(metavar="B", help=_SIDE)],
    json: Json = False,
    quiet: Quiet = False,
    output: Output = None,
    **options: Any,
) -> None:
    """List the weeks that differ, and why. Exits 1 if any does.

    Example: plff diff approved:2025 out/plff-2025-26
    """
    respond(
        lambda: plff_cli.diff(a, b, output=output, **options), json, quiet, lambda result: int(len(result.changed) > 0)
    )
