"""Capacity payments under the mechanism in use until 2018, and the Flattening Power Factor's part in them.

For each month, and each of its fixed, variable and ex-post sums:

    scaling price = sum / Σ over units and periods of (CPEALF × weight × price factor)
    period price  = scaling price × weight
    unit's payment = Σ over periods of (period price × CPEALF × price factor)

CPEALF is a unit's loss-adjusted outturn availability, in MWh.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from plff_cli.model.units import DISP, exact
from plff_cli.rules.lolp import Floats


class Settlement(NamedTuple):
    """One sum of one month."""

    weights: Floats  # by period
    prices: Floats  # by period, in euro per MWh
    payments: Floats  # by unit, unrounded


def to_cents(euro: float) -> int:
    return math.floor(exact(euro) * 100 + Fraction(1, 2))


def share_cents(cents: int, weights: Sequence[float]) -> list[int]:
    """Split a sum so that the parts add up exactly. The odd cents go to the largest remainders, then the earliest."""
    shares = [exact(float(weight)) for weight in weights]
    total = sum(shares)
    quotas = [cents * share / total if total else Fraction(cents, len(shares)) for share in shares]
    parts = [math.floor(quota) for quota in quotas]
    for index in sorted(range(len(parts)), key=lambda i: parts[i] - quotas[i])[: cents - sum(parts)]:
        parts[index] += 1
    return parts


def margin(available_mw: Floats, demand_mw: Floats) -> Floats:
    """Total eligible availability, from an array of units by periods, less demand."""
    return np.asarray(available_mw.sum(axis=0) - demand_mw)


def output_lolp(lolp: Floats, factor: float) -> Floats:
    """The flattened curve: LOLP ^ FPF."""
    return lolp**factor


def fixed_signal(forecast_demand_mw: Floats) -> Floats:
    """What the fixed weights follow: forecast demand above the month's lowest."""
    return np.asarray(forecast_demand_mw - forecast_demand_mw.min())


def weights(signal: Floats) -> Floats:
    """A month's weights add up to 1. Where the signal is zero throughout, periods weigh equally."""
    return signal / signal.sum() if signal.any() else np.full(len(signal), 1 / len(signal))


def paid_energy(available_mw: Floats, loss_factor: Floats, price_factor: Floats) -> Floats:
    """CPEALF × price factor: the MWh on which a unit is paid."""
    return available_mw * DISP * loss_factor * price_factor


def settle(euro: float, signal: Floats, energy: Floats) -> Settlement | None:
    """Pay out one sum on `energy`, an array of units by periods. None if there is nobody to pay it to."""
    weight = weights(signal)
    earned = (energy * weight).sum(axis=1)
    if not earned.any():
        return None if euro else Settlement(weight, weight * 0, earned)
    scaling_price = euro / earned.sum()
    return Settlement(weight, scaling_price * weight, scaling_price * earned)


def relative_change(revenue: float, reference: float) -> float | None:
    return revenue / reference - 1 if reference else None
