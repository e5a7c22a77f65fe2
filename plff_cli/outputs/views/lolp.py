"""The result of `lolp`, for people and as JSON."""

from plff_cli.model import text
from plff_cli.model.results.lolp import LossOfLoad
from plff_cli.outputs.papers.charts import ticks
from plff_cli.outputs.papers.fpf import lolp_chart
from plff_cli.outputs.views import Grid, Json, View, facts


def view(result: LossOfLoad) -> View:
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


def body(result: LossOfLoad) -> Json:
    expectation = {} if result.lole_hours is None else {"lole_hours": result.lole_hours, "hours": result.hours}
    return {
        "example": result.example,
        "capacity_mw": result.capacity_mw,
        **expectation,
        "table": result.table.to_dicts(),
    }
