"""The table of units that `delivery` reads."""

import polars as pl

from plff_cli.inputs.readers.records import Records, read_records
from plff_cli.inputs.table.subtotals import check_unique, without_subtotals
from plff_cli.model.columns.studies import DELIVERY
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import quoted

_FACTOR = pl.col("derating_factor")
_ROUNDING_MW = 0.051  # a figure may be given to one decimal

# What the column that may stand in for each quantity would then hold.
_IMPLIED = {
    "awarded_mw": pl.col("awarded_mw") - pl.col("awarded_existing_mw"),
    "initial_existing_mw": pl.col("initial_existing_mw") * _FACTOR,
    "commissioned_mw": pl.col("commissioned_mw") * _FACTOR,
}


def read_delivery(source: Source, reading: Reading) -> Records:
    records = without_subtotals(read_records(source, DELIVERY, reading), "unit", "awarded_mw")
    check_unique(records, ["unit"], "Give each unit one row.")
    records = records.refusing(
        pl.col("awarded_mw") < pl.col("awarded_existing_mw"),
        "awarded_mw, {awarded_mw:g}, is below its existing part, {awarded_existing_mw:g}.",
        "Give the whole award in awarded_mw, existing and new together.",
    )
    records = records.refusing(
        (_FACTOR == 0)
        & pl.any_horizontal(
            pl.col(name).is_null() & pl.col(DELIVERY[name].or_else).is_not_null()
            for name in ("initial_existing_mw", "commissioned_mw")
        ),
        "derating_factor is 0, so a de-rated capacity does not say what is installed.",
        "Give initial_existing_mw and commissioned_mw.",
    )
    _check_either(records)
    return records


def _check_either(records: Records) -> None:
    rows, faults = records.frame.filter(records.sound), records.table.faults
    for name, implied in _IMPLIED.items():
        other = DELIVERY[name].or_else
        first = records.table.label(records.found[name if name in records.found else other])
        if lines := rows.filter(pl.col(name).is_null(), pl.col(other).is_null())["line"].to_list():
            faults.add("missing-value", lines, f"{quoted(first)} has no value.", "Fill it in.")
        if lines := rows.filter((pl.col(other) - implied).abs() > _ROUNDING_MW)["line"].to_list():
            second = records.table.label(records.found[other])
            text = f"{quoted(second)} does not follow from {quoted(first)}, which was used."
            faults.add("figures-disagree", lines, text, "Correct the one that is wrong.")
