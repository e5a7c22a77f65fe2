"""The results of `forecast`, for people and as JSON."""

from dataclasses import asdict

import polars as pl

from plff_cli.model import text
from plff_cli.model.history import History
from plff_cli.model.results.forecast import Backcast, Forecast
from plff_cli.model.text import fixed, megawatts, year_label
from plff_cli.outputs.papers import charts
from plff_cli.outputs.tables import marked_synthetic
from plff_cli.outputs.views import Advice, Grid, Json, View, facts

_OWN_METHOD = "Building the load from history is the issuer’s own method, and is not a rule of either Code."
_RANGE = (
    "The range is that of the base years’ own peaks. It is no confidence interval: a real peak often lies outside it."
)
_SYNTHETIC = "The history is synthetic, so these figures say nothing about real demand."


def view(result: Forecast | Backcast) -> View:
    return _forecast(result) if isinstance(result, Forecast) else _backcast(result)


def body(result: Forecast | Backcast) -> Json:
    settings = result.settings
    shared = {"example": settings.example, "percentile": settings.past.percentile, "files": result.saved}
    if isinstance(result, Backcast):
        return {
            **{name: getattr(result, name) for name in result.years.columns[1:]},
            "years": result.years["year"].to_list(),
            "by_year": result.years.to_dicts(),
            **shared,
        }
    return {"year": settings.year, **summary(result.history), **shared, "weeks": result.weeks.to_dicts()}


def summary(history: History) -> Json:
    """`peak_mw` and `energy_twh` are those of the load as built."""
    return {
        "base_years": history.years,
        "peak_mw": history.peak_mw,
        "energy_twh": history.energy_twh,
        "given_peak_mw": history.given_peak_mw,
        "given_energy_twh": history.given_energy_twh,
        "years_left_out": list(map(asdict, history.years_left_out)),
        "days_left_out": [asdict(day) for one in history.base_years for day in one.days_left_out],
    }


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
    peaks = [("Peak as built", weeks["peak_mw"].to_list())]
    return View(
        f"Load for Capacity Year {year_label(settings.year)}, built from history",
        [f"{method} {_OWN_METHOD}", facts(stated), _base_years(history), _weeks(weeks), _RANGE, *_common(result)],
        marked_synthetic(load) if settings.example else load,
        settings.example,
        lambda: charts.weekly(weeks["week"].to_list(), peaks, "Weekly peak, MW", spread),
        lead=f"Built from {text.listed(map(year_label, history.years))}, the load has {stated['As built']}.",
    )


def _base_years(history: History) -> Grid:
    taken = [week.base_year for week in history.weeks]
    rows = [
        (
            year_label(one.year),
            *map(str, (one.usable_days, len(one.days_left_out))),
            *(text.signed(one.offset_mw, 1), fixed(one.multiplier, 4), str(taken.count(one.year))),
        )
        for one in history.base_years
    ]
    return Grid(
        "Base years", ("Base year", "Usable days", "Days left out", "a, MW", "b", "Weeks taken"), rows, "lrrrrr"
    )


def _weeks(weeks: pl.DataFrame) -> Grid:
    rows = [
        (str(week), text.moment(time), fixed(peak, 1), fixed(low, 1), fixed(high, 1), year_label(base), text.day(real))
        for week, _, _, peak, time, low, high, base, real in weeks.iter_rows()
    ]
    header = ("Week", "Peak period", "Peak MW", "Lowest MW", "Highest MW", "Base year", "Day taken")
    return Grid("Weekly peaks, with their range over the base years", header, rows, "rlrrrll")


def _backcast(result: Backcast) -> View:
    error, alone, weeks = result.mean_absolute_error_mw, result.single_year_error_mw, result.weeks
    years = [(year_label(row[0]), row[1], row[2], row[3], row[4]) for row in result.years.iter_rows()]
    rows = [
        (name, fixed(mean, 1), text.signed(bias, 1), fixed(single, 1), f"{within:.0%}")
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
        [method, Grid("", header, rows, "lrrrr"), *_common(result)],
        weeks.with_columns(pl.col("actual_mw", "built_mw", "single_year_error_mw").round(3)),
        result.settings.example,
        lambda: charts.chart(lines, "Weeks, from the start of each Capacity Year", "Weekly peak, MW", x_ticks=firsts),
        lead=f"Over {text.count(weeks.height, 'week')}, the built peaks are {fixed(error, 1)} MW out on average. "
        f"From one base year alone they are {fixed(alone, 1)} MW out. "
        f"The range over the base years held {result.within_range:.0%} of the real peaks.",
    )
