"""The figures of the confidential annex that follow from its own run. `verify` works them out again, by their keys."""

from contextlib import suppress
from datetime import date
from typing import Any

import polars as pl

from plff_cli.model.errors import UsageError
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.scenarios import Scenario
from plff_cli.model.settings.questions import Change
from plff_cli.model.units import PLACES
from plff_cli.rules import register
from plff_cli.rules.scenarios import NO_CHANGE, WhatIf, scenario
from plff_cli.rules.years import first_day

_DEMAND = 0.05


def annex_figures(calculation: Calculation, day: date) -> dict[str, Any]:
    """`day` is the date of the paper."""
    entries, bridge, method = calculation.register, calculation.facts.bridge, calculation.method
    cases = [_case(scenario(calculation, demand=Change(share))) for share in (_DEMAND, -_DEMAND)]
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
    method, weeks = calculation.method, calculation.weeks.filter((pl.col("limit") != "demand") | (pl.col("plff") == 1))
    capacity = calculation.periods.select("capacity_mw", peak_time=pl.col("time").cast(weeks["peak_time"].dtype))
    excess = (pl.col("peak_mw") + method.reserve - pl.col("capacity_mw")).round(PLACES)
    shortfall = (method.required - pl.col("capacity_mw")).round(PLACES)
    peaks = weeks.join(capacity, on="peak_time", maintain_order="left")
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
