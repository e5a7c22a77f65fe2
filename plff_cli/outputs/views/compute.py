"""The result of `compute`, for people and as JSON."""

from plff_cli.model import text
from plff_cli.model.results.compute import Calculation, Run
from plff_cli.model.text import fixed
from plff_cli.outputs.views import Grid, Json, View, facts
from plff_cli.outputs.views.shared import parameters, status, whereabouts


def view(run: Run) -> View:
    rows = [
        (str(week), text.day(start), text.day(end), fixed(plff), text.moment(time), fixed(load, 1), limit)
        for week, start, end, plff, time, load, limit in run.weeks.iter_rows()
    ]
    header = ("Week", "Start", "End", "PLFF", "Peak period", "Load MW", "Limit")
    compared = None
    if comparison := run.facts.comparison:
        compared = f"{len(comparison.changed)} of {comparison.weeks} weeks differ from {comparison.other}"
    return View(
        f"Product Load Following Factors {text.year_label(run.settings.year)}, {status(run)}",
        [
            Grid("", header, rows, "rllrlrl", run.weeks["plff"].to_list()),
            facts(parameters(run) | {"Comparison": compared}),
            facts(whereabouts(run)),
        ],
        run.weeks,
        run.settings.example,
    )


def _history(result: Calculation) -> Json:
    if result.facts.history is None:
        return {}
    from plff_cli.outputs.views.forecast import summary

    return {"history": summary(result.facts.history)}


def body(result: Calculation) -> Json:
    settings, approval = result.settings, result.facts.approval
    return {
        "year": settings.year,
        "example": settings.example,
        "periods": result.periods.height,
        "capacity_mw": result.capacity_mw,
        **{f"{one.key}_mw": one.mw for one in settings.method.quantities},
        **({"approved_on": approval.on, "reference": approval.reference} if approval else {}),
        **_history(result),
        "weeks": result.weeks.to_dicts(),
    }
