"""The result of `status`, for people and as JSON."""

from dataclasses import asdict
from datetime import date

import polars as pl

from plff_cli.model import text
from plff_cli.model.results.status import KeptRun, Status
from plff_cli.outputs.views import Grid, Json, View

_COLUMNS = {
    "year": pl.Int64,
    "due": pl.Date,
    "state": pl.String,
    "submissions": pl.Int64,
    "approved_on": pl.Date,
    "attention": pl.String,
}


def view(result: Status) -> View:
    years = [
        (text.year_label(one.year), text.day(one.due), one.state, str(one.submissions), _day(one.approved_on))
        for one in result.years
    ]
    runs = [
        (text.year_label(year.year), _what(run), _day(run.on), f"{_day(run.start)} to {_day(run.end)}", str(run.folder))
        for year in result.years
        for run in year.runs
    ]
    blocks = [Grid("", ("Year", "Due", "State", "Submissions", "Approved"), years, "lllrl")]
    if runs:
        blocks.append(Grid("", ("Year", "Run", "Date", "Window", "Folder"), runs, "lllll"))
    rows = [
        (one.year, one.due, one.state, one.submissions, one.approved_on, " ".join(one.attention))
        for one in result.years
    ]
    matters = sum(one.code != "output-kept" for one in result.findings)
    return View(
        f"Product Load Following Factors: status on {text.long_day(result.today)}",
        blocks,
        pl.DataFrame(rows, _COLUMNS, orient="row"),
        lead=f"{text.count(matters, 'matter needs', 'matters need') if matters else 'Nothing needs'} attention.",
    )


def _what(run: KeptRun) -> str:
    what = f"submission {run.submission}" if run.submission else run.kind
    what = f"approval of {what}" if run.submission and run.kind == "approval" else what
    return what if run.intact else f"{what} (damaged)"


def _day(value: date | None) -> str:
    return text.day(value) if value else "-"


def body(result: Status) -> Json:
    return {"years": [asdict(one) for one in result.years]}
