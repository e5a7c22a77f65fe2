"""What the PLFF paper's templates are given."""

from collections.abc import Sequence

from plff_cli.model.record import Manifest
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings import is_data
from plff_cli.outputs.papers import charts
from plff_cli.outputs.papers.pages import Branding, Paper


def plff_paper(
    calculation: Calculation, manifest: Manifest, branding: Branding, stamp: str, attached: Sequence[str]
) -> Paper:
    settings, weeks = calculation.settings, calculation.weeks
    context = {
        "settings": settings,
        "example": settings.example,
        "organisation": settings.organisation,
        "facts": calculation.facts,
        "weeks": weeks.to_dicts(),
        "capacity": calculation.capacity_range,
        "warnings": [found for found in calculation.findings if found.severity == "warning"],
        "inputs": [one for one in manifest.inputs if is_data(one.role)],
        "name": manifest.name,
        "run_id": manifest.run_id,
        "attached": attached,
        "stamp": stamp,
    }
    chart = charts.weekly(weeks["week"].to_list(), [("PLFF", weeks["plff"].to_list())], "PLFF")
    return Paper("plff.html", manifest.date, context, {"weekly": chart}, branding)
