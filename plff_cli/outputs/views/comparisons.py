"""Views that set weekly values side by side: two runs, what-ifs, and a table against outturn."""

import polars as pl

from plff_cli.model import text
from plff_cli.model.record import WeekChange
from plff_cli.model.results import Backtest, Difference, Scenario, Scenarios
from plff_cli.model.text import fixed, signed
from plff_cli.outputs import charts
from plff_cli.outputs.views import Grid, View, facts
from plff_cli.outputs.views.plff import parameters

_SCENARIOS_ACROSS = 8


def diff_view(result: Difference) -> View:
    comparison = result.comparison
    blocks: list[str | Grid] = [facts({"A": result.a, "B": result.b})]
    if comparison.changed:
        blocks.append(Grid("", ("Week", "A", "B", "Change", "Why"), list(map(_change, comparison.changed)), "rrrrl"))
    if comparison.parameters:
        rows = [(change.name, change.a, change.b) for change in comparison.parameters]
        blocks.append(Grid("Parameters that differ", ("", "A", "B"), rows, "lll"))
    if result.entries is not None and result.entries.height:
        entries = [
            (cmu, entry or "", change, fixed(a), fixed(b)) for cmu, entry, change, a, b in result.entries.iter_rows()
        ]
        header = ("CMU", "Entry", "Change", "A MW", "B MW")
        blocks.append(Grid("Register entries that differ, and what each counts for", header, entries, "lllrr"))
    blocks.append(
        f"The value differs in {len(comparison.changed) or 'none'} of {text.count(comparison.weeks, 'week')}."
    )
    more = {} if result.entries is None else {"Register": result.entries}
    return View("Differences in weekly values", blocks, result.changed, result.example, more=more)


def _change(change: WeekChange) -> tuple[str, ...]:
    values = ["-" if value is None else fixed(value) for value in (change.a, change.b)]
    if change.a is None or change.b is None:
        return str(change.week), *values, "", f"in {'B' if change.a is None else 'A'} only"
    why = ", ".join(f"{cause.name} {signed(cause.effect, 4)}" for cause in change.causes)
    return str(change.week), *values, signed(change.b - change.a), why or "not known: a side has values only"


def _set_by(scenario: Scenario, limit: str) -> str:
    return text.ranges(scenario.weeks.filter(limit=limit)["week"]) or "none"


def scenarios_view(result: Scenarios) -> View:
    numbered = list(enumerate(result.scenarios, 1))
    summary = [
        (f"S{number}", one.name, fixed(max(one.weeks["plff"])), _set_by(one, "cap"), _set_by(one, "capacity"))
        for number, one in numbered
    ]
    marks = {"cap": "*", "capacity": "c", "demand": ""}
    blocks: list[str | Grid] = [facts(parameters(result.base))]
    for first in range(0, len(numbered), _SCENARIOS_ACROSS):
        group = numbered[first : first + _SCENARIOS_ACROSS]
        columns = [
            [fixed(plff) + marks[limit] for plff, limit in one.weeks["plff", "limit"].iter_rows()] for _, one in group
        ]
        days = zip(
            map(str, result.base.weeks["week"]), map(text.day, result.base.weeks["start"]), *columns, strict=True
        )
        header = ("Week", "Start", *(f"S{number}" for number, _ in group))
        blocks.append(
            Grid(
                "Weekly values (* at the cap, c set by the capacity term)", header, list(days), "rl" + "l" * len(group)
            )
        )
    blocks.append(Grid("", ("", "Scenario", "Highest", "Weeks at the cap", "Weeks set by capacity"), summary, "llrll"))
    table = pl.concat(
        one.weeks.select(
            pl.lit(one.name).alias("scenario"),
            pl.lit(one.capacity_change_mw).alias("capacity_change_mw"),
            pl.lit(one.demand_change).alias("demand_change"),
            pl.all(),
        )
        for one in result.scenarios
    )
    lines = [(f"S{number} {one.name}", one.weeks["plff"].to_list()) for number, one in numbered]
    settings = result.base.settings
    return View(
        f"Scenarios for {text.year_label(settings.year)}",
        blocks,
        table,
        settings.example,
        lambda: charts.weekly(result.base.weeks["week"].to_list(), lines, "PLFF"),
    )


def backtest_view(result: Backtest) -> View:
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
    )
