"""Runs a job for a command: the result to standard output, findings to standard error, and the exit code."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import typer

from plff_cli.cli.answers import Answer
from plff_cli.cli.render import messages
from plff_cli.model.errors import InputRefused, MachineError, PlffError
from plff_cli.model.text import printable

_ASCII = str.maketrans({"×": "x", "−": "-"})


def respond(job: Callable[[], Answer], json: bool, quiet: bool) -> None:
    with _failures(json, quiet):
        with messages.progress_bar(quiet):
            answer = job()
        _show(answer, json, quiet)
    raise typer.Exit(answer.result.exit_code)


def _show(answer: Answer, json: bool, quiet: bool) -> None:
    from plff_cli.outputs.json import printed

    view = None if quiet else answer.view()
    if view and view.example:
        messages.example_notice()
    try:
        if json:
            _print(printed(answer.result, answer.body()))
        elif view:
            if sys.stdout.isatty():
                from plff_cli.cli.render.terminal import rendered
            else:
                from plff_cli.cli.render.plain import rendered
            _print(rendered(view))
    finally:
        messages.findings(answer.result.findings, quiet)


def _print(text: str) -> None:
    if "utf" not in (sys.stdout.encoding or "").lower():
        text = text.translate(_ASCII)
    sys.stdout.write(text)


@contextmanager
def _failures(json: bool, quiet: bool) -> Iterator[None]:
    try:
        yield
    except InputRefused as refused:
        messages.findings(refused.findings, quiet)
        if json:
            from plff_cli.outputs.json import dumps

            with _failures(json=False, quiet=quiet):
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
