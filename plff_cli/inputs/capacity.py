"""The tables of de-rated and delivered capacity."""

import polars as pl

from plff_cli.inputs.lists import check_unique, without_subtotals
from plff_cli.inputs.records import Records, read_records
from plff_cli.model.columns import DELIVERY, DERATING
from plff_cli.model.settings import Reading
from plff_cli.model.source import Source


def read_derating(source: Source, reading: Reading) -> Records:
    records = without_subtotals(read_records(source, DERATING, reading), "unit", "ict_mw")
    check_unique(records, ["unit", "generator"], "Remove one, or give the generator its own name.")
    records.refuse_rows(
        ~pl.col("variable") & pl.col("dectol").is_null(),
        "dectol is empty, and a generator that is not variable needs it.",
        "Fill it in.",
    )
    claim = pl.col("claimed_mw")
    records.refuse_rows(
        claim != claim.drop_nulls().first().over("unit"),
        "claimed_mw is {claimed_mw:g}, but an earlier row of the unit claims another figure.",
        "Give the claim for the whole unit, once.",
    )
    return records


def read_delivery(source: Source, reading: Reading) -> Records:
    records = without_subtotals(read_records(source, DELIVERY, reading), "unit", "awarded_mw")
    check_unique(records, ["unit"], "Give each unit one row.")
    records.refuse_rows(
        pl.col("awarded_mw") < pl.col("awarded_existing_mw"),
        "awarded_mw, {awarded_mw:g}, is below its existing part, {awarded_existing_mw:g}.",
        "Give the whole award in awarded_mw, existing and new together.",
    )
    return records
