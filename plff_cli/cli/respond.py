"""Runs a job for a command: the result to standard output, findings to standard error, and the exit code."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

import typer

from plff_cli.cli.answers import Answer
from plff_cli.cli.render import messages
from plff_cli.model.findings import InputRefused, MachineError, PlffError
from plff_cli.model.text import printable

if TYPE_CHECKING:
    from plff_cli.outputs.views import Block

_ASCII = str.maketrans({"×": "x", "−": "-"})


class Printing(NamedTuple):
    json: bool
    quiet: bool
    notes: bool


def respond(job: Callable[[], Answer], printing: Printing) -> None:
    with _failures(printing):
        with messages.progress_bar(printing.quiet):
            answer = job()
        _show(answer, printing)
    raise typer.Exit(answer.result.exit_code)


def _show(answer: Answer, printing: Printing) -> None:
    """The findings stand between a view's tables and its summary, so that both stay on the screen."""
    from plff_cli.outputs.json import printed

    view = None if printing.quiet else answer.view()
    tables, summary = view.for_terminal if view and not printing.json else ([], [])
    try:
        if printing.json:
            _print(printed(answer.result, answer.body()))
        elif view:
            _print(_rendered(view.heading, tables))
    finally:
        if view and view.example:
            messages.example_notice()
        unshown = [one for one in answer.result.findings if not (view and one in view.findings)]
        messages.findings(unshown, printing.notes)
    if summary:
        _print(_rendered("", summary))


def _rendered(heading: str, blocks: Sequence["Block"]) -> str:
    if sys.stdout.isatty():
        from plff_cli.cli.render.terminal import rendered
    else:
        from plff_cli.cli.render.plain import rendered
    return rendered(heading, blocks)


def _print(text: str) -> None:
    if "utf" not in (sys.stdout.encoding or "").lower():
        text = text.translate(_ASCII)
    sys.stdout.write(text)


@contextmanager
def _failures(printing: Printing) -> Iterator[None]:
    try:
        yield
    except InputRefused as refused:
        messages.findings(refused.findings, printing.notes)
        if printing.json:
            from plff_cli.outputs.json import dumps

            with _failures(printing._replace(json=False)):
                _print(dumps(refused.findings, {}))
        raise typer.Exit(refused.exit_code) from None
    except PlffError as error:
        messages.error(str(error))
        raise typer.Exit(error.exit_code) from None
    except (OSError, MemoryError) as error:
        messages.error(
            f"{printable(error) or 'Out of memory'}. Check the path, its permissions, and free space and memory."
        )
        raise typer.Exit(MachineError.exit_code) from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in polars is not an Exception
        if os.environ.get("PLFF_DEBUG"):
            raise
        messages.error(
            f"This is a bug in plff: {type(error).__name__}: {printable(error)}\n"
            "Run again with PLFF_DEBUG=1, and send the traceback to whoever maintains plff for you."
        )
        raise typer.Exit(PlffError.exit_code) from None
