"""Views of de-rated and delivered capacity."""

from typing import Any

from plff_cli.model import text
from plff_cli.model.studies import Delivery, Derating
from plff_cli.outputs.views import Grid, View


def _mw(value: float | None) -> str:
    return "-" if value is None else text.fixed(value)


def derating_view(result: Derating) -> View:
    generators = [
        (unit, generator or "", "yes" if variable else "no", *map(_mw, figures), bound)
        for unit, generator, variable, *figures, bound in result.generators.iter_rows()
    ]
    units = [
        (unit, clause, *map(_mw, figures), {None: "", True: "holds", False: "DIFFERS"}[holds])
        for unit, _, clause, *figures, holds in result.units.iter_rows()
    ]
    working = ("Unit", "Generator", "Variable", "T", "Lower", "Upper", "N", "g", "Bound")
    totals = ("Unit", "Clause", "Sum of g", "GDRCE", "GDRCN", "Uncorrected", "Claimed", "Claim")
    return View(
        "Gross De-Rated Capacity (New), in MW",
        [
            "T = DRFT × ICT and N = NDRVE + NDRVN. Each generator's g is N, held below T × (1 + INCTOL) and, "
            "unless it is variable, above T × (1 − DECTOL).",
            Grid("Generators", working, generators, "lllrrrrrl"),
            "GDRCN = max(0, sum of g − GDRCE). Uncorrected is E.8.2.8 as it stood before CMC_08_19, with DRFE × ICE in "
            "place of T for variable generators.",
            Grid("Units", totals, units, "llrrrrrl"),
        ],
        result.units,
        result.example,
        more={"Generators": result.generators},
    )


def delivery_view(result: Delivery) -> View:
    units = result.units.to_dicts()
    working = [
        (
            unit["unit"],
            *(_mw(unit[f"{name}_mw"]) for name in ("credited", "current_deduction", "proposed_deduction", "new_award")),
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
    return ", ".join(["built, but no credit"] * unit["no_credit"] + ["above 100%"] * (unit["proposed"] > 1))
