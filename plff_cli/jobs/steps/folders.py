"""What the folder of a PLFF run is called."""

from plff_cli.model.results.compute import Calculation
from plff_cli.model.text import year_label


def folder_name(calculation: Calculation) -> str:
    name = f"plff-{year_label(calculation.settings.year, '-')}"
    if calculation.settings.example:
        name += "-example"
    return f"{name}-approved" if calculation.facts.approval else name
