"""Every figure that the Flattening Power Factor paper prints. `verify` works them out again from the study."""

from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.results.fpf import SUMS, Study
from plff_cli.model.settings.fpf import LAST_YEAR

Figures = dict[str, Any]


def fpf_figures(study: Study) -> Figures:
    settings, days = study.settings, study.periods["time"].dt.convert_time_zone(text.IRISH_TIME).dt.date()
    against = study.against_current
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
        "changes": _changes(study.sensitivity),
        "against_current": against.with_columns(
            difference=(pl.col("proposed") - pl.col("current")).round(2)
        ).to_dicts(),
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


def _changes(sensitivity: pl.DataFrame) -> Figures:
    rows = sensitivity.group_by("pot", "plant_type", maintain_order=True).agg("change")
    return {pot: types.drop("pot").to_dicts() for (pot,), types in rows.group_by("pot", maintain_order=True)}


def _fleet(units: pl.DataFrame) -> Figures:
    """Which units count as conventional, and on what basis."""
    groups = units.group_by("conventional", "plant_type", "basis", maintain_order=True).agg("unit", units=pl.len())
    return {
        "conventional": units["conventional"].sum(),
        "groups": groups.sort("conventional", descending=True, maintain_order=True).to_dicts(),
    }
