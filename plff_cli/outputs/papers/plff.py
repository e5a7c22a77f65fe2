"""What the PLFF paper's templates are given. Users' own templates rely on these names, so none is ever removed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

from plff_cli.model.branding import Branding
from plff_cli.model.record import Manifest
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.paper import LINES
from plff_cli.model.settings.reading import stated
from plff_cli.model.settings.run import flat
from plff_cli.outputs.papers import charts
from plff_cli.outputs.papers.pages import Paper
from plff_cli.proof.table_1 import worked_weeks


def plff_paper(
    calculation: Calculation,
    figures: Mapping[str, Any],
    manifest: Manifest,
    branding: Branding,
    stamp: str,
    attached: Sequence[str],
    has_workbook: bool = False,
) -> Paper:
    settings, weeks, facts = calculation.settings, calculation.weeks, calculation.facts
    context = {
        "settings": SimpleNamespace(**flat(settings), method=settings.method),
        "example": settings.example,
        "organisation": settings.paper.organisation,
        "facts": facts,
        "warnings": [found for found in calculation.findings if found.severity == "warning"],
        "readings": stated(settings.reading),
        "attached": attached,
        "stamp": stamp,
        "has_workbook": has_workbook,
    }
    if facts.is_public:
        context |= {"facts": replace(facts, comparison=None), "warnings": [], "readings": []}
        manifest = replace(manifest, inputs=())
    values = [("PLFF", weeks["plff"].to_list())]
    chart = charts.weekly(weeks["week"].to_list(), values, "PLFF", charts.base_year_range(facts.history))
    own_words = {
        name: getattr(settings.paper, name) for name in (*LINES, "organisation", "revision", "required_source")
    }
    if facts.approval:
        own_words |= {"by": facts.approval.by, "reference": facts.approval.reference}
    drawn, rows = {"weekly": chart}, worked_weeks(weeks)
    return Paper("plff.html", manifest.date, context, drawn, branding, manifest, figures, own_words, rows)
