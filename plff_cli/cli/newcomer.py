"""A command that was given no input: it shows the example, unless the user's own tables are at hand."""

import os
import re
import shlex
from pathlib import Path
from typing import Any

from plff_cli.cli.answers import Answer, answer
from plff_cli.cli.commands import Command
from plff_cli.model.errors import NothingGiven, UsageError
from plff_cli.model.text import first_few, printable

_TABLES = (".csv", ".tsv", ".gz", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet", ".xml")
_FORECAST = re.compile("load|demand|forecast", re.IGNORECASE)
_REGISTER = re.compile("regist|award|capacit|cmu", re.IGNORECASE)


def answer_or_example(command: Command, given: dict[str, Any], *, is_watched: bool) -> Answer:
    """The example is never implied where nobody would read the notice that it is one."""
    try:
        return answer(command.name, given, is_watched=is_watched)
    except NothingGiven as error:
        if tables := _tables_at_hand():
            raise UsageError(_advice(command, given, tables, error.has_example)) from None
        if not (is_watched and error.has_example and given.get("example") is False):
            raise
    return answer(command.name, given | {"example": True})


def _tables_at_hand() -> list[Path]:
    """In this folder and those just below it. A run's folder lies deeper than that, or has a manifest."""
    found = []
    for folder, inner, names in os.walk("."):
        inner[:] = sorted(name for name in inner if folder == "." and not name.startswith("."))
        if "manifest.json" not in names:
            paths = [Path(folder, name) for name in sorted(names) if not name.startswith((".", "~$"))]
            found += [path for path in paths if path.suffix.lower() in _TABLES and path.is_file()]
    return found


def _advice(command: Command, given: dict[str, Any], tables: list[Path], has_example: bool) -> str:
    """Which table is which is only suggested: by its name, or else by its size."""

    def like_a_load(path: Path) -> tuple[int, int]:
        return bool(_FORECAST.search(path.name)) - bool(_REGISTER.search(path.name)), path.stat().st_size

    load, register = max(tables, key=like_a_load), min(tables, key=like_a_load)
    names = {"forecast": str(load), "register": str(register), "required": "MW"}
    if load == register:
        names["register" if like_a_load(load)[0] > 0 else "forecast"] = "FILE"
    if "forecast" not in command.options:
        names = dict.fromkeys(("history", "actuals", "units", "system", "availability"), "FILE") | {
            "register": str(register)
        }
    own = {name: given[name] for name in ("year", "week") if given.get(name)}
    flags = own | {name: value for name, value in names.items() if name in command.options}
    line = shlex.join(["plff", command.name, *(word for name, value in flags.items() for word in (f"--{name}", value))])
    example = "\nFor the synthetic example, pass --example." if has_example else ""
    return (
        f"No input is given, and there is no plff.toml, but there are tables here: {printable(first_few(tables))}.\n"
        f"To use them, check which is which and fill in the capitals:\n{printable(line)}{example}"
    )
