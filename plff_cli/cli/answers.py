"""Calls the job of a command, and pairs its result with its view. Only what that command needs is imported."""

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
    match command:
        case "compute" | "approve":  # these and fpf start the typesetter before a view brings polars in
            run = plff_cli.compute(**given) if command == "compute" else plff_cli.approve(**given)
            from plff_cli.outputs.views import compute

            return _answer(run, compute.view, compute.printed_body)
        case "fpf":
            study = plff_cli.fpf(**given)
            from plff_cli.outputs.views import fpf

            return _answer(study, fpf.view, fpf.body)
        case "confirm":
            from plff_cli.outputs.views import confirm

            if not (is_watched and not given["yes"] and sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
                return _answer(plff_cli.confirm(**given), confirm.view, confirm.body)
            from plff_cli.cli.asking import ask

            options = {name: value for name, value in given.items() if name in CONFIRM}
            return _answer(ask(given["year"], given["config"], given["reason"], options), confirm.closing, confirm.body)
        case "init":
            from plff_cli.outputs.views import init

            return _answer(plff_cli.init(**given), init.view, init.body)
        case "forecast":
            from plff_cli.outputs.views import forecast

            return _answer(plff_cli.forecast(**given), forecast.view, forecast.body)
        case "register":
            from plff_cli.outputs.views import register

            return _answer(plff_cli.register(**given), register.view, register.body)
        case "check":
            from plff_cli.outputs.views import check

            return _answer(plff_cli.check(**given), check.view, check.body)
        case "submit":
            from plff_cli.outputs.views import submit

            return _answer(plff_cli.submit(**given), submit.view, submit.body)
        case "publish":
            from plff_cli.outputs.views import publish

            return _answer(plff_cli.publish(**given), publish.view, publish.body)
        case "status":
            from plff_cli.outputs.views import status

            return _answer(plff_cli.status(**given), status.view, status.body)
        case "verify":
            from plff_cli.outputs.views import verify

            return _answer(plff_cli.verify(**given), verify.view, verify.body)
        case "explain":
            from plff_cli.outputs.views import explain

            return _answer(plff_cli.explain(**given), explain.view, explain.body)
        case "diff":
            from plff_cli.outputs.views import diff

            return _answer(plff_cli.diff(**given), diff.view, diff.body)
        case "scenarios":
            from plff_cli.outputs.views import scenarios

            return _answer(plff_cli.scenarios(**given), scenarios.view, scenarios.body)
        case "backtest":
            from plff_cli.outputs.views import backtest

            return _answer(plff_cli.backtest(**given), backtest.view, backtest.body)
        case "derate":
            from plff_cli.outputs.views import derate

            return _answer(plff_cli.derate(**given), derate.view, derate.body)
        case "delivery":
            from plff_cli.outputs.views import delivery

            return _answer(plff_cli.delivery(**given), delivery.view, delivery.body)
        case "lolp":
            from plff_cli.outputs.views import lolp

            return _answer(plff_cli.lolp(**given), lolp.view, lolp.body)
    raise LookupError(command)
