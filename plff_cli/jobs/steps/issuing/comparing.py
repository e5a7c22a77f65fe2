"""`--compare-with`: the comparison that a revised paper prints."""

from dataclasses import replace
from pathlib import Path

from plff_cli.jobs.steps.record.weekly_values import open_values
from plff_cli.jobs.steps.record.workspace import described
from plff_cli.model.comparison import Comparison
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.diff import WeeklyValues
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import long_day
from plff_cli.rules.comparison import compare
from plff_cli.runs import record


def compared_with(calculation: Calculation, other: str, config: StrPath | None = None) -> Calculation:
    """The calculation with its comparison for the paper. The setting keeps the other side's name, not its path."""
    settings = calculation.settings
    reading = Reading(date_order=settings.reading.date_order, decimal=settings.reading.decimal)
    earlier = open_values(other, lambda _: reading, config, settings.paper.out, (settings.from_, settings.to))
    comparison, _ = compare(earlier, WeeklyValues(label="", weeks=calculation.weeks, calculation=calculation))
    return replace(
        calculation,
        settings=settings.with_paper(compare_with=earlier.label),
        facts=replace(calculation.facts, comparison=replace(comparison, cited=cited(earlier, settings.paper.out))),
        findings=(*calculation.findings, *earlier.findings),
    )


def cited(values: WeeklyValues, out: Path) -> str:
    """As a paper names them: "submission 1 of 2nd December 2026". `out` is where a copy of a run may be on record."""
    if values.path is None:
        return values.label
    if values.run is None or values.calculation is None:
        return Comparison.cited
    if approval := values.calculation.facts.approval:
        return f"the values approved on {long_day(approval.on)}"
    year, path = values.calculation.settings.year, values.path.resolve()
    recorded = (one for home in (out, record.home(values.path)) for one in record.entries(home, year, "submission"))
    same = [one for one in recorded if one.run_id == values.run.run_id]
    meant = [one for one in same if path.is_relative_to(one.folder.resolve())] or same
    return described(meant[-1]) if meant else f"the paper of {long_day(values.run.date)}"
