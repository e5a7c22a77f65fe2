"""One table's load: its rows with their instants, grouped by region and by what they measure, as series in MW."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import polars as pl

from plff_cli.inputs.readers.load import inventory, layouts, words
from plff_cli.inputs.readers.load.columns import Layout, Tags, find_tags, is_abroad, layout, not_demand
from plff_cli.inputs.readers.load.scope import IRISH_DAY, Scope, peak
from plff_cli.inputs.readers.load.words import REGION_FIELDS, is_demand, is_other_quantity, region_of
from plff_cli.inputs.refusals import no_rows, over_limit
from plff_cli.inputs.table import PASSED_OVER, Table, cell, header_words
from plff_cli.inputs.table.cells import Number, as_text, distinct_values, new_pool, read_cells
from plff_cli.inputs.table.cures import flag
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.time.clock_times import filled_down
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.instants import Instants, instants, own_minutes
from plff_cli.model import limits
from plff_cli.model.findings import Finding, InputRefused, finding
from plff_cli.model.how_read import HowRead, Unread
from plff_cli.model.text import first_few, moment, printable, quoted
from plff_cli.model.units import TO_MEGA, is_energy

_A_TOTAL = (
    r"(?i)\b(sub-?)?totals?$|^[^:]*\b((sub)?totals?|sum|average|avg|mean|max(imum)?|min(imum)?|peak|energy)\b[^:]*:?$"
)
_JUMP = 1.5  # energy that is read for the wrong interval doubles or halves


@dataclass(frozen=True)
class Rows:
    """Each group, by its region and its field, has the table's cells with `time`, `skipped` and `minutes`."""

    table: Table
    layout: Layout
    tags: Tags
    spare: list[int]  # the columns that were neither used nor ignored
    groups: dict[tuple[str, str], pl.DataFrame]
    found: Instants
    units: dict[int, str]  # this and the next two are by column of load
    names: dict[int, str]
    faults: dict[int, Faults]
    account: HowRead
    findings: list[Finding]

    def in_mw(self, group: pl.DataFrame, index: int) -> pl.DataFrame:
        """`line`, `time`, `skipped`, `minutes` and `load_mw` for each of a group's rows."""
        value, minutes = pl.col(cell(index)), pl.col("minutes")
        # A half-hourly forecast may stand beside quarter-hourly outturn, in every other row.
        held = group["time"].filter(group[cell(index)].is_not_null())
        if not self.found.are_ends and 0 < len(held) * 2 <= group.height + 1 and (own_minutes(held, 1) == 30).all():
            minutes = pl.lit(30, pl.Int32)
        span = pl.coalesce("per", minutes) if "unit" in group.columns else minutes
        factors = {unit: factor * (60 / span if is_energy(unit) else pl.lit(1)) for unit, factor in TO_MEGA.items()}
        factor = factors[self.units[index]]
        if "unit" in group.columns:
            factor = pl.coalesce(pl.when(pl.col("unit") == unit).then(one) for unit, one in factors.items())
        return group.select("line", "time", "skipped", minutes=minutes, load_mw=value * factor)


def _read_rows(table: Table, scope: Scope) -> Rows:
    table, on_dates = layouts.with_whole_dates(table, scope.calendar)
    table = layouts.from_day_columns(table)
    plan = layout(table)
    loads, titled = list(plan.loads), table.titles[-1].cells if plan.is_daily and table.titles else []
    stated = {index: header_words.name(" ".join([table.header[index], *titled])).unit for index in loads}
    units = {index: table.reading.unit or unit or "MW" for index, unit in stated.items()}
    if "%" in units.values():
        raise not_demand(table, [table.header[index] for index in loads])
    rest = table.besides(*plan.when.columns, *loads, *table.ignored)
    cells, faults = _cells(table, plan, rest, units)
    table = words.with_zone(table, plan.when, scope)  # now that its notes are known

    tags = find_tags(table, cells, plan.when, rest, loads)
    spare = [i for i in rest if i not in tags.meanings and i not in table.filtered]
    fields = {index: REGION_FIELDS.get(region or "", "load_mw") for index, region in plan.loads.items()}
    read_as = table.read_as(plan.when.meanings | tags.meanings | fields)
    columns = tuple(printable(table.label(index)) for index in plan.when.columns)
    account = HowRead(table.file, table.form, cells.height, columns, read_as=read_as)
    findings = on_dates + table.unused_columns(table.besides(*spare))
    names = {index: table.label(index) for index in loads}
    if plan.is_daily:
        names = {loads[0]: f"{table.label(loads[0])} to {table.label(loads[-1])}"}
        table, cells, when = layouts.from_period_columns(table, cells, plan.when, loads)
        plan = plan._replace(when=when, loads={loads[0]: None})

    cells, abroad = _on_the_island(table, _tagged(table, cells, tags), plan, tags)
    if "unit" in cells.columns:
        units = dict.fromkeys(units, cells["unit"][0])
    any_load = cells.select(pl.coalesce(map(cell, plan.loads))).to_series()
    key = cells.select(pl.concat_str("region", "field", separator="\n")).to_series()
    is_first = scope.version == 1
    found = instants(table, cells, plan.when, any_load, key, scope.day_start, may_change=True, trusts_offsets=is_first)
    groups = _grouped(table, cells.hstack(found.of_rows()).drop_nulls("time"), found)
    findings += abroad + found.findings + table.faults.findings()
    if not groups:
        raise InputRefused(findings)
    account = replace(account, zone=found.zone)
    return Rows(table, plan, tags, spare, groups, found, units, names, faults, account, findings)


def _cells(
    table: Table, plan: Layout, rest: list[int], units: dict[int, str]
) -> tuple[pl.DataFrame, dict[int, Faults]]:
    """Each column of load keeps its own faults, which matter only if it is used."""
    when, shared = plan.when, Faults(table.places)
    faults = {index: shared if plan.is_daily else Faults(table.places) for index in units}
    numbers = {index: Number(faults[index], unit, low=0, may_guess=True) for index, unit in units.items()}
    label = when.stamp if when.month is None else min(when.columns)
    cells = read_cells(table, label, [*when.columns, *rest], numbers, limits.SERIES_ROWS)
    if (cells := _without_totals(table, cells, when)).is_empty():
        raise no_rows(table.file)
    return filled_down(cells, when), faults


def _tagged(table: Table, cells: pl.DataFrame, tags: Tags) -> pl.DataFrame:
    """Add each row's `region` and `field`, and if a column gives them, its `unit` and the minutes that is `per`."""
    cells = cells.with_columns(region=_texts(cells, tags.region), field=_texts(cells, tags.field))
    if tags.unit is None or table.reading.unit:
        return cells
    written = _texts(cells, tags.unit)
    units = {text: words.unit_of(text) for text in written.unique()}
    minutes = {text: words.minutes_of(text) if is_energy(unit or "") else None for text, unit in units.items()}
    per = written.replace_strict(minutes, return_dtype=pl.Int32)
    return cells.with_columns(unit=written.replace_strict(units), per=per)


def _without_totals(table: Table, cells: pl.DataFrame, when: When) -> pl.DataFrame:
    """A day may be followed by its total or its peak, which says so in the date's cell or the time's."""
    for index in when.columns:
        texts, position = distinct_values(cells[cell(index)])
        if (totals := texts.str.contains(_A_TOTAL)).any() and (is_total := totals.gather(position)).any():
            table.faults.add("ignored-rows", cells["line"].filter(is_total).to_list(), PASSED_OVER)
            cells = _pooled_afresh(cells.filter(~is_total), when)
    return cells


def _pooled_afresh(cells: pl.DataFrame, when: When) -> pl.DataFrame:
    """So that the stamps of rows that were left out no longer count among the file's."""
    return cells.with_columns(pl.col(cell(index)).cast(pl.String).cast(new_pool()) for index in when.columns)


def _texts(cells: pl.DataFrame, index: int | None) -> pl.Series:
    return pl.repeat("", cells.height, eager=True) if index is None else as_text(cells[cell(index)])


def _on_the_island(table: Table, cells: pl.DataFrame, plan: Layout, tags: Tags) -> tuple[pl.DataFrame, list[Finding]]:
    """Leave out other countries' rows from a file that has some of the island's."""
    places = cells["region"].unique(maintain_order=True)
    if tags.region is None or len(places) > limits.COLUMNS or not any(map(region_of, places)):
        return cells, []
    abroad = [place for place in places if is_abroad(table.header[tags.region], place)]
    if not abroad:
        return cells, []
    kept = _pooled_afresh(cells.filter(~pl.col("region").is_in(abroad)), plan.when)
    text = f"{table.file} also holds the areas {first_few(list(map(quoted, abroad)))}, which were not used."
    cure = f"If one is a part of the island, say which, as in {flag('--means', f'{abroad[0]}=NI')}."
    return kept, [finding("series-unused", text, cure if len(abroad) == 1 else "", table.file)]


def _grouped(table: Table, rows: pl.DataFrame, found: Instants) -> dict[tuple[str, str], pl.DataFrame]:
    if rows.select("region", "field").n_unique() > limits.COLUMNS:
        raise over_limit(table.file, f"{limits.COLUMNS:,} series (regions × fields)")
    groups = {}
    for (region, field), group in rows.partition_by("region", "field", as_dict=True).items():
        minutes = own_minutes(group["time"], found.minutes, are_ends=found.are_ends)
        earlier = pl.duration(minutes=pl.col("minutes") - found.minutes) if found.are_ends else pl.duration(minutes=0)
        groups[str(region), str(field)] = group.with_columns(minutes=minutes).with_columns(pl.col("time") - earlier)
    return groups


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

    @property
    def area(self) -> str:
        """Its region, or all if the file names none."""
        return self.region or "all"


def read_series(table: Table, scope: Scope) -> tuple[list[Series], list[Finding]]:
    """The series of one table, and the findings on it as a whole."""
    rows = _read_rows(table, scope)
    fields = list(dict.fromkeys(field for _, field in rows.groups))
    wanted = [field for field in fields if not field or is_demand(field) or words.is_kind(field)]
    wanted = wanted or [field for field in fields if not is_other_quantity(field) and rows.tags.field in table.filtered]
    if not wanted:
        raise not_demand(table, sorted(fields))
    series = [one for group in rows.groups if group[1] in wanted for one in _of_group(rows, *group, wanted, scope)]
    findings = list(rows.findings)
    if others := sorted(set(fields) - set(wanted)):
        text = f"{table.file} also holds {first_few(list(map(quoted, others)))}, which was not used."
        findings.append(finding("series-unused", text, "", table.file))
    # Where a file has "Demand" and "Demand forecast" for one region, the first is the outturn.
    forecast = {one.region for one in series if one.kind == "forecast"}
    series = [replace(one, kind="outturn") if one.kind is None and one.region in forecast else one for one in series]
    return series, findings


def by_half_hour(series: list[Series], scope: Scope) -> pl.DataFrame:
    """The mean `load_mw` at each `time` that matters, by `sheet`, `region` and whether it `is_outturn`."""
    readings = pl.concat(
        scope.within(one.readings).with_columns(
            sheet=pl.lit(one.sheet or ""), region=pl.lit(one.area), is_outturn=one.kind == "outturn"
        )
        for one in series
    )
    keys = ["sheet", "region", "is_outturn", pl.col("time").dt.truncate("30m")]
    return readings.drop_nans("load_mw").group_by(keys, maintain_order=True).agg(pl.mean("load_mw"))


def _of_group(rows: Rows, tag: str, field: str, wanted: list[str], scope: Scope) -> Iterator[Series]:
    """A series for each column of load, from the rows of one region and field."""
    table, layout, group = rows.table, rows.layout, rows.groups[tag, field]
    headers = {index: "" if layout.is_daily else table.header[index] for index in layout.loads}
    kinds = {index: words.kind_said(table, layout.when, header, field, scope) for index, header in headers.items()}
    labels = {table.label(i): cell(i) for i in (*rows.spare, rows.tags.field) if i is not None}
    labelled = group.select("line", **{name: column for name, column in labels.items() if name != "line"})
    place = None if rows.tags.region is None else (table.label(rows.tags.region), tag)

    @cache
    def unread(added: tuple[int, ...], region: str | None) -> tuple[Unread, ...]:
        return _unread(rows, tag, field, wanted, added, region, scope)

    for index, stated in layout.loads.items():
        readings = rows.in_mw(group, index).drop_nulls("load_mw")
        region, usual = _region(rows, stated, tag) or words.region_said(table), readings["minutes"].mode().sort()
        parts = tuple(i for i, name in layout.loads.items() if name in REGION_FIELDS and kinds[i] == kinds[index])
        items = unread(parts, "all") if index in parts and len(parts) > 1 else unread((index,), region)
        name = " ".join(filter(None, [field, tag, headers[index]])) or rows.names[index]
        columns, minutes = (*rows.account.columns, printable(rows.names[index])), usual[0] if len(usual) else None
        how = replace(rows.account, columns=columns, unit=rows.units[index], minutes=minutes, unread=items)
        findings = rows.faults[index].findings() + _changes_of_interval(rows, index, scope.within(readings))
        yield Series(name, kinds[index], region, readings, how, findings, labels=labelled, place=place)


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
    is_report = words.is_semo_report(table)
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
    subject = ", ".join(map(moment, jumps["time"]))
    return [places.at_lines("interval-jump", jumps["line"].to_list(), text, cure, subject=subject)]


def _region(rows: Rows, of_column: str | None, tag: str) -> str | None:
    """Of a header's region and a row's, the one that tells the table's series apart is believed."""
    of_row = "all" if header_words.name(tag).key in ("total", "system") else region_of(tag) or tag or None
    if of_column == "all":
        return of_row if len({region for region, _ in rows.groups}) > 1 else of_column
    is_by_row = of_column is None or (len(rows.layout.loads) == 1 and of_row in REGION_FIELDS)
    return of_row if is_by_row else of_column
