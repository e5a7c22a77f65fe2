"""The result of `verify`, for people and as JSON."""

from plff_cli.model import text
from plff_cli.model.results.verify import Verification
from plff_cli.outputs.views import Grid, Json, View, facts
from plff_cli.outputs.views.shared import findings_table, parameters, status


def view(result: Verification) -> View:
    errors = sum(found.severity == "error" for found in result.findings)
    if errors:
        verdict = f"NOT VERIFIED: {text.count(errors, 'difference')} found."
    else:
        verdict = "Verified." if result.recalculated else "Unchanged since it was issued, but not recalculated."
    steps = [("Agrees", step) for step in result.checked] + [("Not checked", step) for step in result.not_checked]
    blocks: list[str | Grid] = [Grid("", (), steps), verdict]
    if run := result.calculation:
        warnings = ", ".join(dict.fromkeys(one.code for one in run.findings if one.severity == "warning"))
        values = {"Values": f"{text.year_label(run.settings.year)}, {status(run)}"}
        blocks.insert(0, facts(values | parameters(run) | {"Its warnings": warnings or "none"}))
    return View(f"Verification of {result.path}", blocks, findings_table(result), result.example)


def body(result: Verification) -> Json:
    return {name: getattr(result, name) for name in ("ok", "recalculated", "example", "checked", "not_checked")}
