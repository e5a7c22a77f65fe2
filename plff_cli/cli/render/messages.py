"""What goes to standard error: findings, errors, the example's notice and progress."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from shutil import get_terminal_size
from textwrap import TextWrapper

import typer

from plff_cli.model import progress
from plff_cli.model.findings import Finding
from plff_cli.model.text import printable

_COLOURS = {"error": "red", "doubt": "magenta", "warning": "yellow", "note": "cyan"}


def is_live() -> bool:
    return sys.stderr.isatty() and not os.environ.get("NO_COLOR")


def _say(label: str, kind: str, lines: list[str]) -> None:
    first, *rest = (printable(line.strip()) for line in lines if line)
    lines = [f"{label}: {first}", *(f"  {line}" for line in rest)]
    if sys.stderr.isatty():  # a line with a flag in it may be copied, so it is left whole
        wrapper = TextWrapper(get_terminal_size().columns, "", "  ", break_long_words=False, break_on_hyphens=False)
        lines = [line if "--" in line and index else wrapper.fill(line) for index, line in enumerate(lines)]
    text = "\n".join(lines)
    if is_live():
        text = typer.style(f"{label}:", _COLOURS[kind], bold=True) + text[len(label) + 1 :]
    print(text, file=sys.stderr)


def findings(found: Iterable[Finding], notes: bool) -> None:
    """The gravest last, where the eye lands. A doubt that was settled is not mentioned again."""
    for one in sorted(found, key=lambda one: -list(_COLOURS).index(one.kind)):
        if not one.is_settled and (one.kind != "note" or notes):
            _say(f"{one.kind} {printable(one.code)}", one.kind, [one.text, *one.cure.split("\n")])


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
