"""The series that some files hold, whether as a system load or by supplier unit."""

from collections.abc import Sequence
from dataclasses import replace

from plff_cli.inputs.readers.load import suppliers
from plff_cli.inputs.readers.load.columns import header_score
from plff_cli.inputs.readers.load.scope import Scope
from plff_cli.inputs.readers.load.series import Series
from plff_cli.inputs.readers.load.words import REGION_NAMES, regions_in
from plff_cli.inputs.readers.load.workbooks import read_sheets
from plff_cli.inputs.refusals import which_sheet
from plff_cli.inputs.table.opening import read_tables
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source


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
                if len(tables) > 1 and not tables[0].reading.sheet:
                    names = [table.sheet or "" for table in tables]
                    raise which_sheet(source.name, "has several sheets that could hold the load.", names)
                quantities += [suppliers.added_up(table, scope) for table in tables]
            else:
                several, remarks = read_sheets(tables, scope)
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
