"""The figures of the PLFF paper and its annex. `verify` works them out again from a stored run, and compares.

A PDF stores the key of each figure that it prints, so a key is never renamed or given another meaning.
"""

import math
from contextlib import suppress
from dataclasses import asdict
from datetime import date
from typing import Any

import polars as pl

from plff_cli.jobs.steps.calculating.plff import window
from plff_cli.model.findings import UsageError
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.forecasts import Scenario
from plff_cli.model.settings.questions import Change
from plff_cli.model.units import DISP, PLACES
from plff_cli.rules import calendar, register
from plff_cli.rules.scenarios import NO_CHANGE, WhatIf
from plff_cli.rules.years import deadline, first_day

_DEMAND = 0.05


def plff_figures(calculation: Calculation) -> dict[str, Any]:
    settings, facts, periods = calculation.settings, calculation.facts, calculation.periods
    gaps, approval = _weeks_with_gaps(calculation), facts.approval
    weeks = _peaks(calculation).with_columns(has_gaps=pl.col("start").is_in(pl.Series(gaps, dtype=pl.Date).implode()))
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
            "year_start": first_day(settings.year),
            "due": deadline(settings.year),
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


def _peaks(calculation: Calculation) -> pl.DataFrame:
    """The weeks, each with the capacity in the period that sets it."""
    peak_time = pl.col("time").cast(calculation.weeks["peak_time"].dtype)
    capacity = calculation.periods.select("capacity_mw", peak_time=peak_time)
    return calculation.weeks.join(capacity, on="peak_time", how="left", maintain_order="left")


def _weeks_with_gaps(calculation: Calculation) -> list[date]:
    """Their first days. A file may give the repeated hour of October once, which is no gap."""
    if not calculation.facts.gaps:
        return []
    due = window(calculation.settings).filter(~calendar.is_second_pass(pl.col("time")))
    return due.join(calculation.periods, on="time", how="anti")["start"].unique().to_list()


def annex_figures(calculation: Calculation, day: date) -> dict[str, Any]:
    """Those that follow from the annex's own run. `day` is the date of the paper."""
    entries, bridge, method = calculation.register, calculation.facts.bridge, calculation.method
    as_it_is = WhatIf(calculation, method, (), {})
    cases = [_case(as_it_is.scenario(NO_CHANGE, Change(share))) for share in (_DEMAND, -_DEMAND)]
    figures: dict[str, Any] = {"held": _held(calculation), "cases": cases, "left_out": [], "types": []}
    if entries is None or bridge is None:
        return figures
    by_type = register.on_day(entries, method.basis, bridge.day).with_columns(group="type")
    left_out = register.left_out_of_year(entries, method.basis, bridge.day)
    return figures | {
        "left_out": left_out.filter(pl.col("verdict") != "trade").to_dicts(),
        "types": register.totals_by_group(by_type).to_dicts(),
        "cases": cases + _without_largest_awaited(calculation, entries, min(day, first_day(method.year))),
    }


def _held(calculation: Calculation) -> list[dict[str, Any]]:
    """The period that sets each week which is at 1.000, or which the requirement holds."""
    method = calculation.method
    peaks = _peaks(calculation).filter((pl.col("limit") != "demand") | (pl.col("plff") == 1))
    excess = (pl.col("peak_mw") + method.reserve - pl.col("capacity_mw")).round(PLACES)
    shortfall = (method.required - pl.col("capacity_mw")).round(PLACES)
    return peaks.with_columns(excess_mw=excess, spare_mw=-excess, shortfall_mw=shortfall).to_dicts()


def _without_largest_awaited(calculation: Calculation, entries: pl.DataFrame, day: date) -> list[dict[str, Any]]:
    awaited = entries.filter(pl.col("commissioning_date") >= day, verdict="counted")
    units = awaited.group_by(key=pl.col("cmu").str.to_lowercase(), maintain_order=True).agg(
        pl.col("cmu", "name").first(), pl.col("commissioning_date").max(), mw=pl.col("quantity_mw").sum().round(PLACES)
    )
    for unit in units.sort("mw", descending=True, maintain_order=True).head(1).to_dicts():
        with suppress(UsageError):  # it is all the capacity that there is
            never = WhatIf(calculation, calculation.method, (), {unit["cmu"]: date(9999, 1, 1)})
            return [_case(never.scenario(NO_CHANGE, NO_CHANGE)) | {"unit": unit}]
    return []


def _case(worked: Scenario) -> dict[str, Any]:
    changes = worked.weeks["change"]
    return {
        "demand_change": abs(worked.demand_change),
        "is_higher": worked.demand_change > 0,
        "unit": None,
        "capacity_mw": worked.capacity_mw,
        "plff": worked.weeks["plff"].to_list(),
        "moved": int((changes != 0).sum()),
        "least": changes.min(),
        "most": changes.max(),
        "at_one": int((worked.weeks["plff"] == 1).sum()),
    }
