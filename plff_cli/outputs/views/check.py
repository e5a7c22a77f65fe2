"""The result of `check`, for people and as JSON."""

from dataclasses import asdict
from itertools import groupby

from plff_cli.model import text
from plff_cli.model.how_read import NOT_USED, HowRead
from plff_cli.model.results.check import Check
from plff_cli.outputs.views import Block, Json, Labelled, View, facts
from plff_cli.outputs.views.shared import figures, findings_table

_NAMED_ONE_BY_ONE = 12


def _how_read(how: HowRead) -> Labelled:
    return facts(
        {
            "Read as": f"{how.form}; {text.count(how.rows, 'row')}",
            "Columns": None if how.read_as else ", ".join(how.columns),
            "Unit": how.unit,
            "Zone": how.zone,
            "Interval": f"{how.minutes} minutes" if how.minutes else None,
            "Span": f"{text.moment(how.first)} to {text.moment(how.last)}, Irish time"
            if how.first and how.last
            else None,
        },
        how.file,
    )


def _read_as(how: HowRead) -> list[Block]:
    """What became of each column and sheet. Neighbours with one fate, such as a day's half hours, share a row."""
    rows = {}
    for (kind, meaning), group in groupby(how.read_as, lambda one: (one.kind, one.meaning)):
        names = [text.quoted(one.name) for one in group]
        if len(names) > _NAMED_ONE_BY_ONE and meaning != NOT_USED:
            rows[f"{kind.capitalize()}s {names[0]} to {names[-1]}"] = meaning
        else:
            rows |= {f"{kind.capitalize()} {name}": meaning for name in names}
    return [facts(dict(rows), "")] if rows else []


def view(check: Check) -> View:
    kinds = [found.kind for found in check.findings if not found.is_settled]
    tally = text.listed(text.count(kinds.count(name), name) for name in ("error", "doubt", "warning", "note"))
    verdict = f"{'Ready to compute' if check.ok else 'Refused'}: {tally}. {figures(check.figures)}".strip()
    title = f"Inputs for Capacity Year {text.year_label(check.settings.year)}"
    return View(
        title,
        [grid for how in check.files for grid in (_how_read(how), *_read_as(how))],
        findings_table(check),
        check.settings.example,
        lead=verdict,
    )


def body(result: Check) -> Json:
    settings = result.settings
    return {
        "year": settings.year,
        "example": settings.example,
        "ok": result.ok,
        "inputs": list(map(asdict, result.files)),
    }
