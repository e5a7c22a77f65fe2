"""Rows that repeat an instant, in tables of any size."""

import polars as pl

from plff_cli.model.findings import Finding, at_lines
from plff_cli.model.text import trimmed
from plff_cli.model.units import PLACES

_LARGEST_GRID = 200_000_000  # cells, at a byte each


def first_of_each(period: pl.Series, unit: pl.Series) -> pl.Series | None:
    """Whether each row is the first for its period and unit, both given as whole numbers. None if all are.

    Ticking rows off on a grid shows that there are no repeats in a fraction of the time and memory of hashing them.
    """
    if period.is_empty():
        return None
    pairs = pl.DataFrame({"period": period, "unit": unit})
    (low, first_unit), (high, last_unit) = pairs.min().row(0), pairs.max().row(0)
    width = last_unit - first_unit + 1
    if (high - low + 1) * width <= _LARGEST_GRID:
        seen = pl.zeros((high - low + 1) * width, pl.UInt8, eager=True)
        place = (pl.col("period") - low).cast(pl.UInt32) * width + (pl.col("unit") - first_unit)
        for part in pairs.iter_slices(1_000_000):
            seen.scatter(part.select(place).to_series(), 1)
        if seen.sum() == pairs.height:
            return None
    is_first = (period.cast(pl.UInt64) * (last_unit + 1) + unit).is_first_distinct()
    return None if is_first.all() else is_first


def repeats(rows: pl.DataFrame, key: list[str], value: str) -> list[Finding]:
    """Findings on rows, with `file` and `line`, that repeat an earlier row's key. Values at fault (NaN) are let be."""
    rows = rows.filter(pl.col(value).is_not_nan())
    if not rows.select(pl.struct(key).is_duplicated().any()).item():
        return []
    later = rows.with_columns(pl.col("file", "line", value).first().over(key).name.prefix("first_")).filter(
        ~pl.struct(key).is_first_distinct()
    )
    is_same = pl.col(value).round(PLACES) == pl.col(f"first_{value}").round(PLACES)
    findings = []
    for (file, same), group in later.with_columns(same=is_same).partition_by("file", "same", as_dict=True).items():
        row, lines = group.row(0, named=True), group["line"].head(5).to_list()
        earlier = f"line {row['first_line']}" + ("" if row["first_file"] == file else f" of {row['first_file']}")
        if same:
            text = f"the reading repeats {earlier}, with the same value, and was dropped."
            findings.append(at_lines("repeats-dropped", str(file), lines, text, total=group.height))
        else:
            values = (trimmed(row[name], PLACES) for name in (value, f"first_{value}"))
            text = f"{value} is {next(values)}, but {earlier} has {next(values)} for the same instant."
            cure = "Remove the wrong one." + (
                " If they are two regions, add a region column." if "region" in key else ""
            )
            findings.append(at_lines("conflicting-values", str(file), lines, text, cure, group.height))
    return findings
