"""What goes to standard error: findings, errors, the example's notice and progress."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager

from plff_cli.model import progress
from plff_cli.model.findings import Finding
from plff_cli.model.text import printable

_STYLES = {"error": "bold red", "warning": "bold yellow", "note": "cyan"}


def is_live() -> bool:
    return sys.stderr.isatty() and not os.environ.get("NO_COLOR")


def _say(label: str, severity: str, lines: list[str]) -> None:
    body = "\n  ".join(printable(line.strip()) for line in lines if line)
    if not is_live():
        print(f"{label}: {body}", file=sys.stderr)
        return
    from rich.console import Console
    from rich.text import Text

    # A plain error may hold a command to copy, so it is not broken into lines.
    Console(stderr=True).print(Text.assemble((f"{label}:", _STYLES[severity]), " ", body), soft_wrap=label == "error")


def findings(found: Iterable[Finding], quiet: bool) -> None:
    """The gravest last, where the eye lands."""
    for one in sorted(found, key=lambda one: -list(_STYLES).index(one.severity)):
        if not one.is_settled and (one.severity != "note" or not quiet):
            _say(f"{one.severity} {printable(one.code)}", one.severity, [one.text, one.cure])


def error(message: str) -> None:
    _say("error", "error", message.split("\n"))


def example_notice() -> None:
    _say(
        "example", "warning", ["This is synthetic example data. For your own, give your files or start with plff init."]
    )


@contextmanager
def progress_bar(quiet: bool) -> Iterator[None]:
    """On a terminal, a bar for each file that takes more than one step to read."""
    if quiet or not is_live():
        yield
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TextColumn

    columns = (TextColumn("Reading {task.description}", markup=False), BarColumn(), TaskProgressColumn())
    bars = Progress(*columns, console=Console(stderr=True), transient=True)
    tasks: dict[str, TaskID] = {}
    with ExitStack() as stack:

        def show(file: str, done: int, total: int) -> None:
            if file not in tasks and done < total:
                if not tasks:
                    stack.enter_context(bars)
                tasks[file] = bars.add_task(file, total=total)
            if file in tasks:
                bars.update(tasks[file], completed=done)

        stack.callback(progress.listener.reset, progress.listener.set(show))
        yield
