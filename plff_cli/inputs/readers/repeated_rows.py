"""Rows of a list that stand twice."""

import polars as pl

from plff_cli.inputs.readers.records import Records
from plff_cli.model.text import listed, quoted


def with_repeats_checked(records: Records, key: list[str], cure: str) -> Records:
    """Rows that have all of `key` must differ in it, and by more than their case. Other rows must differ somewhere."""
    frame = records.frame.filter(records.sound)
    has_key = pl.all_horizontal(pl.col(key).is_not_null())
    for rows, by, code in ((has_key, key, "repeated-name"), (~has_key, frame.columns[1:], "repeated-row")):
        same = [pl.col(name).str.to_lowercase() if frame[name].dtype == pl.String else pl.col(name) for name in by]
        twins = frame.filter(rows).with_columns(first=pl.col("line").first().over(same))
        if (twins := twins.filter(pl.col("line") != pl.col("first"))).is_empty():
            continue
        twin, lines = twins.row(0, named=True), twins["line"].to_list()
        earlier = records.table.places.describe(twin["first"])
        if code == "repeated-name":
            text = f"{earlier} also has {listed(f'{name} {quoted(twin[name])}' for name in key)}."
            records = records.flagging(code, lines, text, cure)
        else:
            text, subject = f"the row is the same as {earlier}, and both count.", listed(twins[key[0]].unique().sort())
            records = records.flagging(
                code, lines, text, f"Remove one, or tell them apart in {key[-1]}.", subject=subject
            )
    return records
