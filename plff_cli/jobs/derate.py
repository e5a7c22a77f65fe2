"""`plff derate`: Gross De-Rated Capacity (New)."""

from typing import Unpack

import polars as pl

from plff_cli.inputs.capacity import read_derating
from plff_cli.inputs.source import snapshot
from plff_cli.jobs.export import export
from plff_cli.jobs.settle import parse_flags, passed
from plff_cli.jobs.sources import file_or_example
from plff_cli.model.findings import at_lines
from plff_cli.model.options import StrPath, TableOptions
from plff_cli.model.settings import Reading
from plff_cli.model.studies import Derating
from plff_cli.model.text import quoted, trimmed
from plff_cli.rules import derating


def derate(
    file: StrPath | None = None,
    *,
    example: bool = False,
    output: StrPath | None = None,
    **options: Unpack[TableOptions],
) -> Derating:
    """Work out each unit's GDRCN, and check any claimed figure. A claim that fails is a result, not a refusal."""
    reading = Reading(**parse_flags(options, TableOptions))
    path = file_or_example(file, example, "synthetic-derate.csv")
    records = read_derating(snapshot(path), reading)
    findings, name = list(passed(records.findings, reading)), records.table.file
    units = derating.units(records.frame)
    if lines := units.filter(pl.col("clause").str.ends_with("of one"))["line"].to_list():
        findings.append(
            at_lines(
                "lone-generator", name, lines, "a lone unit that is not variable is worked as an aggregate of one."
            )
        )
    for unit in units.filter(claim_holds=False).iter_rows(named=True):
        claimed, worked = trimmed(unit["claimed_mw"], 6), trimmed(unit["gdrcn_mw"], 6)
        text = f"{quoted(unit['unit'])} claims {claimed} MW, but its GDRCN is {worked} MW."
        findings.append(at_lines("claim-differs", name, [unit["line"]], text))
    result = Derating(
        units=units, generators=derating.generators(records.frame), example=example, findings=tuple(findings)
    )
    return export(result, output, [path])
