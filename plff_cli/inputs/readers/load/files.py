"""The series that some files hold, and which sheets make up a load: one, or one for each region, kind or time."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.readers.load import inventory, suppliers
from plff_cli.inputs.readers.load.columns import header_score
from plff_cli.inputs.readers.load.scope import IRISH_DAY, Scope, peak
from plff_cli.inputs.readers.load.series import Series, by_half_hour, read_series
from plff_cli.inputs.readers.load.words import (
    REGION_NAMES,
    is_demand,
    is_other_quantity,
    names_demand,
    notes_on_the_load,
    regions_in,
)
from plff_cli.inputs.table import Note, Table
from plff_cli.inputs.table.opening import check_sheets_named, read_tables
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.how_read import NOT_USED, HowRead
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import first_few, listed, printable, quoted
from plff_cli.model.unread import Unread

_FAR_SMALLER = 20  # temperatures and prices are, beside any region's load
_SAME_SERIES = ["region", "is_outturn", "time"]


def read_files(sources: Sequence[Source], reading: Reading, scope: Scope) -> tuple[list[Series], bool, list[Finding]]:
    """The series, whether they are the sum of supplier units, and the findings on the files."""
    series: list[Series] = []
    quantities: list[suppliers.Quantities] = []
    findings: list[Finding] = []
    is_refused = False
    for source in sources:
        try:
            tables = read_tables(source, header_score, reading)
            if any(map(suppliers.is_supplier_table, tables)):
                check_sheets_named(tables)
                quantities += [suppliers.added_up(table, scope) for table in tables]
            else:
                several, remarks = _read_sheets(tables, scope)
                series += several
                findings += remarks
        except InputRefused as refused:
            findings += refused.findings
            is_refused = True
    if series and quantities:
        file = quantities[0].table.file
        message = f"{file} holds supplier units, and {series[0].how.file} a system load."
        findings.append(finding("mixed-inputs", message, "Give one kind or the other.", file))
    if is_refused or (series and quantities):
        findings += [found for one in series for found in one.findings]
        raise InputRefused(dict.fromkeys([*findings, *(found for one in quantities for found in one.findings)]))
    if quantities:
        series, findings = suppliers.system_load(
            quantities, scope, lambda: [one for source in sources for one in read_tables(source, header_score, reading)]
        )
    return _regions_from_names(series), bool(quantities), findings


def _regions_from_names(series: list[Series]) -> list[Series]:
    """A file's name gives its region only where both regions are then present, as with IE.csv and NI.csv."""
    named = [
        replace(one, region=said.pop())
        if one.region is None and len(said := regions_in(one.how.file.upper()) & set(REGION_NAMES)) == 1
        else one
        for one in series
    ]
    return named if {one.region for one in named} >= set(REGION_NAMES) else series


class _Sheet(NamedTuple):
    table: Table
    cells: pl.DataFrame
    series: list[Series]  # none if it cannot be read as a load
    findings: list[Finding]

    @property
    def name(self) -> str:
        return self.table.sheet or ""

    @property
    def level(self) -> float:
        """The size of its load."""
        middles = [one.readings["load_mw"].drop_nans().median() for one in self.series]
        return max((middle for middle in middles if isinstance(middle, float)), default=0)


def _read_sheets(tables: list[Table], scope: Scope) -> tuple[list[Series], list[Finding]]:
    """The series of one file. `tables` are the sheets that `--sheet` names, or else those whose headers fit."""
    first = tables[0]
    if len(tables) == 1 and not first.others:
        return read_series(first, scope)
    others = {} if first.reading.sheet else {other: table for other in first.others if (table := other.table())}
    notes = [note for table in others.values() for note in notes_on_the_load(table)]
    tried = [_read(table, scope, notes) for table in tables]
    if first.reading.sheet and (refused := [sheet for sheet in tried if not sheet.series]):
        raise InputRefused(refused[0].findings)
    sheets = tried if first.reading.sheet else _fitting(tried, scope)

    left = [sheet for sheet in tried if all(sheet is not kept for kept in sheets)]
    for other, table in others.items():
        sheet = _read(table, scope, [])
        (sheets if not other.is_hidden and _completes(sheet, sheets, scope) else left).append(sheet)
    items = tuple(_left_unread(sheet, sheets, scope) for sheet in left)
    series = [
        replace(one, sheet=sheet.name if len(sheets) > 1 else None, how=_of_all(one.how, sheets, items))
        for sheet in sheets
        for one in sheet.series
    ]
    return series, [found for sheet in sheets for found in sheet.findings]


def _read(table: Table, scope: Scope, notes: list[Note]) -> _Sheet:
    cells = pl.concat(table.batches)
    try:
        series, findings = read_series(replace(table, batches=iter([cells]), notes=table.notes + notes), scope)
    except InputRefused as refused:
        return _Sheet(table, cells, [], list(refused.findings))
    return _Sheet(table, cells, [replace(one, sheet=table.sheet) for one in series], findings)


def _holds_something_else(sheet: _Sheet) -> bool:
    """A sheet named Wind does, but not one named "High wind" that has a column of demand."""
    return is_other_quantity(sheet.name) and not any(map(names_demand, sheet.table.header))


def _half_hours(sheets: list[_Sheet], scope: Scope) -> pl.DataFrame:
    return by_half_hour([one for sheet in sheets for one in sheet.series], scope)


def _fitting(tried: list[_Sheet], scope: Scope) -> list[_Sheet]:
    """Sheets are joined if each is for another region, kind or time. Two that differ on one half hour are refused."""
    tried = [sheet for sheet in tried if not _holds_something_else(sheet)] or tried
    sheets, refused = [sheet for sheet in tried if sheet.series], [sheet for sheet in tried if not sheet.series]
    if not sheets:
        raise InputRefused(max(refused, key=lambda sheet: sheet.cells.height).findings)
    sheets = [sheet for sheet in sheets if any(scope.within(one.readings).height for one in sheet.series)] or sheets
    level = max(sheet.level for sheet in sheets)
    sheets = [sheet for sheet in sheets if _is_named_demand(sheet) or sheet.level * _FAR_SMALLER >= level]
    file, names, rows = tried[0].table.file, [sheet.name for sheet in sheets], _half_hours(sheets, scope)
    days = None if scope.calendar is None else scope.calendar["day"]
    if unread := [sheet.name for sheet in refused if inventory.like_numbers(sheet.table, sheet.cells, level, days)]:
        raise _which(file, "", names + unread, [])
    pairs = rows.join(rows, on=_SAME_SERIES, suffix="_2", maintain_order="left_right").filter(
        pl.col("sheet") != pl.col("sheet_2")
    )
    unlike = pairs.filter((pl.col("load_mw") - pl.col("load_mw_2")).abs() > inventory.SAME_MW)
    if unlike.is_empty():
        return sheets
    one, other = (sheets[names.index(unlike[column][0])] for column in ("sheet", "sheet_2"))
    shared = pairs.filter(sheet=one.name, sheet_2=other.name)
    facts = (
        f" Over the same half hours, the peak is {peak(shared['load_mw'])} in {quoted(one.name)} "
        f"and {peak(shared['load_mw_2'])} in {quoted(other.name)}."
    )
    large, small = sorted((one, other), key=lambda sheet: -sheet.level)
    raise _which(file, facts, names, [large, small] if small.level * 2 < large.level else [])


def _is_named_demand(sheet: _Sheet) -> bool:
    return any(is_demand(one.name) or one.region for one in sheet.series)


def _which(file: str, facts: str, names: list[str], regions: list[_Sheet]) -> InputRefused:
    """`regions` are two sheets, the larger first, if their sizes are as Ireland's and Northern Ireland's."""
    cure = f"Pass --sheet with one of {listed(map(quoted, names))}."
    if regions:
        add = inventory.to_add_sheets(*(sheet.name for sheet in regions))
        cure = f"If they are the two regions, pass {add}. Otherwise: {cure}"
    text = f"{file} has several sheets that could hold the load.{facts}"
    return InputRefused([finding("which-sheet", text, cure, file)])


def _completes(sheet: _Sheet, read: list[_Sheet], scope: Scope) -> bool:
    """Whether a sheet whose header fits less well is a sound load for a region or a time that the others lack."""
    if not sheet.series or _holds_something_else(sheet) or any(one.severity == "error" for one in sheet.findings):
        return False
    theirs = _half_hours([sheet], scope)
    is_new = theirs.height > 0 and theirs.join(_half_hours(read, scope), on=_SAME_SERIES).is_empty()
    is_region = any(one.region in REGION_NAMES for one in sheet.series)
    return is_new and (is_region or read[0].level / 2 <= sheet.level <= read[0].level * 2)


def _left_unread(sheet: _Sheet, read: list[_Sheet], scope: Scope) -> Unread:
    ours = _half_hours(read, scope).with_columns(day=IRISH_DAY)
    item = inventory.of_sheet(sheet.table, sheet.cells)
    if _holds_something_else(sheet) or ours.is_empty():
        return item
    if not sheet.series:
        why = inventory.like_numbers(sheet.table, sheet.cells, read[0].level, ours["day"])
        return inventory.of_sheet(sheet.table, sheet.cells, why)
    theirs = _half_hours([sheet], scope).select(*_SAME_SERIES, theirs="load_mw")
    pairs = ours.join(theirs, on=_SAME_SERIES, how="left", maintain_order="left")
    return inventory.of_load_sheet(item, pairs, has_region=any(one.region for kept in read for one in kept.series))


def _of_all(how: HowRead, sheets: list[_Sheet], left: tuple[Unread, ...]) -> HowRead:
    """One sheet's account, made to say which sheets were read in the end."""
    names = [printable(sheet.name) for sheet in sheets]
    read_as = tuple(
        replace(one, meaning="read" if one.name in names else NOT_USED)
        if one.kind == "sheet" and (one.name in names or one.meaning == "read")
        else one
        for one in how.read_as
    )
    how = replace(how, read_as=read_as, unread=how.unread + left)
    if len(sheets) == 1:
        return how
    form = f"{how.form.partition(',')[0]}, sheets {first_few(list(map(quoted, names)), few=12)}"
    return replace(how, form=form, rows=sum(sheet.series[0].how.rows for sheet in sheets))
