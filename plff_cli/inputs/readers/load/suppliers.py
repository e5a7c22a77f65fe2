"""The formula's own input: every supplier unit's metered quantity in every period, in millions of rows.

Each batch of rows is added up by stamp as it is read, in whole nano-MWh so that the sum is the same in any order.
Of the units, only the `roster` is kept: a hash of those that a stamp has, whose names are stored once. The rosters
show which units are missing, and which periods have a unit twice. Only those periods are read again, row by row.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import polars as pl

from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.readers.load import inventory, titles
from plff_cli.inputs.readers.load.scope import IRISH_DAY, Scope
from plff_cli.inputs.readers.load.series import Series
from plff_cli.inputs.refusals import no_rows, refusal
from plff_cli.inputs.table import (
    HEAD_ROWS,
    NAMED_AS_TOTAL,
    PASSED_OVER,
    TOTAL,
    Table,
    cell,
    header_words,
    unused_columns,
)
from plff_cli.inputs.table.cells import Number, cell_batches, new_pool
from plff_cli.inputs.table.columns import match_columns
from plff_cli.inputs.table.joining import which_sheet
from plff_cli.inputs.table.repeats import repeats
from plff_cli.inputs.time.columns import When, find_when
from plff_cli.inputs.time.instants import Instants, instants
from plff_cli.inputs.time.sample import mostly, sampled
from plff_cli.inputs.time.stamp_texts import filled_down
from plff_cli.model import limits
from plff_cli.model.columns.suppliers import SUPPLIER_UNITS
from plff_cli.model.findings import Finding, finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.places import Places
from plff_cli.model.text import count, first_few, moment, percent, printable, quoted
from plff_cli.model.units import TO_MEGA, is_energy
from plff_cli.model.unread import Unread
from plff_cli.rules import fsqc

_INSTANT = ["time", "skipped"]
_A_DAY = 48  # periods
_NEAR_PEAK = 0.9
_STEP = 0.1  # a change of load, beyond the usual one for the time of day, that units cannot cause by handing over
_load = pl.col("load_mw")


@dataclass(frozen=True)
class Quantities:
    """One table, added up.

    `sums` has a row for each stamp of each batch: its first `line`, `time`, `skipped`, `roster`, the demand in
    `nano_mwh`, and the plain sum `qmlf_mwh`, which is NaN if a cell is at fault. A row of the table that is kept apart
    has its `own_line` and its `unit` too.
    """

    table: Table
    stamp: list[str]  # the columns of `sums` that hold the stamp as it was written
    sums: pl.DataFrame
    rosters: pl.DataFrame  # each `roster` with each of its units, by `name` as written and by `unit` as compared
    how: HowRead
    findings: list[Finding]
    reopen: Callable[[], Table]


@dataclass(frozen=True)
class _Columns:
    when: When
    name: int
    quantity: int
    unit: str  # of measure
    spare: list[int]

    @property
    def stamp(self) -> list[str]:
        return list(map(cell, self.when.columns))


def is_supplier_table(table: Table) -> bool:
    """A plain "unit" column could hold "MW", so it takes the quantity's name to make a supplier table."""
    (_, unit, quantity), header = SUPPLIER_UNITS.columns, table.header
    if any(table.mapped(column.name) is not None for column in (unit, quantity)):
        return True
    has_quantity = any(header_words.rank(text, f"{quantity.name}, {quantity.synonyms}") is not None for text in header)
    return has_quantity or any(header_words.rank(text, unit.name) is not None for text in header)


def read_quantities(tables: list[Table], scope: Scope, reopen: Callable[[], list[Table]]) -> list[Quantities]:
    """The sheets of one file. `reopen` gives them afresh."""
    if len(tables) > 1 and not tables[0].reading.sheet:
        names = [table.sheet or "" for table in tables]
        raise which_sheet(tables[0].file, "has several sheets that could hold the load.", names)

    def afresh(index: int) -> Table:
        return reopen()[index]

    return [_added_up(table, scope, partial(afresh, index)) for index, table in enumerate(tables)]


def _columns(table: Table) -> tuple[_Columns, list[Finding]]:
    when = find_when(table)
    found, findings = match_columns(table, SUPPLIER_UNITS, when.columns if when else ())
    assert when is not None
    unit = table.reading.unit or header_words.name(table.header[found["qmlf_mwh"]]).unit or "MWh"
    if not is_energy(unit):
        text = f"gives supplier units' quantities in {unit}, where QMLF is energy."
        raise refusal("load-unit", table.file, text, "Give MWh for each half hour, or pass --unit MWh if they are.")
    used = {*found.values(), *when.columns, *table.ignored, *table.filtered}
    spare = [index for index in range(len(table.header)) if index not in used]
    return _Columns(when, found["supplier_unit"], found["qmlf_mwh"], unit, spare), findings


def _added_up(table: Table, scope: Scope, reopen: Callable[[], Table], apart: pl.DataFrame | None = None) -> Quantities:
    """The rows of the stamps in `apart` are kept one by one."""
    columns, findings = _columns(table)
    labels = [index for index in columns.spare if _is_label(table, index)]
    pieces, rosters, examples, rows = [], [], [], 0
    for batch in _batches(table, columns, labels):
        rows += batch.height
        batch, key = _with_key(batch.drop_nulls("qmlf_mwh"), columns.stamp, apart)
        summed, named = _summed(batch, key)
        if len(odd := named["name"].filter(named["unit"].str.contains(f"^$|{TOTAL}"))):
            summed, named = _summed(_without(table, batch, columns, odd), key)
        pieces.append(summed)
        rosters.append(named.with_columns(pl.col("name", "unit").cast(pl.Categorical)))  # which lets the batch go
        examples += [batch.unique(cell(index), keep="first") for index in labels]
    sums, units = pl.concat(pieces).sort("line"), pl.concat(rosters).unique(["roster", "place"])
    if sums.is_empty():
        raise no_rows(table.file)
    _check_names(table, sums, units)
    sums = sums.with_columns(own_line=pl.lit(0, pl.UInt32)) if apart is None else sums
    sums = sums.join(units.filter(place=0).select("roster", "unit"), on="roster", maintain_order="left")
    sums = sums.with_columns(unit=pl.when(pl.col("own_line") > 0).then("unit"))

    table, key = titles.with_zone(table, columns.when, scope), [*columns.stamp, "own_line"]
    stamps = sums.unique(key, keep="first", maintain_order=True)
    found = instants(
        table,
        stamps,
        columns.when,
        table.reading,
        stamps["qmlf_mwh"],
        stamps["unit"],
        scope.day_start,
        trusts_offsets=scope.version == 1,
    )
    if found.minutes != 30:
        text = f"has quantities every {found.minutes} minutes, where QMLF is for each half hour."
        raise refusal("bad-interval", table.file, text, "Add each unit's quantities up to half hours first.")
    sums = sums.join(stamps.select(key).hstack(found.of_rows()), on=key, maintain_order="left").drop_nulls("time")

    meanings = dict.fromkeys(columns.when.columns, "timestamp") | {
        columns.name: "supplier_unit",
        columns.quantity: "qmlf_mwh",
    }
    unread = _unread(table, columns, found, examples, sums.select(IRISH_DAY).to_series())
    names = tuple(printable(table.label(index)) for index in sorted(meanings))
    how = HowRead(
        table.file,
        table.form,
        rows,
        names,
        columns.unit,
        found.zone,
        30,
        read_as=table.read_as(meanings),
        unread=unread,
    )
    findings += found.findings + unused_columns(table, list(meanings)) + table.faults.findings()
    return Quantities(table, columns.stamp, sums, units, how, findings, reopen)


def _is_label(table: Table, index: int) -> bool:
    """A column that may give each row's unit or zone is looked at on every row, and others only on the first rows."""
    return len(set(sampled(table, index))) <= inventory.FEW_LABELS and not mostly(table, index, is_number)


def _batches(table: Table, columns: _Columns, labels: list[int]) -> Iterator[pl.DataFrame]:
    """Each batch with its quantities in `qmlf_mwh`, and with a date on the rows that share the one above."""
    when, rule, scale = columns.when, SUPPLIER_UNITS["qmlf_mwh"], TO_MEGA[columns.unit]
    numbers = {columns.quantity: Number(table.faults, low=rule.low / scale, high=rule.high / scale)}
    texts, above = [*when.columns, *labels], None
    for batch in cell_batches(
        table, when.stamp, texts, numbers, table.reading.decimal, limits.UNIT_ROWS, plain=[columns.name]
    ):
        if len(when.columns) > 1 and batch.height:
            batch = filled_down(batch, when) if above is None else filled_down(above.vstack(batch), when)[1:]
            above = batch.tail(1)
        yield batch.with_columns(name=cell(columns.name), qmlf_mwh=pl.col(cell(columns.quantity)) * scale)


def _with_key(batch: pl.DataFrame, stamp: list[str], apart: pl.DataFrame | None) -> tuple[pl.DataFrame, list[str]]:
    """The columns by which rows are added up. `own_line` is 0 on all but those that are to be kept apart."""
    if apart is None:
        return batch, stamp
    written = pl.concat_str(pl.col(stamp).cast(pl.String), separator="\n")
    is_apart = written.is_in(apart.select(written).to_series().implode())
    return batch.with_columns(own_line=pl.col("line") * is_apart), [*stamp, "own_line"]


def _summed(batch: pl.DataFrame, key: list[str]) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A batch's part of `Quantities.sums` and of `Quantities.rosters`."""
    sums = (
        batch.with_columns(nano_mwh=fsqc.nano_consumption(pl.col("qmlf_mwh").fill_nan(0)), roster=pl.col("name").hash())
        .group_by(key)
        .agg(
            pl.first("line"),
            pl.sum("qmlf_mwh"),
            pl.col("nano_mwh").cast(pl.Int128).sum(),
            pl.col("roster").bitwise_xor() ^ pl.len().hash(),
        )
    )
    names = batch.select(*key, "name").join(sums.unique("roster").select(*key, "roster"), on=key)
    return sums, names.select(
        "roster", "name", unit=_folded(pl.col("name")), place=pl.int_range(pl.len()).over("roster")
    )


def _folded(name: pl.Expr) -> pl.Expr:
    """A unit's name, whatever its case and spacing."""
    tidied = name.str.normalize("NFKC").str.replace_all(r"[\u200b\ufeff]", "").str.replace_all(r"\s+", " ")
    return tidied.str.strip_chars().str.to_lowercase()


def _without(table: Table, batch: pl.DataFrame, columns: _Columns, odd: pl.Series) -> pl.DataFrame:
    """A batch less the rows of some names, which are those of totals or are empty."""
    is_odd, is_empty = batch["name"].is_in(odd.implode()), batch["name"].str.strip_chars() == ""
    text = f"{printable(table.label(columns.name))} is empty."
    table.faults.cells("missing-value", batch["line"], batch["name"], is_empty, text, "Fill it in.")
    table.faults.cells("ignored-rows", batch["line"], batch["name"], is_odd & ~is_empty, PASSED_OVER, "")
    return batch.filter(~is_odd)


def _check_names(table: Table, sums: pl.DataFrame, rosters: pl.DataFrame) -> None:
    names = rosters["name"].unique().cast(pl.String)
    for name in names.filter(names.str.strip_chars().str.contains(NAMED_AS_TOTAL)).sort():
        line = sums.join(rosters.filter(name=name), on="roster", how="semi")["line"].sort()[0]
        text = "a supplier unit of this period is named like a total of others, and counts as a unit."
        cure = f"Remove the rows of {quoted(name)} if it is one."
        table.faults.add("possible-total", [line], text, cure, kind=name, subject=name)


def _unread(
    table: Table, columns: _Columns, found: Instants, examples: list[pl.DataFrame], days: pl.Series
) -> tuple[Unread, ...]:
    """The inventory, from the first rows and from `examples`, which have the first row with each label."""
    spare = list(map(cell, columns.spare))
    first = pl.DataFrame(
        table.sample[:HEAD_ROWS], dict.fromkeys(map(cell, range(len(table.header))), pl.String), orient="row"
    )
    first = first.with_row_index("line", (table.header_line or 0) + 1)
    rows = pl.concat(
        [first, *(one.select("line", pl.col(set(spare) & set(one.columns)).cast(pl.String)) for one in examples)],
        how="diagonal_relaxed",
    )
    rows = rows.with_columns(pl.col(name).fill_null(strategy="forward").cast(new_pool()) for name in spare)
    quantity = (
        pl.col(cell(columns.quantity)).str.replace(",", ".").cast(pl.Float64, strict=False).abs()
        * TO_MEGA[columns.unit]
        * 2
    )
    read = inventory.AsRead(
        table=table,
        when=columns.when,
        found=found,
        loads={columns.quantity: "qmlf_mwh"},
        spare=columns.spare,
        cells=rows.with_columns(quantity, day="line", minutes=30, load_mw=quantity),
        days=days,
        unit=columns.unit,
        region=None,
        is_named=table.mapped("qmlf_mwh") is not None,
        known=[],
        subjects=None,
        is_by_unit=True,
    )
    return (*inventory.of_table(read), *_other_sheets(table, set(sampled(table, columns.name))))


def _other_sheets(table: Table, names: set[str]) -> Iterator[Unread]:
    """A sheet is asked about if it has several rows for the same units, as a list of their names would not."""
    for sheet in filter(None, (other.table() for other in table.others if not table.reading.sheet)):
        named = [text for row in sheet.sample for text in row if text.strip() in names]
        if len(named) > len(set(named)):
            yield inventory.asked_sheet(sheet, "it has rows for the same supplier units")
        else:
            yield inventory.harmless_sheet(sheet, list(sheet.batches))


def system_load(tables: list[Quantities], scope: Scope) -> tuple[list[Series], list[Finding]]:
    """Add the units of all tables up to one load in MW, given as a series for each table that begins some periods."""
    while True:
        sums, repeated = _without_repeats(tables)
        periods, members = _periods(sums, pl.concat(one.rosters for one in tables))
        twice = periods.join(members.filter(pl.struct("crew", "unit").is_duplicated()), on="crew", how="semi")
        if twice.is_empty():
            break
        tables = [_looked_at_again(one, twice, scope) for one in tables]
    findings = [found for one in tables for found in one.findings] + repeated
    findings += _check_units(scope.with_weeks(periods.filter(~pl.col("skipped"))), members)
    regions = {titles.region_said(one.table) for one in tables}
    region = regions.pop() if len(regions) == 1 else None
    readings = ["line", *_INSTANT, pl.lit(30, pl.Int32).alias("minutes"), "load_mw"]
    return [
        Series(
            "supplier units",
            None,
            region or "all",
            periods.filter(table=index).select(readings),
            one.how,
            [],
            _sheet(one, tables),
        )
        for index, one in enumerate(tables)
    ], findings


def _sheet(one: Quantities, tables: list[Quantities]) -> str | None:
    """A sheet is named only where its file has several that were read."""
    return one.table.sheet if sum(other.table.file == one.table.file for other in tables) > 1 else None


def _without_repeats(tables: list[Quantities]) -> tuple[pl.DataFrame, list[Finding]]:
    """The sums of all tables, with only the first of the rows that were kept apart for one unit and instant."""
    sums = pl.concat(
        one.sums.drop(one.stamp).with_columns(
            table=index, file=pl.lit(one.table.file), sheet=pl.lit(_sheet(one, tables), pl.String)
        )
        for index, one in enumerate(tables)
    )
    key, is_apart = [*_INSTANT, "unit"], pl.col("own_line") > 0
    apart = sums.filter(is_apart)
    kept = pl.concat([sums.filter(~is_apart), apart.unique(key, keep="first", maintain_order=True)])
    return kept, repeats(apart, key, "qmlf_mwh")


def _periods(sums: pl.DataFrame, rosters: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each period with its load and its `crew`, which numbers the distinct sets of rosters; and each crew's units."""
    load = pl.when(pl.col("qmlf_mwh").is_nan().any()).then(math.nan).otherwise(fsqc.supplier_load(pl.col("nano_mwh")))
    periods = (
        sums.group_by(_INSTANT)
        .agg(pl.first("line", "table", "file", "sheet"), pl.col("roster").sort(), load_mw=load)
        .sort(_INSTANT)
        .with_columns(crew=pl.int_range(pl.len()))
        .with_columns(pl.col("crew").first().over("roster"))
    )
    rosters = rosters.unique(["roster", "place"])
    return periods.drop("roster"), periods.unique("crew").select("crew", "roster").explode("roster").join(
        rosters, on="roster"
    )


def _looked_at_again(one: Quantities, periods: pl.DataFrame, scope: Scope) -> Quantities:
    """The table with its rows in some periods kept apart. October's repeated hour is one, on Irish clocks."""
    there = one.sums.join(periods, on=_INSTANT, how="semi")
    if (there["own_line"] > 0).all():
        return one
    apart = pl.concat([there, one.sums.filter(pl.col("own_line") > 0)]).select(one.stamp).unique()
    return _added_up(one.reopen(), scope, one.reopen, apart)


def _check_units(periods: pl.DataFrame, members: pl.DataFrame) -> list[Finding]:
    """A unit may join or leave. One that is missing in between, or for only hours at either end, has lost rows."""
    if periods.is_empty():
        return []
    if periods["load_mw"].max() == 0:
        text = f"No supplier unit in {periods['file'][0]} has a negative quantity, so demand would be 0."
        return [finding("supplier-sign", text, "Give consumption as negative, as settlement does.", periods["file"][0])]
    periods, end = periods.with_row_index("at"), periods.height - 1
    crews = periods.group_by("crew").agg(first=pl.min("at"), last=pl.max("at"), held=pl.len())
    first, last = pl.min("first"), pl.max("last")
    units = (
        members.join(crews, on="crew")
        .group_by("unit")
        .agg(
            pl.col("name").cast(pl.String).min(),
            pl.sum("held"),
            first=pl.when(first < _A_DAY).then(0).otherwise(first),
            last=pl.when(last > end - _A_DAY).then(end).otherwise(last),
        )
        .sort("name")
    )
    due = units["first"].sort().search_sorted(periods["at"], "right") - units["last"].sort().search_sorted(
        periods["at"], "left"
    )
    periods = periods.with_columns(due=due).join(
        members.group_by("crew").len("present"), on="crew", maintain_order="left"
    )
    patchy = units.filter(pl.col("held") <= pl.col("last") - pl.col("first"))
    return _lost_rows(periods, patchy, units.height) + _changes(
        periods, units.filter((pl.col("first") > 0) | (pl.col("last") < end))
    )


def _lost_rows(periods: pl.DataFrame, patchy: pl.DataFrame, units: int) -> list[Finding]:
    """A doubt if units are missing at a time of day when the week's load comes near its peak."""
    around = pl.max_horizontal(_load, _load.shift(1), _load.shift(-1))
    periods = periods.with_columns(around=around, clock=pl.col("time").dt.time())
    is_near = pl.col("around").max().over("start", "clock") >= _load.max().over("start") * _NEAR_PEAK
    short = periods.filter(pl.col("present") < pl.col("due"), is_near)
    if short.is_empty():
        return []
    text = (
        f"{count(patchy.height, 'supplier unit')} of {units:,} had no quantity in some periods that could hold a "
        f"week's peak ({short.height:,}, the first at {moment(short['time'][0])}), so demand there may be too low."
    )
    cure = f"Fill in {first_few(list(map(quoted, patchy['name'])))}, with 0 where a unit did not trade."
    return [_gap(short, text, cure, patchy)]


def _changes(periods: pl.DataFrame, changing: pl.DataFrame) -> list[Finding]:
    """Customers pass from one unit to another, so the load should not jump where a unit joins or leaves."""
    if changing.is_empty():
        return []
    step = _load / _load.shift()
    periods = periods.with_columns(jump=step / pl.coalesce(step.shift(_A_DAY), step.shift(-_A_DAY), 1) - 1)
    turns = pl.concat([changing["first"], changing["last"] + 1])
    jumps = periods.filter(
        pl.col("at").is_in(turns.implode()), pl.col("jump").is_finite(), pl.col("jump").abs() > _STEP
    )
    if jumps.is_empty():
        text = f"{count(changing.height, 'supplier unit')} joined or left during the window, with no jump in demand."
        return [finding("supplier-changes", text, "", periods["file"][0])]
    at = jumps["at"].implode()
    units = changing.filter(pl.col("first").is_in(at) | (pl.col("last") + 1).is_in(at))
    first = jumps.row(0, named=True)
    text = f"demand jumps by {percent(first['jump'], 0)} at {moment(first['time'])}, where units join or leave."
    return [_gap(jumps, text, f"Check that no rows are lost for {first_few(list(map(quoted, units['name'])))}.", units)]


def _gap(periods: pl.DataFrame, text: str, cure: str, units: pl.DataFrame) -> Finding:
    doubt = Places(periods["file"][0], periods["sheet"][0]).at_lines("supplier-gaps", [periods["line"][0]], text, cure)
    return replace(doubt, subject=", ".join(units["name"]))
