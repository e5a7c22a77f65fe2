"""The result of `lolp`, for people and as JSON."""

from plff_cli.model import text
from plff_cli.model.results.lolp import LossOfLoad
from plff_cli.outputs.papers.charts import ticks
from plff_cli.outputs.papers.fpf import lolp_chart
from plff_cli.outputs.views import Advice, Grid, Json, View, facts

_NEGLIGIBLE = 1e-12  # the rows shown stop at about this probability


def view(result: LossOfLoad) -> View:
    reach = min(result.capacity_mw, int((result.table["lolp"] >= _NEGLIGIBLE).sum()))
    step = max(1, round(ticks(0, reach / 3)[1][0]))
    shown = result.table.head(reach + step).gather_every(step)
    fleet = f"{text.count(result.units, 'unit')}, {result.capacity_mw:,} MW"
    summary = {
        "Fleet": f"{fleet} with each rounded to the nearest MW",
        "Left out, with no outage rate": text.megawatts(result.left_out_mw) if result.left_out_mw else None,
        "Peak load": None if result.peak_mw is None else text.megawatts(result.peak_mw),
    }
    lead = f"For {fleet}, the probability that any capacity is on forced outage is {result.table['lolp'][0]:.6g}."
    if result.lole_hours is not None and result.hours is not None:
        lole = f"{result.lole_hours:.3g}" if 0 < result.lole_hours < 0.001 else text.fixed(result.lole_hours, 5)
        lead = f"The loss-of-load expectation is {lole} hours, over {text.trimmed(result.hours)} hours of load."
    return View(
        "Loss-of-load probability",
        [
            facts(summary),
            "The loss-of-load probability (LOLP) is the probability that more capacity than the margin is on forced "
            "outage. Each unit is either wholly in or wholly out, independently of the others. Planned outages and "
            "limits on energy are not allowed for.",
            Grid(
                f"LOLP at every {step:,} MW of margin",
                ("Margin MW", "LOLP"),
                [(f"{margin:,}", f"{lolp:.6g}") for margin, lolp in shown.iter_rows()],
                "rr",
            ),
            Advice("--json, or --output as CSV or a workbook, gives every MW up to the whole fleet."),
        ],
        result.table,
        result.example,
        lambda: lolp_chart(result.table, {"lolp": "LOLP"}),
        lead=lead,
    )


def body(result: LossOfLoad) -> Json:
    expectation = {"lole_hours": result.lole_hours, "hours": result.hours, "peak_mw": result.peak_mw}
    return {
        "example": result.example,
        "units": result.units,
        "capacity_mw": result.capacity_mw,
        "left_out_mw": result.left_out_mw,
        **({} if result.lole_hours is None else expectation),
        "table": result.table,
    }
