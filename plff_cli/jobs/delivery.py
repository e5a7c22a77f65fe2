"""`plff delivery`: the Proportion of Delivered Capacity."""

from typing import Unpack

import polars as pl

from plff_cli.inputs.capacity import read_delivery
from plff_cli.inputs.source import snapshot
from plff_cli.jobs.export import export
from plff_cli.jobs.settle import parse_flags, parsed, passed
from plff_cli.jobs.sources import file_or_example
from plff_cli.model import values
from plff_cli.model.findings import at_lines
from plff_cli.model.options import StrPath, TableOptions
from plff_cli.model.settings import Reading
from plff_cli.model.studies import Delivery
from plff_cli.model.text import quoted
from plff_cli.rules import delivery as rules

_REMARKS = {
    "no-credit": (pl.col("no_credit"), "commissioned new capacity, and the current rule gives it no credit."),
    "over-delivered": (pl.col("proposed") > 1, "is above 100% under the proposed rule, as that is drafted."),
    "no-new-award": (pl.col("current").is_null(), "has no new award, and so no proportion."),
}


def delivery(
    file: StrPath | None = None,
    *,
    substantial: float | str | None = None,
    example: bool = False,
    output: StrPath | None = None,
    **options: Unpack[TableOptions],
) -> Delivery:
    """Both rules, side by side. `substantial` is the threshold of Substantial Completion, in percent."""
    reading = Reading(**parse_flags(options, TableOptions))
    threshold = None if substantial is None else parsed("--substantial", values.threshold_percent, substantial)
    path = file_or_example(file, example, "synthetic-delivery.csv")
    records = read_delivery(snapshot(path), reading)
    findings = list(passed(records.findings, reading))
    units = rules.units(records.frame, threshold)
    for code, (where, text) in _REMARKS.items():
        if (rows := units.filter(where)).height:
            findings.append(
                at_lines(code, records.table.file, rows["line"].to_list(), f"{quoted(rows['unit'][0])} {text}")
            )
    return export(
        Delivery(units=units, substantial=threshold, example=example, findings=tuple(findings)), output, [path]
    )
