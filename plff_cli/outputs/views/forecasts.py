"""Loads and values set against others that might have been: the results of `forecast`, `scenarios` and `backtest`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.record import History
from plff_cli.model.results.forecasts import Backcast, Backtest, Forecast, Scenario, Scenarios
from plff_cli.model.text import fixed, megawatts, signed, year_label
from plff_cli.outputs.papers import charts
from plff_cli.outputs.tables import marked_synthetic
from plff_cli.outputs.views import Advice, Grid, Json, View, attributes, facts, grid
from plff_cli.outputs.views.compute import history_body, parameters

_OWN_METHOD = "Building the load from history is the issuer’s own method, and is not a rule of either Code."
_RANGE = (
    "The range is that of the base years’ own peaks. It is no confidence interval: a real peak often lies outside it."
)
_SYNTHETIC = "The history is synthetic, so these figures say nothing about real demand."
_ACROSS = 10  # scenarios in one table
_WITH_CHANGES = 4  # up to so many, each has its change beside it
_MARKS = {"cap": "*", "capacity": "c", "demand": ""}
_KEY = "* at the cap, c set by the capacity term"


def forecast_view(result: Forecast | Backcast) -> View:
    return _forecast(result) if isinstance(result, Forecast) else _backcast(result)


def forecast_body(result: Forecast | Backcast) -> Json:
    settings = result.settings
    shared = {"example": settings.example, "percentile": settings.past.percentile, "files": result.saved}
    if isinstance(result, Backcast):
        return {
            **attributes(result, *result.years.columns[1:]),
            "years": result.years["year"].to_list(),
            "by_year": result.years.to_dicts(),
            **shared,
        }
    return {"year": settings.year, **history_body(result.history), **shared, "weeks": result.weeks.to_dicts()}


def _figures(peak: float, energy: float) -> str:
    return f"a peak of {megawatts(peak)} and an energy of {text.trimmed(energy)} TWh"


def _common(result: Forecast | Backcast) -> list[str]:
    """The last blocks of either view."""
    saved = text.listed(path.name for path in result.saved)
    return [
        *([_SYNTHETIC] if result.settings.example else []),
        *([Advice(f"The synthetic history is saved in {result.saved[0].parent}, as {saved}.")] if saved else []),
    ]


def _forecast(result: Forecast) -> View:
    settings, history, weeks = result.settings, result.history, result.weeks
    method = (
        "Each day takes a day of the same weekday, or the same holiday, from each base year. Each base year is "
        "then scaled as a + b × load, so that it has the peak and the energy given."
    )
    if len(history.years) > 1:
        method += (
            f" Each week is taken whole from the base year at percentile {text.trimmed(settings.past.percentile)} "
            "by that week’s peak, so the figures as built differ a little from those given."
        )
    stated = {
        "Given": _figures(history.given_peak_mw, history.given_energy_twh),
        "Source": settings.paper.forecast_source,
        "As built": _figures(history.peak_mw, history.energy_twh),
        "Calendar": f"{result.periods.height:,} half hours, {settings.weeks} weeks, days from {settings.day_start}",
    }
    spread = charts.Spread("Range over the base years", weeks["low_mw"].to_list(), weeks["high_mw"].to_list())
    load = result.periods.select(pl.col("time").alias("timestamp"), "load_mw")
    return View(
        f"Load for Capacity Year {year_label(settings.year)}, built from history",
        [f"{method} {_OWN_METHOD}", facts(stated), _base_years(history), _weeks(weeks), _RANGE, *_common(result)],
        marked_synthetic(load) if settings.example else load,
        settings.example,
        lambda: charts.weekly(weeks["week"], [("Peak as built", weeks["peak_mw"])], "Weekly peak, MW", spread),
        lead=f"Built from {text.listed(map(year_label, history.years))}, the load has {stated['As built']}.",
    )


def _base_years(history: History) -> Grid:
    taken = [sum(week.base_year == one.year for week in history.weeks) for one in history.base_years]
    rows = [
        (year_label(one.year), one.usable_days, len(one.days_left_out), signed(one.offset_mw, 1), one.multiplier, weeks)
        for one, weeks in zip(history.base_years, taken, strict=True)
    ]
    header = ("Base year", "Usable days", "Days left out", "a, MW", "b", "Weeks taken")
    return grid("Base years", header, rows, "lrrr4r")


def _weeks(weeks: pl.DataFrame) -> Grid:
    columns = weeks["week", "peak_time", "peak_mw", "low_mw", "high_mw", "base_year", "real_day"]
    rows = [(*figures, year_label(base), real) for *figures, base, real in columns.iter_rows()]
    header = ("Week", "Peak period", "Peak MW", "Lowest MW", "Highest MW", "Base year", "Day taken")
    return grid("Weekly peaks, with their range over the base years", header, rows, "rl111ll")


def _backcast(result: Backcast) -> View:
    error, alone, weeks = result.mean_absolute_error_mw, result.single_year_error_mw, result.weeks
    years: list[tuple[Any, ...]] = [(year_label(year), *figures) for year, *figures in result.years.iter_rows()]
    rows = [
        (name, mean, signed(bias, 1), single, f"{within:.0%}")
        for name, mean, bias, single, within in [*years, ("All", error, result.bias_mw, alone, result.within_range)]
    ]
    method = (
        "Each year is built from all the others, later ones included, with its true peak and energy, at percentile "
        f"{text.trimmed(result.settings.past.percentile)}. Its weekly peaks are then set against its own, over its "
        "usable days. A positive bias means that the built peaks are too high. This tests the shape of the year, and "
        "not the forecast of its peak and energy."
    )
    if len(years) == 2:
        method += " With two years, each is built from one alone, so the two errors are the same."
    firsts = [(float(weeks["year"].index_of(year) or 0), year_label(year)) for year in result.years["year"]]
    lines = [
        charts.Series(name, range(weeks.height), weeks[column].to_list())
        for name, column in (("In the history", "actual_mw"), ("Built from the other years", "built_mw"))
    ]
    header = ("Year", "Mean absolute error MW", "Bias MW", "From one base year MW", "Within range")
    return View(
        "Backcast of weekly peaks",
        [method, grid("", header, rows, "l1r1r"), *_common(result)],
        weeks.with_columns(pl.col("actual_mw", "built_mw", "single_year_error_mw").round(3)),
        result.settings.example,
        lambda: charts.chart(lines, "Weeks, from the start of each Capacity Year", "Weekly peak, MW", x_ticks=firsts),
        lead=f"Over {text.count(weeks.height, 'week')}, the built peaks are {fixed(error, 1)} MW out on average. "
        f"From one base year alone they are {fixed(alone, 1)} MW out. "
        f"The range over the base years held {result.within_range:.0%} of the real peaks.",
    )


def scenarios_view(result: Scenarios) -> View:
    labelled = {f"S{number}": one for number, one in enumerate(result.scenarios, 1)}
    summary = [(label, *_summary(one)) for label, one in labelled.items()]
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
    lines = [(f"{label} {one.name}", one.weeks["plff"]) for label, one in labelled.items()]
    if all(_moved(one).height for one in result.scenarios):
        lines.insert(0, ("Base", base["plff"]))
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
        lambda: charts.weekly(base["week"], lines, "PLFF"),
        lead=_largest_change(labelled),
        styles={"plff": "factor", "change": "factor", "demand_change": "percent"},
    )


def _summary(scenario: Scenario) -> tuple[str, ...]:
    weeks = scenario.weeks
    capacity = "varies" if scenario.capacity_mw is None else text.trimmed(scenario.capacity_mw)
    extremes = " to ".join(dict.fromkeys(map(signed, (min(weeks["change"]), max(weeks["change"])))))
    set_by = [text.ranges(weeks.filter(limit=limit)["week"]) or "none" for limit in ("cap", "capacity")]
    return capacity, str(_moved(scenario).height), extremes, *set_by


def _moved(scenario: Scenario) -> pl.DataFrame:
    return scenario.weeks.filter(pl.col("change") != 0)


def _largest_change(labelled: Mapping[str, Scenario]) -> str:
    label, scenario = max(labelled.items(), key=lambda pair: max(pair[1].weeks["change"].abs()))
    week = max(scenario.weeks.iter_rows(named=True), key=lambda row: abs(row["change"]))
    if not week["change"]:
        hint = " Only the basis per-period follows a delay month by month." if scenario.delays else ""
        return f"No scenario changes any week's value.{hint}"
    return (
        f"The largest change from the base is {signed(week['change'])}, to {fixed(week['plff'])}, in week "
        f"{week['week']} of scenario {label} ({scenario.name})."
    )


def _weekly(base: pl.DataFrame, labelled: Mapping[str, Scenario]) -> list[Grid]:
    """The values and their changes: side by side for a few scenarios, else in a table each."""
    values = [(label, _values(one.weeks), "l") for label, one in labelled.items()]
    changes = [(label, one.weeks["change"], "+") for label, one in labelled.items()]

    def table(caption: str, columns: Sequence[tuple[str, Iterable[object], str]]) -> Grid:
        first = ("Week", base["week"], "r"), ("Start", base["start"], "l"), ("Base", _values(base), "l")
        header, cells, layout = zip(*first, *columns, strict=True)
        return grid(caption, header, zip(*cells, strict=True), "".join(layout))

    if len(labelled) <= _WITH_CHANGES:
        pairs = [one for value, change in zip(values, changes, strict=True) for one in (value, ("Change", *change[1:]))]
        return [table(f"Weekly values and their change from the base ({_KEY})", pairs)]
    starts = range(0, len(labelled), _ACROSS)
    return [
        *(table(f"Weekly values ({_KEY})", values[start : start + _ACROSS]) for start in starts),
        *(table("Change from the base", changes[start : start + _ACROSS]) for start in starts),
    ]


def _values(weeks: pl.DataFrame) -> list[str]:
    return [fixed(plff) + _MARKS[limit] for plff, limit in weeks["plff", "limit"].iter_rows()]


def scenarios_body(result: Scenarios) -> Json:
    return {
        **attributes(result.base.settings, "year", "example"),
        "base": result.base.weeks.to_dicts(),
        "scenarios": [vars(one) | {"weeks": one.weeks.to_dicts()} for one in result.scenarios],
    }


def backtest_view(result: Backtest) -> View:
    weeks = result.weeks
    header = ("Week", "Start", "End", "Table", "Outturn", "Error", "Periods above")
    errors = grid("", header, weeks[:, : len(header)].rows(), "rll33+0")
    summary: dict[str, str | None] = {
        "Mean absolute error": fixed(result.mean_absolute_error),
        "Bias (outturn - table)": signed(result.bias),
        "Periods above the factor": f"{weeks['periods_above'].sum():,}",
    }
    return View(
        f"Outturn against {result.against}",
        [facts(parameters(result.outturn)), errors, facts(summary)],
        weeks,
        result.example,
        lambda: charts.weekly(weeks["week"], [("Table", weeks["plff"]), ("Outturn", weeks["outturn"])], "Largest FSQC"),
        lead=f"Outturn was above the table in {(weeks['error'] > 0).sum()} of {text.count(weeks.height, 'week')}. "
        f"The mean absolute error is {fixed(result.mean_absolute_error)}, and the bias {signed(result.bias)}.",
        styles={"plff": "factor", "outturn": "factor", "error": "factor", "peak_mw": "mw"},
    )


def backtest_body(result: Backtest) -> Json:
    return {
        "year": result.outturn.settings.year,
        "capacity_mw": result.outturn.capacity_mw,
        "required_mw": result.outturn.settings.required,
        **attributes(result, "mean_absolute_error", "bias"),
        "weeks": result.weeks.to_dicts(),
    }
