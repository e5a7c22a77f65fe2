"""What a file's stamps say before any zone is applied, and the true cause where one cannot be read."""

import re
from typing import Any, NamedTuple

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.table import Table, cell
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.date_order import days_of, other_order
from plff_cli.inputs.time.stamp_texts import date_texts, time_texts, whole_number
from plff_cli.model.findings import Finding
from plff_cli.model.values import YEARS


class StampFault(NamedTuple):
    where: pl.Series  # whether each stamp has it
    text: str  # with {} for the stamp
    cure: str
    code: str = "bad-date"


class WallClock(NamedTuple):
    """`stamps` has each stamp's `day`, `seconds`, `wall` clock time, and `offset` if it gives one.

    Rows that are numbered have their `period`; or, if they are hours, the seconds `elapsed` before them in their day.
    """

    stamps: pl.DataFrame
    order: str  # dmy or mdy
    findings: list[Finding]


def wall_clock(table: Table, texts: pl.DataFrame, position: pl.Series, when: When, given: str | None) -> WallClock:
    parts = dates.split(date_texts(table, texts, when))
    known, order, findings = days_of(table.file, parts["date"], position, given)
    apart = time_texts(table, texts, when)
    times = parts["rest"] if apart is None else apart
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


def _mapped(texts: pl.Series, meanings: dict[str, Any], dtype: type[pl.DataType]) -> pl.Series:
    return texts.replace_strict(
        pl.Series(list(meanings), dtype=pl.String), pl.Series(list(meanings.values()), dtype=dtype), default=None
    )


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


def why_unread(table: Table, written: pl.Series, stamps: pl.DataFrame, order: str) -> list[StampFault]:
    """Whether it is the date or the time that is at fault. `written` is the column of each stamp's date."""
    days, other = dates.split(written)["date"], other_order(order)
    has_day = stamps["day"].is_not_null()
    unread = days.filter(~has_day).drop_nulls().unique()
    is_far = days.is_in([text for text in unread if not text.isdigit() and dates.day(text, order)]).fill_null(False)
    is_turned = days.is_in([text for text in unread if dates.day(text, other) and not dates.day(text, order)])
    is_turned = is_turned.fill_null(False)
    to_turn = f"Correct it, or pass --date-order {other} if all are so."
    to_date = f"Give a date such as {dates.EXAMPLES}."
    if not has_day.any():
        to_date += f' If another column holds it, pass --map "timestamp=HEADER". The file has {table.listed_header()}.'
    if "is_numbered" in stamps.columns:
        no_time = "{} is not a period of that day."
        to_time = "Correct it. A day has 24 hours and 48 half hours, with an hour less or more when the clocks change."
    else:
        no_time = "{} has no time of day that can be read."
        to_time = "Give a time such as 17:30, and any offset as +01:00."
    return [
        StampFault(is_far, f"{{}} is outside the years that plff reads, {YEARS[0]} to {YEARS[-1]}.", "Correct it."),
        StampFault(
            is_turned,
            f"{{}} is {dates.ORDER_NAMES[other]}, but the file's dates were read {dates.ORDER_NAMES[order]}.",
            to_turn if table.reading.date_order else "Write it as the others are.",
        ),
        StampFault(~(has_day | is_far | is_turned), "{} is not a date.", to_date),
        StampFault(has_day & stamps["wall"].is_null(), no_time, to_time),
    ]
