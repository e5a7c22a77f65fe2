"""The table of generators that `derate` reads."""

import polars as pl

from plff_cli.inputs.table.records import Records, read_records
from plff_cli.inputs.table.subtotals import check_unique, without_subtotals
from plff_cli.model.columns.studies import DERATING
from plff_cli.model.settings.reading import Reading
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
