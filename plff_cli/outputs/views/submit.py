"""The result of `submit`, for people and as JSON."""

from plff_cli.model import text
from plff_cli.model.results.submit import Submission
from plff_cli.outputs.views import Json, Labelled, View, facts


def view(result: Submission) -> View:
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


def body(result: Submission) -> Json:
    names = ("year", "submission", "submitted_on", "run_id", "folder", "files", "confidential_files")
    return {name: getattr(result, name) for name in names}
