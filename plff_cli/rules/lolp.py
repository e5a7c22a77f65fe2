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


def whole_mw(capacity_mw: float) -> int:
    """To the nearest MW, halves up."""
    return math.floor(capacity_mw + 0.5)


def outage_probabilities(units: Iterable[tuple[float, float]]) -> Floats:
    """The probability that exactly 0, 1, 2 ... MW are out, for units of (capacity, forced outage rate)."""
    probabilities = np.ones(1)
    for capacity, rate in sorted(units):  # sorted, so that the last bit does not depend on the order of the rows
        none = np.zeros(whole_mw(capacity))
        probabilities = np.append(probabilities * (1 - rate), none) + np.append(none, probabilities * rate)
    return probabilities


def lolp_table(units: Iterable[tuple[float, float]]) -> pl.DataFrame:
    """LOLP at every margin from 0 to the whole fleet.

    The tail is summed from its far end. At FPF 0.1 a probability of 1e-30 still weighs 0.001, and 1 − cdf loses it.
    """
    at_least = np.cumsum(outage_probabilities(units)[::-1])[::-1]
    more_than = np.minimum(np.append(at_least[1:], 0), 1)
    return pl.DataFrame({"margin_mw": np.arange(len(more_than)), "lolp": more_than})


def look_up(table: pl.DataFrame, margin_mw: Floats) -> Floats:
    """A margin between two rows takes the lower row; one below them all is a certain loss."""
    rows = np.searchsorted(table["margin_mw"].to_numpy(), np.round(margin_mw, PLACES), side="right")
    return np.append(1.0, table["lolp"].to_numpy())[rows]


def expectation(table: pl.DataFrame, load_mw: Floats, hours_each: float) -> float:
    """Loss-of-load expectation in hours: a loss is available capacity strictly below load."""
    capacity = table["margin_mw"][-1]
    return math.fsum(look_up(table, capacity - load_mw)) * hours_each
