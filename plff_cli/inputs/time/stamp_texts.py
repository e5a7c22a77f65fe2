"""A date and a time that are spread over several columns, put together as they would be written in one."""

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.table.cells import distinct_values
from plff_cli.inputs.time.columns import When
from plff_cli.model.text import quoted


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
        return _from_unix_time(texts[cell(when.stamp)])
    written = texts[cell(when.month)]
    months = written.replace_strict(
        {text: dates.month(text.removesuffix(".0")) for text in written.unique()}, return_dtype=pl.String
    )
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


def _from_unix_time(stamps: pl.Series) -> pl.Series:
    """Seconds or milliseconds since 1970, as a database or a JSON file gives them."""
    pattern = r"^(1[0-9]{9})(?:000)?$"
    if not stamps.head(5).str.contains(pattern).any():
        return stamps
    seconds = stamps.str.extract(pattern).cast(pl.Int64)
    return pl.from_epoch(seconds).dt.to_string("%Y-%m-%d %H:%M:%SZ").fill_null(stamps)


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
    if (decimal > 1).any() and (decimal % 0.25 == 0).all() and (decimal % 1 != 0).any():
        return _written((decimal * 60).cast(pl.Int64, strict=False)).fill_null(times)
    if (decimal > 1).any() and (decimal % 1 != 0).any():  # 17.3 for 17.30
        return _written((decimal.floor() * 60 + (decimal % 1 * 100).round()).cast(pl.Int64, strict=False)).fill_null(
            times
        )
    return _written(numbers * 60).fill_null(times) if are_hours or _are_all_hours(numbers) else times


def _are_all_hours(numbers: pl.Series) -> bool:
    return not numbers.has_nulls() and (numbers > 1).any()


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
