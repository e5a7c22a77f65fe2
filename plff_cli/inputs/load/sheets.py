"""Which sheets of a workbook make up the load, and which others could be it."""

from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.formats.sheets import which_sheet
from plff_cli.inputs.load.likeness import Likeness, likeness, peak, within
from plff_cli.inputs.load.series import Series, read_series
from plff_cli.inputs.load.surroundings import notes_on_the_load
from plff_cli.inputs.load.words import REGION_NAMES, is_demand, is_other_quantity
from plff_cli.inputs.table import Table, cell
from plff_cli.inputs.table.cures import flag
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.table.surroundings import OtherSheet
from plff_cli.inputs.time import dates
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import listed, quoted

_NO_LOAD = {"not-demand", "bad-interval", "no-rows"}  # a sheet refused for these holds something else, or a summary


class Sheet(NamedTuple):
    name: str
    series: list[Series]
    findings: list[Finding]


def read_sheets(
    tables: list[Table], day_start: str, calendar: pl.DataFrame | None
) -> tuple[list[Series], list[Finding]]:
    """The series of one file. `tables` are the sheets that `--sheet` names, or else those whose headers fit."""
    first = tables[0]
    unread = {} if first.reading.sheet else {one: table for one in first.others if (table := _unless_other(one))}
    for table in tables:
        table.notes += [note for other in unread.values() for note in notes_on_the_load(other)]
    if first.reading.sheet or len(tables) == 1:
        sheets = [_read(table, day_start, calendar) for table in tables]
    else:
        sheets = _fitting(tables, day_start, calendar)
    for other, table in unread.items():
        sheets[0].findings.extend(_judge(other, table, sheets, day_start, calendar))
    series = [one for sheet in sheets for one in sheet.series]
    if len(sheets) > 1:
        form = f"{first.form.partition(',')[0]}, sheets {listed(quoted(sheet.name) for sheet in sheets)}"
        series = [
            replace(one, sheet=sheet.name, how=replace(one.how, form=form)) for sheet in sheets for one in sheet.series
        ]
    return series, [found for sheet in sheets for found in sheet.findings]


def _unless_other(sheet: OtherSheet) -> Table | None:
    return None if is_other_quantity(sheet.name) else sheet.table()


def _read(table: Table, day_start: str, calendar: pl.DataFrame | None) -> Sheet:
    return Sheet(table.sheet or "", *read_series(table, day_start, calendar))


def _fitting(tables: list[Table], day_start: str, calendar: pl.DataFrame | None) -> list[Sheet]:
    """Sheets are joined if each is for another region, kind or time. Two that differ on one half hour are refused."""
    loads = [table for table in tables if not is_other_quantity(table.sheet or "")] or tables
    sheets, refusals = [], {}
    for table in loads:
        try:
            sheets.append(_read(table, day_start, calendar))
        except InputRefused as refused:
            refusals[table.sheet or ""] = refused
    unread = [name for name, refused in refusals.items() if not {one.code for one in refused.findings} & _NO_LOAD]
    if not sheets:
        raise refusals[(unread or list(refusals))[0]]
    sheets = [sheet for sheet in sheets if any(within(s.readings, calendar).height for s in sheet.series)] or sheets
    level = max(map(_level, sheets))
    sheets = [sheet for sheet in sheets if _is_named_demand(sheet) or _level(sheet) * 20 >= level]
    file, names = tables[0].file, [sheet.name for sheet in sheets]
    if unread:
        raise which_sheet(file, "has several sheets that could hold the load.", names + unread)
    for one, other in combinations(sheets, 2):
        for pairs in _overlaps(one, other, calendar):
            if likeness(pairs) is not Likeness.SAME:
                text = (
                    f"has several sheets that could hold the load. Over the same half hours, the peak is "
                    f"{peak(pairs['ours'])} in {quoted(one.name)} and {peak(pairs['theirs'])} in {quoted(other.name)}."
                )
                raise _which(file, text, names)
    return sheets


def _which(file: str, text: str, names: list[str]) -> InputRefused:
    cure = f"Pass --sheet with one of {listed(map(quoted, names))}, or --ignore with each sheet that has no bearing."
    return InputRefused([finding("which-sheet", f"{file} {text}", cure, file)])


def _level(sheet: Sheet) -> float:
    middles = [one.readings["load_mw"].drop_nans().median() for one in sheet.series]
    return max((middle for middle in middles if isinstance(middle, float)), default=0)


def _is_named_demand(sheet: Sheet) -> bool:
    return any(is_demand(one.name) or one.region for one in sheet.series)


def _half_hours(one: Series, calendar: pl.DataFrame | None, name: str) -> pl.DataFrame:
    readings = within(one.readings, calendar)
    return readings.group_by(pl.col("time").dt.truncate("30m")).agg(pl.mean("load_mw").alias(name)).sort("time")


def _overlaps(one: Sheet, other: Sheet, calendar: pl.DataFrame | None) -> list[pl.DataFrame]:
    """The half hours that two sheets both give, for each pair of their series that could be one and the same."""
    found = [
        _half_hours(ours, calendar, "ours").join(
            _half_hours(theirs, calendar, "theirs"), on="time", maintain_order="left"
        )
        for ours in one.series
        for theirs in other.series
        if (ours.region or "all") == (theirs.region or "all") and (ours.kind == "outturn") == (theirs.kind == "outturn")
    ]
    return [pairs for pairs in found if pairs.height]


def _judge(
    other: OtherSheet, table: Table, sheets: list[Sheet], day_start: str, calendar: pl.DataFrame | None
) -> list[Finding]:
    """A sheet whose header does not fit is a rival, or joins `sheets` if it has what they lack, or is harmless."""
    if not any(dates.parts(text) for row in [table.header, *table.sample] for text in row):
        return []
    table.faults = Faults(table.file, (other.name,))
    try:
        sheet = _read(table, day_start, calendar)
    except InputRefused as refused:
        is_something_else = {one.code for one in refused.findings} & _NO_LOAD
        return [] if is_something_else else _unread_rival(other, sheets[0], calendar)
    overlaps = [(read, pairs) for read in sheets for pairs in _overlaps(read, sheet, calendar)]
    for read, pairs in overlaps:
        if likeness(pairs) is Likeness.RIVAL:
            return [_rival(table.file, read.name, other.name, peak(pairs["ours"]), peak(pairs["theirs"]))]
    is_region = any(one.region in REGION_NAMES for one in sheet.series)
    is_of_size = 0.5 * _level(sheets[0]) <= _level(sheet) <= 2 * _level(sheets[0])
    is_needed = any(within(one.readings, calendar).height for one in sheet.series)
    is_sound = all(found.severity != "error" for found in sheet.findings)
    if not overlaps and is_needed and is_sound and (is_region or is_of_size) and not other.is_hidden:
        sheets.append(sheet)
    return []


def _unread_rival(other: OtherSheet, read: Sheet, calendar: pl.DataFrame | None) -> list[Finding]:
    """A sheet that cannot be read as it stands is still a rival if it has about as many numbers of the load's size."""
    table, level = other.table(), _level(read)
    ours = pl.concat(within(one.readings, calendar) for one in read.series)
    if table is None or ours.is_empty():
        return []
    columns = [cell(i) for i, text in enumerate(table.header) if not is_other_quantity(text) and i not in table.ignored]
    cells = pl.concat(table.batches).select(pl.col(columns).cast(pl.String))
    written = (
        text
        for column in cells
        if dates.is_date(column.drop_nulls().head(1).str.join()[0])
        for text in dates.split(column)["date"].drop_nulls().unique()
    )
    days = {dates.day(text, order) for text in written for order in ("dmy", "mdy")}
    numbers = [column.cast(pl.Float64, strict=False).drop_nulls() for column in cells]
    alike = [
        one for one in numbers if one.n_unique() > 2 and one.is_between(level / 2, level * 2).sum() * 10 > len(one) * 9
    ]
    if not days & set(ours["time"].dt.date()) or sum(map(len, alike)) < 12 * len(days) / 2:
        return []
    return [_rival(table.file, read.name, other.name, peak(ours["load_mw"]), f"up to {peak(pl.concat(alike))}")]


def _rival(file: str, read: str, other: str, ours: str, theirs: str) -> Finding:
    text = (
        f"{file} has two sheets that could hold the load. The peak is {ours} from {quoted(read)}, which was read, "
        f"and would be {theirs} from {quoted(other)}."
    )
    return finding("rival-sheet", text, f"Pass {flag('--sheet', other)}, or {flag('--ignore', other)}.", file)
