"""A load table's rows, each with its instant and its own interval, in groups by region and by what they measure."""

from dataclasses import dataclass, replace

import polars as pl

from plff_cli.inputs.load import semo, wide
from plff_cli.inputs.load.layout import REGION_FIELDS, Layout, layout, not_demand
from plff_cli.inputs.load.rival_dates import rival_dates
from plff_cli.inputs.load.tags import Tags, find_tags, is_abroad, unit_of
from plff_cli.inputs.load.words import region_of
from plff_cli.inputs.refusals import over_limit
from plff_cli.inputs.table import PASSED_OVER, Table, cell, header_words, unused_columns
from plff_cli.inputs.table.cells import Number, as_text, distinct_values, new_pool, read_cells
from plff_cli.inputs.table.cures import flag
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.instants import Instants, instants
from plff_cli.inputs.time.intervals import own_minutes
from plff_cli.inputs.time.spelled import filled_down
from plff_cli.model import limits
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.text import first_few, printable, quoted
from plff_cli.model.units import TO_MEGA, is_energy

_LARGEST_LOAD = 1e12
_A_TOTAL = r"(?i)\b(sub-?)?totals?$"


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
        held = group["time"].filter(group[cell(index)].is_not_null())
        if 0 < len(held) * 2 <= group.height + 1 and len(held) >= 24:
            # A half-hourly forecast may stand beside quarter-hourly outturn, in every other row.
            coarse = own_minutes(held, 1, are_ends=self.found.are_ends)
            if coarse.n_unique() == 1 and coarse[0] == 30 and not self.found.are_ends:
                minutes = pl.lit(30, pl.Int32)
        factors = {unit: factor * (60 / minutes if is_energy(unit) else pl.lit(1)) for unit, factor in TO_MEGA.items()}
        factor = factors[self.units[index]]
        if "unit" in group.columns:
            factor = pl.coalesce(pl.when(pl.col("unit") == unit).then(one) for unit, one in factors.items())
        return group.select("line", "time", "skipped", minutes=minutes, load_mw=value * factor)

    def how(self, index: int) -> HowRead:
        return replace(
            self.account, columns=(*self.account.columns, printable(self.names[index])), unit=self.units[index]
        )


def read_rows(table: Table, day_start: str) -> Rows:
    table = wide.from_day_columns(table)
    found = layout(table)
    when, loads, reading = found.when, list(found.loads), table.reading
    table.zone = semo.zone(table, when)
    units = _units(table, found)
    shared = Faults(table.file, table.places.sheets)
    faults = {index: shared if found.is_daily else Faults(table.file, table.places.sheets) for index in loads}
    numbers = {index: Number(faults[index], units[index], 0, _LARGEST_LOAD, may_guess=True) for index in loads}
    rest = [i for i in range(len(table.header)) if i not in {*when.columns, *loads, *table.ignored}]
    cells = read_cells(
        table,
        min(when.columns) if when.month is not None else when.stamp,
        [*when.columns, *rest],
        numbers,
        reading.decimal,
        limits.SERIES_ROWS,
    )
    cells = filled_down(_without_totals(table, cells, when), when)

    tags = find_tags(table, cells, when, rest, loads)
    spare = [index for index in rest if index not in tags.meanings and index not in table.filtered]
    meanings = (
        when.meanings | tags.meanings | {i: REGION_FIELDS.get(name or "", "load_mw") for i, name in found.loads.items()}
    )
    columns = tuple(printable(table.label(index)) for index in when.columns)
    account = HowRead(table.file, table.form, cells.height, columns, read_as=table.read_as(meanings))
    findings = unused_columns(table, [index for index in range(len(table.header)) if index not in spare])
    names = {index: table.label(index) for index in loads}
    if found.is_daily:
        names = {loads[0]: f"{table.label(loads[0])} to {table.label(loads[-1])}"}
        table, cells, when = wide.from_period_columns(table, cells, when, loads)
        found = found._replace(when=when, loads={loads[0]: None})

    cells = cells.with_columns(region=_texts(cells, tags.region), field=_texts(cells, tags.field))
    if tags.unit is not None and not reading.unit:
        written = _texts(cells, tags.unit)
        cells = cells.with_columns(unit=written.replace_strict({text: unit_of(text) for text in written.unique()}))
        units = dict.fromkeys(units, cells["unit"][0])
    cells, abroad = _on_the_island(table, cells, found, tags)
    any_load = cells.select(pl.coalesce(map(cell, found.loads))).to_series()
    key = cells.select(pl.concat_str("region", "field", separator="\n")).to_series()
    placed = instants(table, cells, when, reading, any_load, key, day_start, may_change=True)
    groups = _grouped(table, cells.hstack(placed.of_rows()).drop_nulls("time"), placed)
    findings += [*abroad, *rival_dates(table, when, spare, placed.minutes), *placed.findings, *table.faults.findings()]
    if not groups:
        raise InputRefused(findings)
    account = replace(account, zone=placed.zone)
    return Rows(table, found, tags, spare, groups, placed, units, names, faults, account, findings)


def _units(table: Table, found: Layout) -> dict[int, str]:
    titled = table.titles[-1] if found.is_daily and table.titles else []
    units = {
        index: table.reading.unit or header_words.name(" ".join([table.header[index], *titled])).unit or "MW"
        for index in found.loads
    }
    if "%" in units.values():
        raise not_demand(table, [table.header[index] for index in found.loads])
    return units


def _without_totals(table: Table, cells: pl.DataFrame, when: When) -> pl.DataFrame:
    """A pivot table follows each day with its total, and says so in the date's cell or the time's."""
    for index in when.columns if when.has_time_column else ():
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


def _on_the_island(table: Table, cells: pl.DataFrame, found: Layout, tags: Tags) -> tuple[pl.DataFrame, list[Finding]]:
    """Leave out other countries' rows from a file that has some of the island's."""
    places = cells["region"].unique(maintain_order=True)
    if tags.region is None or len(places) > limits.COLUMNS or not any(map(region_of, places)):
        return cells, []
    abroad = [place for place in places if is_abroad(table.header[tags.region], place)]
    if not abroad:
        return cells, []
    kept = cells.filter(~pl.col("region").is_in(abroad))
    kept = _pooled_afresh(kept, found.when)
    text = f"{table.file} also holds the areas {first_few(list(map(quoted, abroad)))}, which were not used."
    cure = f"If one is a part of the island, say which, as in {flag('--means', f'{abroad[0]}=NI')}."
    return kept, [finding("series-unused", text, cure if len(abroad) == 1 else "", table.file)]


def _grouped(table: Table, rows: pl.DataFrame, placed: Instants) -> dict[tuple[str, str], pl.DataFrame]:
    if rows.select("region", "field").n_unique() > limits.COLUMNS:
        raise over_limit(table.file, f"{limits.COLUMNS:,} series (regions × fields)")
    groups = {}
    for (region, field), group in rows.partition_by("region", "field", as_dict=True).items():
        minutes = own_minutes(group["time"], placed.minutes, are_ends=placed.are_ends)
        earlier = pl.duration(minutes=pl.col("minutes") - placed.minutes) if placed.are_ends else pl.duration(minutes=0)
        groups[str(region), str(field)] = group.with_columns(minutes=minutes).with_columns(pl.col("time") - earlier)
    return groups
