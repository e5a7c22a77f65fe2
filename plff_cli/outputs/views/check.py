"""The result of `check`, for people and as JSON."""

from dataclasses import asdict

from plff_cli.model import text
from plff_cli.model.how_read import HowRead
from plff_cli.model.results.check import Check
from plff_cli.outputs.views import Grid, Json, View, facts
from plff_cli.outputs.views.shared import findings_table


def _how_read(how: HowRead) -> Grid:
    return facts(
        {
            "Read as": f"{how.form}; {text.count(how.rows, 'row')}",
            "Columns": ", ".join(how.columns),
            "Unit": how.unit,
            "Zone": how.zone,
            "Interval": f"{how.minutes} minutes" if how.minutes else None,
            "Span": f"{text.moment(how.first)} to {text.moment(how.last)}, Irish time"
            if how.first and how.last
            else None,
        },
        how.file,
    )


def view(check: Check) -> View:
    severities = [found.severity for found in check.findings]
    tally = text.listed(text.count(severities.count(name), name) for name in ("error", "warning", "note"))
    verdict = f"{'Ready to compute' if check.ok else 'Refused'}: {tally}."
    title = f"Inputs for Capacity Year {text.year_label(check.settings.year)}"
    return View(title, [*map(_how_read, check.files), verdict], findings_table(check), check.settings.example)


def body(result: Check) -> Json:
    settings = result.settings
    return {
        "year": settings.year,
        "example": settings.example,
        "ok": result.ok,
        "inputs": list(map(asdict, result.files)),
    }
