"""From the stamps of a file to instants: zones, both clock changes, and stamps that mark a period's end.

The work is done once for each distinct stamp. Rows only point at their stamp, so millions of them stay cheap.
"""

import math
import re
from dataclasses import dataclass
from datetime import timedelta

import polars as pl

from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.time import counted, day_edges, trading_days
from plff_cli.inputs.time.clock_changes import candidates, ends_across_march, second_passes
from plff_cli.inputs.time.clock_times import (
    distinct_stamps,
    interval,
    spans_period_ends,
    wall_clock,
)
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.spelled import filled_down
from plff_cli.inputs.time.stamp_faults import report, report_unread
from plff_cli.model.findings import Finding, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import IRISH_TIME, listed

_A_MOMENT = re.compile(
    r"\d:\d\d(:\d\d)? ?\(?[A-Z]{3,4}\b"
)  # when the file was made, whose zone says nothing of its rows
_END_WORDS = {"end", "ending", "ende", "to", "he"}  # HE is "hour ending"
_TRADING_ZONE = "Europe/Brussels"  # its midnight is when a trading day begins
_wall = pl.col("wall")


@dataclass(frozen=True)
class Instants:
    stamps: pl.DataFrame  # time (UTC, null if unreadable), skipped (in the hour that clocks skip)
    position: pl.Series  # of each row's stamp
    minutes: int  # between readings; the fewest, if the interval changes
    zone: str  # for people
    findings: list[Finding]
    are_ends: bool  # whether the file's stamps end their periods. `time` is a start all the same.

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
    *,
    may_change: bool = False,
    is_grid: bool = False,
) -> Instants:
    """`series` tells apart rows that share a stamp by right, as units and regions do. `value` is each row's number.

    If the interval `may_change`, a stamp need only fit the finest, and the caller works out each reading's own.
    `is_grid` says that the periods were the headers of columns.
    """
    cells = filled_down(cells, when)
    texts, position = distinct_stamps(cells, when)
    stamps, order, findings = wall_clock(table, texts, position, when, reading.date_order)
    named = [
        header_words.name(table.header[index])
        for index in (when.stamp, when.time, when.period, when.hour)
        if index is not None
    ]
    labelled = [header_words.name(texts[cell(when.offset)][0])] if when.offset is not None else []
    stated = reading.timezone or next((name.zone for name in named + labelled if name.zone), None)
    zone = stated or table.zone or IRISH_TIME
    is_trading = bool({"trade", "trading"} & set(named[0].words))
    is_counted = when.period is not None or _counts_from_one(stamps)
    if is_counted and day_start == "00:00" and zone == IRISH_TIME and trading_days.says_evening(remarks(table)):
        day_start, is_trading = "23:00", True
        findings.append(trading_days.read_from_evening(table))
    stamps, minutes = _numbered(
        stamps, position, zone, "00:00" if zone == _TRADING_ZONE else day_start, is_trading=is_trading
    )
    is_numbered = "counted" in stamps.columns
    report_unread(table, cells, when, texts, position, stamps, order, is_given=bool(reading.date_order))

    intervals = [minutes] if minutes else interval(table, stamps, when, cells.height, may_change=may_change)
    minutes, step, is_end = intervals[0], timedelta(minutes=intervals[0]), False
    if not is_numbered:
        stamps = day_edges.midnight_ends_day(stamps, position, step)
        if (shown := day_edges.evening_begins_day(stamps, position)) is not None:
            stamps = shown
        elif is_trading and when.time is not None and zone == IRISH_TIME:
            is_doubtful = day_start != "00:00" or trading_days.says_evening(remarks(table))
            findings += trading_days.evenings_read_last(table, stamps, is_doubtful=is_doubtful)
        is_end = reading.stamps == "end" and when.interval is None
    if not is_numbered and reading.stamps is None and when.interval is None:
        is_end = any(_END_WORDS & set(name.words) for name in named) and when.minute is None
        is_end = is_end or any(spans_period_ends(stamps, timedelta(minutes=one)) for one in intervals)
        if is_end:
            text = f"The stamps of {table.file} were read as the ends of their periods."
            findings.append(finding("period-end-stamps", text, "Pass --stamps start if they are not.", table.file))

    stamps = candidates(stamps, zone, step if is_end else timedelta(0))
    if is_end:
        stamps = ends_across_march(stamps, position, value, zone)
    stamps, position = second_passes(stamps, position, value, series)
    off_grid = (stamps["time"].dt.epoch("s") % (math.gcd(*intervals) * 60) != 0).fill_null(False)
    text = f"{{}} does not fit readings every {listed(intervals, 'or')} minutes."
    cure = "Correct it. If the interval changes there, split the file in two and give both."
    report(table, cells, when, position, off_grid, ("bad-interval", text, cure))

    has_offsets = not is_numbered and not stamps.filter(_wall.is_not_null())["offset"].has_nulls()
    if not (has_offsets or stated):
        findings += _assumed_zone(table)
    if is_counted and is_trading and day_start == "00:00" and zone != _TRADING_ZONE:
        is_doubtful = when.interval is not None or (when.period is not None and not is_grid)
        findings.append(trading_days.read_from_midnight(table, stamps, is_doubtful=is_doubtful))
    described = ("offsets in the file" if has_offsets else zone) + (", period-end stamps" if is_end else "")
    stamps = stamps.select(pl.when(~off_grid).then("time").alias("time"), "skipped")
    return Instants(stamps, position, minutes, described, findings, is_end)


def _numbered(
    stamps: pl.DataFrame, position: pl.Series, zone: str, day_start: str, *, is_trading: bool
) -> tuple[pl.DataFrame, int | None]:
    """Place the rows that are numbered through their day, and mark them as `counted`. Periods give their minutes."""
    if "period" in stamps.columns:
        stamps, minutes = counted.from_periods(stamps, zone, day_start)
        return stamps.with_columns(counted=True), minutes
    if "elapsed" in stamps.columns:
        begins = day_start if is_trading and _counts_from_one(stamps) else "00:00"
        if begins != "00:00" or counted.counts_hours(stamps, zone):
            stamps = counted.in_elapsed_time(counted.with_extra_hour_in_place(stamps, position), zone, begins)
            return stamps.with_columns(counted=True), None
    return stamps, None


def _counts_from_one(stamps: pl.DataFrame) -> bool:
    return "hour" in stamps.columns and stamps["hour"].min() == 1 and not stamps["hour"].has_nulls()


def remarks(table: Table) -> list[str]:
    """The titles above a table and the notes within or below it."""
    texts = [*(" ".join(filter(None, row)) for row in table.titles), *(note.text for note in table.notes)]
    return [text for text in texts if text.strip()]


def _assumed_zone(table: Table) -> list[Finding]:
    if table.zone:
        text = f"The times of {table.file} have no offset and were read as {table.zone}."
        return [finding("assumed-utc", text, "Pass --timezone if they are not.", table.file)]
    zones = {header_words.name(_A_MOMENT.sub("", text)).zone for text in remarks(table)} - {None, IRISH_TIME}
    if not zones:
        return []
    zone = min(map(str, zones))
    text = f"A title or a note in {table.file} speaks of {zone}, but its stamps were read as Irish time."
    return [finding("zone-in-title", text, f"Pass --timezone {zone} or --timezone {IRISH_TIME}.", table.file)]
