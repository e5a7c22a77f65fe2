"""What the confidential annex's template is given. It is never the issuer's own, which might not mark its pages."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import polars as pl

from plff_cli.model.branding import Branding
from plff_cli.model.comparison import Comparison
from plff_cli.model.how_read import HowRead
from plff_cli.model.record import Manifest
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.options import is_data
from plff_cli.model.settings.reading import stated
from plff_cli.outputs.papers import charts
from plff_cli.outputs.papers.pages import Paper
from plff_cli.outputs.papers.withholding import ROLES

_CASES = ("Demand higher", "Demand lower", "Without the unit")


class Earlier(NamedTuple):
    """What was last submitted or approved, and how this run differs from it."""

    comparison: Comparison
    figures: Mapping[str, Any]  # of its paper
    movers: pl.DataFrame | None  # the units that count for more or less, the largest change first


def annex_paper(
    calculation: Calculation,
    figures: Mapping[str, Any],
    manifest: Manifest,
    logo: bytes | None,
    stamp: str,
    files: Sequence[HowRead],
    filtered: Sequence[object],
    earlier: Earlier | str | None,
) -> Paper:
    """`filtered` are the entries that `--where` left out. `earlier` is only its name if its folder is damaged."""
    settings, weeks = calculation.settings, calculation.weeks
    cases = figures["annex"]["cases"]
    lines = [("Proposed", weeks["plff"].to_list()), *zip(_CASES, (one["plff"] for one in cases), strict=False)]
    data = [one for one in manifest.inputs if is_data(one.role)]
    context = {
        "settings": settings,
        "example": settings.example,
        "organisation": settings.paper.organisation,
        "stamp": stamp,
        "filtered": filtered,
        "earlier": earlier,
        "effects": _effects(earlier.comparison) if isinstance(earlier, Earlier) else {},
        "files": [(one.name, ROLES.get(one.role), [how for how in files if how.file == one.name]) for one in data],
        "directions": stated(settings.reading),
        "findings": [one for one in calculation.findings if one.severity == "warning"],
    }
    drawn = {"cases": charts.weekly(weeks["week"].to_list(), lines, "PLFF")}
    return Paper("confidential.html", manifest.date, context, drawn, Branding(logo=logo), manifest, figures)


def _effects(comparison: Comparison) -> dict[str, dict[str, float]]:
    """Each cause's mean effect over all the weeks, and the week in which it does most."""
    by_cause: dict[str, dict[int, float]] = {}
    for week in comparison.changed:
        for cause in week.causes:
            by_cause.setdefault(cause.name, {})[week.week] = cause.effect
    return {
        name: {"mean": sum(effects.values()) / comparison.weeks, "week": week, "largest": effects[week]}
        for name, effects in by_cause.items()
        for week in [max(effects, key=lambda number: abs(effects[number]))]
    }
