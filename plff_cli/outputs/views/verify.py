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
        about |= parameters(run) | {"Its warnings": warnings or None}
    steps = [("Agrees", step) for step in result.checked] + [("Not checked", step) for step in result.not_checked]
    blocks: list[Block] = [facts(about), Labelled("What was checked", steps)]
    if result.quotes:
        rows = [
            (f"Page {one.page}", "template" if one.from_template else "own words", one.text) for one in result.quotes
        ]
        caption = "The issuer's own text that holds a figure or the word 'approved', which was not checked"
        blocks.append(Grid(caption, ("Where", "From", "Text"), rows, "lll"))
    if result.marks:
        marks = [
            (f"Page {one.page}", one.kind, text.first_few(one.covers) or "nothing", one.text) for one in result.marks
        ]
        blocks.append(Grid("Marks, which are no part of the paper", ("Where", "Kind", "Hides", "Text"), marks, "llll"))
    title = f"Verification of {result.path.name or result.path}"
    return View(title, blocks, findings_table(result), result.example, lead=_verdict(result))


def _verdict(result: Verification) -> str:
    verdict = [_finding(result) if result.ok else _failure(result), *_status(result)]
    if result.has_own_templates:
        verdict.append("The issuer's own templates made the paper, and what they print was not checked.")
    if result.quotes:
        verdict.append(f"The issuer's own text is quoted in {text.count(len(result.quotes), 'place')}, unchecked.")
    if pages := result.added_pages:
        which = f"Page {pages[0]} of the file is" if len(pages) == 1 else f"Pages {text.ranges(pages)} of the file are"
        verdict.append(f"{which} no part of the paper.")
    if harmless := sum(not one.hides for one in result.marks):
        verdict.append(f"It has {text.count(harmless, 'mark')} that {'hides' if harmless == 1 else 'hide'} nothing.")
    return " ".join([*verdict, *(result.issuer or ["It is not signed, so nothing shows who issued it."])])


def _failure(result: Verification) -> str:
    said = [f"NOT VERIFIED: {text.count(sum(one.severity == 'error' for one in result.findings), 'difference')} found."]
    if result.is_altered or result.text_checked:
        said.append(f"The pages are {'not ' * result.is_altered}as issued.")
    elif not result.is_folder:
        said.append("Nothing shows that the pages are as issued.")
    if result.recalculated and not (result.is_altered or result.values_differ):
        said.append("The values follow from the data.")
    elif any(one.code == "read-differently" for one in result.findings):
        said.append("This version of plff reads the inputs differently from the one that made the run.")
    else:
        said.append("The values were not shown to follow from the data.")
    return " ".join(said)


def _status(result: Verification) -> list[str]:
    run, said = result.calculation, []
    if result.status:
        said.append(f"{'The' if result.ok else 'By its record, the'} values are {result.status}.")
    else:
        said.append("Nothing in it proves whether the values are proposed or approved.")
    if result.example:
        said.append("Its data is synthetic.")
    if run and run.facts.history:
        said.append("Its load was built from demand history.")
    return said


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
        "marks": [{"page": one.page, "kind": one.kind, "text": one.text, "hides": one.hides} for one in result.marks],
        "signatures": [
            {"signer": one.signer, "intact": one.intact, "trusted": one.trusted, "reason": one.reason}
            for one in result.signatures
        ],
    }
