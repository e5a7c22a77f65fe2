"""What the folder of a PLFF run is called."""

from plff_cli.model.results.compute import Calculation
from plff_cli.runs import record


def folder_name(calculation: Calculation) -> str:
    """For a run that is about to be written: the name depends on what its out folder already holds."""
    settings, ending = calculation.settings, record.APPROVED if calculation.facts.approval else ""
    if settings.example:
        return f"{record.year_name(settings.year)}-example{ending}"
    return record.name_for(settings.paper.out, settings.year, record.Window(settings.from_, settings.to), ending)
