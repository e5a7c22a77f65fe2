"""The table of generators that `derate` reads."""

from dataclasses import replace

import polars as pl

from plff_cli.inputs.readers.records import Records, read_records, with_repeats_checked
from plff_cli.inputs.table import cell, cures
from plff_cli.inputs.table.cells import as_text
from plff_cli.model.columns import YES_NO
from plff_cli.model.columns.studies import AGGREGATE_NAMES, DERATING
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import listed, quoted

_GDRCE = pl.col("gdrce_mw")


def read_derating(source: Source, reading: Reading) -> Records:
    records = read_records(source, DERATING, reading)
    records = with_repeats_checked(records, ["unit", "generator"], "Remove one, or give the generator its own name.")
    text = "dectol is empty, and a generator that is not variable needs it."
    records = records.refusing(~pl.col("variable") & pl.col("dectol").is_null(), text, "Fill it in.")
    claims_otherwise = pl.col("claimed_mw") != pl.col("claimed_mw").drop_nulls().first().over("unit")
    text = "claimed_mw is {claimed_mw:g}, but an earlier row of the unit claims another figure."
    records = records.refusing(claims_otherwise, text, "Give the claim for the whole unit, once.")
    are_answers = pl.col("unit").str.to_lowercase().is_in([word for word in YES_NO if len(word) > 1]).all()
    text = "the column that was read as the unit's name holds only yes or no."
    records = records.refusing(are_answers, text, "Head the column of names 'unit'.")
    records = _with_grouping_checked(records)

    # An aggregate gives GDRCE on every row, to be added up, or on one row alone.
    rows = records.frame.filter(records.sound)
    lines = rows.filter(_GDRCE.is_null(), _GDRCE.count().over("unit") != 1)["line"]
    cure = "Fill it in, with 0 where there is no existing capacity."
    records = records.flagging("missing-value", lines, "gdrce_mw has no value.", cure)
    existing = pl.col("ndrve_mw").sum()
    is_repeated = (_GDRCE.n_unique() == 1) & ((_GDRCE.first() - existing).abs() < (_GDRCE.sum() - existing).abs())
    odd = rows.filter(is_repeated.over("unit"))
    text = "each row of the aggregate has the same GDRCE, and they were added, but one alone is nearer its NDRVE."
    cure = "If that is the whole unit's GDRCE, give it on one row only."
    subject = listed(odd["unit"].unique(maintain_order=True))
    records = records.flagging("repeated-gdrce", odd["line"], text, cure, subject=subject)
    return replace(records, frame=records.frame.with_columns(_GDRCE.fill_null(0)))


def _with_grouping_checked(records: Records) -> Records:
    """The floor applies to a whole aggregate, so the column that groups the rows changes the result."""
    table = records.table
    other = table.find(AGGREGATE_NAMES, table.besides(*records.found.values(), *table.ignored))
    if other is None or cell(other) not in records.cells.columns:
        return records
    group = as_text(records.cells[cell(other)]).str.to_lowercase().alias("group")
    rows = records.frame.with_columns(group).filter(~pl.col("group").is_in(["", "-", "n/a", *YES_NO]))
    lines = rows.filter(pl.col("unit").n_unique().over("group") > 1)["line"]
    header = table.label(other)
    text = f"rows that were worked as separate units share a name under {quoted(header)}, as an aggregate's would."
    cure = f"Pass {cures.to_map(table, other, 'unit')} if they are one unit, or {cures.to_ignore(table, other)} if not."
    return records.flagging("rival-column", lines, text, cure, subject=header)
