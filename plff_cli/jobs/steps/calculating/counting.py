"""From a register's file to the capacity that counts."""

from dataclasses import replace

import polars as pl

from plff_cli.inputs.readers.records import Records
from plff_cli.model.errors import InputRefused, refuse_errors
from plff_cli.model.method import Basis
from plff_cli.rules import register


def count_capacity(records: Records, year: int, basis: Basis) -> register.Capacity:
    """The capacity that counts, with all of the register's findings. It is refused if any is an error."""
    if not records.sound.any():
        raise InputRefused(records.findings)
    places = records.table.places
    capacity = register.capacity(records.frame.filter(records.sound), year, basis, places.file, places.sheets)
    # What is said of totals would mislead while some rows are unread.
    findings = records.findings + [one for one in capacity.findings if records.sound.all() or one.line]
    refuse_errors(findings)
    entries = capacity.entries
    if places.sheets:  # each line as the user sees it
        lines = entries["line"]
        entries = entries.with_columns(
            line=pl.Series(map(places.row, lines), dtype=lines.dtype), sheet=pl.Series(map(places.sheet, lines))
        )
    return replace(capacity, entries=entries, findings=findings)
