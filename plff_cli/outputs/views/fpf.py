"""The result of `fpf`, for people and as JSON."""

from plff_cli.model import text
from plff_cli.model.results.fpf import SUMS, FpfRun, Study
from plff_cli.outputs.papers.fpf import sensitivity_rows
from plff_cli.outputs.views import Block, Grid, Json, View, facts
from plff_cli.outputs.views.shared import whereabouts

_MOST_NAMES = 100


def view(run: FpfRun) -> View:
    amounts = run.payments.select("unit", "plant_type", *SUMS, "total").iter_rows()
    rows = [(unit, plant_type, *(text.fixed(euro, 2) for euro in sums)) for unit, plant_type, *sums in amounts]
    factors = [f"{factor:g}" for factor in run.sensitivity["fpf"].unique().sort()]
    changes = [
        Grid(
            f"Change in {pot.replace('_', '-')} revenue at each factor",
            ("Plant type", *factors),
            [(plant_type, *cells) for plant_type, cells in types],
            "l" + "r" * len(factors),
        )
        for pot, types in sensitivity_rows(run.sensitivity).items()
    ]
    payments = Grid("Payments in euro", ("Unit", "Plant type", "Fixed", "Variable", "Ex-post", "Total"), rows, "llrrrr")
    counted = {
        label: text.first_few(run.units.filter(conventional=is_so)["unit"].to_list(), few=_MOST_NAMES) or "none"
        for label, is_so in (("Conventional", True), ("Not conventional", False))
    }
    title = f"Flattening Power Factor {run.settings.year}: {run.settings.factor:g}"
    return View(
        title,
        [
            payments,
            *changes,
            *_against_current(run),
            facts(counted, "Units that count in EA − FUA"),
            facts(whereabouts(run)),
        ],
        run.payments,
        run.settings.example,
    )


def _against_current(run: FpfRun) -> list[Block]:
    settings = run.settings
    if settings.factor_in_force is None:
        return ["To set the proposal against the factor in force, pass --current-factor."]
    if settings.factor_in_force == settings.factor:
        return [f"The proposal retains the factor in force, {settings.factor:g}."]
    rows = [
        (
            plant_type,
            text.fixed(current, 2),
            text.fixed(proposed, 2),
            "n/a" if change is None else text.percent(change, 2),
        )
        for plant_type, current, proposed, change in run.against_current.iter_rows()
    ]
    header = ("Plant type", f"Current, {settings.factor_in_force:g}", f"Proposed, {settings.factor:g}", "Change")
    return [Grid("Variable and ex-post revenue in euro", header, rows, "lrrr")]


def body(result: Study) -> Json:
    settings = result.settings
    return {
        "year": settings.year,
        "example": settings.example,
        "factor": settings.factor,
        "current_factor": settings.factor_in_force,
        "units": result.units.to_dicts(),
        "against_current": result.against_current.to_dicts(),
        "pots": result.pots.to_dicts(),
        "payments": result.payments.to_dicts(),
        "sensitivity": result.sensitivity.select("plant_type", "pot", "fpf", "change").to_dicts(),
    }
