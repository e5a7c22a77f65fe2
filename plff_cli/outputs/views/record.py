"""The results of `submit`, `publish`, `status` and `verify`, whose last line claims only what was checked."""

from dataclasses import asdict

import polars as pl

from plff_cli.model import text
from plff_cli.model.results.record import KeptRun, Publication, Status, Submission, Verification
from plff_cli.outputs.views import Block, Json, Labelled, View, attributes, cell, facts, findings_table, grid
from plff_cli.outputs.views.compute import parameters, status

_COLUMNS = {
    "year": pl.Int64,
    "due": pl.Date,
    "state": pl.String,
    "submissions": pl.Int64,
    "approved_on": pl.Date,
    "attention": pl.String,
}


def submit_view(result: Submission) -> View:
    weeks = result.weeks
    about = {
        "Submitted on": text.long_day(result.submitted_on),
        "Values": f"{text.count(weeks.height, 'week')}, {text.day(weeks['start'][0])} to {text.day(weeks['end'][-1])}",
        "Run": result.run_id,
        "Checked by": result.checked_by,
        "PDF": "signed" if result.is_signed else "not signed",
        "Kept in": str(result.folder),
    }
    return View(
        f"Submission {result.submission} for {text.year_label(result.year)}",
        [
            facts(about),
            Labelled("Confidential, as it names units", [("", str(path)) for path in result.confidential_files]),
            Labelled("Files to send", [("", str(path)) for path in result.files]),
        ],
        weeks,
        lead="Only the files in send/ are fit to publish. The rest of the folder holds your inputs.",
    )


def submit_body(result: Submission) -> Json:
    return attributes(result, "year", "submission", "submitted_on", "run_id", "folder", "files", "confidential_files")


def publish_view(result: Publication) -> View:
    unchanged = " (unchanged: it already holds these files)" if result.unchanged else ""
    earlier = f"moved to {result.superseded}" if result.superseded else None
    where = facts({"Folder": f"{result.folder}{unchanged}", "Earlier files": earlier})
    return View(
        f"Approved values for {text.year_label(result.year)}, to be made public",
        [where, Labelled("Files", [("", path.name) for path in result.files])],
        result.weeks,
        result.example,
    )


def publish_body(result: Publication) -> Json:
    return {"year": result.year, "example": result.example}


def status_view(result: Status) -> View:
    years = [(text.year_label(one.year), one.due, one.state, one.submissions, one.approved_on) for one in result.years]
    runs = [
        (text.year_label(year.year), _what(run), run.on, f"{cell(run.start)} to {cell(run.end)}", run.folder)
        for year in result.years
        for run in year.runs
    ]
    blocks = [grid("", ("Year", "Due", "State", "Submissions", "Approved"), years, "lllrl")]
    if runs:
        blocks.append(grid("", ("Year", "Run", "Date", "Window", "Folder"), runs, "lllll"))
    rows = [attributes(one, *_COLUMNS) | {"attention": " ".join(one.attention)} for one in result.years]
    matters = sum(one.code != "output-kept" for one in result.findings)
    return View(
        f"Product Load Following Factors: status on {text.long_day(result.today)}",
        blocks,
        pl.DataFrame(rows, _COLUMNS),
        lead=f"{text.count(matters, 'matter needs', 'matters need') if matters else 'Nothing needs'} attention.",
    )


def _what(run: KeptRun) -> str:
    what = f"submission {run.submission}" if run.submission else run.kind
    what = f"approval of {what}" if run.submission and run.kind == "approval" else what
    return what if run.intact else f"{what} (damaged)"


def status_body(result: Status) -> Json:
    return {"years": [asdict(one) for one in result.years]}


def verify_view(result: Verification) -> View:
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
        blocks.append(grid(caption, ("Where", "From", "Text"), rows, "lll"))
    if result.marks:
        marks = [
            (f"Page {one.page}", one.kind, text.first_few(one.covers) or "nothing", one.text) for one in result.marks
        ]
        blocks.append(grid("Marks, which are no part of the paper", ("Where", "Kind", "Hides", "Text"), marks, "llll"))
    title = f"Verification of {result.path.name or result.path}"
    return View(title, blocks, findings_table(result.findings), result.example, lead=_verdict(result))


def _verdict(result: Verification) -> str:
    verdict = [_finding(result) if result.ok else _failure(result), *_about_the_values(result)]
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


def _about_the_values(result: Verification) -> list[str]:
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


def verify_body(result: Verification) -> Json:
    names = ("ok", "recalculated", "example", "checked", "not_checked", "sha256", "run_id", "added_pages")
    return attributes(result, *names) | {
        "verdict": _verdict(result),
        "issuer_text": [quote._asdict() for quote in result.quotes],
        "marks": [attributes(one, "page", "kind", "text", "hides") for one in result.marks],
        "signatures": [attributes(one, "signer", "intact", "trusted", "reason") for one in result.signatures],
    }
