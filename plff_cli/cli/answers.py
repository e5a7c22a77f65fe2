"""Calls the job of a command, and pairs its result with its view. No other command's job is imported."""

import os
import re
import shlex
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import plff_cli
from plff_cli.cli.commands import Command
from plff_cli.model.findings import NothingGiven, UsageError
from plff_cli.model.results import Result
from plff_cli.model.settings.options import CONFIRM
from plff_cli.model.text import first_few, printable

if TYPE_CHECKING:
    from plff_cli.outputs.views import Json, View

R = TypeVar("R", bound=Result)
_TABLES = (".csv", ".tsv", ".gz", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet", ".xml")
_FORECAST = re.compile("load|demand|forecast", re.IGNORECASE)
_REGISTER = re.compile("regist|award|capacit|cmu", re.IGNORECASE)


class Answer(NamedTuple):
    result: Result
    view: Callable[[], "View"]
    body: Callable[[], "Json"]


def _answer(result: R, view: Callable[[R], "View"], body: Callable[[R], "Json"]) -> Answer:
    return Answer(result, lambda: view(result), lambda: body(result))


def answer(command: str, given: dict[str, Any], *, is_watched: bool = False) -> Answer:
    if command in ("compute", "approve"):  # these and fpf start the typesetter before a view brings polars in
        run = plff_cli.compute(**given) if command == "compute" else plff_cli.approve(**given)
        from plff_cli.outputs.views import compute

        return _answer(run, compute.view, compute.printed_body)
    if command == "fpf":
        study = plff_cli.fpf(**given)
        from plff_cli.outputs.views import studies

        return _answer(study, studies.fpf_view, studies.fpf_body)
    from plff_cli.outputs.views import explanations, forecasts, inputs, record, studies

    may_ask = command == "confirm" and is_watched and not given["yes"]
    if may_ask and sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        from plff_cli.cli.asking import ask

        options = {name: value for name, value in given.items() if name in CONFIRM}
        answered = ask(given["year"], given["config"], given["reason"], options)
        return _answer(answered, inputs.closing_view, inputs.confirm_body)
    jobs: dict[str, Callable[[], Answer]] = {
        "init": lambda: _answer(plff_cli.init(**given), inputs.init_view, inputs.init_body),
        "check": lambda: _answer(plff_cli.check(**given), inputs.check_view, inputs.check_body),
        "confirm": lambda: _answer(plff_cli.confirm(**given), inputs.confirm_view, inputs.confirm_body),
        "submit": lambda: _answer(plff_cli.submit(**given), record.submit_view, record.submit_body),
        "publish": lambda: _answer(plff_cli.publish(**given), record.publish_view, record.publish_body),
        "status": lambda: _answer(plff_cli.status(**given), record.status_view, record.status_body),
        "verify": lambda: _answer(plff_cli.verify(**given), record.verify_view, record.verify_body),
        "register": lambda: _answer(plff_cli.register(**given), explanations.register_view, explanations.register_body),
        "explain": lambda: _answer(plff_cli.explain(**given), explanations.explain_view, explanations.explain_body),
        "diff": lambda: _answer(plff_cli.diff(**given), explanations.diff_view, explanations.diff_body),
        "forecast": lambda: _answer(plff_cli.forecast(**given), forecasts.forecast_view, forecasts.forecast_body),
        "scenarios": lambda: _answer(plff_cli.scenarios(**given), forecasts.scenarios_view, forecasts.scenarios_body),
        "backtest": lambda: _answer(plff_cli.backtest(**given), forecasts.backtest_view, forecasts.backtest_body),
        "derate": lambda: _answer(plff_cli.derate(**given), studies.derate_view, studies.derate_body),
        "delivery": lambda: _answer(plff_cli.delivery(**given), studies.delivery_view, studies.delivery_body),
        "lolp": lambda: _answer(plff_cli.lolp(**given), studies.lolp_view, studies.lolp_body),
    }
    return jobs[command]()


def answer_or_example(command: Command, given: dict[str, Any], *, is_watched: bool) -> Answer:
    """A command that was given no input shows the example, unless the user's own tables are at hand.

    The example is never implied where nobody would read the notice that it is one.
    """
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
        names = dict.fromkeys(("history", "actuals", "units", "system", "availability"), "FILE")
        names["register"] = str(register)
    own = {name: given[name] for name in ("year", "week") if given.get(name)}
    flags = own | {name: value for name, value in names.items() if name in command.options}
    line = shlex.join(["plff", command.name, *(word for name, value in flags.items() for word in (f"--{name}", value))])
    example = "\nFor the synthetic example, pass --example." if has_example else ""
    return (
        f"No input is given, and there is no plff.toml, but there are tables here: {printable(first_few(tables))}.\n"
        f"To use them, check which is which and fill in the capitals:\n{printable(line)}{example}"
    )
