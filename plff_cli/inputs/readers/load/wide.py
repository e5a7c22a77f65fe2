"""Loads that are laid out as a grid, with a row or a column for each day, turned into a row for each period."""

import re
from dataclasses import replace

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.cells.numbers import MISSING, is_number
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.table import PASSED_OVER, Row, Table, cell, header_words
from plff_cli.inputs.table.cells import new_pool
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.day_starts import says_evening, says_trading
from plff_cli.inputs.time.instants import remarks
from plff_cli.inputs.time.stamp_texts import whole_number
from plff_cli.model import limits
from plff_cli.model.text import quoted

_HOURS = 24
_PERIOD_LABEL = re.compile(r"[A-Za-z _]{0,18}\d\d?\d?(\.0)?|(1899-12-3[01] |1900-01-01 )?\d\d?:\d\d.*|0[.,]\d+")


def period_columns(header: Row, taken: list[int]) -> list[int]:
    """The columns that are headed by a day's hours, half hours or quarters, if there is a whole day of them."""
    found = [index for index, text in enumerate(header) if index not in taken and _PERIOD_LABEL.fullmatch(text)]
    if len(found) in (_HOURS, _HOURS + 1):  # so few might be anything, unless they count
        numbers = whole_number(pl.Series([header[index] for index in found])).drop_nulls().to_list()
        return found if len(numbers) < 2 or numbers == list(range(numbers[0], numbers[0] + len(found))) else []
    return found if len(found) >= 2 * _HOURS else []


def is_headed_by_periods(row: Row) -> bool:
    """Whether a row is the header of a table with a row for each day, and not one of its days."""
    labels = [row[index] for index in period_columns(row, [])]
    if not labels or any(dates.is_date(text) for text in row if text not in labels):
        return False
    return all(":" in text for text in labels) or whole_number(pl.Series(labels[:3])).to_list() in (
        [0, 1, 2],
        [1, 2, 3],
    )


def day_columns(header: Row) -> list[int]:
    """The columns that are headed by a date each, after at least one that is not."""
    days = [index for index, text in enumerate(header) if dates.is_date(text) and _is_midnight(text)]
    is_run = len(days) > 1 and days[0] > 0 and days[-1] - days[0] < len(days)
    is_header = len({header[index] for index in days}) == len(days) and not any(map(is_number, header))
    return days if is_run and is_header else []


def _is_midnight(text: str) -> bool:
    found = dates.parts(text)
    return found is not None and dates.clock(found[1]) == dates.Clock(0, None) and not text.startswith("1899")


def from_day_columns(table: Table) -> Table:
    """A table with a column for each day, as one with the day and the load in two new columns. Others are let be."""
    days = day_columns(table.header)
    if not days:
        return table
    kept = [cell(index) for index in range(days[0])]
    grid = pl.concat(batch.with_columns(pl.exclude("line").cast(pl.String)) for batch in table.batches)
    if grid.height * len(days) > limits.SERIES_ROWS:
        raise over_limit(table.file, f"{limits.SERIES_ROWS:,} readings")
    has_time = grid.select(pl.any_horizontal(pl.col(kept).str.contains("[0-9]")).fill_null(False)).to_series()
    is_labelled = grid.select(pl.any_horizontal(pl.col(kept).str.contains(r"\w")).fill_null(False)).to_series()
    if lines := grid["line"].filter(is_labelled & ~has_time).to_list():  # such as each day's maximum
        table.faults.add("ignored-rows", lines, PASSED_OVER)
    headers = {cell(index): table.header[index] for index in days}
    long = (
        grid.filter(has_time | ~is_labelled)
        .unpivot(list(headers), index=["line", *kept])
        .filter(~pl.col("value").fill_null("").str.strip_chars().str.to_lowercase().is_in(MISSING))
        .with_columns(pl.col("variable").replace_strict(headers))
        .rename({"variable": cell(len(kept)), "value": cell(len(kept) + 1)})
    )
    corner = " ".join([*table.header[: days[0]], *(table.titles[-1] if table.titles else [])])
    unit = header_words.name(corner).unit
    header = [*table.header[: days[0]], "the days' dates", f"the days' load ({unit})" if unit else "the days' load"]
    header = [text if header_words.name(text).key != "date" else "" for text in header]
    return replace(table, header=header).holding(long)


def from_period_columns(
    table: Table, cells: pl.DataFrame, when: When, loads: list[int]
) -> tuple[Table, pl.DataFrame, When]:
    """Turn a row for each day into the long form, with the headers as one more column of times or periods.

    The loads are all in the first of their columns.
    """
    if cells.height * len(loads) > limits.SERIES_ROWS:
        raise over_limit(table.file, f"{limits.SERIES_ROWS:,} readings")
    labels, are_periods = _period_labels(table, cells, loads)
    added, columns = len(table.header), [cell(index) for index in loads]
    long = (
        cells.unpivot(columns, index=[name for name in cells.columns if name not in columns])
        .sort("line", maintain_order=True)
        .with_columns(pl.col("variable").replace_strict(columns, labels).cast(new_pool()))
        .rename({"variable": cell(added), "value": columns[0]})
    )
    table = replace(table, header=[*table.header, ""])
    if are_periods:  # the cells past the end of a short day are empty
        return table, long.drop_nulls(columns[0]), when._replace(period=added, offset=None)
    return table, long, when._replace(time=added)


def _period_labels(table: Table, cells: pl.DataFrame, loads: list[int]) -> tuple[list[str], bool]:
    """The headers as times of day or as numbered periods, and whether they are the latter."""
    headers = [table.header[index] for index in loads]
    numbers = whole_number(pl.Series(headers)).to_list()
    each_hour = len(headers) // _HOURS if len(headers) < 4 * _HOURS else 4
    in_day, is_counted = each_hour * _HOURS, numbers in (list(range(first, first + len(headers))) for first in (0, 1))
    if is_counted and len(headers) in (in_day, in_day + each_hour):
        # Counted periods leave the end of March's short day empty. Otherwise the columns are the clock's own.
        last, skipped = (pl.col(cell(loads[index])) for index in (in_day - 1, each_hour))
        is_trading = any(map(says_trading, table.header)) or says_evening(remarks(table))
        if len(headers) > in_day or is_trading or cells.select((last.is_null() & skipped.is_not_null()).any()).item():
            return [str(number + 1) for number in range(len(headers))], True
        return [f"{index // each_hour:02d}:{index % each_hour * 60 // each_hour:02d}" for index in range(in_day)], False
    clocks = dates.clocks(headers)
    seconds = [clock.seconds for header in headers if (clock := clocks[header])]
    if seconds and seconds[-1] == 0 and seconds != sorted(seconds, reverse=True):
        seconds[-1] = dates.DAY_SECONDS
    is_in_order = bool(seconds) and {seconds[0], seconds[-1]} == {min(seconds), max(seconds)}  # in either direction
    if len(seconds) != len(headers) or not (is_in_order or seconds[0] == 23 * 3600):  # the last is a trading day
        text = f"the columns {quoted(headers[0])} to {quoted(headers[-1])} are not one day's periods in order."
        cure = "Head them 00:00 to 23:30, or 1 to 48. If one is no period, pass --ignore with its header."
        raise refusal("bad-date", table.file, text, cure, table.header_line or 1)
    return [f"{second // 3600:02d}:{second // 60 % 60:02d}" for second in seconds], False
