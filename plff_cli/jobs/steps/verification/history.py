"""Verifying a load that was built from demand history. The stored pairs of days are used, and no list of holidays."""

from dataclasses import fields

from plff_cli.jobs.steps.verification.audit import Audit
from plff_cli.model.history import History

_PARTS = {
    "base_years": "base years, their scaling or their days left out",
    "years_left_out": "years left out",
    "weeks": "weeks’ base years or ranges",
}


def compare_history(audit: Audit, file: str, stored: History | None, rebuilt: History | None) -> None:
    """`rebuilt` is the record that the run's own history and settings give."""
    if stored is None or rebuilt is None:
        if stored is not rebuilt:
            audit.differs(file, "its settings and its record disagree on whether the load was built from history.")
        return
    names = [field.name for field in fields(History) if getattr(stored, field.name) != getattr(rebuilt, field.name)]
    for part in dict.fromkeys(_PARTS.get(name, "peak, energy or percentile") for name in names):
        audit.differs(file, f"the stored history does not give the {part} that it states.")
    audit.not_checked.append("Which real day was paired with each day: the load was rebuilt from the stored pairs")
