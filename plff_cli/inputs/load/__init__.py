"""The load reader. One pipeline serves every form: table, columns, instants, series, half-hour periods."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from plff_cli.inputs.formats import read_table
from plff_cli.inputs.load import layout, suppliers
from plff_cli.inputs.load.choice import choose, region
from plff_cli.inputs.load.gaps import Span, find_gaps
from plff_cli.inputs.load.series import Series, read_series
from plff_cli.inputs.table.repeats import repeats
from plff_cli.model import text
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, at_lines, finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.settings.plff import Settings
from plff_cli.model.source import Source
from plff_cli.model.units import PLACES
from plff_cli.rules.calendar import PERIOD


@dataclass(frozen=True)
class Load:
    periods: pl.DataFrame  # the calendar with `load_mw` (null in a gap), and the `file` and `line` it came from
    skipped: pl.DataFrame  # the same for values stamped in the hour that clocks skip
    kind: str  # forecast, outturn or supplier-units
    gaps: list[Span]
    how: list[HowRead]
    findings: list[Finding]


def read_load(
    sources: Sequence[Source], calendar: pl.DataFrame, settings: Settings, *, wants_outturn: bool = False
) -> Load:
    """The load of every period of `calendar`. Faults that leave a load to check are returned; the others raised."""
    series, is_supplier, findings = _read_files(sources, calendar, settings)
    used, remarks = choose(series, calendar, wants_outturn=wants_outturn)
    findings += [found for one in used for found in one.findings] + remarks
    files = text.first_few(list(dict.fromkeys(one.how.file for one in used or series)))
    readings = _half_hourly_or_finer(used) if used else None
    if readings is None or readings.join(calendar, left_on="period", right_on="time", how="semi").is_empty():
        raise InputRefused([*dict.fromkeys(findings), _wrong_year(readings, files, sources[0].name, settings)])

    within = readings.filter(pl.col("period").is_between(calendar["time"][0], calendar["time"][-1]))
    findings += repeats(within, ["region", "skipped", "time"], "load_mw")
    means = _period_means(readings, len({region(one) for one in used}))
    real = means.filter(~pl.col("skipped"))
    periods = calendar.join(real, on="time", how="left", maintain_order="left")
    gaps, remarks = find_gaps(periods, real["time"], files, settings)
    findings += _coarse_readings(used, periods) + remarks
    skipped = calendar.join(means.filter("skipped"), on="time", maintain_order="left")
    columns = [*calendar.columns, pl.col("load_mw").fill_nan(None), "file", "line"]
    kind = "outturn" if any(one.kind == "outturn" for one in used) else "forecast"
    return Load(
        periods.select(columns),
        skipped.select(columns).drop_nulls("load_mw"),
        "supplier-units" if is_supplier else kind,
        gaps,
        _how_read(used),
        list(dict.fromkeys(findings)),
    )


def _read_files(
    sources: Sequence[Source], calendar: pl.DataFrame, settings: Settings
) -> tuple[list[Series], bool, list[Finding]]:
    series: list[Series] = []
    quantities: list[suppliers.Quantities] = []
    findings: list[Finding] = []
    is_refused = False
    for source in sources:
        try:
            table = read_table(source, layout.header_score, settings)
            if suppliers.is_supplier_table(table.header):
                one, remarks = suppliers.read_quantities(table, settings)
                quantities.append(one)
            else:
                several, remarks = read_series(table, settings)
                series += several
            findings += remarks
        except InputRefused as refused:
            findings += refused.findings
            is_refused = True
    if series and quantities:
        message = f"{quantities[0].how.file} holds supplier units, and {series[0].how.file} a system load."
        findings.append(finding("mixed-inputs", message, "Give one kind or the other.", quantities[0].how.file))
    if is_refused or (series and quantities):
        raise InputRefused(dict.fromkeys([*findings, *(found for one in series for found in one.findings)]))
    if quantities:
        series, remarks = suppliers.system_load(quantities, calendar)
        findings += remarks
    return series, bool(quantities), findings


def _half_hourly_or_finer(series: list[Series]) -> pl.DataFrame:
    """All readings in one frame, each with the `period` it lies in. An hourly reading stands in both of its halves."""
    parts = []
    for one in series:
        part = one.readings.with_columns(
            file=pl.lit(one.how.file), region=pl.lit(region(one)), minutes=min(one.minutes, 30)
        )
        parts += [part, part.with_columns(pl.col("time") + PERIOD)] if one.minutes == 60 else [part]
    return pl.concat(parts).with_columns(period=pl.col("time").dt.truncate("30m"))


def _period_means(readings: pl.DataFrame, regions: int) -> pl.DataFrame:
    """Each region's mean over the half hour, then their sum. A period that lacks a region is left out."""
    rows = readings.with_columns(time="period", is_partial=pl.col("minutes") < 30)
    if readings["period"].n_unique() < readings.height or regions > 1:
        place = [pl.col("file", "line").get(pl.col("load_mw").fill_nan(0).arg_max())]
        rows = (
            readings.unique(["region", "skipped", "time"], keep="first", maintain_order=True)
            .sort("region", "time")  # so that the floating-point sums do not depend on the order of the rows
            .group_by("region", "skipped", time="period", maintain_order=True)
            .agg(pl.col("load_mw").mean(), *place, is_partial=pl.col("minutes").sum() < 30)
            .group_by("skipped", "time", maintain_order=True)
            .agg(pl.col("load_mw").sum(), *place, pl.col("is_partial").any(), regions=pl.len())
            .filter(pl.col("regions") == regions)
        )
    return rows.select("time", "skipped", pl.col("load_mw").round(PLACES), "file", "line", "is_partial")


def _coarse_readings(used: list[Series], periods: pl.DataFrame) -> list[Finding]:
    findings = []
    for file in dict.fromkeys(one.how.file for one in used if one.minutes == 60):
        message = f"{file} has hourly readings. Each fills two periods, so peaks are understated."
        findings.append(finding("hourly-readings", message, "Give half-hourly load if there is any.", file))
    for (name,), rows in periods.filter("is_partial").partition_by("file", as_dict=True).items():
        message = f"the half hour from {text.moment(rows['time'][0])} lacks some readings, and is the mean of the rest."
        findings.append(at_lines("partial-periods", str(name), rows["line"].to_list(), message, "Fill them in."))
    return findings


def _wrong_year(readings: pl.DataFrame | None, files: str, first_file: str, settings: Settings) -> Finding:
    window = f"{text.day(settings.from_)} to {text.day(settings.to)}"
    if readings is None or readings.is_empty():
        return finding("no-rows", f"There is no load at all in {files or first_file}.", "Check --column.", first_file)
    times = readings["time"].sort()
    message = f"The load in {files} runs from {text.span(times[0], times[-1])}, and has nothing for {window}."
    return finding("wrong-year", message, "Check --year, and that this is the year's file.", first_file)


def _how_read(used: list[Series]) -> list[HowRead]:
    """One account for each file, over all of its series that are used."""
    accounts = []
    for file in dict.fromkeys(one.how.file for one in used):
        mine = [one for one in used if one.how.file == file]
        columns = tuple(dict.fromkeys(name for one in mine for name in one.how.columns))
        times = pl.concat([one.readings["time"] for one in mine]).sort()
        first, last = (times[0], times[-1]) if len(times) else (None, None)
        accounts.append(replace(mine[0].how, columns=columns, first=first, last=last))
    return accounts
