"""The confidential annex of a submission: what a regulator may ask of C and the values, and the paper leaves out."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl

from plff_cli.jobs.steps.calculating.counting import open_register
from plff_cli.jobs.steps.calculating.plff import inspect
from plff_cli.jobs.steps.issuing.figures import annex_figures, plff_figures
from plff_cli.jobs.steps.issuing.own_words import branding_of
from plff_cli.jobs.steps.record.chosen_run import Chosen
from plff_cli.jobs.steps.record.stored_runs import cited, open_values, own_inputs
from plff_cli.model.findings import InputRefused
from plff_cli.model.record import Comparison
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.explanations import WeeklyValues
from plff_cli.model.settings.options import is_data
from plff_cli.model.settings.reading import stated
from plff_cli.model.version import FORMAT, VERSION
from plff_cli.outputs import tables
from plff_cli.outputs.papers import charts
from plff_cli.outputs.papers.pages import Branding, Paper, issue_paper
from plff_cli.outputs.papers.withholding import ROLES
from plff_cli.rules import register
from plff_cli.rules.comparison import compare, movers
from plff_cli.runs import paper, record

_CASES = ("Demand higher", "Demand lower", "Without the unit")


def confidential_annex(chosen: Chosen, out: Path) -> bytes:
    """A PDF that carries what `verify` needs. Call it before the new submission stands in `out`."""
    calculation, settings = chosen.calculation, chosen.settings
    stored = chosen.manifest.settings | {"attach": "periods"}
    manifest = replace(chosen.manifest, format=FORMAT, version=VERSION, settings=stored)
    carried = {"periods.csv": tables.attached_periods(calculation), "register.csv": tables.register(calculation)}
    attached = paper.attachments(manifest, {name: tables.csv(frame) for name, frame in carried.items()})
    inputs = own_inputs(chosen.stored, settings)
    read = inspect(settings, inputs, stored=calculation.facts.history).files
    bridge = calculation.facts.bridge  # a run does not store the rows that `--where` left out
    filtered = open_register(inputs.sources, settings).filtered if bridge and bridge.filtered_mw else None
    data = [one for one in manifest.inputs if is_data(one.role)]
    context = {
        "settings": settings,
        "example": settings.example,
        "organisation": settings.paper.organisation,
        "stamp": paper.stamp(manifest.run_id, calculation),
        "filtered": register.filtered_entries(filtered, settings.year, settings.basis),
        "earlier": _earlier(chosen, out),
        "files": [(one.name, ROLES.get(one.role), [how for how in read if how.file == one.name]) for one in data],
        "directions": stated(settings.reading),
        "findings": [one for one in calculation.findings if one.severity == "warning"],
    }
    figures = plff_figures(calculation) | {"annex": annex_figures(calculation, manifest.date)}
    cases = zip(_CASES, (one["plff"] for one in figures["annex"]["cases"]), strict=False)
    lines = [("Proposed", calculation.weeks["plff"].to_list()), *cases]
    drawn = {"cases": charts.weekly(calculation.weeks["week"].to_list(), lines, "PLFF")}
    branding = Branding(logo=branding_of(chosen.copies()).logo)  # the issuer's templates might not mark each page
    pages = Paper("confidential.html", manifest.date, context, drawn, branding, manifest, figures)
    return issue_paper(pages, ["pdf"], attached).files["pdf"]


def _earlier(chosen: Chosen, out: Path) -> dict[str, Any] | str | None:
    """The last submission for these days, or else the approval of the year before. If it is damaged, only its name."""
    now, window = chosen.calculation, record.window_of(chosen.manifest)
    submitted = [one for one in record.entries(out, now.settings.year, "submission") if one.overlaps(window)]
    if not (found := submitted or record.entries(out, now.settings.year - 1, "approval")):
        return None
    try:
        values = open_values(found[-1].folder)
    except InputRefused:
        return "the last submission" if submitted else "the approval of the year before"
    assert values.calculation is not None
    comparison, entries = compare(values, WeeklyValues(label="", weeks=now.weeks, calculation=now))
    return {
        "comparison": replace(comparison, cited=cited(values, out)),
        "figures": plff_figures(values.calculation),
        "effects": _effects(comparison),
        "movers": None if entries is None else _movers(values.calculation, now, entries),
    }


def _movers(before: Calculation, now: Calculation, changed: pl.DataFrame) -> pl.DataFrame:
    """Each unit's change, with its name and why it moved."""
    old, new, units = before.register, now.register, movers(before, now)
    assert old is not None and new is not None and before.facts.bridge and now.facts.bridge
    then = register.left_out_of_year(old, before.settings.basis, before.facts.bridge.day)
    left_out = register.left_out_of_year(new, now.settings.basis, now.facts.bridge.day)
    left_out = left_out.join(then, on=["cmu", "reason", "left_out_mw"], how="anti")  # what was so then is no cause
    key, fell = pl.col("cmu").str.to_lowercase().alias("key"), pl.col("change_mw") < 0
    fields = pl.col("change").str.replace_all("_mw", "").str.replace_all("_", " ")
    names = pl.concat(side.select(key, "name") for side in (new, old)).group_by("key").agg(pl.col("name").max())
    reasons = left_out.group_by(key).agg(pl.col("reason").unique(maintain_order=True).str.join("; "))
    changes = changed.group_by(key).agg(fields.unique(maintain_order=True).str.join("; "))
    for facts in (names, reasons, changes):
        units = units.with_columns(key).join(facts, on="key", how="left")
    why = pl.coalesce(pl.when(fell).then("reason"), "change", pl.lit("counted on another day"))
    return units.with_columns(why=why).sort(-pl.col("change_mw").abs(), "cmu")


def _effects(comparison: Comparison) -> dict[str, dict[str, float]]:
    """Each cause's mean effect over all the weeks, and the week in which it does most."""
    by_cause: dict[str, dict[int, float]] = {}
    for week in comparison.changed:
        for cause in week.causes:
            by_cause.setdefault(cause.name, {})[week.week] = cause.effect
    return {
        name: {"mean": sum(effects.values()) / comparison.weeks, "week": week, "largest": effects[week]}
        for name, effects in by_cause.items()
        for week in [max(effects, key=lambda number: abs(effects[number]))]
    }
