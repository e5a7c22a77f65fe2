"""The Flattening Power Factor study: `payments` applied to every month, at the chosen factor and at the paper's six."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from plff_cli.model.findings import Finding, InputRefused, finding
from plff_cli.model.results.studies import SUMS, Market, Study
from plff_cli.model.settings.fpf import LAST_YEAR, FpfSettings
from plff_cli.model.text import count, first_few, listed
from plff_cli.model.units import PLACES
from plff_cli.rules import lolp, payments
from plff_cli.rules.lolp import Floats

FACTORS = (0.1, 0.25, 0.35, 0.5, 0.75, 1.0)
_SHARES = ("variable", "ex_post")  # the sums that the factor touches
TOP = 10  # the periods of highest price that the paper looks at
_SAME_PRICE = 1e-12  # relative: closer prices differ by floating point alone


class Month(NamedTuple):
    name: str
    energy: Floats  # units by periods
    signals: dict[str, Floats]  # for each sum, what its weights follow before any flattening
    cents: dict[str, int]

    def settle(self, name: str, factor: float) -> payments.Settlement:
        signal = self.signals[name] if name == "fixed" else payments.output_lolp(self.signals[name], factor)
        settled = payments.settle(self.cents[name] / 100, signal, self.energy)
        if settled is None:
            text = f"In {self.name}, no unit is available in any period that carries weight for the {name} sum."
            raise InputRefused([finding("nobody-to-pay", text, "Check the availability and its price factors.")])
        return settled


def study(market: Market, table: pl.DataFrame, pots: Mapping[str, float] | None, settings: FpfSettings) -> Study:
    """`pots` gives each month's pot in euro; without it, the annual sum is shared by forecast energy."""
    given, table = table, lolp.unflattened(table, settings.lolp_factor or 1)
    conventional = market.units["conventional"].to_numpy()
    periods = market.system.with_columns(
        forecast_margin_mw=payments.margin(market.forecast_mw, market.system["forecast_demand_mw"].to_numpy()),
        margin_mw=payments.margin(market.available_mw, market.system["demand_mw"].to_numpy()),
        ea_less_fua_mw=(market.available_mw[conventional] - market.forecast_mw[conventional]).sum(axis=0),
    ).with_columns(pl.col("forecast_margin_mw", "margin_mw", "ea_less_fua_mw").round(PLACES))
    months = list(_months(market, periods, table, _monthly_cents(periods, pots, settings.annual_sum), settings.split))
    settled = {name: [month.settle(name, settings.factor) for month in months] for name in SUMS}
    periods = periods.with_columns(
        *(pl.Series(f"{name}_weight", np.concatenate([one.weights for one in settled[name]])) for name in SUMS),
        *(pl.Series(f"{name}_price", np.concatenate([one.prices for one in settled[name]])) for name in SUMS),
    )
    cents = pl.concat(
        market.units.select(pl.lit(month.name).alias("month"), "unit", "plant_type").with_columns(
            pl.Series(name, payments.share_cents(month.cents[name], settled[name][index].payments.tolist()))
            for name in SUMS
        )
        for index, month in enumerate(months)
    )
    sensitivity, summary = _sensitivity(market.units["plant_type"], months, settings.factor)
    lowest = min(FACTORS[0], settings.factor)
    return Study(
        settings=settings,
        units=market.units,
        lolp=table.with_columns(output_lolp=payments.output_lolp(table["lolp"].to_numpy(), settings.factor)),
        pots=_in_euro(pl.DataFrame([{"month": month.name, **month.cents} for month in months])),
        periods=periods,
        monthly=_in_euro(cents),
        payments=_in_euro(cents.group_by("unit", "plant_type", maintain_order=True).agg(pl.col(SUMS).sum())),
        sensitivity=sensitivity,
        summary=summary,
        against_current=_against_current(market.units["plant_type"], months, settings),
        statistics=statistics(periods),
        findings=(
            *(lolp.coverage(given, periods, lowest / (settings.lolp_factor or 1)) if settings.lolp else ()),
            *_remarks(months, settings),
        ),
    )


def _monthly_cents(periods: pl.DataFrame, pots: Mapping[str, float] | None, annual_sum: float | None) -> list[int]:
    months = periods.partition_by("month")
    if pots is not None:
        return [payments.to_cents(pots[month["month"][0]]) for month in months]
    assert annual_sum is not None
    energy = [month["forecast_demand_mw"].to_numpy().sum() for month in months]
    return payments.share_cents(payments.to_cents(annual_sum), energy)


def _months(
    market: Market, periods: pl.DataFrame, table: pl.DataFrame, pots: list[int], split: tuple[float, ...]
) -> Iterator[Month]:
    energy = payments.paid_energy(market.available_mw, market.loss_factor, market.price_factor)
    for month, pot in zip(periods.with_row_index().partition_by("month"), pots, strict=True):
        signals = {
            "fixed": payments.fixed_signal(month["forecast_demand_mw"].to_numpy()),
            "variable": lolp.look_up(table, month["forecast_margin_mw"].to_numpy()),
            "ex_post": lolp.look_up(table, month["margin_mw"].to_numpy()),
        }
        cents = dict(zip(SUMS, payments.share_cents(pot, split), strict=True))
        yield Month(month["month"][0], energy[:, month["index"].to_numpy()], signals, cents)


def _in_euro(cents: pl.DataFrame) -> pl.DataFrame:
    return cents.with_columns(total=pl.sum_horizontal(SUMS)).with_columns((pl.col(*SUMS, "total") / 100).round(2))


def _revenue(months: list[Month], name: str, factor: float) -> Floats:
    """Each unit's, from one sum of every month."""
    return np.asarray(np.sum([month.settle(name, factor).payments for month in months], axis=0))


def _sensitivity(types: pl.Series, months: list[Month], chosen: float) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each plant type's revenue at each factor as a change from the chosen one, and from the lowest to the highest."""
    factors = sorted({*FACTORS, chosen})
    revenue = {(name, factor): _revenue(months, name, factor) for name in _SHARES for factor in factors}
    revenue |= {("combined", factor): revenue["variable", factor] + revenue["ex_post", factor] for factor in factors}
    rows, summary = [], []
    for pot in (*_SHARES, "combined"):
        for plant_type in types.unique(maintain_order=True):
            euro = {factor: float(revenue[pot, factor][(types == plant_type).to_numpy()].sum()) for factor in factors}
            rows += [(plant_type, pot, f, euro[f], payments.relative_change(euro[f], euro[chosen])) for f in factors]
            summary.append((plant_type, pot, payments.relative_change(euro[FACTORS[-1]], euro[FACTORS[0]])))
    names = dict.fromkeys(("plant_type", "pot"), pl.String())
    figures = dict.fromkeys(("fpf", "revenue", "change"), pl.Float64())
    return (
        pl.DataFrame(rows, {**names, **figures}, orient="row").with_columns(pl.col("revenue").round(2)),
        pl.DataFrame(summary, {**names, "change": pl.Float64()}, orient="row"),
    )


def _against_current(types: pl.Series, months: list[Month], settings: FpfSettings) -> pl.DataFrame:
    """Each plant type's variable and ex-post revenue, at the factor in force and at the one proposed."""
    rows = []
    if in_force := settings.factor_in_force:
        revenues = [
            np.sum([_revenue(months, name, f) for name in _SHARES], axis=0) for f in (in_force, settings.factor)
        ]
        for plant_type in types.unique(maintain_order=True):
            current, proposed = (float(revenue[(types == plant_type).to_numpy()].sum()) for revenue in revenues)
            rows.append((plant_type, current, proposed, payments.relative_change(proposed, current)))
    schema = {"plant_type": pl.String(), **dict.fromkeys(("current", "proposed", "change"), pl.Float64())}
    return pl.DataFrame(rows, schema, orient="row").with_columns(pl.col("current", "proposed").round(2))


def _remarks(months: list[Month], settings: FpfSettings) -> Iterator[Finding]:
    for name in SUMS:
        if flat := [month.name for month in months if not month.signals[name].any()]:
            cause = "Forecast demand does not vary" if name == "fixed" else "LOLP is 0 at every margin"
            text = f"{cause} in {first_few(flat)}, so the {name.replace('_', '-')} sum weighs all periods equally."
            cure = "Check the units of demand and availability, and the LOLP table."
            yield finding("equal-weights", text, cure, subject=f"{name} in {listed(flat)}")
    if settings.annual_sum and len(months) != 12:
        text = f"The whole annual sum is shared among the data's months, of which there are {len(months)}, not 12."
        yield finding(
            "part-year", text, "Pass --pots to give each month's own pot.", subject=count(len(months), "month")
        )
    if settings.year > LAST_YEAR:
        text = f"The factor was due to end in May {LAST_YEAR}, so the paper for {settings.year} is a study only."
        yield finding("factor-ended", text)


def statistics(periods: pl.DataFrame) -> pl.DataFrame:
    """A row for each price. Many periods can share a price, so the highest are taken in two ways.

    `top_...` is of exactly ten periods, the earliest among equals, as a figure must show them. `peak_...` is of every
    period priced at or above the tenth, and so does not depend on how ties fall.
    """
    tops = {pot: periods.sort(-pl.col(f"{pot}_price"), "time").head(TOP) for pot in _SHARES}
    tenths = {pot: top[f"{pot}_price"][-1] for pot, top in tops.items()}
    is_peak = {pot: pl.col(f"{pot}_price") >= tenth * (1 - _SAME_PRICE) for pot, tenth in tenths.items()}
    shared = {
        "top_shared": len(set(tops["variable"]["time"]) & set(tops["ex_post"]["time"])),
        "peak_shared": periods.filter(*is_peak.values()).height,
    }
    rows: list[dict[str, Any]] = []
    for pot, top in tops.items():
        price, peak = pl.col(f"{pot}_price"), periods.filter(is_peak[pot])
        spread = periods.select(
            highest=price.max(),
            mean=price.mean(),
            median=price.median(),
            periods_above_twice_mean=(price > price.mean() * 2).sum(),
            ea_less_fua_mw=pl.col("ea_less_fua_mw").mean(),
            tied_periods=(is_peak[pot] & (price <= tenths[pot] * (1 + _SAME_PRICE))).sum(),
        )
        highest = {
            "tenth": tenths[pot],
            "top_ea_less_fua_mw": top["ea_less_fua_mw"].mean(),
            "top_times": top["time"].to_list(),
            "peak_periods": peak.height,
            "peak_ea_less_fua_mw": peak["ea_less_fua_mw"].mean(),
        }
        rows.append({"pot": pot, **spread.row(0, named=True), **highest, **shared})
    return pl.DataFrame(rows)
