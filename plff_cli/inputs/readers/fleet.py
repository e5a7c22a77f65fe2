"""The inputs of a loss-of-load calculation: units and their kinds, a load, or a ready-made table."""

import re
from collections.abc import Sequence
from datetime import timedelta

import polars as pl

from plff_cli.inputs.readers.load import read_periods
from plff_cli.inputs.readers.records import Records, read_records, with_column, with_repeats_checked
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.table.columns import sample
from plff_cli.model import limits, text
from plff_cli.model.columns.studies import LOAD_SERIES, LOLP_TABLE, UNITS
from plff_cli.model.findings import Finding, InputRefused, at_lines, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.rules.calendar import is_second_pass
from plff_cli.rules.plant import Plant, kind_of

_NAME, _RATE, _NUMBER = pl.col("unit"), pl.col("forced_outage_rate"), pl.col("number_of_units")
_FLATTENED = re.compile(r"(?i)output|(?<!un)flatten|(?<![a-z])fpf")
ROW_MW = pl.col("capacity_mw") * _NUMBER  # of all the units that a row stands for
_HOURS_IN_LEAP_YEAR = 8784
_NO_BEARING = ("forecast-as-outturn", "trading-dates")  # either kind of load will do, and it may start at any hour


def read_units(source: Source, reading: Reading, *, need_names: bool, need_rates: bool = True) -> Records:
    schema = with_column(UNITS, "unit", needed=need_names, blank=True)
    records = read_records(source, with_column(schema, "forced_outage_rate", needed=need_rates), reading)
    frame = records.frame
    number, total_mw = _totals(frame)
    if max(frame.height, number) > limits.FLEET_UNITS or total_mw > limits.FLEET_MW:
        raise over_limit(source.name, f"{limits.FLEET_UNITS:,} units or {limits.FLEET_MW:,} MW in a fleet")
    records = records.refusing(_NUMBER % 1 != 0, "number_of_units is {number_of_units:g}.", "Give a whole number.")
    message = f"the capacity is read as that of each of the row's units. The fleet has {_described(frame)}."
    records = records.flagging("grouped-units", frame.filter(records.sound, _NUMBER != 1)["line"], message)
    if need_names:
        records = records.refusing(_NAME.is_null(), "the unit has no name.", "Name it as the availability does.")
        records = with_repeats_checked(records, ["unit"], "Give each unit its own name.")
    elif (twins := frame.filter(_NAME.is_not_null(), ~_NAME.is_first_distinct())).height:
        message = f"{text.quoted(twins['unit'][0])} stands on an earlier line too, and both rows count."
        cure = "Remove the row if it is the same unit, or give each unit its own name."
        records = records.flagging("unnamed-units", twins["line"], message, cure, subject=_names(twins))
    return _with_rates_checked(records) if need_rates else records


def _names(rows: pl.DataFrame) -> str:
    return text.listed(rows["unit"].drop_nulls().unique(maintain_order=True)) or _described(rows)


def _totals(rows: pl.DataFrame) -> tuple[int, float]:
    return round(rows["number_of_units"].fill_nan(0).sum()), rows.select(ROW_MW.fill_nan(0).sum()).item()


def _described(rows: pl.DataFrame) -> str:
    number, total_mw = _totals(rows)
    return f"{text.count(number, 'unit')} of {text.megawatts(total_mw)}{' in all' if number > 1 else ''}"


def _with_rates_checked(records: Records) -> Records:
    """A unit with no rate stays out of the table. That is plainly meant only of wind and the like, or if it says so."""
    rows = records.frame.filter(_RATE.is_null())
    if rows.height == records.frame.height:
        message, cure = "no unit has a forced outage rate.", "Give one for each but wind."
        return records.flagging("missing-value", rows["line"], message, cure)
    pairs = zip(_kinds(rows), rows["conventional"], strict=True)
    is_meant = pl.Series([kind is Plant.VARIABLE or stated is False for kind, stated in pairs], dtype=pl.Boolean)
    cure = "Give it a rate, or no in a column headed conventional."
    for code, group, advice in (
        ("unit-left-out", rows.filter(~is_meant), cure),
        ("no-outage-rate", rows.filter(is_meant), ""),
    ):
        message = f"there is no forced outage rate, so the LOLP table leaves out {_described(group)}."
        records = records.flagging(code, group["line"], message, advice, subject=_names(group))
    # A fleet that is out more often than in is most likely a column of availabilities.
    rated = records.frame.filter(records.sound, _RATE.is_not_null())
    lines = rated.filter(_RATE > 0.5)["line"]
    if 2 * len(lines) <= rated.height:
        return records
    message = "the forced outage rate is over 50%, as it is for most of the fleet. It may be an availability."
    header = records.table.label(records.found["forced_outage_rate"])
    return records.flagging("high-outage-rates", lines, message, "Give 100% less the availability.", subject=header)


def _kinds(frame: pl.DataFrame) -> list[Plant | None]:
    """By the plant type, or by the name of a unit that has none."""
    return [kind_of(plant_type or name or "") for plant_type, name in frame.select("plant_type", "unit").iter_rows()]


def classified(frame: pl.DataFrame) -> pl.DataFrame:
    """Each unit with `conventional` settled, and the `basis` on which it was."""
    by_kind = pl.lit(pl.Series([kind and kind is Plant.CONVENTIONAL for kind in _kinds(frame)], dtype=pl.Boolean))
    return frame.select(
        "unit",
        plant_type=pl.coalesce("plant_type", "unit"),
        conventional=pl.coalesce("conventional", by_kind, pl.col("forced_outage_rate").is_not_null()),
        basis=pl.when(pl.col("conventional").is_not_null())
        .then(pl.lit("stated"))
        .when(by_kind.is_not_null())
        .then(pl.lit("plant-type"))
        .otherwise(pl.lit("outage-rate")),
    )


def assumptions(units: Records) -> list[Finding]:
    """Findings on units that count as conventional, or do not, for their outage rate alone."""
    file = units.table.file
    assumed = units.frame.filter(classified(units.frame)["basis"] == "outage-rate")
    findings = []
    for code, rows, column, lack in (
        ("unknown-plant-type", assumed.drop_nulls("plant_type"), "plant_type", "does not show"),
        ("conventional-assumed", assumed.filter(pl.col("plant_type").is_null()), "unit", "is not given to show"),
    ):
        if rows.height:
            message = (
                f"For {text.count(rows.height, 'unit')} in {file}, the plant type {lack} whether the plant is "
                "conventional. Such a unit is taken as conventional if it has a forced outage rate."
            )
            names = rows[column].unique(maintain_order=True).to_list()
            which = text.first_few([text.quoted(name) for name in names])
            cure = f"Add a column headed conventional, with yes or no for {which}."
            line = units.in_sheets(rows["line"])[0]
            findings.append(finding(code, message, cure, file, line, subject=text.listed(names)))
    return findings


def outage_data(units: Records) -> list[tuple[float, float]]:
    """The capacity and the forced outage rate of every single unit that has one."""
    rows = units.frame.select("capacity_mw", _RATE, _NUMBER).drop_nulls().rows()
    return [(capacity, rate) for capacity, rate, number in rows for _ in range(int(number))]


def left_out(units: Records) -> float:
    """The MW that have no forced outage rate."""
    return _totals(units.frame.filter(_RATE.is_null()))[1]


def read_lolp_table(source: Source, reading: Reading, factor: float | None) -> tuple[pl.DataFrame, list[Finding]]:
    """Each margin and its `lolp` as the file gives it, which is Output LOLP if there is a `factor`."""
    records = read_records(source, LOLP_TABLE, reading, limits.SERIES_ROWS)
    records = with_repeats_checked(records, ["margin_mw"], "Give each margin once.")
    is_output = "lolp" not in records.found or ("output_lolp" in records.found and factor not in (None, 1))
    field = "output_lolp" if is_output else "lolp"
    labels = [records.table.label(records.found[field])]
    if len(records.found) == 2:  # beside a column of Output LOLP, a title that speaks of it means that one
        labels += [title.text for title in records.table.titles]
    if factor is None and (said := [label for label in labels if is_output or _FLATTENED.search(label)]):
        message = f"{text.quoted(said[0])} says that the table is already flattened, and it would be flattened again."
        cure = "Pass --lolp-factor with the factor that it carries, such as 0.35, or with 1 if it carries none."
        records = records.flagging("flattened-table", [records.table.header_line or 1], message, cure)
    table = records.frame.filter(records.sound).select("line", "margin_mw", lolp=field).sort("margin_mw")
    lolp = pl.col("lolp")
    empty = table.filter(lolp.is_null())["line"]
    records = records.flagging("missing-value", empty, f"{field} has no value.", "Fill it in.")
    rising = table.filter(lolp > lolp.shift() * (1 + 1e-9))["line"]
    message = f"{field} is higher than at the margin below, but it can only fall as the margin grows."
    return table.drop("line"), records.flagging("bad-entry", rising, message, "Correct it.").findings


def read_lolp_load(sources: Sequence[Source], reading: Reading) -> tuple[pl.DataFrame, list[Finding]]:
    """Each reading's `load_mw`, the `minutes` that it stands for, and its `file` and `line`."""
    try:
        read = read_periods(sources, reading, wanted="outturn")
    except InputRefused as refused:
        if len(sources) > 1 or all(found.code != "missing-column" for found in refused.findings):
            raise
        records = read_records(sources[0], LOAD_SERIES, reading, limits.SERIES_ROWS)
        if records.when is not None:
            raise
        return _undated(records, reading)
    findings = [found for found in read.findings if found.code not in _NO_BEARING]
    rows = read.at_own_interval()
    if rows.is_empty():
        raise refusal("no-rows", sources[0].name, "has no usable load.", "Give both regions for the same days.")
    if read.skipped.height:
        message = "the row is stamped in the hour that the clocks skip, and was left out."
        cure, lines = "If the stamps are UTC, pass --timezone UTC.", read.skipped["line"].to_list()
        findings.append(at_lines("skipped-hour", read.skipped["file"][0], lines, message, cure))
    return rows, findings + _gaps(rows, reading)


def _undated(records: Records, reading: Reading) -> tuple[pl.DataFrame, list[Finding]]:
    file, rows = records.table.file, records.frame
    if reading.column or reading.unit:
        cure = "Leave them out, and head the column load_mw, or load_gw if it is in GW."
        raise refusal("missing-column", file, "has no dates, which --column and --unit need.", cure)
    message = f"{file} has no dates, so each of its {text.count(rows.height, 'row')} is taken as one hour."
    code = "undated-load"
    if rows.height > _HOURS_IN_LEAP_YEAR:
        code, message = "undated-interval", f"{message} That is more than a year."
    cure = "Add a column of dates and times, or one headed hour that numbers the rows."
    hours = records.table.find("hour, hours, hour of year, hour number, hour no", records.table.besides())
    first = [] if hours is None else sample(records.table, hours)[:24]
    is_numbered = bool(first) and all(map(str.isdigit, first)) and len(set(first)) == len(first)
    doubts = [] if is_numbered else [finding(code, message, cure, file, subject="hours")]
    return rows.with_columns(minutes=60, file=pl.lit(file)), [*records.findings, *doubts]


def _gaps(rows: pl.DataFrame, reading: Reading) -> list[Finding]:
    ends = pl.col("time") + pl.duration(minutes="minutes")
    gaps = rows.with_columns(start=ends.shift()).filter(pl.col("time") > pl.col("start"))
    gaps = gaps.with_columns(length=pl.col("time") - pl.col("start"))
    is_an_hour = pl.col("length") == timedelta(hours=1)
    is_repeat = is_an_hour & is_second_pass(pl.col("start")) & ~is_second_pass(pl.col("time"))
    findings = []
    for row in gaps.filter(is_repeat).head(1).iter_rows(named=True):
        message = f"October's repeated hour appears once in {row['file']}, so its second pass is left out."
        findings.append(finding("repeated-hour-once", message, "", row["file"]))
    gaps = gaps.filter(~is_repeat)
    if gaps.height:
        hours = text.trimmed(float(gaps["length"].dt.total_minutes().sum()) / 60)
        spans = text.first_few([text.span(*gap) for gap in gaps.select("start", "time").head(5).rows()], gaps.height)
        message = f"there is no load for {hours} h: {spans}. The expectation leaves that time out."
        code, cure = "missing-periods", "Fill it in, or pass --allow-gaps."
        if reading.allow_gaps:
            code, cure = "gaps-allowed", ""
        findings.append(at_lines(code, gaps["file"][0], [gaps["line"][0]], message, cure))
    return findings
