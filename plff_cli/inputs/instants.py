"""From the stamps of a file to instants: zones, both clock changes, and stamps that mark a period's end.

The work is done once for each distinct stamp. Rows only point at their stamp, so millions of them stay cheap.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import polars as pl

from plff_cli.inputs import dates, names
from plff_cli.inputs.cells import distinct_values
from plff_cli.inputs.source import refusal
from plff_cli.inputs.table import Table, cell
from plff_cli.inputs.when import When
from plff_cli.model import values
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.settings import Reading
from plff_cli.model.text import IRISH_TIME, printable, quoted
from plff_cli.rules.calendar import PERIOD, day_lead

INTERVALS = (1, 5, 10, 15, 30, 60)  # minutes
_HOUR = timedelta(hours=1)
_UTC = pl.Datetime("us", "UTC")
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
    texts, position = _distinct_stamps(cells, when)
    stamps, findings = _wall_clock(table, texts, when, reading.date_order)
    named = [names.name(table.header[index]) for index in (when.stamp, when.time, when.period) if index is not None]
    stated = reading.timezone or next((name.zone for name in named if name.zone), None)
    zone = stated or table.zone or IRISH_TIME
    if when.period is not None:
        stamps = _count_periods(stamps, zone, day_start)
    _report(table, cells, when, texts, position, stamps["wall"].is_null(), _unreadable(when))
    if stamps["wall"].null_count() == stamps.height:
        raise InputRefused(table.faults.findings())

    minutes = 30 if when.period is not None else _interval(table.file, stamps)
    step = timedelta(minutes=minutes)
    stamps = _evening_begins_day(_midnight_ends_day(stamps, position, step), position)
    is_end = reading.stamps == "end"
    if reading.stamps is None and when.period is None:
        is_end = any(_END_WORDS & set(name.words) for name in named) or _spans_period_ends(stamps, step)
        if is_end:
            text = f"The stamps of {table.file} were read as the ends of their periods."
            findings.append(finding("period-end-stamps", text, "Pass --stamps start if they are not.", table.file))
    is_end = is_end and when.period is None

    stamps = _candidates(stamps, zone, step if is_end else timedelta(0))
    if is_end:
        stamps = _ends_across_march(stamps, position, value, zone, step)
    stamps, position = _second_passes(stamps, position, value, series)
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


def _distinct_stamps(cells: pl.DataFrame, when: When) -> tuple[pl.DataFrame, pl.Series]:
    """Each distinct combination of the time columns, as text, and each row's position among them."""
    if len(when.columns) == 1:
        texts, position = distinct_values(cells[cell(when.stamp)])
        return texts.to_frame(), position
    columns = [cell(index) for index in when.columns]
    distinct = cells.select(columns).unique().with_row_index("position")
    position = cells.select(columns).join(distinct, on=columns, how="left", maintain_order="left")["position"]
    return distinct.select(pl.col(columns).cast(pl.String).str.normalize("NFKC").str.strip_chars()), position


def _mapped(texts: pl.Series, meanings: dict[str, Any], dtype: type[pl.DataType]) -> pl.Series:
    return texts.replace_strict(
        pl.Series(list(meanings), dtype=pl.String), pl.Series(list(meanings.values()), dtype=dtype), default=None
    )


def date_order(file: str, texts: list[str], given: str | None) -> tuple[str, list[Finding]]:
    order, doubt = (given, None) if given else dates.settle_order(texts)
    if doubt is None:
        return order, []
    text = f"The dates of {file}, such as {quoted(doubt)}, fit both day first and month first. Day first was taken."
    return order, [finding("date-order", text, "Pass --date-order dmy or --date-order mdy to settle it.", file)]


def _wall_clock(table: Table, texts: pl.DataFrame, when: When, given: str | None) -> tuple[pl.DataFrame, list[Finding]]:
    """Each stamp's `wall` clock time, its `offset` if it gives one, and its settlement `period`."""
    parts = dates.split(texts[cell(when.stamp)])
    days = parts["date"].drop_nulls().unique().to_list()
    order, findings = date_order(table.file, days, given)
    known = {text: found for text in days if (found := dates.day(text, order)) and found.year in values.YEARS}
    times = parts["rest"] if when.time is None else texts[cell(when.time)].replace("", None)
    if when.time is not None and "hour" in names.name(table.header[when.time]).words:
        times = times.str.replace(r"^([0-9]{1,2})$", "${1}:00")
    clocks = {text: clock for text, clock in dates.clocks(times.drop_nulls().unique()).items() if clock}
    seconds = _mapped(times, {text: clock.seconds for text, clock in clocks.items()}, pl.Int64)
    offset = _mapped(times, {text: clock.offset for text, clock in clocks.items()}, pl.Int64)
    is_read = pl.lit(True)
    if when.offset is not None:
        column = texts[cell(when.offset)]
        offset = _mapped(column, {text: _offset_seconds(text) for text in column.unique()}, pl.Int64)
        is_read = pl.col("offset").is_not_null()
    stamps = pl.DataFrame({"day": _mapped(parts["date"], known, pl.Date), "seconds": seconds, "offset": offset})
    stamps = stamps.with_columns(is_24=times.is_in([text for text, clock in clocks.items() if clock.is_24]))
    if when.period is not None:
        number = texts[cell(when.period)].str.extract(r"^[A-Za-z _]*([0-9]{1,3})(?:[.,]0+)?$").cast(pl.Int64)
        stamps = stamps.with_columns(period=number, seconds=0)
    wall = pl.col("day").cast(pl.Datetime("us")) + pl.duration(seconds="seconds")
    return stamps.with_columns(wall=pl.when(is_read).then(wall)), findings


def _offset_seconds(text: str) -> int | None:
    match = re.fullmatch(r"(?:UTC|GMT)? ?([+-]?(?:1[0-4]|0?[0-9]))(?:[.,]0+|:?00)?", text)
    return int(match[1]) * 3600 if match else None


def _localised(wall: pl.Expr, zone: str, which: str) -> pl.Expr:
    return wall.dt.replace_time_zone(zone, ambiguous=pl.lit(which), non_existent="null").dt.convert_time_zone("UTC")


def _count_periods(stamps: pl.DataFrame, zone: str, day_start: str) -> pl.DataFrame:
    """Period 1 starts the day, and the others follow in elapsed time: a day has 46, 48 or 50."""
    begins, ends = (_localised(_wall + timedelta(days), zone, "earliest") - day_lead(day_start) for days in (0, 1))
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


def _interval(file: str, stamps: pl.DataFrame) -> int:
    """The usual number of minutes between readings."""
    steps = stamps["wall"].drop_nulls().unique().sort().diff().drop_nulls().dt.total_seconds()
    if steps.is_empty():
        return 30
    seconds = int(steps.mode().sort()[0])
    if seconds not in [minutes * 60 for minutes in INTERVALS]:
        cure = "Give a reading every 5, 10, 15, 30 or 60 minutes, with its time of day or settlement period."
        raise refusal("bad-interval", file, f"has a reading every {seconds / 60:,.10g} minutes.", cure)
    return seconds // 60


def _midnight_ends_day(stamps: pl.DataFrame, position: pl.Series, step: timedelta) -> pl.DataFrame:
    """Where a day's rows run from 00:30 to 00:00 under one date, 00:00 means 24:00."""
    if len(position) < 3:
        return stamps
    first, last_but_one, last = (stamps.row(position[index], named=True) for index in (0, -2, -1))
    times = (first["seconds"], last_but_one["seconds"], last["seconds"])
    if times != (step.seconds, dates.DAY_SECONDS - step.seconds, 0) or last["day"] != last_but_one["day"]:
        return stamps
    return stamps.with_columns(wall=pl.when(pl.col("seconds") == 0).then(_wall + timedelta(days=1)).otherwise(_wall))


def _evening_begins_day(stamps: pl.DataFrame, position: pl.Series) -> pl.DataFrame:
    """Where a day's rows run from 23:00 through 00:00 under one date, that is a trading date."""
    seconds, evening = pl.col("seconds"), 23 * 3600
    if stamps["seconds"][position[0]] != evening:
        return stamps
    opening = stamps[position.head(100_000).unique(maintain_order=True)]
    after = opening.filter(seconds < evening).head(1)
    if after.select("day", "seconds").rows() != [(opening["day"][0], 0)]:
        return stamps
    return stamps.with_columns(wall=pl.when(seconds >= evening).then(_wall - timedelta(days=1)).otherwise(_wall))


def _spans_period_ends(stamps: pl.DataFrame, step: timedelta) -> bool:
    """Whether the stamps run from one step after a day begins to the very end of a day."""
    read = stamps.filter(_wall.is_not_null()).sort("wall")
    if read["is_24"].any() and not (read["seconds"] == 0).any():
        return True
    edges: list[datetime] = [read["wall"][0] - step, read["wall"][-1]]
    if step < _HOUR:  # a UTC file's days begin at 22:00 or 23:00 in summer, and a trading day at 23:00
        return all(edge.minute == 0 and edge.hour in (22, 23, 0) for edge in edges)
    return all(edge.hour == 0 for edge in edges)


def _candidates(stamps: pl.DataFrame, zone: str, back: timedelta) -> pl.DataFrame:
    """Each stamp's `time`, its `second` meaning where clocks repeat an hour, and whether it is `skipped`."""
    start, offset = _wall - back, pl.col("offset")
    fixed = (start - pl.duration(seconds=offset)).dt.replace_time_zone("UTC")
    if not stamps.filter(_wall.is_not_null())["offset"].has_nulls():
        return stamps.with_columns(time=fixed, second=pl.lit(None, _UTC), skipped=False, true_end=False)
    first, last = _localised(start, zone, "earliest"), _localised(start, zone, "latest")
    last_by_end = _localised(_wall, zone, "latest") - back
    is_naive, end_repeats = offset.is_null(), _localised(_wall, zone, "earliest") != _localised(_wall, zone, "latest")
    return stamps.with_columns(
        time=pl.coalesce(fixed, first, _localised(start + _HOUR, zone, "earliest")),
        second=pl.when(is_naive & (first != last)).then(last).when(is_naive & end_repeats).then(last_by_end),
        skipped=is_naive & first.is_null() & _wall.is_not_null(),
        # An end stamp of 01:00 appears twice only if ends are written as the clock really shows them.
        true_end=(is_naive & (first == last) & end_repeats).fill_null(False),
        by_end=last_by_end,
    )


def _ends_across_march(
    stamps: pl.DataFrame, position: pl.Series, value: pl.Series, zone: str, step: timedelta
) -> pl.DataFrame:
    """The period before the clocks go forward ends at "01:00" in some files and, truly, at 02:00 in others."""
    if not stamps["skipped"].any():
        return stamps
    nominal = stamps.select(_localised(_wall, zone, "earliest").is_null() & _wall.is_not_null() & ~pl.col("skipped"))
    if value.filter(nominal.to_series().gather(position)).is_not_null().any():
        return stamps
    is_true_end = pl.col("skipped") & pl.col("by_end").is_not_null()
    time = pl.when(is_true_end).then("by_end").otherwise("time")
    return stamps.with_columns(time=time, skipped=pl.col("skipped") & ~is_true_end)


def _second_passes(
    stamps: pl.DataFrame, position: pl.Series, value: pl.Series, series: pl.Series | None
) -> tuple[pl.DataFrame, pl.Series]:
    """Tell the two passes of October's repeated hour apart by the order of their rows."""
    repeated = stamps["second"].is_not_null()
    if not repeated.any():
        return stamps, position
    walls = stamps["wall"]
    earlier = walls.is_in((walls.filter(repeated) - 2 * _HOUR).implode()).fill_null(False)
    rows = (repeated | earlier).gather(position).arg_true()
    keys = series.gather(rows) if series is not None else [None] * len(rows)
    groups: dict[tuple[object, datetime], list[tuple[int, int, float | None]]] = defaultdict(list)
    for row, key, stamp, number in zip(rows, keys, position.gather(rows), value.gather(rows), strict=True):
        groups[key, walls[stamp]].append((row, stamp, number))
    copies = Counter({key: len(group) for key, group in groups.items()})
    steps = walls.gather(position.head(100_000)).diff().dt.total_seconds().sign().sum()
    second = [
        (row, stamp)
        for (key, wall), group in groups.items()
        if repeated[group[0][1]]
        for row, stamp, _ in _later_pass(group[:: -1 if steps < 0 else 1], copies[key, wall - 2 * _HOUR])
    ]
    if any(stamps["true_end"][stamp] for _, stamp in second):
        is_last_end = pl.col("second").is_not_null() & ~pl.col("true_end") & (pl.col("second") == pl.col("by_end"))
        once = is_last_end & (_wall.dt.minute() == 0)
        stamps = stamps.with_columns(time=pl.when(once).then("second").otherwise("time"))
    if not second:
        return stamps, position
    moved = {stamp: stamps.height + index for index, stamp in enumerate({stamp for _, stamp in second})}
    second.sort()
    position = position.scatter([row for row, _ in second], [moved[stamp] for _, stamp in second])
    return pl.concat([stamps, stamps[list(moved)].with_columns(time="second")]), position


def _later_pass(group: list[tuple[int, int, float | None]], copies: int) -> list[tuple[int, int, float | None]]:
    """Of the rows with one stamp, those of the second pass. `copies` is how often a stamp nearby is repeated."""
    if others := [row for row in group if row[2] != group[0][2]]:
        return others
    return group[max(copies, 1) :]


def _assumed_zone(table: Table) -> list[Finding]:
    if table.zone:
        text = f"The times of {table.file} have no offset and were read as {table.zone}."
        return [finding("assumed-utc", text, "Pass --timezone if they are not.", table.file)]
    zones = {names.name(" ".join(row)).zone for row in table.titles} - {None, IRISH_TIME}
    if not zones:
        return []
    zone = min(map(str, zones))
    text = f"A title in {table.file} speaks of {zone}, but its stamps were read as Irish time."
    return [finding("zone-in-title", text, f"Pass --timezone {zone} or --timezone {IRISH_TIME}.", table.file)]
