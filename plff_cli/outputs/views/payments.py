"""Views of loss of load and of capacity payments."""

from plff_cli.model import text
from plff_cli.model.studies import SUMS, FpfRun, LossOfLoad
from plff_cli.outputs.charts import ticks
from plff_cli.outputs.fpf_paper import lolp_chart, sensitivity_rows
from plff_cli.outputs.views import Grid, View, facts
from plff_cli.outputs.views.plff import whereabouts


def lolp_view(result: LossOfLoad) -> View:
    step = max(1, round(ticks(0, result.capacity_mw / 4)[1][0]))
    rows = [(f"{margin:,}", f"{lolp:.6g}") for margin, lolp in result.table.gather_every(step).iter_rows()]
    expectation = None
    if result.lole_hours is not None and result.hours is not None:
        expectation = f"{text.fixed(result.lole_hours, 5)} hours, over {text.trimmed(result.hours)} hours of load"
    summary = {
        "Fleet": f"{text.count(result.units, 'unit')}, {result.capacity_mw:,} MW with each rounded to the nearest MW",
        "Loss-of-load expectation": expectation,
    }
    return View(
        "Loss-of-load probability",
        [
            f"LOLP is the probability that more capacity than the margin is on outage. Shown every {step:,} MW; "
            "a CSV, a workbook or the JSON has every MW.",
            Grid("", ("Margin MW", "LOLP"), rows, "rr"),
            facts(summary),
        ],
        result.table,
        result.example,
        lambda: lolp_chart(result.table, {"lolp": "LOLP"}),
    )


def fpf_view(run: FpfRun) -> View:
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
