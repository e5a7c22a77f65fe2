"""The result of `publish`, for people and as JSON."""

from plff_cli.model import text
from plff_cli.model.results.publish import Publication
from plff_cli.outputs.views import Json, Labelled, View, facts


def view(result: Publication) -> View:
    where = {
        "Folder": f"{result.folder} (unchanged: it already holds these files)"
        if result.unchanged
        else str(result.folder),
        "Earlier files": f"moved to {result.superseded}" if result.superseded else None,
    }
    return View(
        f"Approved values for {text.year_label(result.year)}, to be made public",
        [facts(where), Labelled("Files", [("", path.name) for path in result.files])],
        result.weeks,
        result.example,
    )


def body(result: Publication) -> Json:
    return {"year": result.year, "example": result.example}
