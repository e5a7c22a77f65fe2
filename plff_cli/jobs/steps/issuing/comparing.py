"""`--compare-with`: the comparison that a revised paper prints."""

from dataclasses import replace

from plff_cli.jobs.steps.record.weekly_values import open_values
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.diff import WeeklyValues
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.reading import Reading
from plff_cli.rules.comparison import compare


def compared_with(calculation: Calculation, other: str, config: StrPath | None = None) -> Calculation:
    """The calculation with its comparison for the paper. The setting keeps the other side's name, not its path."""
    settings = calculation.settings
    reading = Reading(date_order=settings.reading.date_order, decimal=settings.reading.decimal)
    earlier = open_values(other, lambda _: reading, config, settings.paper.out, (settings.from_, settings.to))
    comparison, _ = compare(earlier, WeeklyValues(label="", weeks=calculation.weeks, calculation=calculation))
    return replace(
        calculation,
        settings=settings.with_paper(compare_with=earlier.label),
        facts=replace(calculation.facts, comparison=comparison),
        findings=(*calculation.findings, *earlier.findings),
    )
