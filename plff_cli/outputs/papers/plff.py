"""What the PLFF paper's templates are given. Users' own templates rely on these names."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from plff_cli.model.codes import OF_THE_LOAD
from plff_cli.model.record import Manifest
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.paper import own_lines
from plff_cli.outputs.papers import charts
from plff_cli.outputs.papers.markdown import plff_fields
from plff_cli.outputs.papers.pages import Branding, Paper
from plff_cli.outputs.papers.withholding import WITHHELD, Qualification, inputs_shown, qualifications, settings_shown
from plff_cli.proof.issued import worked_weeks

_PUBLIC = {"no_annex": True, "revision": None, "prepared_by": None, "checked_by": None, "contact": None}


def plff_paper(
    calculation: Calculation,
    figures: Mapping[str, Any],
    manifest: Manifest,
    branding: Branding,
    stamp: str,
    attached: Sequence[str],
    has_workbook: bool = False,
) -> Paper:
    """`has_workbook` is whether the paper goes out with the workbook that `submit` makes."""
    settings, weeks, facts = calculation.settings, calculation.weeks, calculation.facts
    warnings = [] if facts.is_public else _about_the_load(calculation, manifest)
    comparison = None if facts.is_public else facts.comparison
    if facts.is_public:
        settings = settings.with_paper(**_PUBLIC)
    bridge: Any = figures["bridge"] and _bridge_shown(figures["bridge"])
    context = {
        "settings": settings_shown(settings, warnings, method=settings.method),
        "example": settings.example,
        "organisation": settings.paper.organisation,
        "facts": replace(facts, bridge=bridge, comparison=comparison and replace(comparison, other=comparison.cited)),
        "warnings": warnings,
        "readings": [],
        "attached": [WITHHELD] * len(attached),
        "has_workbook": "xlsx" in settings.paper.format or (has_workbook and settings.paper.attach != "none"),
        "stamp": stamp,
    }
    shown = {**figures, "bridge": bridge, "inputs": [] if facts.is_public else inputs_shown(manifest)}
    spread = charts.base_year_range(facts.history)
    drawn = {"weekly": charts.weekly(weeks["week"], [("PLFF", weeks["plff"])], "PLFF", spread)}
    own_words = own_lines(settings.paper)
    if facts.approval:
        own_words |= {"by": facts.approval.by or "", "reference": facts.approval.reference or ""}
    rows = worked_weeks(weeks)
    return Paper("plff.html", manifest.date, context, drawn, branding, manifest, shown, own_words, rows, plff_fields)


def _bridge_shown(bridge: Mapping[str, Any]) -> dict[str, Any]:
    """C and what counts towards it. Of trades and of other days, the wording needs only whether there are any."""
    kept = {name: bridge[name] for name in ("counted", "total_mw", "day")} | {"entries": bridge["of_year"] or WITHHELD}
    hinted = {name: bridge[name] and WITHHELD for name in ("other_days_mw", "trades")}
    return dict.fromkeys(bridge, WITHHELD) | kept | hinted


def _about_the_load(calculation: Calculation, manifest: Manifest) -> list[Qualification]:
    """The paper lists the gaps themselves, so the finding that allows them is left out."""
    files = {one.name for one in manifest.inputs if one.role in ("forecast", "history")}
    found = [one for one in calculation.findings if one.code != "gaps-allowed"]
    relevant = [one for one in found if one.code in OF_THE_LOAD or one.file in files]
    return qualifications(found, "how the load was to be read", relevant, calculation.periods)
