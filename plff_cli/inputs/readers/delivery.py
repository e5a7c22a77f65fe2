"""The table of units that `delivery` reads."""

import polars as pl

from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table.records import Records, read_records
from plff_cli.inputs.table.subtotals import check_unique, without_subtotals
from plff_cli.model.columns.studies import DELIVERY
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import listed, quoted

_FACTOR = pl.col("derating_factor")
_ROUNDING_MW = 0.051  # a figure may be given to one decimal

# Each quantity, the column that may stand in for it, and that column as it follows from the quantity.
_EITHER = {
    "awarded_mw": ("new_award_mw", pl.col("awarded_mw") - pl.col("awarded_existing_mw")),
    "initial_existing_mw": ("initial_existing_derated_mw", pl.col("initial_existing_mw") * _FACTOR),
    "commissioned_mw": ("gccc_derated_mw", pl.col("commissioned_mw") * _FACTOR),
}


def read_delivery(source: Source, reading: Reading) -> Records:
    records = read_records(source, DELIVERY, reading)
    table = records.table
    if absent := [name for name, (other, _) in _EITHER.items() if not {name, other} & set(records.found)]:
        text = f"there is no {listed(absent, 'or')}; it has {table.listed_header()}."
        cure = f"Add {listed(f'{name} (or {_EITHER[name][0]})' for name in absent)}."
        raise refusal("missing-column", table.file, text, cure, table.header_line)
    records = without_subtotals(records, "unit", "awarded_mw")
    check_unique(records, ["unit"], "Give each unit one row.")
    records.refuse_rows(
        pl.col("awarded_mw") < pl.col("awarded_existing_mw"),
        "awarded_mw, {awarded_mw:g}, is below its existing part, {awarded_existing_mw:g}.",
        "Give the whole award in awarded_mw, existing and new together.",
    )
    records.refuse_rows(
        (_FACTOR == 0)
        & pl.any_horizontal(
            pl.col(name).is_null() & pl.col(_EITHER[name][0]).is_not_null()
            for name in ("initial_existing_mw", "commissioned_mw")
        ),
        "derating_factor is 0, so a de-rated capacity does not say what is installed.",
        "Give initial_existing_mw and commissioned_mw.",
    )
    _check_either(records)
    return records


def _check_either(records: Records) -> None:
    rows, faults = records.frame.filter(records.sound), records.table.faults
    for name, (other, implied) in _EITHER.items():
        first = records.table.label(records.found[name if name in records.found else other])
        if lines := rows.filter(pl.col(name).is_null(), pl.col(other).is_null())["line"].to_list():
            faults.add("missing-value", lines, f"{quoted(first)} has no value.", "Fill it in.")
        if lines := rows.filter((pl.col(other) - implied).abs() > _ROUNDING_MW)["line"].to_list():
            second = records.table.label(records.found[other])
            text = f"{quoted(second)} does not follow from {quoted(first)}, which was used."
            faults.add("figures-disagree", lines, text, "Correct the one that is wrong.")
