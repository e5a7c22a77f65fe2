"""Rows that repeat an instant, in tables of any size."""

from collections.abc import Callable
from typing import Any

import polars as pl

from plff_cli.model.findings import Finding
from plff_cli.model.places import Places
from plff_cli.model.text import trimmed
from plff_cli.model.units import PLACES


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
        place = Places(row["file"], row.get("sheet"))
        shown, total = lines.head(5).to_list(), len(lines)
        earlier = Places(row["first_file"], row.get("first_sheet")).describe(row["first_line"])
        earlier += "" if row["first_file"] == row["file"] else f" of {row['first_file']}"
        if row["same"]:
            text = f"the reading repeats {earlier}, with the same value, and was dropped."
            findings.append(place.at_lines("repeats-dropped", shown, text, total=total))
        else:
            values = (trimmed(row[name], PLACES) for name in (value, f"first_{value}"))
            text = f"{value} is {next(values)}, but {earlier} has {next(values)} for the same instant."
            advice = cure(row) if cure else "Remove the wrong one."
            findings.append(place.at_lines("conflicting-values", shown, text, advice, total))
    return findings
