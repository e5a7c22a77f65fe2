"""The tables, charts and figures of a Flattening Power Factor study. `verify` works the figures out again."""

from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.record import Manifest
from plff_cli.model.results.studies import SUMS, Study
from plff_cli.model.settings.fpf import LAST_YEAR
from plff_cli.outputs.papers.charts import Chart, Series, chart
from plff_cli.outputs.papers.pages import Branding, Paper
from plff_cli.outputs.papers.withholding import WITHHELD, StandIn, inputs_shown, qualifications, settings_shown

_PRICES = {"variable": "Variable price", "ex_post": "Ex-post price"}
_VISIBLE = 0.002  # a curve below this lies on the axis
_MOST_POINTS = 5_000
Figures = dict[str, Any]


def study_tables(study: Study) -> dict[str, pl.DataFrame]:
    """The files beside the paper, by name."""
    return {
        "sensitivity": study.sensitivity,
        "pots": study.pots,
        "monthly-payments": study.monthly,
        "periods": study.periods.rename({"time": "timestamp"}),
        "lolp": study.lolp,
    }


def lolp_chart(table: pl.DataFrame, curves: dict[str, str]) -> Chart:
    """The table as far as anything can be seen of it. `curves` names the columns to draw."""
    shown = table.head(max(2, 1 + int((table[list(curves)[-1]] >= _VISIBLE).sum())))
    shown = shown.gather_every(1 + shown.height // _MOST_POINTS)
    if (shown["margin_mw"].diff() > 1).any() and shown.height < _MOST_POINTS / 10:
        # A margin between two rows takes the lower row, so a coarse table is drawn as the steps that it is.
        corners = shown.with_columns(pl.col("margin_mw").shift(-1)).drop_nulls()
        shown = pl.concat([corners, shown]).sort("margin_mw", maintain_order=True)
    series = [Series(name, shown["margin_mw"].to_list(), shown[column].to_list()) for column, name in curves.items()]
    return chart(series, "Margin (MW)", "Probability")


def _charts(study: Study) -> dict[str, Chart]:
    periods = study.periods
    curves = {"lolp": "LOLP", "output_lolp": f"Output LOLP at FPF {study.settings.factor:g}"}
    drawn = {"lolp": lolp_chart(study.lolp, curves)}
    for (name, title), times in zip(_PRICES.items(), study.statistics["top_times"], strict=True):
        price, axis = periods[f"{name}_price"], f"{title} (€/MWh)"
        points = Series(title, periods["ea_less_fua_mw"].to_list(), price.to_list(), "points")
        drawn[f"{name}_scatter"] = chart([points], "EA − FUA of conventional units (MW)", axis, height=180)

        top = times.to_frame("time").join(periods, on="time", maintain_order="left")
        bars = [Series(label, range(len(top)), top[f"{one}_price"].to_list(), "bars") for one, label in _PRICES.items()]
        labels = [(float(rank), moment[:5]) for rank, moment in enumerate(map(text.moment, times))]
        drawn[f"{name}_top"] = chart(bars, "Day and month of the period", "Price (€/MWh)", x_ticks=labels, height=140)

        share = [100 * index / len(price) for index in range(len(price))]
        duration = Series(title, share, price.sort(descending=True).to_list())
        drawn[f"{name}_duration"] = chart([duration], "Share of periods with a higher price (%)", axis, height=160)
    return drawn


def fpf_paper(study: Study, manifest: Manifest, branding: Branding) -> Paper:
    settings = study.settings
    warnings = qualifications(study.findings, "how the data was to be read", study.findings)
    context = {
        "settings": settings_shown(settings, warnings),
        "example": settings.example,
        "organisation": settings.paper.organisation,
        "warnings": warnings,
    }
    figures = _without_units(fpf_figures(study), _labels(study)) | {"inputs": inputs_shown(manifest)}
    return Paper("fpf.html", manifest.date, context, _charts(study), branding, run=manifest, figures=figures)


def sensitivity_shown(study: Study) -> pl.DataFrame:
    """As the paper prints it, for the PDF to carry."""
    labels = {unit: str(one) for unit, one in _labels(study).items()}
    return study.sensitivity.with_columns(pl.col("plant_type").replace(labels))


def _labels(study: Study) -> dict[str, StandIn]:
    """A unit that has no plant type is a type of its own, under its own name. These stand in for those names."""
    untyped = study.units.filter(pl.col("plant_type") == pl.col("unit"))["unit"]
    return {unit: StandIn(f"Unclassified unit {number}") for number, unit in enumerate(untyped, 1)}


def _without_units(figures: Any, labels: dict[str, StandIn]) -> Any:
    if isinstance(figures, list):
        return [_without_units(one, labels) for one in figures]
    if not isinstance(figures, dict):
        return figures
    shown = {name: WITHHELD if name == "unit" else _without_units(one, labels) for name, one in figures.items()}
    return shown | {"plant_type": labels[shown["plant_type"]]} if shown.get("plant_type") in labels else shown


def fpf_figures(study: Study) -> Figures:
    settings, days = study.settings, study.periods["time"].dt.convert_time_zone(text.IRISH_TIME).dt.date()
    against = study.against_current.with_columns(difference=(pl.col("proposed") - pl.col("current")).round(2))
    return {
        "first_day": days[0],
        "last_day": days[-1],
        "periods": study.periods.height,
        "units": study.payments.height,
        "factors": study.sensitivity["fpf"].unique().sort().to_list(),
        "proposal": {
            "year": settings.year,
            "factor": settings.factor,
            "in_force": settings.factor_in_force,
            "due": settings.due,
            "is_ended": settings.year > LAST_YEAR,
            "is_last": settings.year == LAST_YEAR,
        },
        "money": {
            "months": study.pots.height,
            "total": round(study.pots["total"].sum(), 2),
            "shares": dict(zip(SUMS, settings.split, strict=True)),
            "sums": {name: round(study.pots[name].sum(), 2) for name in SUMS},
        },
        "statistics": {row["pot"]: _price(row, study.periods) for row in study.statistics.to_dicts()},
        "effects": {pot: _effects(rows) for (pot,), rows in study.summary.group_by("pot", maintain_order=True)},
        "changes": revenue_changes(study.sensitivity),
        "against_current": against.to_dicts(),
        "fleet": _fleet(study.units),
    }


def _price(statistics: Figures, periods: pl.DataFrame) -> Figures:
    top = pl.DataFrame({"time": statistics["top_times"]}, {"time": periods["time"].dtype})
    top = top.join(periods, on="time", maintain_order="left")
    return statistics | {
        "share_above_twice_mean": statistics["periods_above_twice_mean"] / periods.height,
        "top": top.select("time", "variable_price", "ex_post_price", "ea_less_fua_mw").to_dicts(),
    }


def _effects(summary: pl.DataFrame) -> Figures:
    """The plant types by how their revenue moves from the lowest factor to the highest, the largest move first."""
    percent = pl.col("percent")
    rows = summary.drop_nulls("change").select("plant_type", percent=pl.col("change") * 100)
    rows = rows.sort(percent.abs().round(6), descending=True, maintain_order=True)
    groups = {"rises": percent >= 0.05, "falls": percent <= -0.05, "steady": percent.abs() < 0.05}
    return {name: rows.filter(where).to_dicts() for name, where in groups.items()}


def revenue_changes(sensitivity: pl.DataFrame) -> Figures:
    """For each pot, each plant type with its change at each factor."""
    rows = sensitivity.group_by("pot", "plant_type", maintain_order=True).agg("change")
    return {pot: types.drop("pot").to_dicts() for (pot,), types in rows.group_by("pot", maintain_order=True)}


def _fleet(units: pl.DataFrame) -> Figures:
    """Which units count as conventional, and on what basis."""
    groups = units.group_by("conventional", "plant_type", "basis", maintain_order=True).agg("unit", units=pl.len())
    return {
        "conventional": units["conventional"].sum(),
        "groups": groups.sort("conventional", descending=True, maintain_order=True).to_dicts(),
    }
