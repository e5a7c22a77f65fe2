"""Which sheets of a workbook make up the load: one alone, or one for each region, kind or stretch of time."""

from dataclasses import replace
from itertools import combinations

import polars as pl

from plff_cli.inputs.readers.load.likeness import Likeness, likeness, peak, within
from plff_cli.inputs.readers.load.rival_sheets import (
    NO_LOAD,
    Sheet,
    could_hold_load,
    holds_something_else,
    judge,
    overlaps,
    read_sheet,
)
from plff_cli.inputs.readers.load.series import Series
from plff_cli.inputs.readers.load.surroundings import notes_on_the_load
from plff_cli.inputs.readers.load.words import REGION_NAMES, is_demand
from plff_cli.inputs.table import Table
from plff_cli.inputs.table.cures import flag
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.how_read import NOT_USED, HowRead
from plff_cli.model.text import first_few, listed, printable, quoted

_FAR_SMALLER = 20  # temperatures and prices are, beside any region's load


def read_sheets(
    tables: list[Table], day_start: str, calendar: pl.DataFrame | None
) -> tuple[list[Series], list[Finding]]:
    """The series of one file. `tables` are the sheets that `--sheet` names, or else those whose headers fit."""
    first = tables[0]
    unread = {} if first.reading.sheet else {other: table for other in first.others if (table := other.table())}
    for table in tables:
        table.notes += [note for other in unread.values() for note in notes_on_the_load(other)]
    if first.reading.sheet or len(tables) == 1:
        sheets = [read_sheet(table, day_start, calendar) for table in tables]
    else:
        sheets = _fitting(tables, day_start, calendar)
    findings = []
    for other, table in unread.items():
        part, rivals = judge(other, table, sheets, day_start, calendar)
        sheets += [part] if part else []
        findings += rivals
    series = [
        replace(one, sheet=sheet.name if len(sheets) > 1 else None, how=_of_all(one.how, sheets))
        for sheet in sheets
        for one in sheet.series
    ]
    return series, [*(found for sheet in sheets for found in sheet.findings), *findings]


def _of_all(how: HowRead, sheets: list[Sheet]) -> HowRead:
    """One sheet's account, made to say which sheets were read in the end."""
    names = [printable(sheet.name) for sheet in sheets]
    read_as = tuple(
        replace(one, meaning="read" if one.name in names else NOT_USED)
        if one.kind == "sheet" and (one.name in names or one.meaning == "read")
        else one
        for one in how.read_as
    )
    if len(sheets) == 1:
        return replace(how, read_as=read_as)
    form = f"{how.form.partition(',')[0]}, sheets {first_few(list(map(quoted, names)), few=12)}"
    rows = sum(sheet.series[0].how.rows for sheet in sheets)
    return replace(how, form=form, rows=rows, read_as=read_as)


def _fitting(tables: list[Table], day_start: str, calendar: pl.DataFrame | None) -> list[Sheet]:
    """Sheets are joined if each is for another region, kind or time. Two that differ on one half hour are refused."""
    sheets, refused = [], []
    for table in [table for table in tables if not holds_something_else(table)] or tables:
        try:
            sheets.append(read_sheet(table, day_start, calendar))
        except InputRefused as refusal:
            refused.append((table, refusal))
    faulty = [(table, why) for table, why in refused if not {one.code for one in why.findings} & NO_LOAD]
    if not sheets:
        raise max(faulty or refused, key=lambda one: len(one[0].sample))[1]
    sheets = [sheet for sheet in sheets if any(within(s.readings, calendar).height for s in sheet.series)] or sheets
    level = max(sheet.level for sheet in sheets)
    sheets = [sheet for sheet in sheets if _is_named_demand(sheet) or sheet.level * _FAR_SMALLER >= level]
    file, names = tables[0].file, [sheet.name for sheet in sheets]
    if unread := [table.sheet or "" for table, _ in faulty if could_hold_load(table, level)]:
        raise _which(file, "", names + unread, [])
    spans = {sheet.name: _span(sheet) for sheet in sheets}  # a year may have a sheet for each day
    for one, other in combinations(sheets, 2):
        is_apart = spans[one.name][1] < spans[other.name][0] or spans[other.name][1] < spans[one.name][0]
        for pairs in [] if is_apart else overlaps(one, other, calendar):
            if likeness(pairs) is not Likeness.SAME:
                facts = (
                    f" Over the same half hours, the peak is {peak(pairs['ours'])} in {quoted(one.name)} "
                    f"and {peak(pairs['theirs'])} in {quoted(other.name)}."
                )
                large, small = sorted((one, other), key=lambda sheet: -sheet.level)
                raise _which(file, facts, names, [large, small] if small.level * 2 < large.level else [])
    return sheets


def _span(sheet: Sheet) -> tuple[int, int]:
    """The first and last half hours that a sheet has, counted from 1970."""
    times = pl.concat(one.readings["time"] for one in sheet.series).dt.epoch("s").sort() // 1800
    return (times[0], times[-1]) if len(times) else (0, 0)


def _which(file: str, facts: str, names: list[str], regions: list[Sheet]) -> InputRefused:
    """`regions` are two sheets, the larger first, if their sizes are as Ireland's and Northern Ireland's."""
    cure = f"Pass --sheet with one of {listed(map(quoted, names))}."
    if regions:
        add = " ".join(
            flag("--means", f"{sheet.name}={name}") for sheet, name in zip(regions, REGION_NAMES, strict=True)
        )
        cure = f"If they are the two regions, pass {add} to add them. Otherwise: {cure}"
    text = f"{file} has several sheets that could hold the load.{facts}"
    return InputRefused([finding("which-sheet", text, cure, file)])


def _is_named_demand(sheet: Sheet) -> bool:
    return any(is_demand(one.name) or one.region for one in sheet.series)
