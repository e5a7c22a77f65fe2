"""The result of `scenarios`, for people and as JSON."""

from collections.abc import Mapping

import polars as pl

from plff_cli.model import text
from plff_cli.model.results.scenarios import Scenario, Scenarios
from plff_cli.model.text import fixed, signed
from plff_cli.outputs.papers import charts
from plff_cli.outputs.views import Grid, Json, View, facts
from plff_cli.outputs.views.shared import parameters

_ACROSS = 10  # scenarios in one table
_WITH_CHANGES = 4  # up to so many, each has its change beside it
_MARKS = {"cap": "*", "capacity": "c", "demand": ""}
_KEY = "* at the cap, c set by the capacity term"


def view(result: Scenarios) -> View:
    labelled = {f"S{number}": one for number, one in enumerate(result.scenarios, 1)}
    summary = [
        (label, _capacity(one), str(_moved(one).height), _extremes(one), _set_by(one, "cap"), _set_by(one, "capacity"))
        for label, one in labelled.items()
    ]
    header = ("Scenario", "C, MW", "Weeks changed", "Change from the base", "Weeks at the cap", "Weeks set by capacity")
    table = pl.concat(
        one.weeks.select(
            pl.lit(one.name).alias("scenario"),
            pl.lit(one.capacity_change_mw).alias("capacity_change_mw"),
            pl.lit(one.demand_change).alias("demand_change"),
            pl.all(),
        )
        for one in result.scenarios
    )
    base, settings = result.base.weeks, result.base.settings
    lines = [(f"{label} {one.name}", one.weeks["plff"].to_list()) for label, one in labelled.items()]
    if all(_moved(one).height for one in result.scenarios):
        lines.insert(0, ("Base", base["plff"].to_list()))
    return View(
        f"Scenarios for {text.year_label(settings.year)}",
        [
            facts({label: one.name for label, one in labelled.items()}),
            Grid("", header, summary, "lrrlll"),
            facts({"Run": result.run, **parameters(result.base)}, "The base"),
            *_weekly(base, labelled),
        ],
        table,
        settings.example,
        lambda: charts.weekly(base["week"].to_list(), lines, "PLFF"),
        lead=_lead(labelled),
        styles={"plff": "factor", "change": "factor", "demand_change": "percent"},
    )


def _capacity(scenario: Scenario) -> str:
    return "varies" if scenario.capacity_mw is None else text.trimmed(scenario.capacity_mw)


def _moved(scenario: Scenario) -> pl.DataFrame:
    return scenario.weeks.filter(pl.col("change") != 0)


def _extremes(scenario: Scenario) -> str:
    changes = scenario.weeks["change"]
    return " to ".join(dict.fromkeys(map(signed, (min(changes), max(changes)))))


def _set_by(scenario: Scenario, limit: str) -> str:
    return text.ranges(scenario.weeks.filter(limit=limit)["week"]) or "none"


def _lead(labelled: Mapping[str, Scenario]) -> str:
    label, scenario = max(labelled.items(), key=lambda pair: max(pair[1].weeks["change"].abs()))
    week = max(scenario.weeks.iter_rows(named=True), key=lambda row: abs(row["change"]))
    if not week["change"]:
        return "No scenario changes any week's value."
    return (
        f"The largest change from the base is {signed(week['change'])}, to {fixed(week['plff'])}, in week "
        f"{week['week']} of scenario {label} ({scenario.name})."
    )


def _weekly(base: pl.DataFrame, labelled: Mapping[str, Scenario]) -> list[Grid]:
    """The values and their changes: side by side for a few scenarios, else in a table each."""
    first = [
        ("Week", list(map(str, base["week"]))),
        ("Start", list(map(text.day, base["start"]))),
        ("Base", _values(base)),
    ]
    values = [(label, _values(one.weeks)) for label, one in labelled.items()]
    changes = [(label, list(map(signed, one.weeks["change"]))) for label, one in labelled.items()]

    def grid(caption: str, columns: list[tuple[str, list[str]]], align: str) -> Grid:
        header, cells = zip(*first, *columns, strict=True)
        return Grid(caption, header, list(zip(*cells, strict=True)), "rll" + align)

    if len(labelled) <= _WITH_CHANGES:
        pairs = [
            column for value, (_, change) in zip(values, changes, strict=True) for column in (value, ("Change", change))
        ]
        return [grid(f"Weekly values and their change from the base ({_KEY})", pairs, "lr" * len(labelled))]
    return [
        grid(caption, group, side * len(group))
        for caption, columns, side in ((f"Weekly values ({_KEY})", values, "l"), ("Change from the base", changes, "r"))
        for group in (columns[start : start + _ACROSS] for start in range(0, len(columns), _ACROSS))
    ]


def _values(weeks: pl.DataFrame) -> list[str]:
    return [fixed(plff) + _MARKS[limit] for plff, limit in weeks["plff", "limit"].iter_rows()]


def body(result: Scenarios) -> Json:
    return {
        "year": result.base.settings.year,
        "example": result.base.settings.example,
        "base": result.base.weeks.to_dicts(),
        "scenarios": [vars(one) | {"weeks": one.weeks.to_dicts()} for one in result.scenarios],
    }
