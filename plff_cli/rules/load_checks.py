"""Checks on a load that was read without fault but may not be what it seems.

Each takes periods with their FSQC, and with the `file` and `line` that their load came from.
"""

from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.findings import Finding, finding
from plff_cli.model.method import Method
from plff_cli.model.row_places import place_of
from plff_cli.rules import fsqc

WRONG_UNIT = 10  # peak load this many times capacity, or this many times less, cannot be MW
USUAL_PEAK = (0.6, 1.3)  # as a share of capacity: MWh read as MW halves it, and the reverse doubles it
USUAL_PART_YEAR_PEAK = 0.5  # the lower bound for a window with no winter in it
FAR_FROM_REQUIRED = 3
WINTER = (11, 12, 1, 2)
SPIKE = 1.05  # all-island demand of 2016 and 2020 to 2023 stands at most 3.5% above both neighbours, spikes apart
DIP = 0.7
NEAR_PEAK = 0.8

_load = pl.col("load_mw")


def scale(factors: pl.DataFrame) -> list[Finding]:
    """Whether peak load and capacity are of one size."""
    peak = factors.filter(_load == _load.max()).row(0, named=True)
    share = peak["load_mw"] / peak["capacity_mw"]
    facts = (
        f"The peak load, {text.trimmed(peak['load_mw'])} MW, is {text.percent(share)} of the capacity, "
        f"{text.trimmed(peak['capacity_mw'])} MW."
    )
    if not 1 / WRONG_UNIT <= share <= WRONG_UNIT:
        cure = f"If the load is in another unit, say which, as in --unit {'kW' if share > 1 else 'GW'}."
        return [_at(peak, "load-unit", facts, f"{cure} Otherwise check the capacity, and --decimal.")]
    has_winter = factors["day"].dt.month().is_in(WINTER).any()
    if share < (USUAL_PEAK[0] if has_winter else USUAL_PART_YEAR_PEAK):
        cause = "The load may be MWh per half hour, or one region's."
        return [_at(peak, "load-scale", f"{facts} {cause}", "If it is energy, pass --unit MWh.")]
    if share > USUAL_PEAK[1]:
        cause = "The load may be MW read as MWh, or the capacity may be incomplete."
        return [_at(peak, "load-scale", f"{facts} {cause}", "If it is power, pass --unit MW.")]
    return []


def parameters(capacity_mw: float, method: Method) -> list[Finding]:
    """A slip of a digit in either would move every value, or switch a term off."""
    required_mw, reserve_mw = method.required, method.reserve
    odd = {
        f"qCREQ, {text.megawatts(required_mw)},": not 1 / FAR_FROM_REQUIRED
        <= required_mw / capacity_mw
        <= FAR_FROM_REQUIRED,
        f"qCREQAR, {text.megawatts(reserve_mw)},": reserve_mw > capacity_mw / 2,
    }
    beside = f"is out of scale with the capacity, {text.megawatts(capacity_mw)}."
    cure = "Check --required and --reserve, which are in MW."
    return [finding("parameter-scale", f"{name} {beside}", cure) for name, is_odd in odd.items() if is_odd]


def zeros(factors: pl.DataFrame) -> list[Finding]:
    rows = factors.filter(_load == 0)
    if rows.is_empty():
        return []
    first = rows.row(0, named=True)
    message = (
        f"The load is 0 in {text.count(rows.height, 'period')}, the first at {text.moment(first['time'])}. "
        "Zeros may stand for missing readings."
    )
    return [_at(first, "zero-load", message, "Give the true load, or leave them blank and pass --allow-gaps.")]


def spikes(factors: pl.DataFrame) -> list[Finding]:
    """Peaks that stand well above both neighbours, and without which their week's value would be lower."""
    peaks = fsqc.peaks(factors.with_columns(beside=pl.max_horizontal(_load.shift(1), _load.shift(-1))))
    lone = peaks.filter(_load > pl.col("beside") * SPIKE).with_columns(plff=fsqc.rounded(pl.col("fsqc")))
    if lone.is_empty():
        return []
    others = factors.join(lone, on="time", how="anti").group_by("start")
    without = others.agg(without=fsqc.rounded(pl.col("fsqc").max()))
    rows = lone.join(without, on="start", maintain_order="left").filter(pl.col("without") < pl.col("plff")).to_dicts()
    if not rows:
        return []
    cases = [
        f"week {row['week']} ({text.trimmed(row['load_mw'])} MW at {text.moment(row['time'])}, beside at most "
        f"{text.trimmed(row['beside'])} MW: {row['plff']:.3f}, or {row['without']:.3f} without it)"
        for row in rows
    ]
    message = f"A lone spike, which may be a metering or typing fault, sets the value of {text.first_few(cases)}."
    return [_at(rows[0], "load-spike", message, "Correct it, or pass --accept load-spike if it is real.")]


def dips(factors: pl.DataFrame) -> list[Finding]:
    """Loads far below both neighbours, at a time when the week's peak could have been there."""
    beside = pl.min_horizontal(_load.shift(1), _load.shift(-1))
    rows = factors.filter(_load > 0, _load < beside * DIP, beside > _load.max().over("start") * NEAR_PEAK)
    if rows.is_empty():
        return []
    first = rows.row(0, named=True)
    message = (
        f"The load dips for one period only, near a week's peak, {text.count(rows.height, 'time')}: first to "
        f"{text.trimmed(first['load_mw'])} MW at {text.moment(first['time'])}. A digit may be lost."
    )
    return [_at(first, "load-dip", message, "Correct it, or pass --accept load-dip if it is real.")]


def skipped_hour(skipped: pl.DataFrame, weeks: pl.DataFrame) -> list[Finding]:
    """Loads stamped in the hour that the clocks skip, with the FSQC that each would have had."""
    if skipped.is_empty():
        return []
    cure = "If the stamps are UTC, pass --timezone UTC. Otherwise blank those rows."
    rows = skipped.join(weeks.select("start", "plff"), on="start", maintain_order="left")
    decisive = rows.filter(fsqc.rounded(pl.col("fsqc")) > pl.col("plff"))
    first = (rows if decisive.is_empty() else decisive).row(0, named=True)
    facts = f"{text.trimmed(first['load_mw'])} MW is stamped in the hour that clocks skip on {text.day(first['day'])}."
    if decisive.is_empty():
        return [_at(first, "skipped-hour", f"{facts} That hour's values are left out.", cure)]
    return [_at(first, "skipped-hour-peak", f"{facts} It would have set the value of week {first['week']}.", cure)]


def positive_capacity(periods: pl.DataFrame, file: str | None) -> list[Finding]:
    rows = periods.filter(pl.col("capacity_mw") <= 0)
    if rows.is_empty():
        return []
    first = rows.row(0, named=True)
    message = (
        f"The capacity that counts in {file} is {text.trimmed(first['capacity_mw'])} MW on {text.day(first['day'])}, "
        "and FSQC divides by it."
    )
    return [finding("no-capacity", message, "Check the entries' dates and statuses, and --basis.", file)]


def _at(row: dict[str, Any], code: str, message: str, cure: str) -> Finding:
    return place_of(row).at_lines(code, [row["line"]], message[0].lower() + message[1:], cure)
