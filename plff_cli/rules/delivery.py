"""Proportion of Delivered Capacity: CMC G.3.1.4 as it stands, and as proposed with G.3.1.4B. In exact fractions.

    proportion = max(0, min(commissioned × factor, awarded) − deduction) / (awarded − awarded existing)

The current rule deducts the Awarded Existing Capacity. The proposal deducts initial existing capacity × factor.
"""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import polars as pl

from plff_cli.model.units import exact

MINIMUM_COMPLETION = Fraction(1, 2)


class Unit(NamedTuple):
    awarded_mw: Fraction
    awarded_existing_mw: Fraction
    initial_existing_mw: Fraction
    derating_factor: Fraction
    commissioned_mw: Fraction

    @property
    def new_award(self) -> Fraction:
        return self.awarded_mw - self.awarded_existing_mw


def deductions(unit: Unit) -> dict[str, Fraction]:
    return {"current": unit.awarded_existing_mw, "proposed": unit.initial_existing_mw * unit.derating_factor}


def credited(unit: Unit) -> Fraction:
    """The lesser of the de-rated commissioned capacity and the award."""
    return min(unit.commissioned_mw * unit.derating_factor, unit.awarded_mw)


def proportion(unit: Unit, deduction: Fraction) -> Fraction:
    return max(Fraction(0), credited(unit) - deduction) / unit.new_award


def completion(share: Fraction, substantial_percent: float | None) -> str:
    if substantial_percent is not None and share * 100 >= exact(substantial_percent):
        return "substantial"
    return "minimum" if share >= MINIMUM_COMPLETION else "none"


def shortfall(unit: Unit, deduction: Fraction) -> float | None:
    """The further MW to commission for minimum completion, rounded up to a kW. None if no amount would do."""
    needed = deduction + unit.new_award * MINIMUM_COMPLETION
    if needed > unit.awarded_mw or not unit.derating_factor:
        return None
    return math.ceil(max(Fraction(0), needed / unit.derating_factor - unit.commissioned_mw) * 1000) / 1000


def assess(unit: Unit, substantial_percent: float | None) -> dict[str, Any]:
    """With no new award there is no proportion, and those keys are left out."""
    row: dict[str, Any] = {"new_award_mw": float(unit.new_award), "credited_mw": float(credited(unit))}
    for rule, deduction in deductions(unit).items():
        row[f"{rule}_deduction_mw"] = float(deduction)
        if unit.new_award:
            share = proportion(unit, deduction)
            row[rule] = float(share)
            row[f"{rule}_completion"] = completion(share, substantial_percent)
            row[f"{rule}_shortfall_mw"] = shortfall(unit, deduction)
    return row | {"no_credit": row.get("current") == 0 and unit.commissioned_mw > unit.initial_existing_mw}


def units(table: pl.DataFrame, substantial_percent: float | None) -> pl.DataFrame:
    rows = [assess(Unit(*map(exact, row)), substantial_percent) for row in table.select(Unit._fields).iter_rows()]
    schema = {
        **dict.fromkeys(("current", "proposed"), pl.Float64()),
        **dict.fromkeys(("current_completion", "proposed_completion"), pl.String()),
        **dict.fromkeys(("current_shortfall_mw", "proposed_shortfall_mw"), pl.Float64()),
        "no_credit": pl.Boolean(),
        **dict.fromkeys(("new_award_mw", "credited_mw", "current_deduction_mw", "proposed_deduction_mw"), pl.Float64()),
    }
    return table.select("unit", "line").hstack(pl.DataFrame(rows, schema))
