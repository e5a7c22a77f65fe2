"""The formula's own input: every supplier unit's metered quantity in every period, in millions of rows.

Each batch of rows is added up by stamp as it is read, in whole nano-MWh so that the sum is the same in any order.
Of the units, only the `roster` is kept: a hash of those that a stamp has, whose names are stored once. The rosters
show which units are missing, and which periods have a unit twice. Only those periods are read again, row by row.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import repeat

import polars as pl

from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.readers.load import inventory, words
from plff_cli.inputs.readers.load.scope import IRISH_DAY, Scope
from plff_cli.inputs.readers.load.series import Series
from plff_cli.inputs.refusals import no_rows, refusal
from plff_cli.inputs.table import HEAD_ROWS, NAMED_AS_TOTAL, PASSED_OVER, TOTAL, Table, cell, header_words
from plff_cli.inputs.table.cells import Number, cell_batches, new_pool
from plff_cli.inputs.table.columns import match_columns
from plff_cli.inputs.table.faults import repeats
from plff_cli.inputs.time.clock_times import filled_down
from plff_cli.inputs.time.columns import When, find_when, mostly, sampled
from plff_cli.inputs.time.instants import instants
from plff_cli.model import limits
from plff_cli.model.columns.series import SUPPLIER_UNITS
from plff_cli.model.findings import Finding, Places, finding
from plff_cli.model.how_read import HowRead, Unread
from plff_cli.model.text import count, first_few, moment, percent, printable, quoted
from plff_cli.model.units import DISP, TO_MEGA, is_energy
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


def is_supplier_table(table: Table) -> bool:
    """A plain "unit" column could hold "MW", so it takes the quantity's name to make a supplier table."""
    (_, unit, quantity), header = SUPPLIER_UNITS.columns, table.header
    if any(table.mapped(column.name) is not None for column in (unit, quantity)):
        return True
    has_quantity = any(header_words.rank(text, f"{quantity.name}, {quantity.synonyms}") is not None for text in header)
    return has_quantity or any(header_words.rank(text, unit.name) is not None for text in header)


def added_up(table: Table, scope: Scope, apart: pl.DataFrame | None = None) -> Quantities:
    """The rows of the stamps in `apart` are kept one by one."""
    when = find_when(table)
    found, findings = match_columns(table, SUPPLIER_UNITS, when.columns if when else ())
    assert when is not None
    unit = table.reading.unit or header_words.name(table.header[found["qmlf_mwh"]]).unit or "MWh"
    if not is_energy(unit):
        text = f"gives supplier units' quantities in {unit}, where QMLF is energy."
        raise refusal("load-unit", table.file, text, "Give MWh for each half hour, or pass --unit MWh if they are.")
    meanings = dict.fromkeys(when.columns, "timestamp") | {index: name for name, index in found.items()}
    spare = table.besides(*meanings, *table.ignored, *table.filtered)
    stamp = list(map(cell, when.columns))
    sums, rosters, examples, rows = _streamed(table, _batches(table, when, found, spare, unit), stamp, spare, apart)

    table, key = words.with_zone(table, when, scope), [*stamp, "own_line"]
    stamps = sums.unique(key, keep="first", maintain_order=True)
    value, is_first = stamps["qmlf_mwh"], scope.version == 1
    times = instants(table, stamps, when, value, stamps["unit"], scope.day_start, trusts_offsets=is_first)
    if times.minutes != 30:
        text = f"has quantities every {times.minutes} minutes, where QMLF is for each half hour."
        raise refusal("bad-interval", table.file, text, "Add each unit's quantities up to half hours first.")
    sums = sums.join(stamps.select(key).hstack(times.of_rows()), on=key, maintain_order="left").drop_nulls("time")

    read = inventory.AsRead(
        table=table,
        when=when,
        found=times,
        loads={found["qmlf_mwh"]: "qmlf_mwh"},
        spare=spare,
        cells=examples.with_columns(day="line", minutes=30, load_mw=pl.col("qmlf_mwh").abs() / DISP),
        days=sums.select(IRISH_DAY).to_series(),
        unit=unit,
        is_named=table.mapped("qmlf_mwh") is not None,
        is_by_unit=True,
    )
    unread = (*inventory.of_table(read), *_other_sheets(table, set(sampled(table, found["supplier_unit"]))))
    names = tuple(printable(table.label(index)) for index in sorted(meanings))
    how = HowRead(
        table.file, table.form, rows, names, unit, times.zone, 30, None, None, table.read_as(meanings), unread
    )
    findings += times.findings + table.unused_columns(list(meanings)) + table.faults.findings()
    return Quantities(table, stamp, sums, rosters, how, findings)


def _batches(table: Table, when: When, found: dict[str, int], spare: list[int], unit: str) -> Iterator[pl.DataFrame]:
    """Each batch with its units in `name` and its quantities in `qmlf_mwh`, and with a date on every row."""
    rule, scale, name, quantity = SUPPLIER_UNITS["qmlf_mwh"], TO_MEGA[unit], found["supplier_unit"], found["qmlf_mwh"]
    numbers = {quantity: Number(table.faults, low=rule.low / scale, high=rule.high / scale)}
    above = None
    for batch in cell_batches(table, when.stamp, when.columns, numbers, limits.UNIT_ROWS, [name, *spare]):
        if len(when.columns) > 1:
            batch = filled_down(batch, when) if above is None else filled_down(above.vstack(batch), when)[1:]
            above = batch.tail(1)
        yield batch.with_columns(name=cell(name), qmlf_mwh=pl.col(cell(quantity)) * scale)


def _streamed(
    table: Table, batches: Iterator[pl.DataFrame], stamp: list[str], spare: list[int], apart: pl.DataFrame | None
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame, int]:
    """The sums, the rosters, the rows from which the inventory is made, and how many rows there are.

    Those rows are the first ones, and the first with each text of a column that could give a row's unit or zone.
    """
    few = [index for index in spare if len(set(sampled(table, index))) <= inventory.FEW_LABELS]
    labels = [cell(index) for index in few if not mostly(table, index, is_number)]
    written = pl.concat_str(pl.col(stamp).cast(pl.String), separator="\n")
    pieces, rosters, examples, rows, key = [], [], [], 0, stamp if apart is None else [*stamp, "own_line"]
    for batch in batches:
        examples += [batch.head(HEAD_ROWS)] * (rows == 0)
        examples += [batch.unique(name, keep="first").head(HEAD_ROWS) for name in labels]
        rows, batch = rows + batch.height, batch.drop_nulls("qmlf_mwh")
        if apart is not None:
            batch = batch.with_columns(own_line=pl.col("line") * written.is_in(apart.select(written)[:, 0].implode()))
        summed, named = _summed(batch, key)
        if named["unit"].str.contains(f"^$|{TOTAL}|{NAMED_AS_TOTAL}").any():
            summed, named = _summed(_only_units(table, batch, named), key)
        pieces.append(summed)
        rosters.append(named.with_columns(pl.col("name", "unit").cast(pl.Categorical)))  # which lets the batch go
    sums, units = pl.concat(pieces).sort("line"), pl.concat(rosters).unique(["roster", "place"])
    if sums.is_empty():
        raise no_rows(table.file)
    sums = sums.with_columns(own_line=pl.lit(0, pl.UInt32)) if apart is None else sums
    sums = sums.join(units.filter(place=0).select("roster", "unit"), on="roster", maintain_order="left")
    pooled = pl.concat(examples).sort("line").with_columns(pl.col(cell(index)).cast(new_pool()) for index in spare)
    return sums.with_columns(unit=pl.when(pl.col("own_line") > 0).then("unit")), units, pooled, rows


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
    unit = pl.col("name").str.normalize("NFKC").str.replace_all(r"[\u200b\ufeff]", "").str.replace_all(r"\s+", " ")
    place = pl.int_range(pl.len()).over("roster")
    return sums, names.select("roster", "name", unit=unit.str.strip_chars().str.to_lowercase(), place=place)


def _only_units(table: Table, batch: pl.DataFrame, rosters: pl.DataFrame) -> pl.DataFrame:
    """A batch less its totals and its nameless rows. A unit that is only named like a total still counts."""
    lines, names = batch["line"], batch["name"]
    is_empty, is_total, is_like_total = (
        names.is_in(rosters["name"].filter(rosters["unit"].str.contains(pattern)).implode())
        for pattern in ("^$", TOTAL, NAMED_AS_TOTAL)
    )
    table.faults.cells("missing-value", lines, names, is_empty, "the supplier unit is empty.", "Fill it in.")
    table.faults.cells("ignored-rows", lines, names, is_total, PASSED_OVER, "")
    text = "a supplier unit is named like a total of others, and counts as a unit."
    for name in names.filter(is_like_total & ~is_total).unique():
        table.faults.cells("possible-total", lines, names, names == name, text, "Remove its rows if it is one.", name)
    return batch.filter(~is_empty, ~is_total)


def _other_sheets(table: Table, names: set[str]) -> Iterator[Unread]:
    """A sheet is asked about if it has several rows for the same units, as a list of their names would not."""
    for sheet in filter(None, (other.table() for other in table.others if not table.reading.sheet)):
        named = [text for row in sheet.sample for text in row if text.strip() in names]
        why = "it has rows for the same supplier units" if len(named) > len(set(named)) else ""
        yield inventory.of_sheet(sheet, pl.concat(sheet.batches), why)


def system_load(
    tables: list[Quantities], scope: Scope, afresh: Callable[[], list[Table]]
) -> tuple[list[Series], list[Finding]]:
    """Add the units of all tables up to one load in MW, given as a series for each table that begins some periods."""
    files = [one.table.file for one in tables]
    sheets = [one.table.sheet if files.count(one.table.file) > 1 else None for one in tables]
    sums = pl.concat(
        one.sums.drop(one.stamp).with_columns(table=index, file=pl.lit(files[index]), sheet=pl.lit(sheet, pl.String))
        for index, (one, sheet) in enumerate(zip(tables, sheets, strict=True))
    )
    key, is_apart = [*_INSTANT, "unit"], pl.col("own_line") > 0
    kept = pl.concat([sums.filter(~is_apart), sums.filter(is_apart).unique(key, keep="first", maintain_order=True)])
    periods, members = _periods(kept, pl.concat(one.rosters for one in tables))
    twice = periods.join(members.filter(pl.struct("crew", "unit").is_duplicated()), on="crew", how="semi")
    if not twice.is_empty():  # as October's repeated hour is, on Irish clocks
        apart = (one.sums.filter(is_apart | pl.col("time").is_in(twice["time"].implode())) for one in tables)
        return system_load(list(map(added_up, afresh(), repeat(scope), apart)), scope, afresh)

    findings = [found for one in tables for found in one.findings] + repeats(sums.filter(is_apart), key, "qmlf_mwh")
    findings += _check_units(scope.with_weeks(periods.filter(~pl.col("skipped"))), members)
    regions = {words.region_said(one.table) or "all" for one in tables}
    region = regions.pop() if len(regions) == 1 else "all"
    readings = periods.select("table", "line", *_INSTANT, minutes=pl.lit(30, pl.Int32), load_mw="load_mw")
    return [
        Series("supplier units", None, region, readings.filter(table=index).drop("table"), one.how, [], sheets[index])
        for index, one in enumerate(tables)
    ], findings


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
    crews = periods.unique("crew").select("crew", "roster").explode("roster")
    return periods.drop("roster"), crews.join(rosters.unique(["roster", "place"]), on="roster")


def _check_units(periods: pl.DataFrame, members: pl.DataFrame) -> list[Finding]:
    """A unit may join or leave. One that is missing in between, or for only hours at either end, has lost rows."""
    if periods.is_empty():
        return []
    if periods["load_mw"].max() == 0:
        text = f"No supplier unit in {periods['file'][0]} has a negative quantity, so demand would be 0."
        return [finding("supplier-sign", text, "Give consumption as negative, as settlement does.", periods["file"][0])]
    periods, end, at = periods.with_row_index("at"), periods.height - 1, pl.col("at")
    first, last = pl.col("first"), pl.col("last")
    crews = periods.group_by("crew").agg(first=at.min(), last=at.max(), held=pl.len())
    units = members.join(crews, on="crew").group_by("unit")
    spans = units.agg(pl.col("name").cast(pl.String).min(), pl.sum("held"), first.min(), last.max()).with_columns(
        first=pl.when(first < _A_DAY).then(0).otherwise(first),
        last=pl.when(last > end - _A_DAY).then(end).otherwise(last),
    )
    joined = spans["first"].sort().search_sorted(periods["at"], "right")
    left = spans["last"].sort().search_sorted(periods["at"], "left")
    step = _load / _load.shift()
    periods = periods.join(members.group_by("crew").len("present"), on="crew", maintain_order="left").with_columns(
        is_short=pl.col("present") < joined - left,
        is_turn=(joined + left).diff() > 0,
        around=pl.max_horizontal(_load, _load.shift(1), _load.shift(-1)),
        clock=pl.col("time").dt.time(),
        jump=(step / pl.coalesce(step.shift(_A_DAY), step.shift(-_A_DAY), 1) - 1).abs(),
    )
    is_near_peak = pl.col("around").max().over("start", "clock") >= _load.max().over("start") * _NEAR_PEAK
    findings = []
    if (short := periods.filter("is_short", is_near_peak)).height:
        text = f"supplier units are missing from {count(short.height, 'period')} that could hold a week's peak"
        findings.append(_gap(short, text, spans.filter(pl.col("held") <= last - first)))
    if (jumps := periods.filter("is_turn", pl.col("jump").is_between(_STEP, math.inf, "none"))).height:
        turns = jumps["at"].implode()
        text = f"demand jumps by {percent(jumps['jump'][0], 0)} where supplier units join or leave"
        findings.append(_gap(jumps, text, spans.filter(first.is_in(turns) | (last + 1).is_in(turns))))
    elif changing := spans.filter((first > 0) | (last < end)).height:
        text = f"{count(changing, 'supplier unit')} joined or left during the window, with no jump in demand."
        findings.append(finding("supplier-changes", text, "", periods["file"][0]))
    return findings


def _gap(periods: pl.DataFrame, text: str, units: pl.DataFrame) -> Finding:
    first, names = periods.row(0, named=True), units["name"].sort()
    cure = f"Fill in {first_few(list(map(quoted, names)))}, with 0 where a unit did not trade."
    text = f"{text}, first at {moment(first['time'])}."
    doubt = Places(first["file"], first["sheet"]).at_lines("supplier-gaps", [first["line"]], text, cure)
    return replace(doubt, subject=", ".join(names))
