"""The load reader. One pipeline serves every form, and each step imports only those before it:

    layouts, columns   a row for each reading with its whole date, and which columns hold what
    series, suppliers  readings in MW by region and kind, with the `inventory` of what was not read
    choice             the sheets and the series that make up the load
    periods            those as half hours, over whatever span they cover

`read_load` lays those on a window, and says which periods lack their load and what may be behind that.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from zoneinfo import ZoneInfo

import polars as pl

from plff_cli.inputs.readers.load.choice import Wanted
from plff_cli.inputs.readers.load.periods import LoadPeriods, coarse_readings, read_periods
from plff_cli.inputs.readers.load.words import REGION_NAMES
from plff_cli.model import text
from plff_cli.model.findings import Finding, InputRefused, Places, finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.method import Method
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.rules.calendar import PERIOD, day_begins, spans
from plff_cli.rules.years import first_day

__all__ = ["Load", "LoadPeriods", "coarse_readings", "read_load", "read_periods"]
_HOUR = timedelta(hours=1)
_ROWS_LOST = {"bad-date", "bad-interval", "ragged-row"}
_TIMES_IN_DOUBT = {"zone-in-title", "trading-dates", "skipped-hour"}
_RISE = 1.03  # a reading seldom stands further than this above the half hours around it
Span = tuple[datetime, datetime]


@dataclass(frozen=True)
class Load:
    periods: pl.DataFrame  # the calendar with `load_mw` (null in a gap), and its `file`, `sheet` and `line`
    skipped: pl.DataFrame  # the same for values stamped in the hour that clocks skip
    kind: str  # forecast, outturn or supplier-units
    gaps: list[Span]
    how: list[HowRead]
    findings: list[Finding]
    regions: dict[str, pl.DataFrame]  # as `periods`, for IE and NI, if they were added
    given_once: list[datetime]  # the half hours of October's repeated hour that have a first pass and no second


def read_load(
    sources: Sequence[Source], calendar: pl.DataFrame, method: Method, reading: Reading, *, wants_outturn: bool = False
) -> Load:
    """The load of every period of `calendar`. Faults that leave a load to check are returned; the others raised."""
    wanted: Wanted = "outturn" if wants_outturn else "forecast"
    read = read_periods(
        sources, reading, wanted=wanted, day_start=method.day_start, calendar=calendar, version=method.version
    )
    on_window = partial(calendar.join, on="time", how="left", maintain_order="left")
    periods = on_window(read.periods)
    if periods["file"].null_count() == periods.height:
        raise InputRefused([*read.findings, _wrong_year(read, method, wants_outturn=wants_outturn)])
    gaps, remarks = _find_gaps(periods, read, method, reading)
    columns = [*calendar.columns, pl.col("load_mw").fill_nan(None), "file", "sheet", "line"]
    skipped = calendar.join(read.skipped, on="time", maintain_order="left").select(columns).drop_nulls("load_mw")
    findings = list(dict.fromkeys([*read.findings, *coarse_readings(periods), *_partial_periods(periods), *remarks]))
    regions = {name: on_window(own).select(columns) for name, own in read.regions.items()}
    given_once = [time for time in read.given_once if time in calendar["time"]]
    return Load(periods.select(columns), skipped, read.kind, gaps, read.how, findings, regions, given_once)


def _find_gaps(
    periods: pl.DataFrame, read: LoadPeriods, method: Method, reading: Reading
) -> tuple[list[Span], list[Finding]]:
    """`periods` is the window, with a null `load_mw` where it has none, and `read` is all that the files have."""
    is_missing = pl.col("load_mw").is_null()
    if not periods["load_mw"].has_nulls():
        return [], []
    findings, files = [], text.first_few([how.file for how in read.how])
    rows = periods.with_columns(pl.col("file", "line").forward_fill().backward_fill())
    second_passes = rows.filter(pl.col("time").is_in([time + _HOUR for time in read.given_once]))
    for hour in (hour for hour in second_passes.partition_by("day") if hour.height == 2):
        message = (
            f"The hour that repeats on {text.day(hour['day'][0])} appears once in {files}, "
            "so the two periods of its second pass have no FSQC."
        )
        findings.append(finding("repeated-hour-once", message, "", hour["file"][0], hour["line"][0]))
        rows = rows.join(hour, on="time", how="anti", maintain_order="left")
    missing = rows.filter(is_missing)
    if missing.is_empty():
        return [], findings

    gaps = spans(missing["time"].to_list())
    file, line = missing["file"][0], missing["line"][0]
    empty = rows.filter(is_missing.all().over("start"))["week"].unique(maintain_order=True).to_list()
    described = text.first_few([text.span(*gap) for gap in gaps])
    facts = (
        f"{files} {'has' if files == file else 'have'} no load for {text.count(missing.height, 'period')}, "
        f"{described} ({_weeks(missing['week'].unique(maintain_order=True).to_list())})."
    )
    if any(found.code in _ROWS_LOST for found in read.findings) and not empty:
        return gaps, findings  # the rows may well be there, and are already refused
    cause = _cause(read, missing)
    if empty:
        cure = f"{cause}Add the missing load, or narrow the window with --from and --to."
        findings.append(finding("empty-week", f"{facts} There is none at all in {_weeks(empty)}.", cure, file, line))
    elif reading.allow_gaps:
        findings.append(finding("gaps-allowed", f"{facts} Each maximum is over the rest.", "", file, line))
    else:
        cure = cause or _likely_setting(periods, missing["time"], read, method.day_start)
        cure += "Add the missing load, or pass --allow-gaps to list them in the paper."
        findings.append(finding("missing-periods", f"{facts} A week's value could come out too low.", cure, file, line))
    return gaps, findings


def _partial_periods(periods: pl.DataFrame) -> list[Finding]:
    """Half hours that lack a reading, and that might have had their week's peak with it."""
    load = pl.col("load_mw").fill_nan(None)
    highest_reading = pl.max_horizontal(load, load.shift(1), load.shift(-1)) * _RISE
    rows = periods.filter(pl.col("is_partial"), (load + highest_reading) / 2 >= load.max().over("start"))
    findings = []
    for some in rows.partition_by("file", "sheet"):
        message = (
            f"the half hour from {text.moment(some['time'][0])} lacks some readings, and is the mean of the rest. "
            "It is at or near its week's peak."
        )
        place = Places(some["file"][0], some["sheet"][0])
        lines, subject = some["line"].to_list(), ", ".join(map(text.moment, some["time"]))
        findings.append(place.at_lines("partial-periods", lines, message, "Add the missing readings.", subject=subject))
    return findings


def _wrong_year(read: LoadPeriods, method: Method, *, wants_outturn: bool) -> Finding:
    """Why files that hold a load have none for the window."""
    files, first_file = text.first_few([how.file for how in read.how]), read.how[0].file
    if read.periods.is_empty():
        message = f"The regions in {files} have no half hour in common, so they cannot be added up."
        return finding("mixed-inputs", message, "Give both regions for the same days.", first_file)
    first, last = read.periods["time"][0], read.periods["time"][-1]
    window = f"{text.day(method.from_)} to {text.day(method.to)}"
    message = f"The load in {files} runs from {text.span(first, last)}, and has nothing for {window}."
    begins, ends = (day_begins(first_day(year), "00:00") for year in (method.year, method.year + 1))
    in_year = read.periods["time"].is_between(begins, ends, "left")
    days = read.periods["time"].dt.convert_time_zone(text.IRISH_TIME).dt.date().unique()
    if len(days) > 2 and days.dt.day().n_unique() == 1:
        cure = (
            "It has the same day of each month, so day and month seem to be swapped. Pass --date-order if the dates "
            "are text. If a spreadsheet swapped them, give the file as it was before."
        )
    elif in_year.sum() > 2:  # more than the edge of a neighbouring year's file
        cure = "Change --from and --to, or give the load for those days."
    elif last < day_begins(method.from_, "00:00") + _HOUR and not wants_outturn:
        cure = (
            f"Give the forecast for {text.year_label(method.year)}. To build one from past demand, give the file "
            "with --history in place of --forecast, and add --peak and --energy. Or change --year to the file's year."
        )
    else:
        cure = f"Give the load for {text.year_label(method.year)}, or change --year to the file's year."
    return finding("wrong-year", message, cure, first_file)


def _weeks(numbers: list[int]) -> str:
    return f"week{'s' * (len(numbers) > 1)} {text.ranges(numbers)}"


def _cause(read: LoadPeriods, missing: pl.DataFrame) -> str:
    """Why the first gap is there, if the files have something for it all the same."""
    first = missing.row(0, named=True)
    there = pl.col("time").is_between(first["time"], first["time"] + PERIOD, "left")
    regions = {one.region for one in read.series if one.readings.filter(there).height}
    if len(lacking := set(REGION_NAMES) - regions) == 1:
        return f"The first has no load for {REGION_NAMES[lacking.pop()]}, though it has the other region's. "
    if len(read.series) > 1:
        return ""
    rows = read.series[0].readings
    before, after = rows.filter(pl.col("time") < first["time"]), rows.filter(pl.col("time") > first["time"])
    if before.is_empty() or after.is_empty():
        return ""
    lines = before.sort("time")["line"][-1], after.sort("time")["line"][0]
    strays = rows.filter(pl.col("line").is_between(*lines, "none"))
    if not 0 < strays.height <= missing.height * 2:
        return ""
    line, time = strays["line"][0], text.moment(strays["time"][0])
    return f"Line {line} stands where the first belongs, but is dated {time}: correct it if it is wrong. Otherwise: "


def _likely_setting(periods: pl.DataFrame, missing: pl.Series, read: LoadPeriods, day_start: str) -> str:
    """Periods missing at one edge of the window, and spare at the other, point to a setting."""
    first, last, held = periods["time"][0], periods["time"][-1], read.periods["time"]
    if any(found.code in _TIMES_IN_DOUBT for found in read.findings):  # that doubt has the cure
        return ""
    if last in missing and last - _HOUR not in missing and first - _HOUR in held and day_start == "00:00":
        could_be_utc = first.astimezone(ZoneInfo(text.IRISH_TIME)).utcoffset() and read.how[0].zone == text.IRISH_TIME
        cure = "If its stamps are UTC, pass --timezone UTC. " if could_be_utc else ""
        return f"The load is an hour early. {cure}If its days are trading days, pass --day-start 23:00. Otherwise: "
    if first not in missing or first + _HOUR in missing or last + PERIOD not in held:
        return ""
    if first + PERIOD not in missing:
        return "The stamps may mark the ends of periods: pass --stamps end. Otherwise: "
    if day_start == "23:00":
        return "The load starts and ends an hour late: pass --day-start 00:00. Otherwise: "
    cure = "If its stamps end their hours, pass --stamps end. " if read.periods["is_hourly"].all() else ""
    return f"The load starts and ends an hour late. {cure}If its stamps are CET, pass --timezone CET. Otherwise: "
