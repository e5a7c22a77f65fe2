"""The result of `backtest`, for people and as JSON."""

from plff_cli.model import text
from plff_cli.model.results.backtest import Backtest
from plff_cli.model.text import fixed, signed
from plff_cli.outputs.papers import charts
from plff_cli.outputs.views import Grid, Json, View, facts
from plff_cli.outputs.views.shared import parameters


def view(result: Backtest) -> View:
    weeks = result.weeks
    rows = [
        (str(week), text.day(start), text.day(end), fixed(plff), fixed(outturn), signed(error), f"{above:,}")
        for week, start, end, plff, outturn, error, above, *_ in weeks.iter_rows()
    ]
    summary: dict[str, str | None] = {
        "Mean absolute error": fixed(result.mean_absolute_error),
        "Bias (outturn - table)": signed(result.bias),
        "Periods above the factor": f"{weeks['periods_above'].sum():,}",
    }
    lines = [("Table", weeks["plff"].to_list()), ("Outturn", weeks["outturn"].to_list())]
    return View(
        f"Outturn against {result.against}",
        [
            facts(parameters(result.outturn)),
            Grid("", ("Week", "Start", "End", "Table", "Outturn", "Error", "Periods above"), rows, "rllrrrr"),
            facts(summary),
        ],
        weeks,
        result.example,
        lambda: charts.weekly(weeks["week"].to_list(), lines, "Largest FSQC"),
        lead=f"Outturn was above the table in {(weeks['error'] > 0).sum()} of {text.count(weeks.height, 'week')}. "
        f"The mean absolute error is {fixed(result.mean_absolute_error)}, and the bias {signed(result.bias)}.",
        styles={"plff": "factor", "outturn": "factor", "error": "factor", "peak_mw": "mw"},
    )


def body(result: Backtest) -> Json:
    return {
        "year": result.outturn.settings.year,
        "capacity_mw": result.outturn.capacity_mw,
        "required_mw": result.outturn.settings.required,
        "mean_absolute_error": result.mean_absolute_error,
        "bias": result.bias,
        "weeks": result.weeks.to_dicts(),
    }
