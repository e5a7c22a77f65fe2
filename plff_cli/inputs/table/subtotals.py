"""Checks on tables whose rows are entries or units, so that nothing is counted twice."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from plff_cli.inputs.readers.records import Records
from plff_cli.inputs.table import NAMED_AS_TOTAL
from plff_cli.model.text import listed, quoted


def without_subtotals(records: Records, label: str, quantity: str) -> Records:
    """For tables whose rows are added up: drop subtotals, and point out rows that may be counted twice."""
    frame, faults = records.frame, records.table.faults
    amounts = frame[quantity].fill_nan(0).fill_null(0).to_list()
    keep, suspects, running = [], [], [0.0]  # running[n] is the sum of the first n rows kept
    for line, name, amount in zip(frame["line"], frame[label].fill_null(""), amounts, strict=True):
        is_named = re.search(NAMED_AS_TOTAL, name)
        starts = running[:-1] if is_named else running[:1] if line == frame["line"][-1] and len(running) > 3 else []
        adds_up = amount != 0 and any(math.isclose(running[-1] - start, amount, abs_tol=0.002) for start in starts)
        keep.append(not (is_named and adds_up))
        if not keep[-1]:
            faults.add("ignored-rows", [line], "a subtotal was passed over.")
            continue
        running.append(running[-1] + amount)
        if is_named or adds_up:
            suspects.append(line)
    if suspects:
        text = "the row counts as an entry, but its name or its quantity suggests a total of other rows."
        faults.add("possible-total", suspects, text, "Remove it if so; otherwise pass --accept possible-total.")
    kept = pl.Series(keep)
    return replace(
        records, frame=frame.filter(kept), sound=records.sound.filter(kept), cells=records.cells.filter(kept)
    )


def check_unique(records: Records, key: list[str], cure: str, within: Sequence[pl.Expr] = ()) -> None:
    """Rows that have all of `key` must differ in it or in `within`, and by more than their case.

    Other rows are pointed out if they are the same throughout.
    """
    frame, faults = records.frame.filter(records.sound), records.table.faults
    has_key = pl.all_horizontal(pl.col(key).is_not_null())
    for rows, by, code in ((has_key, key, "repeated-name"), (~has_key, frame.columns[1:], "repeated-row")):
        same = [pl.col(name).str.to_lowercase() if frame[name].dtype == pl.String else pl.col(name) for name in by]
        twins = (
            frame.filter(rows)
            .with_columns(first=pl.col("line").first().over(*same, *within))
            .filter(pl.col("line") != pl.col("first"))
        )
        if twins.is_empty():
            continue
        twin = twins.row(0, named=True)
        earlier = faults.places.describe(twin["first"])
        if code == "repeated-name":
            text = f"{earlier} also has {listed(f'{name} {quoted(twin[name])}' for name in key)}."
            faults.add(code, twins["line"].to_list(), text, cure)
        else:
            text = f"the row is the same as {earlier}, and both count."
            faults.add(code, twins["line"].to_list(), text, f"Remove one, or tell them apart in {key[-1]}.")
