"""The result of `verify`, for people and as JSON. Its last line claims no more than was checked."""

from plff_cli.model import text
from plff_cli.model.results.verify import Verification
from plff_cli.outputs.views import Block, Grid, Json, Labelled, View, facts
from plff_cli.outputs.views.shared import findings_table, parameters, status


def view(result: Verification) -> View:
    about = {f"SHA-256 of {result.hashed}": result.sha256, "Run id": result.run_id}
    if run := result.calculation:
        warnings = ", ".join(dict.fromkeys(one.code for one in run.findings if one.severity == "warning"))
        about |= {"Values": f"{text.year_label(run.settings.year)}, {status(run)}"}
        about |= parameters(run) | {"Its warnings": warnings or "none"}
    steps = [("Agrees", step) for step in result.checked] + [("Not checked", step) for step in result.not_checked]
    blocks: list[Block] = [facts(about), Labelled("What was checked", steps)]
    if result.quotes:
        rows = [
            (f"Page {one.page}", "template" if one.from_template else "own words", one.text) for one in result.quotes
        ]
        caption = "The issuer's own text that holds a figure or the word 'approved', which was not checked"
        blocks.append(Grid(caption, ("Where", "From", "Text"), rows, "lll"))
    blocks += [" ".join(result.issuer)] if result.issuer else []
    title = f"Verification of {result.path.name or result.path}"
    return View(title, blocks, findings_table(result), result.example, lead=_verdict(result))


def _verdict(result: Verification) -> str:
    if errors := sum(found.severity == "error" for found in result.findings):
        return f"NOT VERIFIED: {text.count(errors, 'difference')} found."
    verdict = [_finding(result)]
    if result.has_own_templates:
        verdict.append("The issuer's own templates made the paper, and what they print was not checked.")
    if result.quotes:
        verdict.append(f"The issuer's own text is quoted in {text.count(len(result.quotes), 'place')}, unchecked.")
    if pages := result.added_pages:
        which = f"Page {pages[0]} of the file is" if len(pages) == 1 else f"Pages {text.ranges(pages)} of the file are"
        verdict.append(f"{which} no part of the paper.")
    return " ".join(verdict)


def _finding(result: Verification) -> str:
    if not (result.is_folder or result.text_checked):
        how = "follow from its data" if result.recalculated else "match its own record, but were not recalculated"
        return f"Partly checked: the figures listed {how}. A paper of this age cannot show that the rest is as issued."
    if not result.recalculated:
        return "Unchanged since it was issued, but not recalculated."
    unchanged = "The files are as issued" if result.is_folder else "The text is as issued"
    source = "the input files" if result.from_inputs else "the stored load and capacity"
    is_whole = not result.has_own_templates and (result.from_inputs or not result.is_folder)
    return f"{'Verified' if is_whole else 'Verified in part'}. {unchanged}, and the values follow from {source}."


def body(result: Verification) -> Json:
    names = ("ok", "recalculated", "example", "checked", "not_checked", "sha256", "run_id", "added_pages")
    return {name: getattr(result, name) for name in names} | {
        "verdict": _verdict(result),
        "issuer_text": [quote._asdict() for quote in result.quotes],
        "signatures": [
            {"signer": one.signer, "intact": one.intact, "trusted": one.trusted} for one in result.signatures
        ],
    }
