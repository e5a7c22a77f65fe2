"""The capacity register."""

import re

import polars as pl

from plff_cli.inputs import names
from plff_cli.inputs.cells import distinct_values
from plff_cli.inputs.lists import check_unique, without_subtotals
from plff_cli.inputs.records import Records, read_records
from plff_cli.inputs.table import cell
from plff_cli.model.columns import REGISTER
from plff_cli.model.settings import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import first_few, quoted

# Words in the header of a column that was not understood, and the column that would have to say the same.
_TELLTALES = {"terminat": "terminated_mw", "commission": "commissioning_date", "longstop": "long_stop_date"}


def read_register(source: Source, reading: Reading) -> Records:
    records = without_subtotals(read_records(source, REGISTER, reading), "cmu", "capacity_mw")
    check_unique(records, ["cmu", "entry"], "Remove one, or give it its own entry.")
    _check_rows(records)
    _check_spare_columns(records)
    return records


def _check_rows(records: Records) -> None:
    award, terminated = pl.col("capacity_mw"), pl.col("terminated_mw")
    records.refuse_rows(
        (award >= 0) & (terminated > award),
        "terminated_mw, {terminated_mw:g}, is more than the award of {capacity_mw:g} MW.",
        "Correct one of them.",
    )
    records.refuse_rows(
        (award < 0) & (terminated > 0),
        "terminated_mw is {terminated_mw:g}, on the selling side of a trade ({capacity_mw:g} MW).",
        "Give what remains in capacity_mw, or set status to terminated.",
    )
    records.refuse_rows(
        pl.col("end_date") < pl.col("start_date"),
        "the entry's last day, {end_date}, is before its first, {start_date}.",
        "Correct the dates, or pass --date-order.",
    )


def _check_spare_columns(records: Records) -> None:
    """A column that is not understood is an error if ignoring it could count capacity that should not count."""
    table, found = records.table, records.found
    for index, header in enumerate(table.header):
        if index in found.values():
            continue
        texts = [text for text in distinct_values(records.cells[cell(index)])[0].sort() if text]
        years = {match[1] for text in texts if (match := re.fullmatch(r"(?:CY ?)?(20\d\d)[/-]\d\d(\d\d)?", text))}
        key = names.name(header).key
        if len(years) > 1 and not found.keys() & {"capacity_year", "start_date", "end_date"}:
            what, meant = f"holds several capacity years ({first_few(sorted(years))})", "capacity_year"
        elif "status" not in found and any(text.lower() == "terminated" for text in texts):
            what, meant = "marks some entries as terminated", "status"
        elif texts and (hints := [name for word, name in _TELLTALES.items() if word in key and name not in found]):
            if hints[0] == "terminated_mw" and "status" in found:
                continue
            what, meant = "looks as if it bears on which capacity counts", hints[0]
        else:
            continue
        text = f"the column {quoted(table.label(index))} is not understood, and {what}."
        cure = f"Give that in a column named {meant}, or rename this one if it does not matter."
        table.faults.add("suspect-column", [table.header_line or 1], text, cure)
