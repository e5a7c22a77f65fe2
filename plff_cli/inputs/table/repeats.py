"""Rows that repeat an instant, in tables of any size."""

from collections.abc import Callable
from typing import Any

import polars as pl

from plff_cli.model.findings import Finding
from plff_cli.model.row_places import place_of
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


def repeats(
    rows: pl.DataFrame, key: list[str], value: str, cure: Callable[[dict[str, Any]], str] | None = None
) -> list[Finding]:
    """Findings on rows, with `file` and `line`, that repeat an earlier row's key. Values at fault (NaN) are let be.

    `cure` is given a row whose value conflicts, with the earlier row's columns under `first_`.
    """
    rows = rows.filter(pl.col(value).is_not_nan())
    if not rows.select(pl.struct(key).is_duplicated().any()).item():
        return []
    rows = rows.filter(pl.struct(key).is_duplicated())
    later = rows.with_columns(pl.exclude(key).first().over(key).name.prefix("first_")).filter(
        ~pl.struct(key).is_first_distinct()
    )
    is_same = pl.col(value).round(PLACES) == pl.col(f"first_{value}").round(PLACES)
    findings = []
    for group in later.with_columns(same=is_same).partition_by("file", "same"):
        row, lines = group.row(0, named=True), group["line"].unique(maintain_order=True)
        shown, total = lines.head(5).to_list(), len(lines)
        earlier = place_of({"file": row["first_file"], "sheet": row.get("first_sheet")}).describe(row["first_line"])
        earlier += "" if row["first_file"] == row["file"] else f" of {row['first_file']}"
        if row["same"]:
            text = f"the reading repeats {earlier}, with the same value, and was dropped."
            findings.append(place_of(row).at_lines("repeats-dropped", shown, text, total=total))
        else:
            values = (trimmed(row[name], PLACES) for name in (value, f"first_{value}"))
            text = f"{value} is {next(values)}, but {earlier} has {next(values)} for the same instant."
            advice = cure(row) if cure else "Remove the wrong one."
            findings.append(place_of(row).at_lines("conflicting-values", shown, text, advice, total))
    return findings
