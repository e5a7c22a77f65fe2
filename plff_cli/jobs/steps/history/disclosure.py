"""Makes sure that a paper says its load was built from history, even in templates that know nothing of that."""

from dataclasses import replace

from plff_cli.jobs.steps.issuing.draft import Copies
from plff_cli.model import text
from plff_cli.model.findings import finding
from plff_cli.model.results.compute import Calculation

_PAPER = "plff.html"
_BRINGS_THE_ACCOUNT = (b"plff-history.html", b"bundled/plff.html")


def disclosed(calculation: Calculation, branding: Copies) -> Calculation:
    """A user's copy of an older plff.html prints every warning, so the account goes into one."""
    history, source = calculation.facts.history, calculation.settings.paper.forecast_source
    own = next((file.read() for one, file in branding.items() if (one.role, one.name) == ("templates", _PAPER)), None)
    if history is None or own is None or any(name in own for name in _BRINGS_THE_ACCOUNT):
        return calculation
    peak, energy = text.megawatts(history.given_peak_mw), text.trimmed(history.given_energy_twh, 6)
    said = (
        f"The load forecast was built from the demand of {text.listed(map(text.year_label, history.years))}, scaled to "
        f"a peak of {peak} and an energy of {energy} TWh{f' (source: {source})' if source else ''}. "
        "This step is the issuer’s own method, and is not a rule of either Code."
    )
    cure = (
        f"Your own {_PAPER} has no section on this, so it is stated as a warning. "
        "plff init --templates with a new folder copies today's templates."
    )
    return replace(calculation, findings=(*calculation.findings, finding("history-not-in-templates", said, cure)))
