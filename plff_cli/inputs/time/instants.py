"""From the stamps of a file to instants: zones, both clock changes, and stamps that mark a period's end.

The work is done once for each distinct stamp. Rows only point at their stamp, so millions of them stay cheap.
"""

import math
from dataclasses import dataclass
from datetime import timedelta

import polars as pl

from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.time import day_starts, zones
from plff_cli.inputs.time.clock_changes import candidates, ends_across_march, second_passes
from plff_cli.inputs.time.clock_times import StampFault, distinct_stamps, filled_down, wall_clock, why_unread
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.intervals import spans_period_ends, usual_minutes
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import IRISH_TIME, listed, printable

_END_WORDS = {"end", "ending", "ende", "to", "he"}  # HE is "hour ending"


@dataclass(frozen=True)
class Instants:
    stamps: pl.DataFrame  # time (UTC, null if unreadable), skipped (in the hour that clocks skip)
    position: pl.Series  # of each row's stamp
    minutes: int  # between readings; the fewest, if the interval changes
    read_in: str | None  # the zone, or None where each stamp has its offset
    findings: list[Finding]
    are_ends: bool  # whether the file's stamps end their periods. `time` is a start all the same.

    @property
    def zone(self) -> str:
        """For people."""
        return (self.read_in or "offsets in the file") + (", period-end stamps" if self.are_ends else "")

    def of_rows(self) -> pl.DataFrame:
        return self.stamps[self.position]


def instants(
    table: Table,
    cells: pl.DataFrame,
    when: When,
    value: pl.Series,
    series: pl.Series | None = None,
    day_start: str = "00:00",
    *,
    may_change: bool = False,
    trusts_offsets: bool = False,
) -> Instants:
    """`series` tells apart rows that share a stamp by right, as units and regions do. `value` is each row's number.

    If the interval `may_change`, a stamp need only fit the finest, and the caller works out each reading's own.
    """
    file, reading, cells = table.file, table.reading, filled_down(cells, when)
    texts, position = distinct_stamps(cells, when)
    stamps, order, findings = wall_clock(table, texts, position, when)
    if not trusts_offsets and (wrong := zones.false_offset(file, stamps, position.filter(value.is_not_null()))):
        if not reading.timezone:
            raise InputRefused([wrong])
        stamps = stamps.with_columns(offset=pl.lit(None, pl.Int64))
    headers = [table.header[index] for index in (when.stamp, when.time, when.period, when.hour) if index is not None]
    labels = [texts[cell(when.offset)][0]] if when.offset is not None else []
    stated = reading.timezone or next(filter(None, (header_words.name(text).zone for text in headers + labels)), None)
    zone = stated or table.zone or IRISH_TIME

    is_trading, says_evening = day_starts.says_trading(headers[0]), day_starts.says_evening(table.remarks)
    if zone == day_starts.TRADING_ZONE:
        day_start = "00:00"
    elif day_starts.counts_from_one(stamps) and day_start == "00:00":
        if says_evening and zone == IRISH_TIME:
            day_start, is_trading = "23:00", True
            findings.append(day_starts.read_from_evening(file))
        elif is_trading:
            findings.append(day_starts.read_from_midnight(file, stamps))
    stamps, minutes = day_starts.placed(stamps, position, zone, day_start, is_trading=is_trading)
    if stamps["wall"].has_nulls():
        _report(table, cells, when, position, why_unread(table, texts[cell(when.stamp)], stamps, order))
        if stamps["wall"].is_null().all():
            raise InputRefused(table.faults.findings())

    intervals = [minutes] if minutes else usual_minutes(table, stamps, when, cells.height, may_change=may_change)
    step, is_by_clock = timedelta(minutes=intervals[0]), "is_numbered" not in stamps.columns
    if is_by_clock:
        stamps = day_starts.midnight_ends_day(stamps, position, step)
        if (shown := day_starts.evening_begins_day(stamps, position)) is not None:
            stamps = shown
        elif is_trading and when.time is not None and zone == IRISH_TIME:
            rows = stamps[position].with_columns(value=value)
            findings += day_starts.evenings_read_last(
                file, rows, is_expected_first=day_start != "00:00" or says_evening
            )
    are_ends = is_by_clock and when.interval is None and _are_ends(reading, headers, when, stamps, intervals)
    if are_ends and not reading.stamps:
        text = f"The stamps of {file} were read as the ends of their periods."
        findings.append(finding("period-end-stamps", text, "Pass --stamps start if they are not.", file))

    has_offsets = is_by_clock and not stamps.drop_nulls("wall")["offset"].has_nulls()
    if table.zone and not (has_offsets or stated):
        text = f"The times of {file} have no offset and were read as {zone}."
        findings.append(finding("assumed-utc", text, "Pass --timezone if they are not.", file))
    if not (has_offsets or reading.timezone):
        findings += zones.named_otherwise(file, table.remarks, zone)
    stamps = candidates(stamps, zone, step if are_ends else timedelta(0))
    if are_ends:
        stamps = ends_across_march(stamps, position, value, zone)
    stamps, position = second_passes(stamps, position, value, series)

    off_grid = (stamps["time"].dt.epoch("s") % (math.gcd(*intervals) * 60) != 0).fill_null(False)
    text = f"{{}} does not fit readings every {listed(intervals, 'or')} minutes."
    cure = "Correct it. If the interval changes there, split the file in two and give both."
    _report(table, cells, when, position, [StampFault(off_grid, text, cure, "bad-interval")])
    stamps = stamps.select(pl.when(~off_grid).then("time").alias("time"), "skipped")
    return Instants(stamps, position, intervals[0], None if has_offsets else zone, findings, are_ends)


def _are_ends(reading: Reading, headers: list[str], when: When, stamps: pl.DataFrame, intervals: list[int]) -> bool:
    if reading.stamps:
        return reading.stamps == "end"
    is_named = when.minute is None and any(_END_WORDS & set(header_words.name(text).words) for text in headers)
    return is_named or any(spans_period_ends(stamps, timedelta(minutes=one)) for one in intervals)


def _report(table: Table, cells: pl.DataFrame, when: When, position: pl.Series, faults: list[StampFault]) -> None:
    """Add the rows of each stamp that is at fault to the table's faults."""
    label, columns = printable(table.label(min(when.columns))), pl.col(*map(cell, sorted(when.columns)))
    for fault in (fault for fault in faults if fault.where.any()):
        rows = cells.filter(fault.where.gather(position))
        shown = rows.select(pl.concat_str(columns.cast(pl.String), separator=" ")).to_series()
        table.faults.cells(fault.code, rows["line"], shown, shown.is_not_null(), f"{label} {fault.text}", fault.cure)
