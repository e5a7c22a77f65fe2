"""The table of units that `delivery` reads."""

import polars as pl

from plff_cli.inputs.table.records import Records, read_records
from plff_cli.inputs.table.subtotals import check_unique, without_subtotals
from plff_cli.model.columns.studies import DELIVERY
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source


def read_delivery(source: Source, reading: Reading) -> Records:
    records = without_subtotals(read_records(source, DELIVERY, reading), "unit", "awarded_mw")
    check_unique(records, ["unit"], "Give each unit one row.")
    records.refuse_rows(
        pl.col("awarded_mw") < pl.col("awarded_existing_mw"),
        "awarded_mw, {awarded_mw:g}, is below its existing part, {awarded_existing_mw:g}.",
        "Give the whole award in awarded_mw, existing and new together.",
    )
    return records
