"""One table's load as series of readings in MW, each with its instant and its line."""

from dataclasses import dataclass, replace
from functools import cache

import polars as pl

from plff_cli.inputs.readers.load import inventory, titles
from plff_cli.inputs.readers.load.columns import not_demand
from plff_cli.inputs.readers.load.rows import Rows, read_rows
from plff_cli.inputs.readers.load.scope import IRISH_DAY, Scope, peak
from plff_cli.inputs.readers.load.words import REGION_FIELDS, is_demand, is_kind, is_other_quantity, region_of
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.model.findings import Finding, finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.text import first_few, moment, quoted
from plff_cli.model.unread import Unread

_JUMP = 1.5  # energy that is read for the wrong interval doubles or halves


@dataclass(frozen=True)
class Series:
    """`readings` has `line`, `time`, `skipped`, `minutes` and `load_mw`, which is NaN where the cell was at fault."""

    name: str
    kind: str | None  # forecast, outturn, or None if the file does not say
    region: str | None  # all, IE, NI, any other name that the file gives, or None
    readings: pl.DataFrame
    how: HowRead  # with the inventory of its table
    findings: list[Finding]  # they matter only if this series is used
    sheet: str | None = None  # where several sheets of the file are read
    labels: pl.DataFrame | None = None  # `line`, and the table's other columns under their headers
    place: tuple[str, str] | None = None  # the header and the cell that give its region, where a column does


def read_series(table: Table, scope: Scope) -> tuple[list[Series], list[Finding]]:
    """The series of one table, and the findings on it as a whole."""
    rows = read_rows(table, scope)
    fields = list(dict.fromkeys(field for _, field in rows.groups))
    wanted = [field for field in fields if not field or is_demand(field) or is_kind(field)]
    wanted = wanted or [field for field in fields if not is_other_quantity(field) and rows.tags.field in table.filtered]
    if not wanted:
        raise not_demand(table, sorted(fields))
    series = [
        one for tag, field in rows.groups if field in wanted for one in _of_group(rows, tag, field, wanted, scope)
    ]
    findings = list(rows.findings)
    if others := sorted(set(fields) - set(wanted)):
        text = f"{table.file} also holds {first_few(list(map(quoted, others)))}, which was not used."
        findings.append(finding("series-unused", text, "", table.file))
    return _beside_a_forecast(series), findings


def by_half_hour(series: list[Series], scope: Scope) -> pl.DataFrame:
    """The mean `load_mw` at each `time` that matters, by `sheet`, `region` and whether it `is_outturn`."""
    readings = pl.concat(
        scope.within(one.readings).with_columns(
            sheet=pl.lit(one.sheet or ""), region=pl.lit(one.region or "all"), is_outturn=one.kind == "outturn"
        )
        for one in series
    )
    keys = ["sheet", "region", "is_outturn", pl.col("time").dt.truncate("30m")]
    return readings.drop_nans("load_mw").group_by(keys, maintain_order=True).agg(pl.mean("load_mw"))


def _of_group(rows: Rows, tag: str, field: str, wanted: list[str], scope: Scope) -> list[Series]:
    """A series for each column of load, from the rows of one region and field."""
    table, layout, group = rows.table, rows.layout, rows.groups[tag, field]
    headers = {index: "" if layout.is_daily else table.header[index] for index in layout.loads}
    kinds = {index: titles.kind_said(table, layout.when, header, field, scope) for index, header in headers.items()}
    labels = {table.label(i): cell(i) for i in (*rows.spare, rows.tags.field) if i is not None}

    @cache
    def unread(added: tuple[int, ...], region: str | None) -> tuple[Unread, ...]:
        return _unread(rows, tag, field, wanted, added, region, scope)

    series = []
    for index, stated in layout.loads.items():
        readings = rows.in_mw(group, index).drop_nulls("load_mw")
        region, usual = _region(rows, stated, tag) or titles.region_said(table), readings["minutes"].mode().sort()
        parts = tuple(i for i, name in layout.loads.items() if name in REGION_FIELDS and kinds[i] == kinds[index])
        items = unread(parts, "all") if index in parts and len(parts) > 1 else unread((index,), region)
        series.append(
            Series(
                " ".join(filter(None, [field, tag, headers[index]])) or rows.names[index],
                kinds[index],
                region,
                readings,
                replace(rows.how(index), minutes=usual[0] if len(usual) else None, unread=items),
                rows.faults[index].findings() + _changes_of_interval(rows, index, scope.within(readings)),
                labels=group.select("line", **{name: column for name, column in labels.items() if name != "line"}),
                place=None if rows.tags.region is None else (table.label(rows.tags.region), tag),
            )
        )
    return series


def _unread(
    rows: Rows, tag: str, field: str, wanted: list[str], added: tuple[int, ...], region: str | None, scope: Scope
) -> tuple[Unread, ...]:
    """The inventory, as it bears on the load of one group that is the sum of the columns `added`."""
    table, layout, group = rows.table, rows.layout, rows.groups[tag, field]
    loads = {index: rows.in_mw(group, index) for index in layout.loads}
    total = pl.sum_horizontal([loads[index]["load_mw"] for index in added], ignore_nulls=False)
    cells = group.with_columns(minutes=loads[added[0]]["minutes"], load_mw=total, day=IRISH_DAY)
    cells = cells.with_columns(one["load_mw"].alias(cell(index)) for index, one in loads.items())
    # SEMO's wind report has the load report's field names, so only its file and its cells can say what it holds.
    is_report = titles.is_semo_report(table)
    is_demand_by_name = not is_report and any(map(is_demand, [field, *(table.header[index] for index in added)]))
    read = inventory.AsRead(
        table=table,
        when=layout.when,
        found=rows.found,
        loads={index: REGION_FIELDS.get(layout.loads[index] or "", "load_mw") for index in added},
        spare=rows.spare + ([rows.tags.unit] if rows.tags.unit is not None and table.reading.unit else []),
        cells=scope.within(cells).drop_nulls("load_mw"),
        days=cells.drop_nulls("load_mw")["day"],
        unit=rows.units[added[0]],
        region=region,
        is_named=layout.is_named or layout.is_daily,
        known=list(loads),
        subjects=None if is_demand_by_name else [table.file, *(table.sample[0] if is_report else [])],
    )
    others = {
        other: rows.in_mw(theirs, added[0])
        for (place, other), theirs in rows.groups.items()
        if place == tag and other not in wanted
    }
    return (*inventory.of_table(read), *inventory.of_other_rows(read, rows.tags.field or 0, field, others))


def _changes_of_interval(rows: Rows, index: int, readings: pl.DataFrame) -> list[Finding]:
    if readings["minutes"].n_unique() < 2:
        return []
    ordered = readings.sort("time").with_columns(pl.col("minutes", "load_mw").shift().name.prefix("last_"))
    changes = ordered.filter(pl.col("minutes") != pl.col("last_minutes"))
    ratio, places = pl.col("load_mw") / pl.col("last_load_mw"), rows.table.places
    jumps = changes.filter(ratio.is_finite(), ~ratio.is_between(1 / _JUMP, _JUMP))
    first = (jumps if jumps.height else changes).row(0, named=True)
    text = f"the interval changes from {first['last_minutes']} to {first['minutes']} minutes at {moment(first['time'])}"
    if jumps.is_empty():
        return [places.at_lines("interval-changes", changes["line"].to_list(), f"{text}.")]
    text += f", and the load leaps from {peak(jumps['last_load_mw'][:1])} to {peak(jumps['load_mw'][:1])}."
    cure = f"The values were read as {rows.units[index]}. Add any missing rows, or pass --unit with their true unit."
    doubt = places.at_lines("interval-jump", jumps["line"].to_list(), text, cure)
    return [replace(doubt, subject=", ".join(map(moment, jumps["time"])))]


def _region(rows: Rows, of_column: str | None, tag: str) -> str | None:
    """Of a header's region and a row's, the one that tells the table's series apart is believed."""
    of_row = "all" if header_words.name(tag).key in ("total", "system") else region_of(tag) or tag or None
    if of_column == "all":
        return of_row if len({region for region, _ in rows.groups}) > 1 else of_column
    is_by_row = of_column is None or (len(rows.layout.loads) == 1 and of_row in REGION_FIELDS)
    return of_row if is_by_row else of_column


def _beside_a_forecast(series: list[Series]) -> list[Series]:
    """Where a file has "Demand" and "Demand forecast" for one region, the first is the outturn."""
    forecast = {one.region for one in series if one.kind == "forecast"}
    return [replace(one, kind="outturn") if one.kind is None and one.region in forecast else one for one in series]
