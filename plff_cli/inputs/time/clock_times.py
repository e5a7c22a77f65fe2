"""What a file's stamps say before any zone is applied: the time on the clock, and the interval between them."""

import re
from datetime import datetime, timedelta
from typing import Any

import polars as pl

from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.table.cells import distinct_values
from plff_cli.inputs.time import dates
from plff_cli.inputs.time.columns import When
from plff_cli.model import values
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import quoted

INTERVALS = (1, 5, 10, 15, 30, 60)  # minutes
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


def wall_clock(table: Table, texts: pl.DataFrame, when: When, given: str | None) -> tuple[pl.DataFrame, list[Finding]]:
    """Each stamp's `wall` clock time, its `offset` if it gives one, and its settlement `period`."""
    parts = dates.split(texts[cell(when.stamp)])
    days = parts["date"].drop_nulls().unique().to_list()
    order, findings = date_order(table.file, days, given)
    known = {text: found for text in days if (found := dates.day(text, order)) and found.year in values.YEARS}
    times = parts["rest"] if when.time is None else texts[cell(when.time)].replace("", None)
    if when.time is not None and "hour" in header_words.name(table.header[when.time]).words:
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


def interval(file: str, stamps: pl.DataFrame) -> int:
    """The usual number of minutes between readings."""
    steps = stamps["wall"].drop_nulls().unique().sort().diff().drop_nulls().dt.total_seconds()
    if steps.is_empty():
        return 30
    seconds = int(steps.mode().sort()[0])
    if seconds not in [minutes * 60 for minutes in INTERVALS]:
        cure = "Give a reading every 5, 10, 15, 30 or 60 minutes, with its time of day or settlement period."
        raise refusal("bad-interval", file, f"has a reading every {seconds / 60:,.10g} minutes.", cure)
    return seconds // 60


def midnight_ends_day(stamps: pl.DataFrame, position: pl.Series, step: timedelta) -> pl.DataFrame:
    """Where a day's rows run from 00:30 to 00:00 under one date, 00:00 means 24:00."""
    if len(position) < 3:
        return stamps
    first, last_but_one, last = (stamps.row(position[index], named=True) for index in (0, -2, -1))
    times = (first["seconds"], last_but_one["seconds"], last["seconds"])
    if times != (step.seconds, dates.DAY_SECONDS - step.seconds, 0) or last["day"] != last_but_one["day"]:
        return stamps
    return stamps.with_columns(wall=pl.when(pl.col("seconds") == 0).then(_wall + timedelta(days=1)).otherwise(_wall))


def evening_begins_day(stamps: pl.DataFrame, position: pl.Series) -> pl.DataFrame:
    """Where a day's rows run from 23:00 through 00:00 under one date, that is a trading date."""
    seconds, evening = pl.col("seconds"), 23 * 3600
    if stamps["seconds"][position[0]] != evening:
        return stamps
    opening = stamps[position.head(100_000).unique(maintain_order=True)]
    after = opening.filter(seconds < evening).head(1)
    if after.select("day", "seconds").rows() != [(opening["day"][0], 0)]:
        return stamps
    return stamps.with_columns(wall=pl.when(seconds >= evening).then(_wall - timedelta(days=1)).otherwise(_wall))


def spans_period_ends(stamps: pl.DataFrame, step: timedelta) -> bool:
    """Whether the stamps run from one step after a day begins to the very end of a day."""
    read = stamps.filter(_wall.is_not_null()).sort("wall")
    if read["is_24"].any() and not (read["seconds"] == 0).any():
        return True
    edges: list[datetime] = [read["wall"][0] - step, read["wall"][-1]]
    if step < _HOUR:  # a UTC file's days begin at 22:00 or 23:00 in summer, and a trading day at 23:00
        return all(edge.minute == 0 and edge.hour in (22, 23, 0) for edge in edges)
    return all(edge.hour == 0 for edge in edges)
