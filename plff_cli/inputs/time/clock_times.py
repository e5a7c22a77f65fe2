"""What a file's stamps say before any zone is applied, from one column or several, and why one cannot be read."""

import re
from typing import Any, NamedTuple

import polars as pl

from plff_cli.inputs.cells import date_order, dates
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.table.cells import distinct_values
from plff_cli.inputs.time.columns import When
from plff_cli.model.findings import Finding
from plff_cli.model.text import quoted
from plff_cli.model.values import YEARS

_UNIX_TIME = r"^(1[0-9]{9})(?:000)?$"  # seconds or milliseconds since 1970, as a database or a JSON file gives them


def filled_down(cells: pl.DataFrame, when: When) -> pl.DataFrame:
    """Where only the first row of a day or of an hour names it, the rows below it share it."""
    finest = next((i for i in (when.minute, when.interval, when.time, when.period, when.hour) if i is not None), None)
    coarser = [when.year, when.month] + [when.stamp, when.hour] * (finest is not None)
    for index in coarser:
        if index is None or index == finest:
            continue
        texts, position = distinct_values(cells[cell(index)])
        if (texts == "").any():
            column, is_empty = pl.col(cell(index)), (texts == "").gather(position)
            cells = cells.with_columns(pl.when(~is_empty).then(column).forward_fill().fill_null(column))
    return cells


def distinct_stamps(cells: pl.DataFrame, when: When) -> tuple[pl.DataFrame, pl.Series]:
    """Each distinct combination of the time columns, as text, and each row's position among them."""
    if len(when.columns) == 1:
        texts, position = distinct_values(cells[cell(when.stamp)])
        return texts.to_frame(), position
    columns = [cell(index) for index in when.columns]
    distinct = cells.select(columns).unique().with_row_index("position")
    position = cells.select(columns).join(distinct, on=columns, how="left", maintain_order="left")["position"]
    return distinct.select(pl.col(columns).cast(pl.String).str.normalize("NFKC").str.strip_chars()), position


def whole_number(texts: pl.Series) -> pl.Series:
    """7, 7.0, SP7 or Hour 7 as a number."""
    return texts.str.extract(r"^[A-Za-z _]*([0-9]{1,4})(?:[.,]0+)?$").cast(pl.Int64)


def date_texts(table: Table, texts: pl.DataFrame, when: When) -> pl.Series:
    """The stamps or the dates. Those in columns of year, month and day come back as 2025-10-1."""
    if when.month is None:
        stamps = texts[cell(when.stamp)]
        if not stamps.head(5).str.contains(_UNIX_TIME).any():
            return stamps
        seconds = stamps.str.extract(_UNIX_TIME).cast(pl.Int64)
        return pl.from_epoch(seconds).dt.to_string("%Y-%m-%d %H:%M:%SZ").fill_null(stamps)
    written = texts[cell(when.month)]
    meanings = {text: dates.month(text.removesuffix(".0")) for text in written.unique()}
    months = written.replace_strict(meanings, return_dtype=pl.String)
    if when.year is not None:
        years = whole_number(texts[cell(when.year)])
        capacity_years = texts[cell(when.year)].str.extract(r"^(?:CY ?)?([0-9]{4})[/-][0-9]{2,4}$").cast(pl.Int64)
        years = years.fill_null(capacity_years + (months.str.tail(2) < "10").cast(pl.Int64))
        months = (years + (years < 100).cast(pl.Int64) * 2000).cast(pl.String) + "-" + months.str.tail(2)
    elif not months.str.contains("-").any():
        text = f"gives the month, in {quoted(table.label(when.month))}, and the day, but no year."
        cure = 'If a column holds the calendar year, pass --map "year=HEADER". Otherwise add one.'
        raise refusal("missing-column", table.file, text, cure)
    return (months + "-" + whole_number(texts[cell(when.stamp)]).cast(pl.String)).fill_null("")


def time_texts(table: Table, texts: pl.DataFrame, when: When) -> pl.Series | None:
    """The time of day, where it has columns of its own."""
    if when.time is not None:
        times = _as_clock(texts[cell(when.time)], "hour" in header_words.name(table.header[when.time]).words)
    elif when.hour is not None and (when.minute is not None or when.interval is not None):
        times = _hour_and_part(texts, when.hour, when)
    elif when.hour is not None:
        times = _as_clock(texts[cell(when.hour)], are_hours=True)
    else:
        return None
    return (times + " " + texts[cell(when.am_pm)] if when.am_pm is not None else times).replace("", None)


def _as_clock(times: pl.Series, are_hours: bool) -> pl.Series:
    """A spreadsheet drops the zeros of 0030, and gives half past five as 17.5."""
    numbers = whole_number(times)
    if numbers.null_count() * 2 < len(numbers) and (numbers >= 100).any():
        return numbers.cast(pl.String).str.zfill(4).fill_null(times)
    decimal = times.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    if (decimal > 1).any() and (decimal % 1 != 0).any():
        minutes = decimal % 1 * (60 if (decimal % 0.25 == 0).all() else 100)  # or else 17.3 is 17.30
        return _written((decimal.floor() * 60 + minutes.round()).cast(pl.Int64, strict=False)).fill_null(times)
    are_hours = are_hours or (not numbers.has_nulls() and (numbers > 1).any())
    return _written(numbers * 60).fill_null(times) if are_hours else times


def _hour_and_part(texts: pl.DataFrame, hour: int, when: When) -> pl.Series:
    hours = whole_number(texts[cell(hour)])
    if when.minute is not None:
        minutes = whole_number(texts[cell(when.minute)])
        minutes = minutes.set(minutes > 60, None)
        is_from_one = ((hours == 24) & (minutes > 0)).any()
    else:
        assert when.interval is not None
        parts = whole_number(texts[cell(when.interval)])
        size = 4 if (parts == 4).sum() * 8 > len(parts) else 2
        minutes = (parts.set((parts < 1) | (parts > size), None) - 1) * (60 // size)
        is_from_one = True
    first = int(is_from_one and when.am_pm is None and not (hours == 0).any())
    return _written((hours - first) * 60 + minutes)


def _written(minutes: pl.Series) -> pl.Series:
    return (minutes // 60).cast(pl.String) + ":" + (minutes % 60).cast(pl.String).str.zfill(2)


class StampFault(NamedTuple):
    where: pl.Series  # whether each stamp has it
    text: str  # with {} for the stamp
    cure: str
    code: str = "bad-date"


def wall_clock(
    table: Table, texts: pl.DataFrame, position: pl.Series, when: When
) -> tuple[pl.DataFrame, str, list[Finding]]:
    """Each stamp's `day`, `seconds`, `wall` clock time and any `offset`, and the order of day and month.

    Rows that are numbered have their `period`; or, if they are hours, the seconds `elapsed` before them in their day.
    """
    parts = dates.split(date_texts(table, texts, when))
    known, order, findings = date_order.days_of(table.file, parts["date"], position, table.reading.date_order)
    apart = time_texts(table, texts, when)
    times = parts["rest"] if apart is None else apart
    clocks = {text: clock for text, clock in dates.clocks(times.drop_nulls().unique()).items() if clock}
    seconds = _mapped(times, {text: _on_the_minute(clock.seconds) for text, clock in clocks.items()}, pl.Int64)
    offset = _mapped(times, {text: clock.offset for text, clock in clocks.items()}, pl.Int64)
    is_read = pl.lit(True)
    if when.offset is not None:
        column = texts[cell(when.offset)]
        # One name on every row, such as CET, names the clocks in summer and winter alike, as it would in a header.
        is_one_zone = column.n_unique() == 1 and dates.is_zone(column[0])
        offsets = {text: None if is_one_zone else _offset_seconds(text) for text in column.unique()}
        offset, is_read = _mapped(column, offsets, pl.Int64), pl.col("offset").is_not_null() | is_one_zone
    stamps = pl.DataFrame({"day": _mapped(parts["date"], known, pl.Date), "seconds": seconds, "offset": offset})
    stamps = stamps.with_columns(is_24=times.is_in([text for text, clock in clocks.items() if clock.is_24]))
    if when.period is not None:
        stamps = stamps.with_columns(period=whole_number(texts[cell(when.period)]), seconds=0)
    elif when.hour is not None and when.am_pm is None:
        hours = whole_number(texts[cell(when.hour)])
        stamps = stamps.with_columns(hour=hours, elapsed=_elapsed(times, hours, when))
    wall = pl.col("day").cast(pl.Datetime("us")) + pl.duration(seconds="seconds")
    return stamps.with_columns(wall=pl.when(is_read).then(wall)), order, findings


def _mapped(texts: pl.Series, meanings: dict[str, Any], dtype: type[pl.DataType]) -> pl.Series:
    old, new = pl.Series(list(meanings), dtype=pl.String), pl.Series(list(meanings.values()), dtype=dtype)
    return texts.replace_strict(old, new, default=None)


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


def _offset_seconds(text: str) -> int | None:
    match = re.fullmatch(r"(?:UTC|GMT)? ?([+-]?(?:1[0-4]|0?[0-9]))(?:[.,]0+|:?00)?", text)
    hours = int(match[1]) if match else dates.OFFSET_HOURS.get(text.lower())
    return None if hours is None else hours * 3600


def why_unread(table: Table, written: pl.Series, stamps: pl.DataFrame, order: str) -> list[StampFault]:
    """Whether it is the date or the time that is at fault. `written` is the column of each stamp's date."""
    days, other = dates.split(written)["date"], date_order.other(order)
    has_day = stamps["day"].is_not_null()
    unread = days.filter(~has_day).drop_nulls().unique()
    is_far = days.is_in([text for text in unread if not text.isdigit() and dates.day(text, order)]).fill_null(False)
    is_turned = days.is_in([text for text in unread if dates.day(text, other) and not dates.day(text, order)])
    is_turned = is_turned.fill_null(False)
    turned = f"{{}} is {date_order.NAMES[other]}, but the file's dates were read {date_order.NAMES[order]}."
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
        StampFault(is_turned, turned, to_turn if table.reading.date_order else "Write it as the others are."),
        StampFault(~(has_day | is_far | is_turned), "{} is not a date.", to_date),
        StampFault(has_day & stamps["wall"].is_null(), no_time, to_time),
    ]
