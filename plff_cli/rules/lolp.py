"""Loss-of-load probability, by exact convolution of two-state units on a 1 MW grid.

LOLP(m) = P(capacity on outage > m), and 1 for m < 0
"""

import math
from collections.abc import Iterable

import numpy as np
import polars as pl
from numpy.typing import NDArray

from plff_cli.model.units import PLACES

Floats = NDArray[np.float64]

# Arithmetic on the very smallest floats is slow. Scaling by a power of two keeps clear of them, and changes no digit.
_SCALE = 2.0**1000
_NEGLIGIBLE = 2.0**-100  # once scaled back, this is 0
_TRIM_EVERY = 32  # units


def whole_mw(capacity_mw: float) -> int:
    """To the nearest MW, halves up."""
    return math.floor(capacity_mw + 0.5)


def outage_probabilities(units: Iterable[tuple[float, float]]) -> Floats:
    """The probability that exactly 0, 1, 2 ... MW are out, for units of (capacity, forced outage rate).

    Most states of a large fleet are less likely than any float can say, so only those from `first` to `end` are worked.
    """
    fleet = [(whole_mw(capacity), rate) for capacity, rate in sorted(units)]  # row order must not move the last bit
    states = np.zeros(1 + sum(size for size, _ in fleet))
    spare = np.empty_like(states)
    states[0], first, end = _SCALE, 0, 1
    for done, (size, rate) in enumerate(fleet, 1):
        if_out = np.multiply(states[first:end], rate, out=spare[: end - first])
        states[first:end] *= 1 - rate
        states[first + size : end + size] += if_out
        end += size
        if done % _TRIM_EVERY == 0:
            is_kept = states[first:end] > _NEGLIGIBLE
            states[first:end] *= is_kept
            first, end = first + int(is_kept.argmax()), end - int(is_kept[::-1].argmax())
    return states / _SCALE


def lolp_table(units: Iterable[tuple[float, float]]) -> pl.DataFrame:
    """LOLP at every margin from 0 to the whole fleet.

    The tail is summed from its far end. At FPF 0.1 a probability of 1e-30 still weighs 0.001, and 1 − cdf loses it.
    """
    at_least = np.cumsum(outage_probabilities(units)[::-1])[::-1]
    more_than = np.minimum(np.append(at_least[1:], 0), 1)
    return pl.DataFrame({"margin_mw": np.arange(len(more_than)), "lolp": more_than})


def unflattened(table: pl.DataFrame, factor: float) -> pl.DataFrame:
    """LOLP from Output LOLP, which is LOLP ^ FPF."""
    return table if factor == 1 else table.with_columns(pl.col("lolp") ** (1 / factor))


def look_up(table: pl.DataFrame, margin_mw: Floats) -> Floats:
    """A margin between two rows takes the lower row; one below them all is a certain loss."""
    rows = np.searchsorted(table["margin_mw"].to_numpy(), np.round(margin_mw, PLACES), side="right")
    return np.append(1.0, table["lolp"].to_numpy())[rows]


def expectation(table: pl.DataFrame, load_mw: Floats, hours_each: Floats | float) -> float:
    """Loss-of-load expectation in hours: a loss is available capacity strictly below load."""
    capacity = table["margin_mw"][-1]
    return math.fsum(look_up(table, capacity - load_mw) * hours_each)
