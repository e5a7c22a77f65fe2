"""The table of units that `delivery` reads."""

import polars as pl

from plff_cli.inputs.readers.records import Records, read_records, with_repeats_checked
from plff_cli.model.columns.studies import DELIVERY
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import listed, quoted

_FACTOR = pl.col("derating_factor")
_ROUNDING_MW = 0.051  # a figure may be given to one decimal

# What the column that may stand in for each quantity would then hold.
_IMPLIED = {
    "awarded_mw": pl.col("awarded_mw") - pl.col("awarded_existing_mw"),
    "initial_existing_mw": pl.col("initial_existing_mw") * _FACTOR,
    "commissioned_mw": pl.col("commissioned_mw") * _FACTOR,
}


def read_delivery(source: Source, reading: Reading) -> Records:
    records = read_records(source, DELIVERY, reading)
    records = with_repeats_checked(records, ["unit"], "Give each unit one row.")
    text = "awarded_mw, {awarded_mw:g}, is below its existing part, {awarded_existing_mw:g}."
    cure = "Give the whole award in awarded_mw, existing and new together."
    records = records.refusing(pl.col("awarded_mw") < pl.col("awarded_existing_mw"), text, cure)
    installed = ("initial_existing_mw", "commissioned_mw")
    only_derated = [pl.col(name).is_null() & pl.col(DELIVERY[name].or_else).is_not_null() for name in installed]
    text = "derating_factor is 0, so a de-rated capacity does not say what is installed."
    records = records.refusing((_FACTOR == 0) & pl.any_horizontal(only_derated), text, f"Give {listed(installed)}.")

    # A quantity that may be given in two ways is given in one, or in both alike.
    rows, found, label = records.frame.filter(records.sound), records.found, records.table.label
    for name, implied in _IMPLIED.items():
        other = DELIVERY[name].or_else
        first = quoted(label(found[name if name in found else other]))
        lines = rows.filter(pl.col(name).is_null(), pl.col(other).is_null())["line"]
        records = records.flagging("missing-value", lines, f"{first} has no value.", "Fill it in.")
        if (odd := rows.filter((pl.col(other) - implied).abs() > _ROUNDING_MW)).height:
            text = f"{quoted(label(found[other]))} does not follow from {first}, which was used."
            subject = f"{other} of {listed(odd['unit'])}"
            cure = "Correct the one that is wrong."
            records = records.flagging("figures-disagree", odd["line"], text, cure, subject=subject)
    return records
