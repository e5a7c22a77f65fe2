"""What a file's stamps say before any zone is applied: the time on the clock, and the interval between them."""

import re
from datetime import datetime, timedelta
from typing import Any, NamedTuple

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Table, cell
from plff_cli.inputs.table.cells import distinct_values
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.intervals import INTERVALS, steps
from plff_cli.inputs.time.order import days_of
from plff_cli.inputs.time.spelled import date_texts, time_texts, whole_number
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import count, quoted

_DAY_MINUTES = 24 * 60
_HOUR = timedelta(hours=1)
_wall = pl.col("wall")


def distinct_stamps(cells: pl.DataFrame, when: When) -> tuple[pl.DataFrame, pl.Series]:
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


class WallClock(NamedTuple):
    """`stamps` has each stamp's `day`, `seconds`, `wall` clock time, and `offset` if it gives one.

    Rows that are numbered have their `period`; or, if they are hours, the seconds `elapsed` before them in their day.
    """

    stamps: pl.DataFrame
    order: str  # dmy or mdy
    findings: list[Finding]


def wall_clock(table: Table, texts: pl.DataFrame, position: pl.Series, when: When, given: str | None) -> WallClock:
    parts = dates.split(date_texts(table, texts, when))
    known, order, findings = days_of(table, parts["date"], position, given)
    spelled = time_texts(table, texts, when)
    times = parts["rest"] if spelled is None else spelled
    clocks = {text: clock for text, clock in dates.clocks(times.drop_nulls().unique()).items() if clock}
    seconds = _mapped(times, {text: _on_the_minute(clock.seconds) for text, clock in clocks.items()}, pl.Int64)
    offset = _mapped(times, {text: clock.offset for text, clock in clocks.items()}, pl.Int64)
    is_read = pl.lit(True)
    if when.offset is not None:
        column = texts[cell(when.offset)]
        offset = _mapped(column, _offsets(column.unique().to_list()), pl.Int64)
        is_read = pl.col("offset").is_not_null() | (column.n_unique() == 1 and dates.is_zone(column[0]))
    stamps = pl.DataFrame({"day": _mapped(parts["date"], known, pl.Date), "seconds": seconds, "offset": offset})
    stamps = stamps.with_columns(is_24=times.is_in([text for text, clock in clocks.items() if clock.is_24]))
    if when.period is not None:
        stamps = stamps.with_columns(period=whole_number(texts[cell(when.period)]), seconds=0)
    elif when.hour is not None and when.am_pm is None:
        hours = whole_number(texts[cell(when.hour)])
        stamps = stamps.with_columns(hour=hours, elapsed=_elapsed(times, hours, when))
    wall = pl.col("day").cast(pl.Datetime("us")) + pl.duration(seconds="seconds")
    return WallClock(stamps.with_columns(wall=pl.when(is_read).then(wall)), order, findings)


def _on_the_minute(seconds: int) -> int:
    nearest = round(seconds / 60) * 60
    return nearest if abs(seconds - nearest) <= dates.DRIFT_SECONDS else seconds


def _elapsed(times: pl.Series, hours: pl.Series, when: When) -> pl.Series:
    """Hours from 1 have already been put back by one, if they have parts."""
    hour, minute = (times.str.extract(r"^(\d\d?):(\d\d)$", group).cast(pl.Int64) for group in (1, 2))
    if when.minute is not None and ((hours == 0).any() or not (hours == 25).any()):
        return hours.clear(len(hours))  # an hour with its minutes is a time on the clock
    is_from_one = when.minute is None and when.interval is None and not (hours == 0).any()
    return (hour - int(is_from_one)) * 3600 + minute * 60 + hours * 0  # null unless the hour is a whole number


def _offsets(texts: list[str]) -> dict[str, int | None]:
    """One name on every row, such as CET, names the clocks in summer and winter alike, as it would in a header."""
    if len(texts) == 1 and dates.is_zone(texts[0]):
        return {texts[0]: None}
    return {text: _offset_seconds(text) for text in texts}


def _offset_seconds(text: str) -> int | None:
    match = re.fullmatch(r"(?:UTC|GMT)? ?([+-]?(?:1[0-4]|0?[0-9]))(?:[.,]0+|:?00)?", text)
    hours = int(match[1]) if match else dates.OFFSET_HOURS.get(text.lower())
    return None if hours is None else hours * 3600


def interval(table: Table, stamps: pl.DataFrame, when: When, rows: int, *, may_change: bool) -> list[int]:
    """The usual number of minutes between readings. If it `may_change`, each that is long kept up, finest first."""
    found = steps(stamps["wall"]).drop_nulls("step")
    has_no_times = not when.has_time_column and (stamps["seconds"].drop_nulls() == 0).all()
    if found.is_empty() and not (has_no_times and may_change and rows > 2):
        return [30]
    usual = found["step"].mode().sort()[0] if found.height else _DAY_MINUTES
    if usual in INTERVALS:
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


def spans_period_ends(stamps: pl.DataFrame, step: timedelta) -> bool:
    """Whether the stamps run from one step after a day begins to the very end of a day."""
    read = stamps.filter(_wall.is_not_null()).sort("wall")
    if read["is_24"].any() and not (read["seconds"] == 0).any():
        return True
    edges: list[datetime] = [read["wall"][0] - step, read["wall"][-1]]
    if step < _HOUR:  # a UTC file's days begin at 22:00 or 23:00 in summer, and a trading day at 23:00
        return all(edge.minute == 0 and edge.hour in (22, 23, 0) for edge in edges)
    return all(edge.hour == 0 for edge in edges)
