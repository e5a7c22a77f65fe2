"""`plff diff`: the weeks that differ between two sets of values, and why."""

import polars as pl

from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.record.stored_runs import open_values
from plff_cli.jobs.steps.settings.given import parse_flags, parsed
from plff_cli.model import values
from plff_cli.model.findings import UsageError
from plff_cli.model.results.explanations import Difference
from plff_cli.model.settings.options import DATED_TABLE, StrPath
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import ranges
from plff_cli.outputs.views.explanations import diff_view
from plff_cli.rules.comparison import capacity_change, compare


def diff(
    a: StrPath,
    b: StrPath,
    *,
    week: int | str | None = None,
    config: StrPath | None = None,
    output: StrPath | None = None,
    **options: object,
) -> Difference:
    """Each side is a run folder, its PDF, a Word file, a weekly CSV, or a name such as `approved:2025`."""
    reading = Reading(**parse_flags(options, DATED_TABLE))
    number = None if week is None else parsed("--week", values.week_number, week)
    first, second = (open_values(side, lambda _: reading, config) for side in (a, b))
    comparison, entries = compare(first, second, number)
    if not comparison.weeks:
        raise UsageError(f"--week {number} is in neither table. A has weeks {ranges(first.weeks['week'])}.")
    changed = pl.DataFrame(
        [(one.week, one.a, one.b, ", ".join(cause.name for cause in one.causes)) for one in comparison.changed],
        {"week": pl.Int64, "a": pl.Float64, "b": pl.Float64, "causes": pl.String},
        orient="row",
    )
    result = Difference(
        week=number,
        a=first.label,
        b=second.label,
        comparison=comparison,
        tables=(first.weeks, second.weeks),
        changed=changed,
        entries=entries,
        capacity=capacity_change(first.calculation, second.calculation),
        example=any(side.calculation.settings.example for side in (first, second) if side.calculation),
        findings=(*first.findings, *second.findings),
    )
    return export(result, diff_view, output, (first.path, second.path), reading, config)
