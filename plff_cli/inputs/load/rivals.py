"""Columns and rows of a load table that were not read as the load, but could be."""

from collections.abc import Mapping

import polars as pl

from plff_cli.inputs.load.layout import REGION_FIELDS, Layout
from plff_cli.inputs.load.likeness import Likeness, likeness, peak
from plff_cli.inputs.load.words import is_other_quantity, kind_of, words
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.table.cells import distinct_values
from plff_cli.inputs.table.cures import flag
from plff_cli.inputs.table.numbers import NumberReader
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import count, quoted
from plff_cli.model.units import TO_MEGA, is_energy


def spare_numbers(table: Table, rows: pl.DataFrame, spare: list[int], unit: str) -> dict[int, pl.Series]:
    """Each spare column that could hold a load, in MW. One with no unit of its own is taken to have the load's."""
    found = {}
    for index in spare:
        own = header_words.name(table.header[index]).unit or unit
        if own not in TO_MEGA or is_other_quantity(table.header[index]):
            continue
        texts, position = distinct_values(rows[cell(index)])
        reader = NumberReader(table.separator, table.reading.decimal)
        numbers = reader.read(texts.to_frame("text"), {"text": own})["text"].values
        if numbers.null_count() < len(numbers):
            found[index] = numbers.gather(position) * TO_MEGA[own] * (60 / rows["minutes"] if is_energy(own) else 1)
    return found


def rival_columns(
    table: Table, layout: Layout, index: int, loads: Mapping[int, pl.Series], others: Mapping[int, pl.Series]
) -> list[Finding]:
    """Warnings on the load in column `index`. All the series are in MW, for the same rows."""
    ours, region = loads[index], layout.loads[index]
    kind = kind_of(table.header[index])
    regions = [loads[i] for i in loads if layout.loads[i] in REGION_FIELDS and kind_of(table.header[i]) == kind]
    island = regions[0] + regions[1] if len(regions) == 2 else None
    read = [*loads.values(), *([] if island is None else [island])]
    findings = []
    for other, theirs in others.items():
        if any(_likeness(one, theirs) is Likeness.SAME for one in read):
            continue
        found = _likeness(ours, theirs)
        if island is not None and region in REGION_FIELDS and _is_nearer(island, ours, theirs):
            if _likeness(island, theirs) is Likeness.RIVAL:
                findings.append(
                    _instead(table, "the regions' sum", other, island, theirs, flag("--column", table.label(other)))
                )
        elif found is Likeness.RIVAL:
            name = table.label(other)
            is_region = island is not None and region in REGION_FIELDS
            take = flag("--map", f"{REGION_FIELDS[region]}={name}") if is_region and region else flag("--column", name)
            findings.append(_instead(table, quoted(table.label(index)), other, ours, theirs, take))
        elif found is Likeness.PART and len(loads) == 1 and _may_lack_a_part(table, index, region, ours, others):
            findings.append(_added(table, index, other, ours, theirs))
    return findings


def rival_rows(table: Table, column: int, read: str, other: str, pairs: pl.DataFrame) -> list[Finding]:
    """A warning if the rows that a column calls `other` could be the load, in place of those that it calls `read`."""
    if is_other_quantity(other) or likeness(pairs) is not Likeness.RIVAL:
        return []
    text = (
        f"{table.file} has two series that could be the load. The peak is {peak(pairs['ours'])} from {quoted(read)}, "
        f"which was read, and would be {peak(pairs['theirs'])} from {quoted(other)}."
    )
    first, second = (flag("--where", f"{table.label(column)}={name}") for name in (other, read))
    return [finding("rival-column", text, f"Pass {first}, or {second}.", table.file, table.header_line)]


def _likeness(ours: pl.Series, theirs: pl.Series) -> Likeness:
    return likeness(pl.DataFrame({"ours": ours, "theirs": theirs}))


def _is_nearer(island: pl.Series, region: pl.Series, theirs: pl.Series) -> bool:
    return (theirs - island).abs().fill_nan(None).sum() < (theirs - region).abs().fill_nan(None).sum()


def _may_lack_a_part(
    table: Table, index: int, region: str | None, ours: pl.Series, others: Mapping[int, pl.Series]
) -> bool:
    """Not if the load is called the whole, or if the smaller columns add up to it."""
    if region == "all" or "total" in words(table.header[index]):
        return False
    parts = [theirs for theirs in others.values() if _likeness(ours, theirs) in (Likeness.PART, Likeness.RIVAL)]
    return _likeness(ours, sum(parts[1:], parts[0])) is not Likeness.SAME


def _instead(table: Table, read: str, other: int, ours: pl.Series, theirs: pl.Series, take: str) -> Finding:
    name, theirs = table.label(other), theirs.replace(0, None)
    facts = f"The peak is {peak(ours)} from {read}, which was read, and would be"
    if theirs.count() >= ours.count():
        text = f"{table.file} has two columns that could be the load. {facts} {peak(theirs)} from {quoted(name)}."
        cure = f"Pass {take}, or {flag('--ignore', name)}."
    else:  # to read it alone would leave gaps
        text = (
            f"{table.file} has {count(theirs.count(), 'value')} in {quoted(name)} that could replace the load. "
            f"{facts} {peak(theirs.fill_null(ours))} with them."
        )
        cure = f"Copy them into the load if they replace it, and pass {flag('--ignore', name)} either way."
    return finding("rival-column", text, cure, table.file, table.header_line)


def _added(table: Table, index: int, other: int, ours: pl.Series, theirs: pl.Series) -> Finding:
    read, name = table.label(index), table.label(other)
    text = (
        f"{table.file} has a column that could be a part of the load. The peak is {peak(ours)} from {quoted(read)}, "
        f"which was read, and would be {peak(ours + theirs)} with {quoted(name)} added."
    )
    add = f"{flag('--map', f'ie_mw={read}')} {flag('--map', f'ni_mw={name}')}"
    cure = f"Pass {add} to add them, or {flag('--ignore', name)}."
    return finding("rival-column", text, cure, table.file, table.header_line)
