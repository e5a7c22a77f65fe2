"""`plff delivery`: the Proportion of Delivered Capacity."""

import polars as pl

from plff_cli.inputs.readers.delivery import read_delivery
from plff_cli.inputs.snapshot import snapshot
from plff_cli.jobs.steps.calculating.input_files import file_or_example
from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.settings.given import parse_flags, parsed
from plff_cli.model import values
from plff_cli.model.findings import refuse_errors
from plff_cli.model.results.studies import Delivery
from plff_cli.model.settings.options import TABLE, StrPath
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import quoted
from plff_cli.outputs.views.studies import delivery_view
from plff_cli.rules import delivery as rules

_REMARKS: tuple[tuple[str, str | pl.Expr, str], ...] = (
    ("no-credit", "no_credit", "commissioned new capacity, and the current rule gives it no credit."),
    ("credit-unbuilt", "credit_unbuilt", "is credited by the current rule with new capacity that it has not built."),
    (
        "credit-cut",
        pl.col("current_cut") & ~pl.col("no_credit"),
        "is given less by the current rule than it has built.",
    ),
    ("credit-cut", "proposed_cut", "is given less by the proposed rule than it has built."),
    ("over-delivered", pl.col("proposed") > 1, "is above 100% under the proposed rule, as that is drafted."),
    ("no-new-award", pl.col("current").is_null(), "has no new award, and so no proportion."),
)


def delivery(
    file: StrPath | None = None,
    *,
    substantial: float | str | None = None,
    example: bool = False,
    output: StrPath | None = None,
    **options: object,
) -> Delivery:
    """Both rules, side by side. `substantial` is the threshold of Substantial Completion, in percent."""
    reading = Reading(**parse_flags(options, TABLE))
    threshold = None if substantial is None else parsed("--substantial", values.threshold_percent, substantial)
    path = file_or_example(file, example, "synthetic-delivery.csv")
    source = snapshot(path)
    records = read_delivery(source, reading)
    refuse_errors(records.findings)
    units = rules.units(records.frame, threshold)
    for code, where, text in _REMARKS:
        if (rows := units.filter(where)).height:
            records = records.flagging(code, rows["line"].to_list(), f"{quoted(rows['unit'][0])} {text}")
    result = Delivery(units=units, substantial=threshold, example=example, findings=tuple(records.findings))
    return export(result, delivery_view, output, {path: source}, reading)
