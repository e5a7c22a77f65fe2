"""One file's load as series of readings in MW, each with its instant and its line."""

from dataclasses import dataclass, replace

import polars as pl

from plff_cli.inputs.load import layout as layouts
from plff_cli.inputs.load.layout import PERIODS_IN_DAY, Layout
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.table import Table, cell, header_words, unused_columns
from plff_cli.inputs.table.cells import Number, as_text, new_pool, read_cells
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.time import dates
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.instants import instants
from plff_cli.model import limits
from plff_cli.model.findings import Finding, finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import first_few, printable, quoted
from plff_cli.model.units import TO_MEGA, is_energy

_LARGEST_LOAD = 1e12


@dataclass(frozen=True)
class Series:
    """`readings` has `line`, `time`, `skipped`, `minutes` and `load_mw`, which is NaN where the cell was at fault."""

    name: str
    kind: str | None  # forecast, outturn, or None if the file does not say
    region: str | None  # all, IE, NI, any other name that the file gives, or None
    readings: pl.DataFrame
    how: HowRead
    findings: list[Finding]  # they matter only if this series is used


def read_series(table: Table, reading: Reading, day_start: str) -> tuple[list[Series], list[Finding]]:
    """The series of one file, and the findings on the file as a whole."""
    layout = layouts.layout(table, reading.column)
    titled = table.titles[-1] if layout.is_daily and table.titles else []
    units = {
        i: reading.unit or header_words.name(" ".join([table.header[i], *titled])).unit or "MW" for i in layout.loads
    }
    if "%" in units.values():
        raise layouts.not_demand(table, [table.header[index] for index in layout.loads])
    shared = Faults(table.file)
    numbers = {
        index: Number(shared if layout.is_daily else Faults(table.file), unit, 0, _LARGEST_LOAD, may_guess=True)
        for index, unit in units.items()
    }
    labels = [index for index in (layout.region, layout.field) if index is not None]
    texts = [*layout.when.columns, *labels]
    cells = read_cells(table, layout.when.stamp, texts, numbers, reading.decimal, limits.SERIES_ROWS)
    findings = unused_columns(table, [*texts, *layout.loads])
    rows, column_names = cells.height, {index: table.label(index) for index in layout.loads}
    time_names = [table.label(index) for index in layout.when.columns]
    if layout.is_daily:
        column_names = {layout.loads[0]: f"{table.label(layout.loads[0])} to {table.label(layout.loads[-1])}"}
        table, cells, layout = _a_row_for_each_period(table, cells, layout)

    tags = pl.DataFrame({"region": _tags(cells, layout.region), "field": _tags(cells, layout.field)})
    any_load = cells.select(pl.coalesce(cell(index) for index in layout.loads)).to_series()
    key = tags.select(pl.concat_str(pl.all(), separator="\n")).to_series()
    found = instants(table, cells, layout.when, reading, any_load, key, day_start)
    groups = pl.concat([tags, cells, found.of_rows()], how="horizontal").filter(pl.col("time").is_not_null())

    series, others = [], []
    for (region, field), group in _by_tag(table, groups):
        if field and not layouts.is_demand(field):
            others.append(field)
            continue
        for index in layout.loads:
            header = "" if layout.is_daily else table.header[index]
            to_mw = TO_MEGA[units[index]] * (60 / found.minutes if is_energy(units[index]) else 1)
            readings = group.select(
                "line", "time", "skipped", minutes=found.minutes, load_mw=pl.col(cell(index)) * to_mw
            )
            used = [*time_names, column_names[index]]
            how = HowRead(table.file, table.form, rows, tuple(map(printable, used)), units[index], found.zone)
            series.append(
                Series(
                    " ".join(filter(None, [field, region, header])) or column_names[index],
                    _kind(header, field, has_offset_column=layout.when.offset is not None),
                    _region(header, region),
                    readings.drop_nulls("load_mw"),
                    replace(how, minutes=found.minutes),
                    numbers[index].faults.findings(),
                )
            )
    if others and not series:
        raise layouts.not_demand(table, sorted(set(others)))
    if others:
        text = f"{table.file} also holds {first_few(list(map(quoted, sorted(set(others)))))}, which was not used."
        findings.append(finding("series-unused", text, "", table.file))
    return _beside_a_forecast(series), [*findings, *found.findings, *table.faults.findings()]


def _tags(cells: pl.DataFrame, index: int | None) -> pl.Series:
    return pl.repeat("", cells.height, eager=True) if index is None else as_text(cells[cell(index)])


def _by_tag(table: Table, rows: pl.DataFrame) -> list[tuple[tuple[str, str], pl.DataFrame]]:
    if rows.select("region", "field").n_unique() > limits.COLUMNS:
        raise over_limit(table.file, f"{limits.COLUMNS:,} series (regions × fields)")
    groups = rows.partition_by("region", "field", as_dict=True)
    return [((str(region), str(field)), group) for (region, field), group in groups.items()]


def _kind(header: str, field: str, *, has_offset_column: bool) -> str | None:
    """EirGrid's feed calls outturn SYSTEM_DEMAND. Its workbook, known by its GMT Offset, has a region's "Demand"."""
    is_workbook = has_offset_column and layouts.region_of(header) and "demand" in header_words.name(header).words
    is_outturn = is_workbook or header_words.name(field).key == "systemdemand"
    return layouts.kind_of(header) or layouts.kind_of(field) or ("outturn" if is_outturn else None)


def _region(header: str, tag: str) -> str | None:
    if header_words.name(tag).key in ("total", "system"):
        return "all"
    return layouts.region_of(header) or layouts.region_of(tag) or tag or None


def _beside_a_forecast(series: list[Series]) -> list[Series]:
    """Where a file has "Demand" and "Demand forecast" for one region, the first is the outturn."""
    forecast = {one.region for one in series if one.kind == "forecast"}
    return [replace(one, kind="outturn") if one.kind is None and one.region in forecast else one for one in series]


def _a_row_for_each_period(table: Table, cells: pl.DataFrame, layout: Layout) -> tuple[Table, pl.DataFrame, Layout]:
    """Turn a row for each day into the long form, with the headers as one more column of times or periods."""
    if cells.height * len(layout.loads) > limits.SERIES_ROWS:
        raise over_limit(table.file, f"{limits.SERIES_ROWS:,} readings")
    labels, are_periods = _half_hour_labels(table, cells, layout)
    added, first = len(table.header), layout.loads[0]
    columns = [cell(index) for index in layout.loads]
    long = (
        cells.unpivot(columns, index=[name for name in cells.columns if name not in columns])
        .sort("line", maintain_order=True)
        .with_columns(pl.col("variable").replace_strict(columns, labels).cast(new_pool()))
        .rename({"variable": cell(added), "value": cell(first)})
    )
    if are_periods:  # the cells past the end of a short day are empty
        long = long.drop_nulls(cell(first))
    when = When(layout.when.stamp, period=added) if are_periods else When(layout.when.stamp, time=added)
    return replace(table, header=[*table.header, ""]), long, layout._replace(when=when, loads=[first])


def _half_hour_labels(table: Table, cells: pl.DataFrame, layout: Layout) -> tuple[list[str], bool]:
    """The headers as times of day or as settlement periods, and whether they are the latter."""
    headers = [table.header[index] for index in layout.loads]
    numbers = pl.Series(headers).str.extract(r"^[A-Za-z _]*([0-9]+)(?:\.0)?$").cast(pl.Int64).to_list()
    if numbers == list(range(1, len(headers) + 1)) and len(headers) in (PERIODS_IN_DAY, PERIODS_IN_DAY + 2):
        # Counted periods leave the end of March's short day empty. Otherwise 48 columns are the clock's half hours.
        last, third = (pl.col(cell(layout.loads[index])) for index in (PERIODS_IN_DAY - 1, 2))
        if len(headers) > PERIODS_IN_DAY or cells.select((last.is_null() & third.is_not_null()).any()).item():
            return list(map(str, numbers)), True
        return [f"{index // 2:02d}:{index % 2 * 30:02d}" for index in range(PERIODS_IN_DAY)], False
    clocks = dates.clocks(headers)
    seconds = [clock.seconds for header in headers if (clock := clocks[header])]
    if len(seconds) == len(headers) and seconds[-1] == 0:
        seconds[-1] = dates.DAY_SECONDS
    if len(seconds) < len(headers) or (seconds[0], seconds[-1]) != (min(seconds), max(seconds)):
        text = f"the columns {quoted(headers[0])} to {quoted(headers[-1])} are not one day's half hours in order."
        raise refusal("bad-date", table.file, text, "Head them 00:00 to 23:30, or 1 to 48.", table.header_line or 1)
    return [f"{second // 3600:02d}:{second // 60 % 60:02d}" for second in seconds], False
