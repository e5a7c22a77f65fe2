"""The inputs of a loss-of-load calculation: units, a load series, or a ready-made table."""

from dataclasses import replace
from typing import Any

import polars as pl

from plff_cli.inputs.readers.plant_types import kinds
from plff_cli.inputs.readers.records import Records, read_records
from plff_cli.inputs.refusals import over_limit
from plff_cli.inputs.table.subtotals import check_unique, without_subtotals
from plff_cli.model import limits, text
from plff_cli.model.columns import Schema
from plff_cli.model.columns.studies import LOLP_TABLE, UNITS
from plff_cli.model.findings import Finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.rules.plant import Plant

_NAME, _RATE, _NUMBER = pl.col("unit"), pl.col("forced_outage_rate"), pl.col("number_of_units")
ROW_MW = pl.col("capacity_mw") * _NUMBER  # of all the units that a row stands for


def read_units(source: Source, reading: Reading, *, need_names: bool, need_rates: bool = True) -> Records:
    schema = _with(_with(UNITS, "unit", needed=need_names, blank=True), "forced_outage_rate", needed=need_rates)
    records = without_subtotals(read_records(source, schema, reading), "unit", "capacity_mw")
    frame, faults = records.frame, records.table.faults
    number, total_mw = _totals(frame)
    if max(frame.height, number) > limits.FLEET_UNITS or total_mw > limits.FLEET_MW:
        raise over_limit(source.name, f"{limits.FLEET_UNITS:,} units or {limits.FLEET_MW:,} MW in a fleet")
    records = records.refusing(_NUMBER % 1 != 0, "number_of_units is {number_of_units:g}.", "Give a whole number.")
    if lines := frame.filter(records.sound, _NUMBER != 1)["line"].to_list():
        message = f"the capacity is read as that of each of the row's units. The fleet has {_described(frame)}."
        faults.add("grouped-units", lines, message)
    if need_names:
        records = records.refusing(_NAME.is_null(), "the unit has no name.", "Name it as the availability does.")
        check_unique(records, ["unit"], "Give each unit its own name.")
    elif "unit" in records.found and (
        lines := frame.filter(_NAME.is_null() | ~_NAME.is_first_distinct())["line"].to_list()
    ):
        faults.add("unnamed-units", lines, "the unit's name is blank or repeated. It counts all the same.")
    if need_rates:
        _check_rates(records, source, reading)
        _doubt_high_rates(records)
    return records


def _with(schema: Schema, name: str, **changes: Any) -> Schema:
    return replace(
        schema, columns=tuple(one._replace(**changes) if one.name == name else one for one in schema.columns)
    )


def _totals(rows: pl.DataFrame) -> tuple[int, float]:
    return round(rows["number_of_units"].fill_nan(0).sum()), rows.select(ROW_MW.fill_nan(0).sum()).item()


def _described(rows: pl.DataFrame) -> str:
    number, total_mw = _totals(rows)
    return f"{text.count(number, 'unit')} of {text.megawatts(total_mw)}{' in all' if number > 1 else ''}"


def _check_rates(records: Records, source: Source, reading: Reading) -> None:
    """An empty cell is how a unit is left out of the table. It is doubted if the unit seems to belong there."""
    rows, faults = records.frame.filter(_RATE.is_null()), records.table.faults
    if rows.is_empty():
        return
    if rows.height == records.frame.height:
        cure = "Give one for each but wind."
        faults.add("missing-value", rows["line"].to_list(), "no unit has a forced outage rate.", cure)
        return
    as_written = read_records(source, _with(UNITS, "forced_outage_rate", kind="text"), reading).frame
    marked = set(as_written.drop_nulls("forced_outage_rate")["line"])  # with "n/a" or the like
    is_doubted = pl.Series(
        kind is not Plant.VARIABLE and (stated or kind is Plant.CONVENTIONAL or line in marked)
        for (line, stated), kind in zip(
            rows.select("line", pl.col("conventional").fill_null(False)).rows(), kinds(rows), strict=True
        )
    )
    for code, group in (("unit-left-out", rows.filter(is_doubted)), ("no-outage-rate", rows.filter(~is_doubted))):
        if group.height:
            message = f"there is no forced outage rate, so the LOLP table leaves out {_described(group)}."
            names = text.first_few([text.quoted(name) for name in group["unit"].drop_nulls()]) or "it"
            cure = f"Give a rate for {names}, or pass --accept {code}." if code == "unit-left-out" else ""
            faults.add(code, group["line"].to_list(), message, cure)


def _doubt_high_rates(records: Records) -> None:
    """A fleet that is out more often than in is most likely a column of availabilities."""
    rated = records.frame.filter(records.sound, _RATE.is_not_null())
    lines = rated.filter(_RATE > 0.5)["line"].to_list()
    if 2 * len(lines) > rated.height:
        message = "the forced outage rate is over 50%, as it is for most of the fleet. It may be an availability."
        cure = "Give 100% less the availability, or pass --accept high-outage-rates."
        records.table.faults.add("high-outage-rates", lines, message, cure)


def outage_data(units: Records) -> list[tuple[float, float]]:
    """The capacity and the forced outage rate of every single unit that has one."""
    rows = units.frame.select("capacity_mw", _RATE, _NUMBER).drop_nulls().rows()
    return [(capacity, rate) for capacity, rate, number in rows for _ in range(int(number))]


def left_out(units: Records) -> float:
    """The MW that have no forced outage rate."""
    return _totals(units.frame.filter(_RATE.is_null()))[1]


def read_lolp_table(source: Source, reading: Reading) -> tuple[pl.DataFrame, list[Finding]]:
    records = read_records(source, LOLP_TABLE, reading, limits.SERIES_ROWS)
    check_unique(records, ["margin_mw"], "Give each margin once.")
    table = records.frame.filter(records.sound).sort("margin_mw")
    if lines := table.filter(pl.col("lolp") > pl.col("lolp").shift() * (1 + 1e-9))["line"].to_list():
        message = "lolp is higher than at the margin below, but it can only fall as the margin grows."
        records.table.faults.add("bad-entry", lines, message, "Correct it.")
    return table.drop("line"), records.findings
