"""From the stamps of a file to instants: zones, both clock changes, and stamps that mark a period's end.

The work is done once for each distinct stamp. Rows only point at their stamp, so millions of them stay cheap.
"""

from dataclasses import dataclass
from datetime import timedelta

import polars as pl

from plff_cli.inputs.table import Table, header_words
from plff_cli.inputs.time import dates
from plff_cli.inputs.time.clock_changes import candidates, ends_across_march, localised, second_passes
from plff_cli.inputs.time.clock_times import (
    distinct_stamps,
    evening_begins_day,
    interval,
    midnight_ends_day,
    spans_period_ends,
    wall_clock,
)
from plff_cli.inputs.time.columns import When
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import IRISH_TIME, printable
from plff_cli.rules.calendar import PERIOD, day_lead

_END_WORDS = {"end", "ending", "ende", "to"}
_wall = pl.col("wall")


@dataclass(frozen=True)
class Instants:
    stamps: pl.DataFrame  # time (UTC, null if unreadable), skipped (in the hour that clocks skip)
    position: pl.Series  # of each row's stamp
    minutes: int  # between readings
    zone: str  # for people
    findings: list[Finding]

    def of_rows(self) -> pl.DataFrame:
        return self.stamps[self.position]


def instants(
    table: Table,
    cells: pl.DataFrame,
    when: When,
    reading: Reading,
    value: pl.Series,
    series: pl.Series | None = None,
    day_start: str = "00:00",
) -> Instants:
    """`series` tells apart rows that share a stamp by right, as units and regions do. `value` is each row's number."""
    texts, position = distinct_stamps(cells, when)
    stamps, findings = wall_clock(table, texts, when, reading.date_order)
    named = [
        header_words.name(table.header[index]) for index in (when.stamp, when.time, when.period) if index is not None
    ]
    stated = reading.timezone or next((name.zone for name in named if name.zone), None)
    zone = stated or table.zone or IRISH_TIME
    if when.period is not None:
        stamps = _count_periods(stamps, zone, day_start)
    _report(table, cells, when, texts, position, stamps["wall"].is_null(), _unreadable(when))
    if stamps["wall"].null_count() == stamps.height:
        raise InputRefused(table.faults.findings())

    minutes = 30 if when.period is not None else interval(table.file, stamps)
    step = timedelta(minutes=minutes)
    stamps = evening_begins_day(midnight_ends_day(stamps, position, step), position)
    is_end = reading.stamps == "end" and when.period is None
    if reading.stamps is None and when.period is None:
        is_end = any(_END_WORDS & set(name.words) for name in named) or spans_period_ends(stamps, step)
        if is_end:
            text = f"The stamps of {table.file} were read as the ends of their periods."
            findings.append(finding("period-end-stamps", text, "Pass --stamps start if they are not.", table.file))

    stamps = candidates(stamps, zone, step if is_end else timedelta(0))
    if is_end:
        stamps = ends_across_march(stamps, position, value, zone)
    stamps, position = second_passes(stamps, position, value, series)
    off_grid = (stamps["time"].dt.epoch("s") % (minutes * 60) != 0).fill_null(False)
    text = f"{{}} does not fit readings every {minutes} minutes."
    cure = "Correct it. If the interval changes there, split the file in two and give both."
    _report(table, cells, when, texts, position, off_grid, ("bad-interval", text, cure))

    has_offsets = not stamps.filter(_wall.is_not_null())["offset"].has_nulls()
    if not (has_offsets or stated):
        findings += _assumed_zone(table)
    if when.period is not None and day_start == "00:00" and {"trade", "trading"} & set(named[0].words):
        text = f"{table.file} counts periods from trading dates, but period 1 was taken to start at midnight."
        findings.append(finding("trading-dates", text, "Pass --day-start 23:00 if it starts at 23:00.", table.file))
    described = "offsets in the file" if has_offsets and when.period is None else zone
    stamps = stamps.select(pl.when(~off_grid).then("time").alias("time"), "skipped")
    return Instants(stamps, position, minutes, described + (", period-end stamps" if is_end else ""), findings)


def _count_periods(stamps: pl.DataFrame, zone: str, day_start: str) -> pl.DataFrame:
    """Period 1 starts the day, and the others follow in elapsed time: a day has 46, 48 or 50."""
    begins, ends = (localised(_wall + timedelta(days), zone, "earliest") - day_lead(day_start) for days in (0, 1))
    time = begins + (pl.col("period") - 1) * pl.lit(PERIOD)
    in_day = (pl.col("period") >= 1) & (time < ends)
    return stamps.with_columns(wall=pl.when(in_day).then(time.dt.replace_time_zone(None)), offset=0)


def _unreadable(when: When) -> tuple[str, str, str]:
    if when.period is None:
        cure = f"Give a date such as {dates.EXAMPLES}, then a time such as 17:30; --date-order sets day or month first."
        return "bad-date", "{} is not a date and time.", cure
    cure = "A day has periods 1 to 48; 46 or 50 when the clocks change. If every day has 48, pass --timezone UTC."
    return "bad-date", "{} is not a date and one of its settlement periods.", cure


def _report(
    table: Table,
    cells: pl.DataFrame,
    when: When,
    texts: pl.DataFrame,
    position: pl.Series,
    stamp_at_fault: pl.Series,
    fault: tuple[str, str, str],
) -> None:
    if stamp_at_fault.any():
        code, text, cure = fault
        rows = cells.filter(stamp_at_fault.gather(position))
        shown = rows.select(pl.concat_str(pl.col(texts.columns).cast(pl.String), separator=" ")).to_series()
        label = printable(table.label(when.stamp))
        table.faults.cells(code, rows["line"], shown, shown.is_not_null(), f"{label} {text}", cure)


def _assumed_zone(table: Table) -> list[Finding]:
    if table.zone:
        text = f"The times of {table.file} have no offset and were read as {table.zone}."
        return [finding("assumed-utc", text, "Pass --timezone if they are not.", table.file)]
    zones = {header_words.name(" ".join(row)).zone for row in table.titles} - {None, IRISH_TIME}
    if not zones:
        return []
    zone = min(map(str, zones))
    text = f"A title in {table.file} speaks of {zone}, but its stamps were read as Irish time."
    return [finding("zone-in-title", text, f"Pass --timezone {zone} or --timezone {IRISH_TIME}.", table.file)]
