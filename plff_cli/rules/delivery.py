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
_AWARD_STEP = Fraction(1, 1000)  # MW: an award is stated to a kW, so it may pass its de-rated plant by less than that


class Unit(NamedTuple):
    awarded_mw: Fraction
    awarded_existing_mw: Fraction
    initial_existing_mw: Fraction
    derating_factor: Fraction
    commissioned_mw: Fraction

    @property
    def new_award(self) -> Fraction:
        return self.awarded_mw - self.awarded_existing_mw

    @property
    def built_mw(self) -> Fraction:
        """The capacity commissioned beyond the existing plant, de-rated. Neither rule uses it."""
        return max(Fraction(0), self.commissioned_mw - self.initial_existing_mw) * self.derating_factor


def unit_of(row: dict[str, Any]) -> Unit:
    """A row may give the new award in place of the whole, and de-rated capacities in place of physical ones."""
    existing, factor = exact(row["awarded_existing_mw"]), exact(row["derating_factor"])

    def physical(name: str, derated: str) -> Fraction:
        return exact(row[derated]) / factor if row[name] is None else exact(row[name])

    return Unit(
        existing + exact(row["new_award_mw"]) if row["awarded_mw"] is None else exact(row["awarded_mw"]),
        existing,
        physical("initial_existing_mw", "initial_existing_derated_mw"),
        factor,
        physical("commissioned_mw", "gccc_derated_mw"),
    )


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


def is_fully_built(unit: Unit) -> bool:
    """Whether the new plant, de-rated, covers the new award."""
    return bool(unit.new_award and unit.built_mw) and unit.built_mw + _AWARD_STEP > unit.new_award


def is_cut(unit: Unit, share: Fraction) -> bool:
    """Whether a share gives a unit less of its new award than it has built."""
    return min(unit.built_mw, unit.new_award) - share * unit.new_award >= _AWARD_STEP


def is_credited_unbuilt(unit: Unit) -> bool:
    """Whether the current rule gives credit for no new plant, or minimum completion for too little of it."""
    if not unit.new_award:
        return False
    share, built = proportion(unit, unit.awarded_existing_mw), unit.built_mw / unit.new_award
    return share > 0 == built or share >= MINIMUM_COMPLETION > built


def assess(unit: Unit, substantial_percent: float | None) -> dict[str, Any]:
    """With no new award there is no proportion, and those keys are left out."""
    row: dict[str, Any] = {name: float(value) for name, value in unit._asdict().items()} | {
        "new_award_mw": float(unit.new_award),
        "credited_mw": float(credited(unit)),
        "built_mw": float(unit.built_mw),
        "fully_built": is_fully_built(unit),
        "credit_unbuilt": is_credited_unbuilt(unit),
    }
    for rule, deduction in deductions(unit).items():
        row[f"{rule}_deduction_mw"] = float(deduction)
        row[f"{rule}_cut"] = False
        if unit.new_award:
            share = proportion(unit, deduction)
            row[rule] = float(share)
            row[f"{rule}_delivered_mw"] = float(share * unit.new_award)
            row[f"{rule}_completion"] = completion(share, substantial_percent)
            row[f"{rule}_shortfall_mw"] = shortfall(unit, deduction)
            row[f"{rule}_cut"] = is_cut(unit, share)
    return row | {"no_credit": row.get("current") == 0 and unit.commissioned_mw > unit.initial_existing_mw}


def units(table: pl.DataFrame, substantial_percent: float | None) -> pl.DataFrame:
    rows = [assess(unit_of(row), substantial_percent) for row in table.iter_rows(named=True)]
    schema = {
        **dict.fromkeys(("current", "proposed"), pl.Float64()),
        **dict.fromkeys(("current_completion", "proposed_completion"), pl.String()),
        **dict.fromkeys(("current_shortfall_mw", "proposed_shortfall_mw"), pl.Float64()),
        "no_credit": pl.Boolean(),
        **dict.fromkeys(("new_award_mw", "credited_mw", "current_deduction_mw", "proposed_deduction_mw"), pl.Float64()),
        **dict.fromkeys(("current_delivered_mw", "proposed_delivered_mw", "built_mw"), pl.Float64()),
        **dict.fromkeys(("fully_built", "credit_unbuilt", "current_cut", "proposed_cut"), pl.Boolean()),
        **dict.fromkeys(Unit._fields, pl.Float64()),
    }
    return table.select("unit", "line").hstack(pl.DataFrame(rows, schema))
