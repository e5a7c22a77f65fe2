"""The result of `fpf`, for people and as JSON."""

from plff_cli.model import text
from plff_cli.model.results.fpf import SUMS, FpfRun, Study
from plff_cli.outputs.papers.fpf import sensitivity_rows
from plff_cli.outputs.views import Grid, Json, View, facts
from plff_cli.outputs.views.shared import whereabouts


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
    title = f"Flattening Power Factor {run.settings.year}: {run.settings.factor:g}"
    return View(title, [payments, *changes, facts(whereabouts(run))], run.payments, run.settings.example)


def body(result: Study) -> Json:
    settings = result.settings
    return {
        "year": settings.year,
        "example": settings.example,
        "factor": settings.factor,
        "pots": result.pots.to_dicts(),
        "payments": result.payments.to_dicts(),
        "sensitivity": result.sensitivity.select("plant_type", "pot", "fpf", "change").to_dicts(),
    }
