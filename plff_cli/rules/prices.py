"""What the Flattening Power Factor paper says of the variable and the ex-post price."""

from typing import Any

import polars as pl

TOP = 10  # the periods of highest price that the paper looks at
_POTS = ("variable", "ex_post")
_SAME_PRICE = 1e-12  # relative: closer prices differ by floating point alone


def statistics(periods: pl.DataFrame) -> pl.DataFrame:
    """A row for each price. Many periods can share a price, so the highest are taken in two ways.

    `top_...` is of exactly ten periods, the earliest among equals, as a figure must show them. `peak_...` is of every
    period priced at or above the tenth, and so does not depend on how ties fall.
    """
    tops = {pot: periods.sort(-pl.col(f"{pot}_price"), "time").head(TOP) for pot in _POTS}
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
