"""The data of a capacity payments study: demand and every unit's availability, over whole months."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import polars as pl

from plff_cli.inputs.readers.fleet import ROW_MW, classified
from plff_cli.inputs.readers.records import Records, read_records, with_repeats_checked
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.table.faults import repeats
from plff_cli.inputs.time.instants import instants
from plff_cli.model import limits, text
from plff_cli.model.columns.studies import AVAILABILITY, POTS, SYSTEM
from plff_cli.model.findings import Finding, InputRefused, finding
from plff_cli.model.results.studies import Market
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.rules import calendar

_WELL_ABOVE = 1.25  # times capacity: more than cold weather explains
_CLOCK_TIMES = "Give each period's clock time in place of its number."
_QUANTITIES = ["available_mw", "forecast_available_mw", "loss_factor", "price_factor"]


def read_system(source: Source, reading: Reading) -> tuple[pl.DataFrame, list[Finding]]:
    """Every half hour of each month that the file touches."""
    records = read_records(source, SYSTEM, reading, limits.SERIES_ROWS)
    rows, records = _half_hours(records, ["demand_mw", "forecast_demand_mw"])
    rows = rows.with_columns(month=pl.col("time").dt.convert_time_zone(text.IRISH_TIME).dt.to_string("%Y-%m"))
    firsts = [date.fromisoformat(f"{month}-01") for month in rows["month"].unique().sort()]
    months = [(first, (first + timedelta(days=31)).replace(day=1)) for first in firsts]
    whole = pl.concat(calendar.half_hours(first, following, "00:00") for first, following in months)
    missing = whole.filter(~whole.is_in(rows["time"].implode())).to_frame("time")
    findings = records.findings
    second = missing.filter(calendar.is_second_pass(pl.col("time")))
    second = second.filter(pl.len().over(pl.col("time").dt.year()) == 2)
    if second.height:
        message = f"October's repeated hour appears once in {source.name}, so its second pass is left out."
        findings.append(finding("repeated-hour-once", message, "", source.name))
    if gaps := missing.join(second, on="time", how="anti")["time"].sort().to_list():
        cure = "Fill them in: the data must be whole months on Irish clocks. --timezone names another zone for it."
        findings.append(finding("missing-periods", f"{source.name} lacks {_described(gaps)}.", cure, source.name))
    return rows.select("time", "month", "forecast_demand_mw", "demand_mw"), findings


def read_availability(source: Source, reading: Reading, names: Iterable[str] = ()) -> tuple[pl.DataFrame, Records]:
    records = read_records(source, AVAILABILITY, reading, limits.UNIT_ROWS)
    units, listed = records.frame["unit"], {name.lower(): name for name in names}  # each is spelled as in `names`
    spellings = {name: listed.get(name.lower(), name) for name in units.unique().drop_nulls()}
    if any(name != spelling for name, spelling in spellings.items()):
        units = units.replace_strict(spellings, return_dtype=pl.Categorical())
    records = replace(records, frame=records.frame.with_columns(units))
    return _half_hours(records, _QUANTITIES, "unit")


def _half_hours(records: Records, values: list[str], unit: str | None = None) -> tuple[pl.DataFrame, Records]:
    """The rows with their `time`, once for each instant and unit. They are sorted only where there is no unit."""
    assert records.when is not None
    table, frame = records.table, records.frame
    keys = frame[unit] if unit else None
    found = instants(table, records.cells, records.when, frame[values[0]], keys)
    if found.minutes != 30:
        message = f"has a row every {found.minutes} minutes."
        raise refusal("bad-interval", table.file, message, "Give a row for each half hour.")
    on_times = (replace(one, cure=_CLOCK_TIMES) if one.code == "trading-dates" else one for one in found.findings)
    records = records.adding(*on_times)
    rows, key = frame.hstack(found.of_rows()), ["time", unit] if unit else ["time"]
    skipped = rows["line"].filter(rows["skipped"]).to_list()
    message = "the row is stamped in the hour that the clocks skip, and was left out."
    records = records.flagging("skipped-hour", skipped, message, "If the stamps are UTC, pass --timezone UTC.")
    if skipped or any(rows[name].has_nulls() for name in key):
        rows = rows.filter(~pl.col("skipped")).drop_nulls(key)
    if rows.is_empty():
        raise InputRefused([*records.findings, finding("no-rows", f"{table.file} has no usable row.")])
    if not (is_first := rows.select(pl.struct(key).is_first_distinct()).to_series()).all():
        twins = rows.filter(pl.col("time").is_in(rows["time"].filter(~is_first).implode()))
        remarks = [one for name in values for one in repeats(twins.with_columns(file=pl.lit(table.file)), key, name)]
        records = records.adding(*([one for one in remarks if one.severity == "error"] or remarks[:1]))
        rows = rows.filter(is_first)
    return (rows if unit else rows.sort("time")), records


def _described(times: list[datetime]) -> str:
    spans = [text.span(*span) for span in calendar.spans(times)]
    return f"{text.count(len(times), 'period')}: {text.first_few(spans)}"


def assemble(
    units: Records, system: pl.DataFrame, rows: pl.DataFrame, records: Records
) -> tuple[Market, list[Finding]]:
    """Lay the availability out as units by periods. An error among the findings voids the result."""
    listed = units.frame.filter(units.sound).drop_nulls("unit").unique("unit", keep="first", maintain_order=True)
    file, faults = records.table.file, records.table.faults
    if listed.height * system.height > limits.UNIT_ROWS:
        raise over_limit(file, f"{limits.UNIT_ROWS:,} rows (units × periods)")
    names = listed["unit"].to_list()
    unit = rows["unit"].cast(pl.Enum(names), strict=False).to_physical()
    message, cure = "the unit {} is not in the list of units.", f"Add it to {units.table.file}, or correct the name."
    faults.cells("unknown-unit", rows["line"], rows["unit"], unit.is_null() & units.sound.all(), message, cure)
    period = system["time"].search_sorted(rows["time"]).clip(upper_bound=system.height - 1)
    is_known = system["time"].gather(period) == rows["time"]
    if (outside := rows.filter(~is_known)).height:
        message = f"{text.moment(outside['time'][0])} is not in the system's data, so the row was passed over."
        faults.add("ignored-rows", outside["line"], message)

    kept = is_known & unit.is_not_null()
    place = (unit.filter(kept).to_numpy(), period.filter(kept).to_numpy())
    grids = []
    for name in _QUANTITIES:
        grids.append(np.zeros((listed.height, system.height)))
        grids[-1][place] = rows[name].filter(kept).to_numpy()
    is_given = np.zeros(grids[0].shape, dtype=bool)
    is_given[place] = True
    if lacking := np.flatnonzero(~is_given.all(axis=1)).tolist():
        gaps = system["time"].filter(pl.Series(~is_given[lacking[0]])).to_list()
        others = f" So do {text.first_few([text.quoted(names[i]) for i in lacking[1:]])}." if len(lacking) > 1 else ""
        message = f"In {file}, {text.quoted(names[lacking[0]])} lacks {_described(gaps)}.{others}"
        cure = "Fill them in, with 0 where a unit was out."
        records = records.adding(finding("missing-periods", message, cure, file))
    peak = np.maximum(grids[0], grids[1]).max(axis=1)
    if above := np.flatnonzero(peak > listed.select(ROW_MW).to_series().to_numpy() * _WELL_ABOVE).tolist():
        which = text.first_few([text.quoted(names[index]) for index in above])
        message = f"In {file}, the availability of {text.count(len(above), 'unit')} is well above the capacity stated."
        cure, subject = f"Check that both are in MW for {which}.", text.listed(names[index] for index in above)
        records = records.adding(finding("above-capacity", message, cure, file, subject=subject))
    available, forecast, loss, price = grids
    quantities = {"available_mw": available, "forecast_mw": forecast, "loss_factor": loss, "price_factor": price}
    return Market(units=classified(listed), system=system, **quantities), records.findings


def read_pots(source: Source, reading: Reading, months: list[str]) -> tuple[dict[str, float], list[Finding]]:
    """The pot of each of `months`. A row with no year serves a month that the data has once."""
    records = read_records(source, POTS, reading)
    records = with_repeats_checked(records, ["month"], "Give each month once.")
    given = dict(records.frame.select("month", "amount").iter_rows())
    of_year = [month[5:] for month in months]
    pots = {}
    for month in months:
        keys = [key for key in (month, month[5:]) if key in given and (key == month or of_year.count(key) == 1)]
        if len(keys) == 1:
            pots[month] = given[keys[0]]
    findings = records.findings
    if missing := [month for month in months if month not in pots]:
        message = f"{source.name} does not give exactly one pot for {text.first_few(missing)}."
        cure = f"Give a row for each, such as {missing[0]},1000000."
        findings.append(finding("missing-value", message, cure, source.name))
    return pots, findings
