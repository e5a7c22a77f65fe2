"""Columns and rows of a load table that were not read as the load, but could be."""

from collections.abc import Mapping
from itertools import accumulate
from operator import sub

import polars as pl

from plff_cli.inputs.cells.numbers import NumberReader
from plff_cli.inputs.readers.load.bystanders import is_derived, is_named_derived, is_something_else
from plff_cli.inputs.readers.load.layout import REGION_FIELDS, Layout
from plff_cli.inputs.readers.load.likeness import Likeness, follows, likeness, peak
from plff_cli.inputs.readers.load.words import is_in_other_measure, kind_of, words
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.table.cells import distinct_values
from plff_cli.inputs.table.cures import flag, to_ignore, to_map
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import count, quoted
from plff_cli.model.units import TO_MEGA, is_energy

_SUMMARY_LINES = 25


def spare_numbers(table: Table, rows: pl.DataFrame, spare: list[int], unit: str) -> dict[int, pl.Series]:
    """Each spare column that could hold a load, in MW. One with no unit of its own is taken to have the load's."""
    found = {}
    for index in spare:
        own = header_words.name(table.header[index]).unit or unit
        if own not in TO_MEGA or is_in_other_measure(table.header[index]):
            continue
        texts, position = distinct_values(rows[cell(index)])
        reader = NumberReader(table.separator, table.reading.decimal)
        numbers = reader.read(texts.to_frame("text"), {"text": own})["text"].values
        if numbers.null_count() < len(numbers) and not _is_summary(rows, index, spare):
            found[index] = numbers.gather(position) * TO_MEGA[own] * (60 / rows["minutes"] if is_energy(own) else 1)
    return found


def _is_summary(rows: pl.DataFrame, index: int, spare: list[int]) -> bool:
    """Whether a column has only a few labelled figures beside the table's first rows, such as its peak and its mean."""
    filled = rows.filter(pl.col(cell(index)) != "")
    if index - 1 not in spare or filled.is_empty() or not filled["line"][-1] <= _SUMMARY_LINES < rows["line"][-1]:
        return False
    labels = filled[cell(index - 1)].cast(pl.String)
    return labels.str.contains("[A-Za-z]").all() and labels.n_unique() == len(labels)


def rival_columns(
    table: Table, layout: Layout, index: int, loads: Mapping[int, pl.Series], others: Mapping[int, pl.Series]
) -> list[Finding]:
    """Warnings on the load in column `index`. All the series are in MW, for the same rows."""
    ours, region = loads[index], layout.loads[index]
    kind = kind_of(table.header[index])
    regions = [loads[i] for i in loads if layout.loads[i] in REGION_FIELDS and kind_of(table.header[i]) == kind]
    island = regions[0] + regions[1] if len(regions) == 2 else None
    read = [*loads.values(), *([] if island is None else [island])]
    unlike = {
        i: theirs for i, theirs in others.items() if all(_likeness(one, theirs) is not Likeness.SAME for one in read)
    }
    unlike = _without_bystanders(table, index, ours if island is None else island, read, unlike)
    if _add_up_to(ours, list(unlike.values())):
        return []
    findings = []
    for other, theirs in unlike.items():
        found, take = _likeness(ours, theirs), flag("--column", table.label(other))
        if island is None or region not in REGION_FIELDS:
            if found is Likeness.RIVAL:
                findings.append(_instead(table, quoted(table.label(index)), other, ours, theirs, take))
            elif found is Likeness.PART and len(loads) == 1 and not _is_called_whole(table, index, region):
                findings.append(_added(table, index, other, ours, theirs))
        elif _is_nearer(island, ours, theirs):
            if _likeness(island, theirs) is Likeness.RIVAL:
                findings.append(_instead(table, "the regions' sum", other, island, theirs, take))
        elif found is Likeness.RIVAL:
            take = to_map(table, other, REGION_FIELDS[str(region)])
            findings.append(_instead(table, quoted(table.label(index)), other, island, island - ours + theirs, take))
    return findings


def rival_rows(table: Table, column: int, read: str, other: str, pairs: pl.DataFrame) -> list[Finding]:
    """A warning if the rows that a column calls `other` could be the load, in place of those that it calls `read`."""
    ours, theirs = pairs["ours"], pairs["theirs"]
    if (
        likeness(pairs) is not Likeness.RIVAL
        or is_something_else(other, ours, theirs)
        or is_derived(other, ours, theirs)
    ):
        return []
    text = (
        f"{table.file} has two series that could be the load. The peak is {peak(ours)} from {quoted(read)}, "
        f"which was read, and would be {peak(theirs)} from {quoted(other)}."
    )
    first, second = (flag("--where", f"{table.label(column)}={name}") for name in (other, read))
    return [finding("rival-column", text, f"Pass {first}, or {second}.", table.file, table.header_line)]


def _without_bystanders(
    table: Table, index: int, load: pl.Series, read: list[pl.Series], others: dict[int, pl.Series]
) -> dict[int, pl.Series]:
    """Less wind and the like, bands, and whatever is just the load with that wind taken off."""
    foreign = [i for i in others if all(is_something_else(table.header[i], one, others[i]) for one in read)]
    left = [load - others[i] for i in foreign] + list(accumulate((others[i] for i in foreign), sub, initial=load))
    is_plain = not is_named_derived(table.header[index])
    return {
        i: theirs
        for i, theirs in others.items()
        if i not in foreign and not (is_plain and is_derived(table.header[i], load, theirs))
        if all(_likeness(one, theirs) is not Likeness.SAME for one in left)
    }


def _likeness(ours: pl.Series, theirs: pl.Series) -> Likeness:
    return likeness(pl.DataFrame({"ours": ours, "theirs": theirs}))


def _is_nearer(island: pl.Series, region: pl.Series, theirs: pl.Series) -> bool:
    return (theirs - island).abs().fill_nan(None).sum() < (theirs - region).abs().fill_nan(None).sum()


def _add_up_to(ours: pl.Series, others: list[pl.Series]) -> bool:
    """Whether the columns that rise and fall with the load are its own parts, such as sectors."""
    parts = [theirs for theirs in others if follows(ours, theirs)]
    return bool(parts) and _likeness(ours, sum(parts[1:], parts[0])) is Likeness.SAME


def _is_called_whole(table: Table, index: int, region: str | None) -> bool:
    return region == "all" or "total" in words(table.header[index])


def _instead(table: Table, read: str, other: int, ours: pl.Series, theirs: pl.Series, take: str) -> Finding:
    name, theirs = table.label(other), theirs.replace(0, None)
    facts = f"The peak is {peak(ours)} from {read}, which was read, and would be"
    if theirs.count() >= ours.count():
        text = f"{table.file} has two columns that could be the load. {facts} {peak(theirs)} from {quoted(name)}."
        cure = f"Pass {take}, or {to_ignore(table, other)}."
    else:  # to read it alone would leave gaps
        text = (
            f"{table.file} has {count(theirs.count(), 'value')} in {quoted(name)} that could replace the load. "
            f"{facts} {peak(theirs.fill_null(ours))} with them."
        )
        cure = f"Copy them into the load if they replace it, and pass {to_ignore(table, other)} either way."
    if peak(theirs.fill_null(ours)) == peak(ours):
        text += f" At other times they differ by up to {peak((theirs - ours).abs())}."
    return finding("rival-column", text, cure, table.file, table.header_line)


def _added(table: Table, index: int, other: int, ours: pl.Series, theirs: pl.Series) -> Finding:
    read, name = table.label(index), table.label(other)
    text = (
        f"{table.file} has a column that could be a part of the load. The peak is {peak(ours)} from {quoted(read)}, "
        f"which was read, and would be {peak(ours + theirs)} with {quoted(name)} added."
    )
    add = f"{to_map(table, index, 'ie_mw')} {to_map(table, other, 'ni_mw')}"
    cure = f"Pass {add} to add them, or {to_ignore(table, other)}."
    return finding("rival-column", text, cure, table.file, table.header_line)
