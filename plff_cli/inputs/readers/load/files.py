"""The series that some files hold, whether as a system load or by supplier unit."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.readers.load import layout, suppliers
from plff_cli.inputs.readers.load.series import Series
from plff_cli.inputs.readers.load.sheets import read_sheets
from plff_cli.inputs.readers.load.words import REGION_NAMES, regions_in
from plff_cli.inputs.table import Table
from plff_cli.inputs.table.joining import joined, which_sheet
from plff_cli.inputs.table.opening import read_tables
from plff_cli.model import limits
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source

_SMALL = 8 * limits.MIB  # a file that shows no progress, and of which two fit in memory


class _File(NamedTuple):
    series: list[Series]
    quantities: list[suppliers.Quantities]
    findings: list[Finding]
    is_refused: bool = False


def read_files(
    sources: Sequence[Source], reading: Reading, day_start: str, calendar: pl.DataFrame | None
) -> tuple[list[Series], bool, list[Finding]]:
    """The series, whether they are the sum of supplier units, and the findings on the files."""

    def read(source: Source) -> _File:
        try:
            tables = read_tables(source, layout.header_score, reading)
            if any(map(suppliers.is_supplier_table, tables)):
                one, remarks = _quantities(source, _one_table(tables), reading, day_start, is_alone=len(sources) == 1)
                return _File([], [one], remarks)
            several, remarks = read_sheets(tables, day_start, calendar)
            return _File(several, [], remarks)
        except InputRefused as refused:
            return _File([], [], list(refused.findings), is_refused=True)

    files = _each(read, sources)
    series = [one for file in files for one in file.series]
    quantities = [one for file in files for one in file.quantities]
    findings = [one for file in files for one in file.findings]
    if series and quantities:
        message = f"{quantities[0].how.file} holds supplier units, and {series[0].how.file} a system load."
        findings.append(finding("mixed-inputs", message, "Give one kind or the other.", quantities[0].how.file))
    if any(file.is_refused for file in files) or (series and quantities):
        raise InputRefused(dict.fromkeys([*findings, *(found for one in series for found in one.findings)]))
    if quantities:
        series, remarks = suppliers.system_load(quantities, calendar)
        findings += remarks
    return _regions_from_names(series), bool(quantities), findings


def _each(read: Callable[[Source], _File], sources: Sequence[Source]) -> list[_File]:
    """Small files are read two at a time, which saves a tenth of a run on ten years of history."""
    is_each_once = len(set(map(id, sources))) == len(sources)  # a source has one stream
    if len(sources) < 2 or not is_each_once or any(source.size > _SMALL for source in sources):
        return list(map(read, sources))
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(read, sources))


def _quantities(
    source: Source, table: Table, reading: Reading, day_start: str, *, is_alone: bool
) -> tuple[suppliers.Quantities, list[Finding]]:
    """Several files need their rows, to be checked against each other. Only text is cheap to open a second time."""
    if is_alone and table.separator == ",":
        from plff_cli.inputs.readers.load.supplier_grid import read_grid

        if summed := read_grid(suppliers.prepared(table), day_start):
            return summed
        (table,) = read_tables(source, layout.header_score, reading)
    return suppliers.read_quantities(suppliers.prepared(table), day_start)


def _one_table(tables: list[Table]) -> Table:
    if len(tables) > 1 and not tables[0].reading.sheet:
        names = [table.sheet or "" for table in tables]
        raise which_sheet(tables[0].file, "has several sheets that could hold the load.", names)
    return joined(tables) if len(tables) > 1 else tables[0]


def _regions_from_names(series: list[Series]) -> list[Series]:
    """A file's name gives its region only where both regions are then present, as with IE.csv and NI.csv."""
    named = [
        replace(one, region=said.pop())
        if one.region is None and len(said := regions_in(one.how.file.upper()) & set(REGION_NAMES)) == 1
        else one
        for one in series
    ]
    return named if {one.region for one in named} >= set(REGION_NAMES) else series
