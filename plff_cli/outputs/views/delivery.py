"""The result of `delivery`, for people and as JSON."""

from typing import Any

from plff_cli.model import text
from plff_cli.model.results.delivery import Delivery
from plff_cli.outputs.views import Advice, Grid, Json, View
from plff_cli.outputs.views.shared import mw_or_dash

_RULES = ("current", "proposed")
_MINIMUM = 50  # percent
_WORKING = {
    "credited_mw": "Credited",
    "new_award_mw": "New award",
    "current_deduction_mw": "Current deduction",
    "current_delivered_mw": "Current delivered",
    "proposed_deduction_mw": "Proposed deduction",
    "proposed_delivered_mw": "Proposed delivered",
}
Row = dict[str, Any]


def view(result: Delivery) -> View:
    units = result.units.to_dicts()
    for unit in units:
        unit["shown"] = {rule: _outcome(unit, rule, result.substantial) for rule in _RULES}
        unit["remark"] = _remark(unit)
    working = Grid(
        "Working, in MW",
        ("Unit", *_WORKING.values()),
        [(unit["unit"], *(mw_or_dash(unit[name]) for name in _WORKING)) for unit in units],
        "lrrrrrr",
    )
    outcomes = Grid(
        "Outcome",
        ("Unit", "Current", "Completion", "Proposed", "Completion", "Remark"),
        [(unit["unit"], *unit["shown"]["current"], *unit["shown"]["proposed"], unit["remark"]) for unit in units],
        "lrlrll",
    )
    thresholds = "Minimum Completion is at least 50%. A shortfall is the further capacity to commission to reach it."
    if result.substantial:
        thresholds += f" Substantial Completion is taken as at least {result.substantial:g}%."
    return View(
        "Proportion of Delivered Capacity",
        [
            "Proportion = delivered / new award, where delivered = max(0, credited − deduction) and credited = "
            "min(commissioned × factor, awarded). The current G.3.1.4 deducts the existing award, and the proposal "
            "deducts initial existing capacity × factor.",
            working,
            outcomes,
            thresholds,
            *([] if result.substantial else [Advice("Substantial Completion is tested only with --substantial.")]),
        ],
        result.units,
        result.example,
        lead=_lead(units),
        styles=dict.fromkeys(_RULES, "proportion"),
        template="delivery.html",
        context={
            "units": units,
            "working": working,
            "outcomes": outcomes,
            "thresholds": thresholds,
            "substantial": result.substantial,
        },
    )


def _lead(units: list[Row]) -> str:
    assessed = [unit for unit in units if unit["current"] is not None]
    if not assessed:
        return "No unit has a new award, so there is no proportion to assess."
    current, proposed = (sum(unit[f"{rule}_completion"] != "none" for unit in assessed) for rule in _RULES)
    return (
        f"Of {text.count(len(assessed), 'unit')} with a new award, Minimum Completion is reached by "
        f"{current or 'none'} under the current rule and by {proposed or 'none'} under the proposed rule."
    )


def _outcome(unit: Row, rule: str, substantial: float | None) -> tuple[str, str]:
    share, completion, shortfall = unit[rule], unit[f"{rule}_completion"], unit[f"{rule}_shortfall_mw"]
    if share is None:
        return "-", "-"
    if share >= 1:
        words = "substantial, in full" if completion == "substantial" else "in full"
    elif completion != "none":
        words = f"{completion} met"
    elif unit["fully_built"]:
        words = "below 50%"  # more plant is no cure for a unit that has built all that was awarded
    else:
        words = "out of reach" if shortfall is None else f"{text.megawatts(shortfall)} short"
    return _percent(share, [0, _MINIMUM, substantial or 100, 100]), words


def _percent(share: float, thresholds: list[float]) -> str:
    """To two decimals, or to as many more as keep it from being rounded onto or past a threshold."""

    def sides(percent: float) -> list[int]:
        return [(percent > one) - (percent < one) for one in thresholds]

    true = sides(float(f"{share * 100:.14g}"))
    places = next((n for n in range(2, 12) if sides(float(text.fixed(share * 100, n).replace(",", ""))) == true), 12)
    return text.percent(share, places)


def _remark(unit: Row) -> str:
    if unit["current"] is None:
        return "no new award"
    built = "fully built" if unit["fully_built"] else "partly built"
    remarks = {
        "built, but no credit": unit["no_credit"],
        f"{built}, but cut by the current rule": unit["current_cut"] and not unit["no_credit"],
        f"{built}, but cut by the proposal": unit["proposed_cut"],
        "credited, but nothing built": unit["credit_unbuilt"] and not unit["built_mw"],
        "credited, but under half built": unit["credit_unbuilt"] and unit["built_mw"],
        "above 100%": unit["proposed"] > 1,
    }
    return "; ".join(remark for remark, applies in remarks.items() if applies)


def body(result: Delivery) -> Json:
    return {"example": result.example, "units": result.units.to_dicts()}
