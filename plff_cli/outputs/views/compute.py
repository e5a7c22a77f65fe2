"""The result of `compute`, for people and as JSON."""

from plff_cli.model import text
from plff_cli.model.results.compute import Calculation, Run
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.options import data_files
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
            facts(_inputs(run) | parameters(run) | {"Comparison": compared}),
            facts(whereabouts(run)),
        ],
        run.weeks,
        run.settings.example,
    )


def _inputs(run: Run) -> dict[str, str | None]:
    """A pattern in plff.toml leaves it open which files were read."""
    named = {} if run.settings.example or run.facts.approval else data_files(run.settings)
    return {
        f"{flag(role)[2:].capitalize()}": text.first_few([one.name for one in paths], few=2)
        for role, paths in named.items()
    }


def printed_body(run: Run) -> Json:
    """With the paths of the inputs, which the run's own JSON file leaves out."""
    return body(run) | {"inputs": data_files(run.settings)}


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
