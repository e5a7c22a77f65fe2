"""The load of a loss-of-load expectation: whatever the main job reads, or a bare column of hourly loads."""

from collections.abc import Sequence
from datetime import timedelta

import polars as pl

from plff_cli.inputs.readers.load import read_periods
from plff_cli.inputs.readers.records import Records, read_records
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table.likely_columns import sample
from plff_cli.model import limits, text
from plff_cli.model.columns.studies import LOAD_SERIES
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, at_lines, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.rules.calendar import is_second_pass

_HOURS_IN_LEAP_YEAR = 8784
_NO_BEARING = ("forecast-as-outturn", "trading-dates")  # either kind of load will do, and it may start at any hour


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
        cure = "If the stamps are UTC, pass --timezone UTC."
        findings.append(
            at_lines("skipped-hour", read.skipped["file"][0], read.skipped["line"].to_list(), message, cure)
        )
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
    hours = records.table.find("hour, hours, hour of year, hour number, hour no")
    first = [] if hours is None else sample(records.table, hours)[:24]
    is_numbered = bool(first) and all(map(str.isdigit, first)) and len(set(first)) == len(first)
    doubts = [] if is_numbered else [finding(code, message, cure, file, subject="hours")]
    return rows.with_columns(minutes=60, file=pl.lit(file)), [*records.findings, *doubts]


def _gaps(rows: pl.DataFrame, reading: Reading) -> list[Finding]:
    ends = pl.col("time") + pl.duration(minutes="minutes")
    gaps = rows.with_columns(start=ends.shift()).filter(pl.col("time") > pl.col("start"))
    gaps = gaps.with_columns(length=pl.col("time") - pl.col("start"))
    is_repeat = (
        (pl.col("length") == timedelta(hours=1)) & is_second_pass(pl.col("start")) & ~is_second_pass(pl.col("time"))
    )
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
