"""Calls the job of a command, and pairs its result with its view. No other command's job is imported."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import plff_cli
from plff_cli.model.results import Result
from plff_cli.model.settings.options import CONFIRM

if TYPE_CHECKING:
    from plff_cli.outputs.views import Json, View

R = TypeVar("R", bound=Result)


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

    match command:
        case "confirm" if is_watched and not given["yes"] and sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
            from plff_cli.cli.asking import ask

            options = {name: value for name, value in given.items() if name in CONFIRM}
            answered = ask(given["year"], given["config"], given["reason"], options)
            return _answer(answered, inputs.closing_view, inputs.confirm_body)
        case "init":
            return _answer(plff_cli.init(**given), inputs.init_view, inputs.init_body)
        case "check":
            return _answer(plff_cli.check(**given), inputs.check_view, inputs.check_body)
        case "confirm":
            return _answer(plff_cli.confirm(**given), inputs.confirm_view, inputs.confirm_body)
        case "submit":
            return _answer(plff_cli.submit(**given), record.submit_view, record.submit_body)
        case "publish":
            return _answer(plff_cli.publish(**given), record.publish_view, record.publish_body)
        case "status":
            return _answer(plff_cli.status(**given), record.status_view, record.status_body)
        case "verify":
            return _answer(plff_cli.verify(**given), record.verify_view, record.verify_body)
        case "register":
            return _answer(plff_cli.register(**given), explanations.register_view, explanations.register_body)
        case "explain":
            return _answer(plff_cli.explain(**given), explanations.explain_view, explanations.explain_body)
        case "diff":
            return _answer(plff_cli.diff(**given), explanations.diff_view, explanations.diff_body)
        case "forecast":
            return _answer(plff_cli.forecast(**given), forecasts.forecast_view, forecasts.forecast_body)
        case "scenarios":
            return _answer(plff_cli.scenarios(**given), forecasts.scenarios_view, forecasts.scenarios_body)
        case "backtest":
            return _answer(plff_cli.backtest(**given), forecasts.backtest_view, forecasts.backtest_body)
        case "derate":
            return _answer(plff_cli.derate(**given), studies.derate_view, studies.derate_body)
        case "delivery":
            return _answer(plff_cli.delivery(**given), studies.delivery_view, studies.delivery_body)
        case "lolp":
            return _answer(plff_cli.lolp(**given), studies.lolp_view, studies.lolp_body)
    raise LookupError(command)
