"""One table's load as series of readings in MW, each with its instant and its line."""

from dataclasses import dataclass, replace

import polars as pl

from plff_cli.inputs.readers.load import surroundings
from plff_cli.inputs.readers.load.layout import REGION_FIELDS, not_demand
from plff_cli.inputs.readers.load.likeness import peak, within
from plff_cli.inputs.readers.load.rivals import rival_columns, rival_rows, spare_numbers
from plff_cli.inputs.readers.load.row_labels import rival_labels
from plff_cli.inputs.readers.load.rows import Rows, read_rows
from plff_cli.inputs.readers.load.semo import is_report
from plff_cli.inputs.readers.load.tags import is_kind
from plff_cli.inputs.readers.load.words import is_demand, is_other_quantity, kind_of, region_of, words
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.table.cells import as_text
from plff_cli.inputs.table.cures import to_ignore
from plff_cli.model.findings import Finding, finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.text import first_few, moment, quoted

_JUMP = 1.5  # energy that is read for the wrong interval doubles or halves


@dataclass(frozen=True)
class Series:
    """`readings` has `line`, `time`, `skipped`, `minutes` and `load_mw`, which is NaN where the cell was at fault."""

    name: str
    kind: str | None  # forecast, outturn, or None if the file does not say
    region: str | None  # all, IE, NI, any other name that the file gives, or None
    readings: pl.DataFrame
    how: HowRead
    findings: list[Finding]  # they matter only if this series is used
    sheet: str | None = None  # where several sheets of the file are read
    labels: pl.DataFrame | None = None  # `line`, and the table's other columns under their headers
    place: tuple[str, str] | None = None  # the header and the cell that give its region, where a column does


def read_series(table: Table, day_start: str, calendar: pl.DataFrame | None) -> tuple[list[Series], list[Finding]]:
    """The series of one table, and the findings on it as a whole. Rivals are sought in the periods of `calendar`."""
    rows = read_rows(table, day_start, calendar)
    fields = list(dict.fromkeys(field for _, field in rows.groups))
    wanted = [field for field in fields if not field or is_demand(field) or is_kind(field)]
    wanted = wanted or [field for field in fields if not is_other_quantity(field) and rows.tags.field in table.filtered]
    if not wanted:
        raise not_demand(table, sorted(fields))
    series = [
        one for (tag, field) in rows.groups if field in wanted for one in _of_group(rows, tag, field, wanted, calendar)
    ]
    findings = rows.findings
    if others := sorted(set(fields) - set(wanted)):
        text = f"{table.file} also holds {first_few(list(map(quoted, others)))}, which was not used."
        findings.append(finding("series-unused", text, "", table.file))
    return _beside_a_forecast(series), findings


def _of_group(rows: Rows, tag: str, field: str, wanted: list[str], calendar: pl.DataFrame | None) -> list[Series]:
    """A series for each column of load, from the rows of one region and field."""
    table, layout, group = rows.table, rows.layout, rows.groups[tag, field]
    mine = within(group, calendar)
    loads = {index: rows.in_mw(mine, index)["load_mw"] for index in layout.loads}
    is_open = not layout.is_settled and not layout.is_daily
    others = spare_numbers(table, mine, rows.spare, rows.units[min(loads)]) if is_open else {}
    labels = {table.label(i): cell(i) for i in (*rows.spare, rows.tags.field) if i is not None}
    series = []
    for index, stated in layout.loads.items():
        header = "" if layout.is_daily else table.header[index]
        marked = [index, *layout.when.columns] if not layout.is_daily else list(range(len(table.header)))
        readings, struck = surroundings.without_replaced(table, rows.in_mw(group, index).drop_nulls("load_mw"), marked)
        inside = within(readings, calendar)
        findings = rows.faults[index].findings()
        if not inside.is_empty():
            findings += rival_columns(table, layout, index, loads, others)
            findings += _rival_fields(rows, tag, field, wanted, index, inside)
            findings += surroundings.struck_rows(table, inside, within(struck, calendar))
            findings += _said_otherwise(rows, index, field, readings, inside) + _changes_of_interval(
                rows, index, inside
            )
            findings += _mixed_sources(rows, mine) + rival_labels(rows, mine, index)
        usual = readings["minutes"].mode().sort()
        series.append(
            Series(
                " ".join(filter(None, [field, tag, header])) or rows.names[index],
                _kind(rows, header, field),
                _region(rows, stated, tag) or surroundings.region_said(table),
                readings,
                replace(rows.how(index), minutes=usual[0] if len(usual) else None),
                findings,
                labels=group.select("line", **{name: column for name, column in labels.items() if name != "line"}),
                place=None if rows.tags.region is None else (table.label(rows.tags.region), tag),
            )
        )
    return series


def _rival_fields(rows: Rows, tag: str, field: str, wanted: list[str], index: int, ours: pl.DataFrame) -> list[Finding]:
    findings = []
    for (region, other), group in rows.groups.items():
        if region == tag and other not in wanted and rows.tags.field is not None:
            theirs = rows.in_mw(group, index).select("time", theirs="load_mw").unique("time")
            pairs = ours.select("time", ours="load_mw").join(theirs, on="time", how="left", maintain_order="left")
            findings += rival_rows(rows.table, rows.tags.field, field, other, pairs)
    return findings


def _said_otherwise(rows: Rows, index: int, field: str, readings: pl.DataFrame, inside: pl.DataFrame) -> list[Finding]:
    table, times = rows.table, readings["time"].sort()
    findings = surroundings.other_year_said(table, table.header[index], times[0], times[-1])
    findings += surroundings.other_unit_said(table, rows.units[index], inside)
    findings += surroundings.correction_said(table, readings) + surroundings.adjustment_said(table, inside)
    findings += surroundings.comments(table, inside, [index, *rows.layout.when.columns])
    if not rows.found.are_ends and rows.layout.when.period is None:
        findings += surroundings.ends_said(table)
    if is_report(table):  # its fields are called load even in the wind report
        findings += surroundings.other_quantity_said(table, [table.file, *(table.sample[0] if table.sample else [])])
    elif not is_demand(table.header[index]) and not is_demand(field):
        findings += surroundings.other_quantity_said(table, [table.file])
    return findings


def _changes_of_interval(rows: Rows, index: int, readings: pl.DataFrame) -> list[Finding]:
    if readings["minutes"].n_unique() == 1:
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
    return [places.at_lines("interval-jump", jumps["line"].to_list(), text, cure)]


def _mixed_sources(rows: Rows, group: pl.DataFrame) -> list[Finding]:
    """Outturn up to some day and forecast after it, or one scenario and then another."""
    index, table = rows.tags.source, rows.table
    if index is None or (said := as_text(group[cell(index)])).n_unique() < 2:
        return []
    text = (
        f"{quoted(table.label(index))} changes from {quoted(said[0])} to {quoted(said.filter(said != said[0])[0])}, "
        "but all the rows were read as one load."
    )
    cure = f"Give one of them for the whole window, or pass {to_ignore(table, index)} if the mix is meant."
    return [table.places.at_lines("rival-column", [group["line"].filter(said != said[0])[0]], text, cure)]


def _kind(rows: Rows, header: str, field: str) -> str | None:
    """EirGrid's feed calls outturn SYSTEM_DEMAND. Its workbook, known by its GMT Offset, has a region's "Demand"."""
    offset = rows.layout.when.offset
    has_offset = offset is not None and "offset" in words(rows.table.header[offset])
    is_workbook = has_offset and region_of(header) and "demand" in words(header)
    is_outturn = is_workbook or header_words.name(field).key == "systemdemand"
    return kind_of(header) or kind_of(field) or ("outturn" if is_outturn else surroundings.kind_said(rows.table))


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
