"""The figures that the PLFF paper prints. `verify` works them out again from a stored run, and compares.

A PDF stores the key of each figure that it prints, so a key is never renamed or given another meaning.
"""

import math
from dataclasses import asdict
from datetime import date
from typing import Any

import polars as pl

from plff_cli.jobs.steps.calculating.plff import window
from plff_cli.model.results.compute import Calculation
from plff_cli.model.units import DISP
from plff_cli.rules import calendar


def plff_figures(calculation: Calculation) -> dict[str, Any]:
    settings, facts, periods = calculation.settings, calculation.facts, calculation.periods
    gaps, approval = _weeks_with_gaps(calculation), facts.approval
    capacity = periods.select("capacity_mw", peak_time=pl.col("time").cast(calculation.weeks["peak_time"].dtype))
    weeks = calculation.weeks.join(capacity, on="peak_time", how="left", maintain_order="left").with_columns(
        has_gaps=pl.col("start").is_in(pl.Series(gaps, dtype=pl.Date).implode())
    )
    peak = periods.row(periods["load_mw"].arg_max() or 0, named=True)
    energy_mwh = math.fsum(periods["load_mw"].to_list()) * DISP
    limits = {limit: weeks.filter(limit=limit)["week"].to_list() for limit in ("cap", "capacity", "demand")}
    return {
        "weeks": weeks.to_dicts(),
        "capacity": calculation.capacity_range,
        "bridge": facts.bridge and asdict(facts.bridge),
        "history": facts.history and asdict(facts.history),
        "run": {
            "status": "Approved" if approval else "Proposed",
            "approval": approval and asdict(approval),
            "year": settings.year,
            "year_start": date(settings.year, 10, 1),
            "due": date(settings.year - 1, 7, 1),
            "first_day": settings.from_,
            "last_day": settings.to,
            "day_start": settings.day_start,
            "basis": settings.basis,
            "quantities": {one.key: one.mw for one in settings.method.quantities},
            "periods": periods.height,
            "peak_mw": peak["load_mw"],
            "peak_time": peak["time"],
            "energy_gwh": energy_mwh / 1e3,
            "energy_twh": energy_mwh / 1e6,
            "lowest": weeks["plff"].min(),
            "highest": weeks["plff"].max(),
            "limits": {limit: {"weeks": numbers, "count": len(numbers)} for limit, numbers in limits.items()},
            "gaps": facts.gaps,
            "gap_count": len(facts.gaps),
            "gap_weeks": weeks.filter("has_gaps")["week"].to_list(),
        },
    }


def _weeks_with_gaps(calculation: Calculation) -> list[date]:
    """Their first days. A file may give the repeated hour of October once, which is no gap."""
    if not calculation.facts.gaps:
        return []
    due = window(calculation.settings).filter(~calendar.is_second_pass(pl.col("time")))
    return due.join(calculation.periods, on="time", how="anti")["start"].unique().to_list()
