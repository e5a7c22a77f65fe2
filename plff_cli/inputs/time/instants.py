"""From the stamps of a file to instants: their zone, their interval, and whether they mark the ends of periods.

The work is done once for each distinct stamp. Rows only point at their stamp, so millions of them stay cheap.
"""

import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

import polars as pl

from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.time import day_starts
from plff_cli.inputs.time.clock_changes import candidates, ends_across_march, localised, second_passes
from plff_cli.inputs.time.clock_times import StampFault, distinct_stamps, filled_down, wall_clock, why_unread
from plff_cli.inputs.time.columns import When
from plff_cli.model.findings import Finding, InputRefused, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import IRISH_TIME, count, day, listed, printable, quoted

_END_WORDS = {"end", "ending", "ende", "to", "he"}  # HE is "hour ending"
_A_MOMENT = re.compile(r"\d:\d\d(:\d\d)? ?\(?[A-Z]{3,4}\b")  # when the file was made, which says nothing of its rows
_IRISH = re.compile(r"(?i)\b(irish|ireland|dublin|clock|summer|winter) (standard )?(time|clock)")
# A clause gives the zone only if it has no other words than these. With "not" or "from", it may mean the opposite.
_PLAIN = re.compile(
    "all|the|and|are|is|in|given|shown|expressed|stated|throughout|notes?|nb|times?|(time)?stamps?|(time)?zone|dates?"
    "|data|values|demand|load|forecast|half|hourly"
)
_HOUR = timedelta(hours=1)
_INTERVALS = (1, 5, 10, 15, 30, 60)  # minutes
_DAY_MINUTES = 24 * 60
_STEADY_MINUTES = 12 * 60  # an interval that is kept for this long is meant, and is not a run of missing readings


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
    if not trusts_offsets and (wrong := _false_offset(file, stamps, position.filter(value.is_not_null()))):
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
            text = f"The periods of {file} were counted from 23:00 on the day before, as its title or a note says."
            findings.append(finding("day-begins", text, "", file))
        elif is_trading:
            findings.append(day_starts.read_from_midnight(file, stamps))
    stamps, minutes = day_starts.placed(stamps, position, zone, day_start, is_trading=is_trading)
    if stamps["wall"].has_nulls():
        _report(table, cells, when, position, why_unread(table, texts[cell(when.stamp)], stamps, order))
        if stamps["wall"].is_null().all():
            raise InputRefused(table.faults.findings())

    intervals = [minutes] if minutes else _usual_minutes(table, stamps, when, cells.height, may_change=may_change)
    step, is_by_clock = timedelta(minutes=intervals[0]), "is_numbered" not in stamps.columns
    if is_by_clock:
        stamps = day_starts.midnight_ends_day(stamps, position, step)
        if (shown := day_starts.evening_begins_day(stamps, position)) is not None:
            stamps = shown
        elif is_trading and when.time is not None and zone == IRISH_TIME:
            rows, is_expected = stamps[position].with_columns(value=value), day_start != "00:00" or says_evening
            findings += day_starts.evenings_read_last(file, rows, is_expected_first=is_expected)
    are_ends = is_by_clock and when.interval is None and _are_ends(reading, headers, when, stamps, intervals)
    if are_ends and not reading.stamps:
        text = f"The stamps of {file} were read as the ends of their periods."
        findings.append(finding("period-end-stamps", text, "Pass --stamps start if they are not.", file))

    has_offsets = is_by_clock and not stamps.drop_nulls("wall")["offset"].has_nulls()
    if table.zone and not (has_offsets or stated):
        text = f"The times of {file} have no offset and were read as {zone}."
        findings.append(finding("assumed-utc", text, "Pass --timezone if they are not.", file))
    if not (has_offsets or reading.timezone):
        findings += _named_otherwise(file, table.remarks, zone)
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
    return is_named or any(_spans_period_ends(stamps, timedelta(minutes=one)) for one in intervals)


def _report(table: Table, cells: pl.DataFrame, when: When, position: pl.Series, faults: list[StampFault]) -> None:
    """Add the rows of each stamp that is at fault to the table's faults."""
    label, columns = printable(table.label(min(when.columns))), pl.col(*map(cell, sorted(when.columns)))
    for fault in (fault for fault in faults if fault.where.any()):
        rows = cells.filter(fault.where.gather(position))
        shown = rows.select(pl.concat_str(columns.cast(pl.String), separator=" ")).to_series()
        table.faults.cells(fault.code, rows["line"], shown, shown.is_not_null(), f"{label} {fault.text}", fault.cure)


def zone_in(remarks: list[str]) -> str | None:
    """The zone that titles and notes give, as in "All times are UTC", if they speak of no other."""
    clauses = [header_words.name(clause) for clause in _clauses(remarks)]
    zones = {clause.zone for clause in clauses if clause.zone}
    said = {word for clause in clauses if clause.zone for word in clause.words}
    is_plain = all(_PLAIN.fullmatch(word) or header_words.name(word).zone for word in said)
    return zones.pop() if len(zones) == 1 and is_plain and not any(map(_IRISH.search, remarks)) else None


def _named_otherwise(file: str, remarks: list[str], zone: str) -> list[Finding]:
    """A doubt if a title or a note speaks of another zone than that in which the stamps were read."""
    others = {header_words.name(clause).zone for clause in _clauses(remarks)} - {None, IRISH_TIME, zone}
    if not others:
        return []
    other, read = min(map(str, others)), zone.replace(IRISH_TIME, "Irish time")
    text = f"A title or a note in {file} speaks of {other}, but its stamps were read as {read}."
    return [finding("zone-in-title", text, f"Pass --timezone {other}, or --timezone {zone}.", file, subject=other)]


def _clauses(remarks: list[str]) -> list[str]:
    """A stroke parts nothing, as GMT/BST names Irish time."""
    return [one for text in remarks for one in re.split(r"[;,()|]|\. | [-–] ", _A_MOMENT.sub("", text)) if one.strip()]


def _false_offset(file: str, stamps: pl.DataFrame, rows: pl.Series) -> Finding | None:
    """One offset on every stamp, though they skip or repeat just the hour that some clocks do, is not their own.

    `rows` gives the stamp of each row that has a value.
    """
    if stamps["offset"].drop_nulls().n_unique() != 1:
        return None
    wall, count = pl.col("wall"), pl.col("len")
    held = stamps[rows].drop_nulls(["wall", "offset"]).group_by("wall").len().sort("wall")
    for zone in (IRISH_TIME, day_starts.TRADING_ZONE):
        first, second = localised(wall, zone, "earliest"), localised(wall, zone, "latest")
        skips = (wall.diff() == wall.diff().shift() + _HOUR) & (first.diff() == wall.diff().shift())
        repeats = (first != second) & (count == 2 * count.median()) & (count.shift(-12) == count.median())
        if not (found := held.with_columns(skips=skips).filter(pl.col("skips") | repeats)).is_empty():
            text = (
                f"Every stamp of {file} has the same offset from UTC, but they "
                f"{'skip' if found['skips'][0] else 'repeat'} an hour on {day(found['wall'][0])} just as clocks do. "
                "So the offset is wrong for a part of the year."
            )
            return finding("wrong-offset", text, f"Pass --timezone {zone} to read them as clock times.", file)
    return None


def _steps(times: pl.Series) -> pl.DataFrame:
    """Each distinct `time`, the `step` in minutes to the next, and the step again as `steady` if it is long kept up."""
    step = pl.col("step")
    is_steady = step.is_in([float(m) for m in _INTERVALS]) & (step * pl.len().over(step.rle_id()) >= _STEADY_MINUTES)
    return (
        times.drop_nulls()
        .unique()
        .sort()
        .to_frame("time")
        .with_columns(step=-pl.col("time").diff(-1).dt.total_seconds() / 60)
        .with_columns(steady=pl.when(is_steady).then(step).cast(pl.Int32))
    )


def own_minutes(times: pl.Series, usual: int, *, are_ends: bool = False) -> pl.Series:
    """The minutes for which each of some readings stands, in their order. `usual` serves where none is long kept up."""
    found = _steps(times)
    kept = found["steady"].drop_nulls().unique().to_list() or [usual]
    if len(kept) == 1 and (kept == [usual] or (found["step"].drop_nulls() % kept[0] == 0).all()):
        return pl.repeat(kept[0], len(times), dtype=pl.Int32, eager=True)
    steady, step = (pl.col(name).shift(int(are_ends)) for name in ("steady", "step"))
    # Between two steady stretches, the finer interval is the safer guess: it shows a missing reading as missing.
    near = pl.min_horizontal(steady.forward_fill(), steady.backward_fill())
    minutes_of = pl.coalesce(steady, pl.when(step < near).then(usual), near, usual).cast(pl.Int32)
    found = found.select("time", minutes=minutes_of)
    return times.to_frame("time").join(found, on="time", how="left", maintain_order="left")["minutes"]


def _usual_minutes(table: Table, stamps: pl.DataFrame, when: When, rows: int, *, may_change: bool) -> list[int]:
    """The usual number of minutes between readings. If it `may_change`, each that is long kept up, finest first."""
    found = _steps(stamps["wall"]).drop_nulls("step")
    has_no_times = not when.has_time_column and (stamps["seconds"].drop_nulls() == 0).all()
    if found.is_empty() and not (has_no_times and may_change and rows > 2):
        return [30]
    usual = found["step"].mode().sort()[0] if found.height else _DAY_MINUTES
    if usual in _INTERVALS:
        return sorted({int(usual), *(found["steady"].drop_nulls().unique() if may_change else ())})
    dated = quoted(table.label(when.stamp))
    if usual >= _DAY_MINUTES and rows > 2 * (found.height + 1):
        text = f"has several rows for each date in {dated}, but no time of day was found among {table.listed_header()}."
        cure = (
            'Say which column gives it, with --map "time=HEADER", "hour=HEADER", "period=HEADER" or "timestamp=HEADER".'
        )
        raise refusal("missing-column", table.file, text, cure)
    every = count(round(usual / _DAY_MINUTES), "day") if usual >= _DAY_MINUTES else f"{usual:,.10g} minutes"
    cure = "Give a reading every 5, 10, 15, 30 or 60 minutes, with its time of day or settlement period."
    raise refusal("bad-interval", table.file, f"has one value every {every.removeprefix('1 ')}, by {dated}.", cure)


def _spans_period_ends(stamps: pl.DataFrame, step: timedelta) -> bool:
    """Whether the stamps run from one step after a day begins to the very end of a day."""
    read = stamps.drop_nulls("wall").sort("wall")
    if read["is_24"].any() and not (read["seconds"] == 0).any():
        return True
    edges: list[datetime] = [read["wall"][0] - step, read["wall"][-1]]
    if step < timedelta(hours=1):  # a UTC file's days begin at 22:00 or 23:00 in summer, and a trading day at 23:00
        return all(edge.minute == 0 and edge.hour in (22, 23, 0) for edge in edges)
    return all(edge.hour == 0 for edge in edges)
