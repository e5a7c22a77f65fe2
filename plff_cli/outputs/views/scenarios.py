"""The result of `scenarios`, for people and as JSON."""

import polars as pl

from plff_cli.model import text
from plff_cli.model.results.scenarios import Scenario, Scenarios
from plff_cli.model.text import fixed
from plff_cli.outputs.papers import charts
from plff_cli.outputs.views import Grid, Json, View, facts
from plff_cli.outputs.views.shared import parameters

_SCENARIOS_ACROSS = 8


def _set_by(scenario: Scenario, limit: str) -> str:
    return text.ranges(scenario.weeks.filter(limit=limit)["week"]) or "none"


def view(result: Scenarios) -> View:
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


def body(result: Scenarios) -> Json:
    scenarios = [vars(one) | {"weeks": one.weeks.to_dicts()} for one in result.scenarios]
    return {"year": result.base.settings.year, "example": result.base.settings.example, "scenarios": scenarios}
