"""The result of `delivery`, for people and as JSON."""

from typing import Any

from plff_cli.model import text
from plff_cli.model.results.delivery import Delivery
from plff_cli.outputs.views import Grid, Json, View
from plff_cli.outputs.views.shared import mw_or_dash


def view(result: Delivery) -> View:
    units = result.units.to_dicts()
    working = [
        (
            unit["unit"],
            *(
                mw_or_dash(unit[f"{name}_mw"])
                for name in ("credited", "current_deduction", "proposed_deduction", "new_award")
            ),
        )
        for unit in units
    ]
    outcomes = [
        (unit["unit"], *_outcome(unit, "current"), *_outcome(unit, "proposed"), _remark(unit)) for unit in units
    ]
    substantial = f"Substantial Completion is at least {result.substantial:g}%" if result.substantial else None
    return View(
        "Proportion of Delivered Capacity",
        [
            "Proportion = max(0, credited − deduction) / new award, where credited = min(commissioned × factor, "
            "awarded). The current G.3.1.4 deducts the existing award; the proposal, initial existing × factor.",
            Grid(
                "Working, in MW",
                ("Unit", "Credited", "Current deduction", "Proposed deduction", "New award"),
                working,
                "lrrrr",
            ),
            Grid("Outcome", ("Unit", "Current", "Completion", "Proposed", "Completion", ""), outcomes, "lrlrll"),
            "Minimum completion is at least 50%; a shortfall is the further capacity to commission for it. "
            f"{substantial or 'Substantial Completion is tested only with --substantial'}.",
        ],
        result.units,
        result.example,
    )


def _outcome(unit: dict[str, Any], rule: str) -> tuple[str, str]:
    if unit[rule] is None:
        return "-", "-"
    completion, shortfall = unit[f"{rule}_completion"], unit[f"{rule}_shortfall_mw"]
    if completion == "none":
        completion = "out of reach" if shortfall is None else f"{text.megawatts(shortfall)} short"
    return text.percent(unit[rule], 2), completion


def _remark(unit: dict[str, Any]) -> str:
    if unit["current"] is None:
        return "no new award"
    remarks = {"built, but no credit": unit["no_credit"], "above 100%": unit["proposed"] > 1}
    return ", ".join(remark for remark, applies in remarks.items() if applies)


def body(result: Delivery) -> Json:
    return {"example": result.example, "units": result.units.to_dicts()}
