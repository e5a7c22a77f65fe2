"""The result of `init`, for people and as JSON."""

import shlex

import polars as pl

from plff_cli.model import text
from plff_cli.model.results.init import Setup
from plff_cli.outputs.views import Advice, Json, Labelled, View

_NEEDED = {
    "required": "the Required Capacity in MW",
    "peak": "the year's peak demand in MW",
    "energy": "the year's total energy in TWh",
    "forecast": "the load forecast",
    "register": "the capacity register",
}
_HINTS = {
    "derate": "Give a row for each generator, with variable as yes or no. The last four columns may be left empty.",
    "delivery": "Give a row for each unit. awarded_mw is the whole award, existing and new.",
    "lolp": "Give outage rates as 0.05 or 5%, and none for wind. The load is needed only for the expectation.",
}


def view(setup: Setup) -> View:
    files = [("Wrote", str(path)) for path in setup.written] + [("Kept", str(path)) for path in setup.kept]
    steps = [(f"{number}.", step) for number, step in enumerate(_steps(setup), 1)]
    is_year = setup.command == "compute" and setup.year
    title = f"Capacity Year {text.year_label(setup.year or 0)}" if is_year else f"Files for plff {setup.command}"
    return View(title, [Labelled("", files), Labelled("Next", steps)], pl.DataFrame())


def _steps(setup: Setup) -> list[str]:
    if setup.command == "compute":
        config = "" if str(setup.config) == "plff.toml" else f" --config {shlex.quote(str(setup.config))}"
        missing = text.listed(f"{name} ({_NEEDED[name]})" for name in setup.missing)
        return [
            *([f"Set {missing} in {setup.config}."] if missing else []),
            *(
                [f"Fill in {text.listed(setup.blanks)}, or name your own files in {setup.config}."]
                if setup.blanks
                else []
            ),
            Advice(f"plff compute --year {setup.year}{config}"),
        ]
    if setup.command == "fpf":
        return [
            f"Set annual-sum or pots in {setup.config}.",
            "Fill in the units, the system and the availability, or name your own files there.",
            f"plff fpf --year {setup.year} --config {setup.config}",
        ]
    return [
        f"Fill in {text.listed(setup.blanks)}. {_HINTS[setup.command]}",
        f"plff {setup.command} {' --load '.join(map(str, setup.blanks))} --output {setup.command}.pdf",
    ]


def body(result: Setup) -> Json:
    return {"year": result.year, "config": result.config, "files": result.written, "kept": result.kept}
