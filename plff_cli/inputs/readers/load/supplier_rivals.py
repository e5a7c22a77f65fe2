"""What could change a table of supplier units. Most is judged by its first rows, so that millions stay cheap."""

from collections.abc import Iterator

import polars as pl

from plff_cli.inputs.cells.numbers import NumberReader
from plff_cli.inputs.readers.load import surroundings
from plff_cli.inputs.readers.load.likeness import Likeness, likeness
from plff_cli.inputs.readers.load.row_units import unit_named, unit_of
from plff_cli.inputs.readers.load.words import is_in_other_measure, is_other_quantity, words
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.table.cures import flag, to_ignore, to_map
from plff_cli.inputs.time.sample import sampled
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import percent, quoted
from plff_cli.model.units import TO_MEGA

_BEFORE_LOSSES = {"qm", "metered"}  # settlement gives this quantity beside QMLF


def supplier_rivals(table: Table, unit: int, quantity: int) -> list[Finding]:
    """`unit` and `quantity` are the columns that were read as the supplier unit and its QMLF."""
    return [*_columns(table, unit, quantity), *_sheets(table, unit), *_struck(table)]


def watch_units(table: Table, quantity: int) -> None:
    """As the rows are read, report each on which a column of units gives another than the quantity is read in."""
    stated = header_words.name(table.header[quantity]).unit
    # Where the quantity's header has a unit, a column of units is some other column's, unless it comes next.
    near = [index for index in range(len(table.header)) if index == quantity + 1 or not stated]
    columns = [index for index in near if index not in table.ignored and any(map(unit_of, sampled(table, index)))]

    def watched(batches: Iterator[pl.DataFrame], unit: str) -> Iterator[pl.DataFrame]:
        for batch in batches:
            for index in columns:
                cells = batch[cell(index)].cast(pl.String).fill_null("")
                others = [text for text in cells.unique() if unit_named(text) not in (None, unit)]
                text = f"{quoted(table.label(index))} is {{}}, but the quantity was read as {unit}."
                cure = f"Give every quantity in {unit}, or pass --unit if all share one, or {to_ignore(table, index)}."
                table.faults.cells("rival-column", batch["line"], cells, cells.is_in(others), text, cure)
            yield batch

    if columns and not table.reading.unit:
        table.batches = watched(table.batches, stated or "MWh")


def said_otherwise(table: Table, unit: str, periods: pl.DataFrame) -> list[Finding]:
    """The titles and notes that bear on the load in `periods`, as they would on a system load."""
    if (periods := periods.drop_nans("load_mw")).is_empty():
        return []
    return [
        *surroundings.other_year_said(table, "", periods["time"][0], periods["time"][-1]),
        *surroundings.other_unit_said(table, unit, periods.with_columns(minutes=30), needs_energy=True),
        *surroundings.adjustment_said(table, periods),
    ]


def _columns(table: Table, unit: int, quantity: int) -> list[Finding]:
    if table.mapped("qmlf_mwh") is not None:
        return []
    ours, findings = _sizes(table, quantity), []
    for index, header in enumerate(table.header):
        is_known = is_other_quantity(header) or is_in_other_measure(header)
        is_known |= "qmlf" in words(table.header[quantity]) and bool(words(header) & _BEFORE_LOSSES)
        if is_known or index in {unit, quantity, *table.ignored, *table.filtered}:
            continue
        theirs = _sizes(table, index)
        if likeness(pl.DataFrame({"ours": ours, "theirs": theirs})) is Likeness.RIVAL:
            text = (
                f"{table.file} has two columns that could be the quantity. In its first rows, "
                f"{quoted(table.label(index))} comes to {percent(float(theirs.sum()) / float(ours.sum()))} of "
                f"{quoted(table.label(quantity))}, which was read."
            )
            cure = f"Pass {to_map(table, index, 'qmlf_mwh')}, or {to_ignore(table, index)}."
            findings.append(finding("rival-column", text, cure, table.file, table.header_line))
    return findings


def _sizes(table: Table, index: int) -> pl.Series:
    cells = pl.DataFrame({"text": [row[index] for row in table.sample]}, {"text": pl.String})
    numbers = NumberReader(table.separator, table.reading.decimal).read(cells, {"text": "MWh"})["text"].values
    return numbers.abs() * TO_MEGA.get(header_words.name(table.header[index]).unit or "", 1.0)


def _sheets(table: Table, unit: int) -> list[Finding]:
    """Another sheet is a rival if it has several rows for the same units, as a list of their names would not."""
    names, findings = set(sampled(table, unit)), []
    for other in () if table.reading.sheet else table.others:
        sheet = other.table()
        named = [text for row in (sheet.sample if sheet else []) for text in row if text.strip() in names]
        if len(named) > len(set(named)):
            text = f"{table.file} has rows for the same supplier units in {quoted(other.name)}, which was not read."
            cure = f"Pass {flag('--sheet', other.name)}, or {flag('--ignore', other.name)}."
            findings.append(finding("rival-sheet", text, cure, table.file))
    return findings


def _struck(table: Table) -> list[Finding]:
    lines = sorted({mark.line for mark in table.marks if mark.kind == "struck"})
    text = "the row is struck through, and was read like any other."
    cure = "Delete it if it is withdrawn, or pass --accept rival-mark if it stands."
    return [table.places.at_lines("rival-mark", lines, text, cure)] if lines else []
