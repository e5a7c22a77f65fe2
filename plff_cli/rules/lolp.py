"""Loss-of-load probability, by exact convolution of two-state units on a 1 MW grid, and checks on a table and a load.

LOLP(m) = P(capacity on outage > m), and 1 for m < 0
"""

import math
from collections.abc import Iterable, Iterator

import numpy as np
import polars as pl
from numpy.typing import NDArray

from plff_cli.model import text
from plff_cli.model.findings import Finding, at_lines, finding
from plff_cli.model.units import PLACES
from plff_cli.rules.stretches import SPIKE

Floats = NDArray[np.float64]

# Arithmetic on the very smallest floats is slow. Scaling by a power of two keeps clear of them, and changes no digit.
_SCALE = 2.0**1000
_NEGLIGIBLE = 2.0**-100  # once scaled back, this is 0
_TRIM_EVERY = 32  # units
_MARGINS = ("forecast_margin_mw", "margin_mw")
_NEGLIGIBLE_WEIGHT = 5e-5  # of a month's: less cannot show in a change printed to 0.01%
_FEWEST_PLACES = 3  # a table that ends on 0.1 or 0.01 was written so, rather than rounded
_RARE = 0.002  # of readings: more spikes than that are the shape of the load
_MATERIAL = 0.01  # of the expectation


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


def spikes(table: pl.DataFrame, loads: pl.DataFrame) -> Iterator[Finding]:
    """One faulty reading can outweigh a year of sound ones, as LOLP rises so steeply with load."""
    load = pl.col("load_mw")
    beside = pl.max_horizontal(load.shift(1), load.shift(-1))
    is_lone = (load > beside * SPIKE) & (pl.col("minutes") <= 30)
    lone = loads.filter(is_lone).sort(load, descending=True)
    if not 0 < lone.height <= loads.height * _RARE:
        return
    hours = loads["minutes"].to_numpy() / 60
    given, smooth = (
        expectation(table, loads.select(one).to_series().to_numpy(), hours)
        for one in (load, pl.when(is_lone).then(beside).otherwise(load))
    )
    if given - smooth > given * _MATERIAL:
        message = (
            f"a lone spike to {text.megawatts(lone['load_mw'][0])} may be a metering or typing fault. Without "
            f"such spikes the expectation would be {smooth:.4g} hours, not {given:.4g}."
        )
        subject = text.listed(text.megawatts(mw) for mw in lone["load_mw"])
        cure = "Correct it, unless it is real."
        yield at_lines("load-spike", lone["file"][0], lone["line"].to_list(), message, cure, subject=subject)


def coverage(table: pl.DataFrame, periods: pl.DataFrame, lowest_factor: float) -> Iterator[Finding]:
    """A flat factor gives weight to very small probabilities, so the tail matters most at `lowest_factor`."""
    (first, _), (last, last_lolp) = table.row(0), table.row(-1)
    margin = pl.col(_MARGINS)
    if _weight_beyond(table, periods, lowest_factor) > _NEGLIGIBLE_WEIGHT:
        message = (
            f"The LOLP table ends at a margin of {text.megawatts(last)}. The margin is higher "
            f"{_shares(periods, margin > last)}, and its last value, {last_lolp:.3g}, is applied to all of them."
        )
        highest = max(periods.select(margin.max()).row(0))
        yield finding(
            "lolp-range", message, f"Extend it to {math.ceil(highest):,} MW, or leave out --lolp.", subject="last row"
        )
    if table["lolp"][0] < 1 and (shares := _shares(periods, (margin >= 0) & (margin < first))):
        message = (
            f"The LOLP table begins at a margin of {text.megawatts(first)}. The margin is lower, though not negative, "
            f"{shares}, and a loss of load is taken as certain in all of them."
        )
        yield finding("lolp-range", message, "Extend it down to 0 MW, or leave out --lolp.", subject="first row")
    if (places := _rounded_to(table["lolp"])) and (
        shares := _shares(periods, margin >= table.filter(lolp=0)["margin_mw"][0])
    ):
        message = (
            f"The LOLP table appears to be rounded to {places} decimal places. It gives a probability of 0, and so "
            f"no payment at any factor, {shares}."
        )
        yield finding("lolp-rounded", message, "Save it with every digit, in scientific notation, or leave out --lolp.")


def _shares(periods: pl.DataFrame, where: pl.Expr) -> str:
    """Empty if it holds in no period."""
    counts = periods.select(where.sum()).row(0)
    forecast, outturn = (
        "under 0.1%" if 0 < count / periods.height < 0.001 else text.percent(count / periods.height) for count in counts
    )
    return f"in {forecast} of periods as forecast and {outturn} at outturn" if any(counts) else ""


def _weight_beyond(table: pl.DataFrame, periods: pl.DataFrame, factor: float) -> float:
    """The largest share of a month's weight that falls on margins past the table's last row."""
    shares = [0.0]
    for month in periods.partition_by("month"):
        for margin in (month[name].to_numpy() for name in _MARGINS):
            weight = look_up(table, margin) ** factor
            if weight.any():
                shares.append(weight[margin > table["margin_mw"][-1]].sum() / weight.sum())
    return max(shares)


def _rounded_to(values: pl.Series) -> int | None:
    """The decimal places of a table that steps down to 0 through several rows of the same last digit."""
    positive = values.filter(values > 0).to_numpy()
    if not 2 <= len(positive) < len(values) or positive[-1] != positive[-2]:
        return None
    places = round(-math.log10(positive[-1]))
    is_rounded = _FEWEST_PLACES <= places <= 15 and np.allclose(np.round(positive, places), positive, 1e-12, 0)
    return places if is_rounded else None
