"""The capacity register."""

from dataclasses import replace

import polars as pl

from plff_cli.inputs.readers.records import Records, read_records
from plff_cli.inputs.readers.register.scope import scope_of
from plff_cli.inputs.table import cures
from plff_cli.inputs.table.columns import is_loss_adjusted
from plff_cli.inputs.table.likely_columns import year_named
from plff_cli.inputs.table.subtotals import check_unique, without_subtotals
from plff_cli.model.columns.register import REGISTER
from plff_cli.model.method import Basis
from plff_cli.model.settings.plff import Settings
from plff_cli.model.settings.register import RegisterSettings
from plff_cli.model.source import Source
from plff_cli.model.text import quoted, year_label
from plff_cli.rules.entries import entries_of
from plff_cli.rules.register_checks import needs_date

_FIRST_YEAR = pl.coalesce("capacity_year", pl.col("start_date").dt.offset_by("-9mo").dt.year())


def read_register(source: Source, settings: Settings | RegisterSettings) -> Records:
    year, basis = settings.year, settings.basis
    records = read_records(source, replace(REGISTER, year=year), settings.reading)
    records = without_subtotals(records, "cmu", "capacity_mw")
    check_unique(records, ["cmu", "entry"], "Remove one, or give it its own entry.", [_FIRST_YEAR, pl.col("side")])
    records = _with_needed_dates(records, year, basis)
    records = _with_rows_checked(records)
    _check_header(records, year)
    return replace(records, scope=scope_of(records.frame.filter(records.sound), year, basis))


def _with_needed_dates(records: Records, year: int, basis: Basis) -> Records:
    """A date such as TBC is a fault only where it could change the entry's verdict."""
    if not any(records.waiting.values()):
        return records
    entries = entries_of(records.frame.filter(records.sound), year)
    for name in records.waiting:
        records = records.refuse_waiting(name, {one.line for one in entries if needs_date(one, name, year, basis)})
    return records


def _with_rows_checked(records: Records) -> Records:
    award, terminated = pl.col("capacity_mw"), pl.col("terminated_mw")
    records = records.refusing(
        (award >= 0) & (terminated > award),
        "terminated_mw, {terminated_mw:g}, is more than the award of {capacity_mw:g} MW.",
        "Correct one of them.",
    )
    records = records.refusing(
        ((award < 0) | (pl.col("side") == "sell")) & (terminated > 0),
        "terminated_mw is {terminated_mw:g}, on the selling side of a trade ({capacity_mw:g} MW).",
        "Give what remains in capacity_mw, or set status to terminated.",
    )
    records = records.refusing(
        pl.col("end_date") < pl.col("start_date"),
        "the entry's last day, {end_date}, is before its first, {start_date}.",
        "Correct the dates, or pass --date-order.",
    )
    has_no_year = pl.all_horizontal(pl.col("capacity_year", "start_date", "end_date").is_null())
    return records.refusing(
        has_no_year & (pl.col("capacity_year").drop_nulls().n_unique() > 1),
        "the entry has no Capacity Year, in a register of several.",
        "Give it on every row.",
    )


def _check_header(records: Records, year: int) -> None:
    header = records.table.header[records.found["capacity_mw"]]
    if (named := year_named(header)) and named != year and "capacity_year" not in records.found:
        text = f"{quoted(header)} is the column for {year_label(named)}, but was read for {year_label(year)}."
        cure = "Check --year and --map. If it does hold for this year, pass --accept rival-title."
        records.table.faults.add("rival-title", [records.table.header_line or 1], text, cure)
    if is_loss_adjusted(header) and (records.frame["loss_factor"] != 1).any():
        text = f"{quoted(header)} is already loss-adjusted, and the loss factors would adjust it again."
        cure = f"Pass {cures.to_ignore(records.table, records.found['loss_factor'])}."
        records.table.faults.add("suspect-column", [records.table.header_line or 1], text, cure)
