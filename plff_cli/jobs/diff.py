"""`plff diff`: the weeks that differ between two sets of values, and why."""

import os
from dataclasses import replace
from typing import Unpack

import polars as pl

from plff_cli.jobs.export import export
from plff_cli.jobs.restore import open_values
from plff_cli.jobs.settle import parse_flags, passed
from plff_cli.model.options import DatedTableOptions, StrPath
from plff_cli.model.results import Calculation, Difference, WeeklyValues
from plff_cli.model.settings import Reading
from plff_cli.rules.comparison import compare


def diff(a: StrPath, b: StrPath, *, output: StrPath | None = None, **options: Unpack[DatedTableOptions]) -> Difference:
    """Each side is a run folder, its PDF, a weekly CSV, or `approved:YEAR`."""
    reading = Reading(**parse_flags(options, DatedTableOptions))
    first, second = (open_values(os.fspath(side), reading) for side in (a, b))
    comparison, entries = compare(first, second)
    changed = pl.DataFrame(
        [(one.week, one.a, one.b, ", ".join(cause.name for cause in one.causes)) for one in comparison.changed],
        {"week": pl.Int64, "a": pl.Float64, "b": pl.Float64, "causes": pl.String},
        orient="row",
    )
    result = Difference(
        a=first.label,
        b=second.label,
        comparison=comparison,
        changed=changed,
        entries=entries,
        example=any(side.calculation.settings.example for side in (first, second) if side.calculation),
        findings=passed([*first.findings, *second.findings], reading),
    )
    return export(result, output, (a, b))


def compared_with(calculation: Calculation, other: str) -> Calculation:
    """The calculation with its comparison for the paper. The setting keeps the other side's name, not its path."""
    settings = calculation.settings
    earlier = open_values(other, Reading(date_order=settings.date_order, decimal=settings.decimal))
    comparison, _ = compare(earlier, WeeklyValues(label="", weeks=calculation.weeks, calculation=calculation))
    return replace(
        calculation,
        settings=replace(settings, compare_with=earlier.label),
        facts=replace(calculation.facts, comparison=comparison),
        findings=passed([*calculation.findings, *earlier.findings], settings),
    )
