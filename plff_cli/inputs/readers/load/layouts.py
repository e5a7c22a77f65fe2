"""Tables that lack a row for each reading with its whole date, and how each is made into one that has.

The date may lack its year, head the day's rows or name the sheet. A grid has a row or a column for each day.
"""

import re
from dataclasses import replace

import polars as pl

from plff_cli.inputs.cells import date_order, dates
from plff_cli.inputs.cells.numbers import MISSING, is_number
from plff_cli.inputs.readers.load.scope import IRISH_DAY
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.table import PASSED_OVER, Row, Table, cell, header_words
from plff_cli.inputs.table.cells import filled_rows, new_pool, without_rows
from plff_cli.inputs.time.clock_times import whole_number
from plff_cli.inputs.time.columns import When, counts, find_when, holds_times, mostly, sampled, time_of_day
from plff_cli.inputs.time.day_starts import says_evening, says_trading
from plff_cli.inputs.time.days import Window, about_the_rows, date_in, days_of_year, lacks_year, with_years
from plff_cli.model import limits
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import MONTHS, quoted

_MOST_HEADINGS = 5000
_HOURS = 24
_PERIOD_LABEL = re.compile(r"[A-Za-z _]{0,18}\d\d?\d?(\.0)?|(1899-12-3[01] |1900-01-01 )?\d\d?:\d\d.*|0[.,]\d+")


def with_whole_dates(table: Table, calendar: pl.DataFrame | None) -> tuple[Table, list[Finding]]:
    """The table with a whole date in each row or header, if the file gives one in some other way. Others are let be."""
    window = None if calendar is None else tuple(calendar.select(IRISH_DAY).to_series().gather([0, -1]))
    has_day_columns = sum(map(lacks_year, table.header)) >= 2  # 1-2 might be hours, if rows have dates of their own
    if has_day_columns and not mostly(table, 0, lacks_year) and not _has_dates(table, find_when(table)):
        header, findings = with_years(table, table.header, window)
        return replace(table, header=header), findings
    free = table.besides(*table.ignored)
    short = [index for index in free if mostly(table, index, lacks_year) and _is_in_readings(table, index)]
    when = find_when(replace(table, sample=[_blanked(row, short) for row in table.sample]) if short else table)
    if when is not None and when.month is not None:
        has_year = when.year is not None or any("-" in (dates.month(t) or "") for t in sampled(table, when.month))
        return (table, []) if has_year else _from_month_and_day(table, when, window)
    if _has_dates(table, when) and when is not None and when.stamp not in short:
        return table, []
    if short:
        return _from_short_dates(table, short[0], window)
    day = table.find("day of month, day, date", free)
    if day is not None and counts(table, day) and (month := _month_of_sheet(table)):
        rows = _all_rows(table)
        days = (whole_number(rows[cell(day)]).cast(pl.String) + f" {month}").fill_null(rows[cell(day)])
        return _from_short_dates(table.holding(rows.with_columns(days)), day, window)
    return _from_headings(table, free, window)


def _month_of_sheet(table: Table) -> str | None:
    """The one month that the sheet's name and its titles speak of, if they name no day of it."""
    texts = [table.sheet or "", *(about_the_rows(title.text) for title in table.titles)]
    said = {word for text in texts for word in re.findall(r"\b[A-Z][A-Za-z]+", text)}
    months = {number for word in said if (number := dates.month(word))}
    has_a_day = any(re.search(r"(?<![\d/-])\d\d?(st|nd|rd|th)?\b", text) for text in texts[1:])
    return MONTHS[int(months.pop()) - 1] if len(months) == 1 and not has_a_day else None


def _blanked(row: list[str], columns: list[int]) -> list[str]:
    return ["" if index in columns else text for index, text in enumerate(row)]


def _is_in_readings(table: Table, index: int) -> bool:
    """Whether a column is filled in rows that hold a number too, and not only in rows of its own."""
    return any(row[index].strip() and any(map(is_number, _blanked(row, [index]))) for row in table.sample)


def _has_dates(table: Table, when: When | None) -> bool:
    if when is None or holds_times(table, when.stamp) or not _is_in_readings(table, when.stamp):
        return False
    return mostly(table, when.stamp, lambda text: len(text) > 4) or table.mapped("timestamp") is not None


def _with_year_added(table: Table, texts: pl.Series, window: Window) -> tuple[pl.Series, list[Finding]]:
    """Each day is worked on once for each run of rows that it has."""
    parts = texts.str.strip_chars().str.extract_groups(r"^(.*?)(,? +\d\d?:\d\d.*)?$").struct.unnest()
    days, times = parts[:, 0].fill_null(""), parts[:, 1].fill_null("")
    runs = days.rle().struct.field("value")
    written, findings = with_years(table, runs.to_list(), window)
    return pl.Series(written, dtype=pl.String).gather(days.rle_id()) + times, findings


def _from_short_dates(table: Table, index: int, window: Window) -> tuple[Table, list[Finding]]:
    rows = _all_rows(table)
    written, findings = _with_year_added(table, rows[cell(index)], window)
    return table.holding(rows.with_columns(written.alias(cell(index)))), findings


def _from_month_and_day(table: Table, when: When, window: Window) -> tuple[Table, list[Finding]]:
    assert when.month is not None
    rows = _all_rows(table)
    months, days = (rows[cell(index)].replace("", None).forward_fill() for index in (when.month, when.stamp))
    numbers = {text: dates.month(text.removesuffix(".0")) for text in months.drop_nulls().unique()}
    names = {text: MONTHS[int(number[-2:]) - 1] for text, number in numbers.items() if number}
    short = whole_number(days).cast(pl.String) + " " + months.replace_strict(names, default="", return_dtype=pl.String)
    written, findings = _with_year_added(table, short.fill_null(""), window)
    return table.holding(rows.with_columns(written.str.head(4).alias(cell(len(table.header)))), "year"), findings


def _from_headings(table: Table, free: list[int], window: Window) -> tuple[Table, list[Finding]]:
    """Each row takes the date of the nearest heading above it. The first may be a title, or the sheet's name."""
    readings = replace(table, sample=[row for row in table.sample if not date_in(" ".join(row))])
    told = (index for field in ("time", "period", "hour") if (index := table.mapped(field)) is not None)
    clock = next(told, next(iter(time_of_day(readings, free).values()), None))
    if clock is None:
        return table, []
    rows = _all_rows(table)
    has_no_time = ~pl.col(cell(clock)).str.contains(r"^\s*(\D{0,12}\d{1,4}(\.\d+)?\s*$|(1899\S+ |1900\S+ )?\d\d?:\d\d)")
    apart = rows.filter(has_no_time | (pl.sum_horizontal(pl.exclude("line") != "") == 1)).head(_MOST_HEADINGS)
    prose = {line: " ".join(dict.fromkeys(texts)) for line, *texts in apart.iter_rows()}
    prose |= {note.line: note.text for note in table.notes if note.line < rows["line"][-1]}
    headings = {line: found for line, text in sorted(prose.items()) if line and (found := date_in(text))}
    first, findings = _date_of_sheet(table, has_headings=bool(headings))
    if not headings and first is None:
        return table.holding(rows), []
    notes = [note for note in table.notes if note.line not in headings]
    headings = {0: first or ""} | headings
    days, every = list(headings.values()), [found for name in table.sheet_fates if (found := date_in(name))]
    if any(map(lacks_year, days)):
        # A day that names a sheet takes its year, and its order, from the run of all the sheets' days.
        names_sheet = len(days) == 1 and days[0] in every
        written, remarks = with_years(table, every if names_sheet else days, window)
        days = [written[every.index(days[0])]] if names_sheet else written
        findings += remarks
    is_header = pl.col(cell(clock)).str.strip_chars() == table.label(clock)  # it may be repeated under each date
    rows = rows.filter(~pl.col("line").is_in(list(headings)), ~is_header)
    above = pl.Series(list(headings), dtype=rows["line"].dtype).search_sorted(rows["line"]) - 1
    said = " ".join([*prose.values(), *(title.text for title in table.titles)])
    name = "trading date" if says_trading(said) else "date"
    dated = rows.with_columns(pl.Series(cell(len(table.header)), days, pl.String).gather(above))
    table = table.holding(dated, f"{name} (above the rows)")
    # One sheet's date may fit both orders, where only one lets the sheets' days follow one another.
    whole = [parts[0] for text in every if (parts := dates.parts(text))]
    likely, doubtful = date_order.of_series(whole)
    order = table.reading.date_order or (likely if len(whole) > 1 and not doubtful else None)
    return replace(table, notes=notes, reading=replace(table.reading, date_order=order)), findings


def _date_of_sheet(table: Table, *, has_headings: bool) -> tuple[str | None, list[Finding]]:
    """The date of the first rows. Titles get copied from sheet to sheet, so the sheet's name is believed first."""
    titled = [found for one in table.titles if (found := date_in(" ".join(dict.fromkeys(one.cells))))]
    title, own = titled[-1] if titled else None, date_in(table.sheet or "")
    if has_headings or title is None or own is None:
        return title or own, []
    if days_of_year(title) & days_of_year(own):
        return (own if lacks_year(title) or not lacks_year(own) else title), []
    text = f"The sheet {quoted(table.sheet)} of {table.file} was dated by its name, but its title says {quoted(title)}."
    cure = "Rename the sheet if the title is right."
    return own, [finding("rival-title", text, cure, table.file, subject=f"{own} against {title}")]


def _all_rows(table: Table) -> pl.DataFrame:
    """The rows as text, less the empty ones, which a date would turn into readings."""
    if (rows := filled_rows(table, limits.SERIES_ROWS)).is_empty():
        raise without_rows(table)
    return rows.fill_null("")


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
    is_counted = whole_number(pl.Series(labels[:3])).to_list() in ([0, 1, 2], [1, 2, 3])
    return is_counted or all(":" in text for text in labels)


def day_columns(header: Row) -> list[int]:
    """The columns that are headed by a date each, after at least one that is not."""
    stamps = {i: dates.parts(text) for i, text in enumerate(header) if dates.is_date(text) and text[:4] != "1899"}
    days = [index for index, parts in stamps.items() if parts and dates.clock(parts[1]) == dates.Clock(0, None)]
    is_run = len(days) > 1 and days[0] > 0 and days[-1] - days[0] < len(days)
    is_header = len({header[index] for index in days}) == len(days) and not any(map(is_number, header))
    return days if is_run and is_header else []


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
    corner = " ".join([*table.header[: days[0]], *(title.text for title in table.titles[-1:])])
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
        is_trading = any(map(says_trading, table.header)) or says_evening(table.remarks)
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
