"""The series that some files hold, whether as a system load or by supplier unit."""

from collections.abc import Sequence

import polars as pl

from plff_cli.inputs.formats import read_table
from plff_cli.inputs.load import layout, suppliers
from plff_cli.inputs.load.series import Series, read_series
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source


def read_files(
    sources: Sequence[Source], reading: Reading, day_start: str, calendar: pl.DataFrame | None
) -> tuple[list[Series], bool, list[Finding]]:
    """The series, whether they are the sum of supplier units, and the findings on the files."""
    series: list[Series] = []
    quantities: list[suppliers.Quantities] = []
    findings: list[Finding] = []
    is_refused = False
    for source in sources:
        try:
            table = read_table(source, layout.header_score, reading)
            if suppliers.is_supplier_table(table.header):
                one, remarks = suppliers.read_quantities(table, reading, day_start)
                quantities.append(one)
            else:
                several, remarks = read_series(table, reading, day_start)
                series += several
            findings += remarks
        except InputRefused as refused:
            findings += refused.findings
            is_refused = True
    if series and quantities:
        message = f"{quantities[0].how.file} holds supplier units, and {series[0].how.file} a system load."
        findings.append(finding("mixed-inputs", message, "Give one kind or the other.", quantities[0].how.file))
    if is_refused or (series and quantities):
        raise InputRefused(dict.fromkeys([*findings, *(found for one in series for found in one.findings)]))
    if quantities:
        series, remarks = suppliers.system_load(quantities, calendar)
        findings += remarks
    return series, bool(quantities), findings
