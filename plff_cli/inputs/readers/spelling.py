"""Names match whatever their case or spacing."""

from dataclasses import replace

import polars as pl

from plff_cli.inputs.table.records import Records


def folded(name: str) -> str:
    return " ".join(name.casefold().split())


def one_spelling(records: Records, *columns: str) -> Records:
    """Every name in those columns takes the spelling of the first row that has it."""
    frame = records.frame
    for column in columns:
        first: dict[str, str] = {}
        names = [name and first.setdefault(folded(name), name) for name in frame[column]]
        frame = frame.with_columns(pl.Series(column, names, pl.String))
    return replace(records, frame=frame)
