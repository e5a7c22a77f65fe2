"""The formula's own input: every supplier unit's metered quantity in every period, in millions of rows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from plff_cli.inputs.readers.load.series import Series
from plff_cli.inputs.readers.load.supplier_rivals import said_otherwise, supplier_rivals, watch_units
from plff_cli.inputs.readers.load.surroundings import ends_said, region_said
from plff_cli.inputs.readers.records import to_records
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import NAMED_AS_TOTAL, PASSED_OVER, TOTAL, Table, cell, header_words
from plff_cli.inputs.table.cells import distinct_values
from plff_cli.inputs.table.columns import match_columns
from plff_cli.inputs.table.repeats import first_of_each, repeats
from plff_cli.inputs.time.columns import find_when
from plff_cli.inputs.time.instants import instants
from plff_cli.model import limits
from plff_cli.model.columns.suppliers import SUPPLIER_UNITS
from plff_cli.model.findings import Finding, at_lines, finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.text import count, first_few, moment, quoted
from plff_cli.model.units import TO_MEGA, is_energy
from plff_cli.rules import fsqc
from plff_cli.rules.calendar import PERIOD


@dataclass(frozen=True)
class Quantities:
    """One file's rows: `line`, `period`, `unit` and `qmlf_mwh`.

    `period` counts half hours from 1970, doubled, plus 1 in the hour that clocks skip: four bytes for each row.
    """

    rows: pl.DataFrame
    how: HowRead
    units: int  # at most
    table: Table  # for what its titles and notes say


def is_supplier_table(table: Table) -> bool:
    """A plain "unit" column could hold "MW", so it takes the quantity's name to make a supplier table."""
    (_, unit, quantity), header = SUPPLIER_UNITS.columns, table.header
    if any(table.mapped(column.name) is not None for column in (unit, quantity)):
        return True
    has_quantity = any(header_words.rank(text, f"{quantity.name}, {quantity.synonyms}") is not None for text in header)
    return has_quantity or any(header_words.rank(text, unit.name) is not None for text in header)


def prepared(table: Table) -> Table:
    """A table as either reader of supplier units takes it."""
    when = find_when(table)
    found, _ = match_columns(table, SUPPLIER_UNITS, (when.stamp, *when.columns) if when else ())
    watch_units(table, found["qmlf_mwh"])
    return table


def read_quantities(table: Table, day_start: str) -> tuple[Quantities, list[Finding]]:
    reading = table.reading
    records = to_records(table, SUPPLIER_UNITS, reading, limits.UNIT_ROWS)
    stated = header_words.name(table.header[records.found["qmlf_mwh"]]).unit or "MWh"
    unit = reading.unit or stated
    if unit not in TO_MEGA or not is_energy(unit):
        text = f"gives supplier units' quantities in {unit}, where QMLF is energy."
        raise refusal("load-unit", table.file, text, "Give MWh for each half hour, or pass --unit MWh if they are.")
    assert records.when is not None
    values, keys = records.frame["qmlf_mwh"], records.frame["supplier_unit"]
    found = instants(table, records.cells, records.when, reading, values, keys, day_start)
    records = records.adding(*found.findings)
    if found.minutes != 30:
        text = f"has quantities every {found.minutes} minutes, where QMLF is for each half hour."
        raise refusal("bad-interval", table.file, text, "Add each unit's quantities up to half hours first.")
    period = found.stamps.select(
        (pl.col("time").dt.epoch("s") // PERIOD.seconds * 2 + pl.col("skipped")).cast(pl.UInt32)
    )
    rows = records.frame.select(
        "line", "qmlf_mwh", unit="supplier_unit", period=period.to_series().gather(found.position)
    )
    if TO_MEGA[unit] != TO_MEGA.get(stated):
        rows = rows.with_columns(pl.col("qmlf_mwh") * (TO_MEGA[unit] / TO_MEGA.get(stated, 1)))
    units, position = distinct_values(records.cells[cell(records.found["supplier_unit"])])
    totals = units.str.contains(TOTAL)
    if totals.any() and (is_total := totals.gather(position)).any():
        table.faults.add("ignored-rows", rows["line"].filter(is_total).to_list(), PASSED_OVER)
        rows = rows.filter(~is_total)
    suspects = units.str.contains(NAMED_AS_TOTAL) & ~totals
    if suspects.any():
        text = "a supplier unit is named like a total of others, and counts as a unit."
        lines = records.frame["line"]
        table.faults.cells(
            "possible-total", lines, lines, suspects.gather(position), text, "Remove its rows if it is one."
        )
    rows = rows.drop_nulls() if any(column.has_nulls() for column in rows) else rows
    how = replace(records.how, unit=unit, zone=found.zone, minutes=30)
    rivals = supplier_rivals(table, records.found["supplier_unit"], records.found["qmlf_mwh"])
    if not found.are_ends and records.when and records.when.period is None:
        rivals += ends_said(table)
    return Quantities(rows, how, len(units), table), records.findings + rivals


def system_load(files: Sequence[Quantities], calendar: pl.DataFrame | None) -> tuple[list[Series], list[Finding]]:
    """Add the units of all files up to one load in MW, given as a series for each file that begins some periods."""
    rows = pl.concat(
        [one.rows.with_columns(file=pl.lit(index, pl.UInt16)) for index, one in enumerate(files)], rechunk=False
    )
    rows, findings = _without_repeats(rows, [one.how.file for one in files])
    at_fault = rows["period"].filter(rows["qmlf_mwh"].is_nan())  # already an error, so nothing is said of their load
    time = pl.from_epoch((pl.col("period") // 2).cast(pl.Int64) * PERIOD.seconds).dt.replace_time_zone("UTC")
    periods = (
        (rows.set_sorted("period") if rows["period"].is_sorted() else rows)  # which sums a third sooner
        .lazy()
        .with_columns(pl.col("qmlf_mwh").fill_nan(0))
        .group_by("period")
        .agg(pl.first("line", "file"), load_mw=fsqc.supplier_load(pl.col("qmlf_mwh")), units=pl.len())
        .collect(engine="streaming")
        .with_columns(load_mw=pl.when(pl.col("period").is_in(at_fault.implode())).then(math.nan).otherwise("load_mw"))
        .with_columns(time=time, skipped=pl.col("period") % 2 == 1)
        .sort("period")
    )
    real = periods.filter(~pl.col("skipped"))
    findings += _check_units(rows, real if calendar is None else real.join(calendar, on="time", how="semi"), files)
    findings += [found for one in files for found in said_otherwise(one.table, one.how.unit or "MWh", real)]
    regions = {region_said(one.table) for one in files}
    region = regions.pop() if len(regions) == 1 else None
    series = [
        Series(
            "supplier units",
            None,
            region or "all",
            part.select("line", "time", "skipped", minutes=pl.lit(30, pl.Int32), load_mw="load_mw"),
            one.how,
            [],
        )
        for index, one in enumerate(files)
        for part in [periods.filter(pl.col("file") == index)]
    ]
    return series, findings


def _without_repeats(rows: pl.DataFrame, files: list[str]) -> tuple[pl.DataFrame, list[Finding]]:
    is_first = first_of_each(rows["period"], rows["unit"].to_physical())
    if is_first is None:
        return rows, []
    suspects = rows.filter(pl.col("period").is_in(rows["period"].filter(~is_first).unique().implode()))
    named = suspects.with_columns(pl.col("file").cast(pl.Int64).replace_strict(dict(enumerate(files))))
    return rows.filter(is_first), repeats(named, ["period", "unit"], "qmlf_mwh")


def _check_units(rows: pl.DataFrame, periods: pl.DataFrame, files: Sequence[Quantities]) -> list[Finding]:
    """`periods` are those of the window."""
    if periods.is_empty():
        return []
    if periods["load_mw"].max() == 0:
        file = files[0].how.file
        text = f"No supplier unit in {file} has a negative quantity, so demand would be 0."
        return [finding("supplier-sign", text, "Give consumption as negative, as settlement does.", file)]
    if periods["units"].min() == sum(one.units for one in files):
        return []
    within = rows.lazy().filter(pl.col("period").is_in(periods["period"].implode()))
    present = within.group_by("unit").agg(pl.len()).collect(engine="streaming")
    patchy = present.filter(pl.col("len") < periods.height).with_columns(pl.col("unit").cast(pl.String)).sort("unit")
    if patchy.is_empty():
        return []
    short = periods.filter(pl.col("units") < present.height).sort("time")
    first = short.row(0, named=True)
    text = (
        f"{count(patchy.height, 'supplier unit')} of {present.height:,} had no quantity in some periods "
        f"({short.height:,}, the first at {moment(first['time'])}), so demand there may be too low."
    )
    cure = f"Fill in {first_few([quoted(unit) for unit in patchy['unit']])}, with 0 where a unit did not trade."
    return [at_lines("supplier-gaps", files[first["file"]].how.file, [first["line"]], text, cure)]
