"""The result of `init`, for people and as JSON."""

import polars as pl

from plff_cli.model import text
from plff_cli.model.results.init import Setup
from plff_cli.outputs.views import Grid, Json, View


def view(setup: Setup) -> View:
    files = [("Wrote", str(path)) for path in setup.written] + [("Kept", str(path)) for path in setup.kept]
    config = "" if str(setup.config) == "plff.toml" else f" --config {setup.config}"
    steps = [
        ("1.", f"Set required, the Required Capacity in MW, in {setup.config}."),
        ("2.", "Fill in the forecast and the register, or name your own files there."),
        ("3.", f"plff check --year {setup.year}{config}"),
        ("4.", f"plff compute --year {setup.year}{config}"),
    ]
    return View(
        f"Capacity Year {text.year_label(setup.year)}", [Grid("", (), files), Grid("Next", (), steps)], pl.DataFrame()
    )


def body(result: Setup) -> Json:
    return {"year": result.year, "config": result.config, "files": result.written, "kept": result.kept}
