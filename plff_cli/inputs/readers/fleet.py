"""The inputs of a loss-of-load calculation: units, a load series, or a ready-made table."""

import polars as pl

from plff_cli.inputs.refusals import over_limit
from plff_cli.inputs.table.records import Records, read_records
from plff_cli.inputs.table.subtotals import check_unique, without_subtotals
from plff_cli.inputs.time.rows import timed_rows
from plff_cli.model import limits, text
from plff_cli.model.columns.studies import LOAD_SERIES, LOLP_TABLE, UNITS
from plff_cli.model.findings import Finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source


def read_units(source: Source, reading: Reading, *, need_names: bool, need_rates: bool = True) -> Records:
    records = without_subtotals(read_records(source, UNITS, reading), "unit", "capacity_mw")
    frame, faults = records.frame, records.table.faults
    if frame.height > limits.FLEET_UNITS or frame["capacity_mw"].fill_nan(0).sum() > limits.FLEET_MW:
        raise over_limit(source.name, f"{limits.FLEET_UNITS:,} units or {limits.FLEET_MW:,} MW in a fleet")
    name, rate = pl.col("unit"), pl.col("forced_outage_rate")
    if need_names:
        records.refuse_rows(name.is_null(), "the unit has no name.", "Name it as the availability does.")
        check_unique(records, ["unit"], "Give each unit its own name.")
    elif lines := frame.filter(name.is_null() | ~name.is_first_distinct())["line"].to_list():
        faults.add("unnamed-units", lines, "the unit's name is blank or repeated. It counts all the same.")
    lines = frame.filter(rate.is_null())["line"].to_list()
    if need_rates and len(lines) == frame.height:
        faults.add("missing-value", lines, "no unit has a forced outage rate.", "Give one for each but wind.")
    elif need_rates and lines:
        faults.add("no-outage-rate", lines, "the unit has no forced outage rate, and stays out of the LOLP table.")
    return records


def outage_data(units: Records) -> list[tuple[float, float]]:
    return [(row[0], row[1]) for row in units.frame.select("capacity_mw", "forced_outage_rate").drop_nulls().rows()]


def read_load_series(source: Source, reading: Reading) -> tuple[pl.Series, float, list[Finding]]:
    """The loads, and the hours that each stands for."""
    records = read_records(source, LOAD_SERIES, reading, limits.SERIES_ROWS)
    if records.when is None:
        return records.frame["load_mw"], 1.0, records.findings
    rows, minutes = timed_rows(records, reading, ["load_mw"])
    after = rows.with_columns(before=pl.col("time").shift()).filter(pl.col("time").diff().dt.total_minutes() > minutes)
    # A file with no offsets may give October's repeated hour once.
    clock = pl.col("time", "before").dt.convert_time_zone(text.IRISH_TIME).dt.replace_time_zone(None)
    on_clock = after.with_columns(clock).select((pl.col("time") - pl.col("before")).dt.total_minutes() > minutes)
    if (gaps := after.filter(on_clock.to_series())).height:
        message = f"there is no load between {text.moment(gaps['before'][0])} and {text.moment(gaps['time'][0])}."
        records.table.faults.add("missing-periods", gaps["line"].to_list(), message, "Fill it in: a gap hides losses.")
    return rows["load_mw"], minutes / 60, records.findings


def read_lolp_table(source: Source, reading: Reading) -> tuple[pl.DataFrame, list[Finding]]:
    records = read_records(source, LOLP_TABLE, reading, limits.SERIES_ROWS)
    check_unique(records, ["margin_mw"], "Give each margin once.")
    table = records.frame.filter(records.sound).sort("margin_mw")
    if lines := table.filter(pl.col("lolp") > pl.col("lolp").shift() * (1 + 1e-9))["line"].to_list():
        message = "lolp is higher than at the margin below, but it can only fall as the margin grows."
        records.table.faults.add("bad-entry", lines, message, "Correct it.")
    return table.drop("line"), records.findings
