"""The result of `compute`, and the facts about a run that other views show too."""

from dataclasses import asdict

from plff_cli.model import text
from plff_cli.model.record import History
from plff_cli.model.results import Published
from plff_cli.model.results.compute import Calculation, Run
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.options import data_files
from plff_cli.model.text import megawatts
from plff_cli.outputs.views import Json, View, attributes, facts, grid


def view(run: Run) -> View:
    header = ("Week", "Start", "End", "PLFF", "Peak period", "Load MW", "Limit")
    compared = None
    if comparison := run.facts.comparison:
        compared = f"{len(comparison.changed)} of {comparison.weeks} weeks differ from {comparison.other}"
    return View(
        f"Product Load Following Factors {text.year_label(run.settings.year)}, {status(run)}",
        [
            grid("", header, run.weeks.rows(), "rll3l1l")._replace(bars=run.weeks["plff"].to_list()),
            facts(_inputs(run) | parameters(run) | {"Comparison": compared}),
            facts(whereabouts(run)),
        ],
        run.weeks,
        run.settings.example,
    )


def _inputs(run: Run) -> dict[str, str | None]:
    """A pattern in plff.toml leaves it open which files were read."""
    named = {} if run.settings.example or run.facts.approval else data_files(run.settings)
    return {flag(role)[2:].capitalize(): text.first_few([one.name for one in named[role]], few=2) for role in named}


def printed_body(run: Run) -> Json:
    """With the paths of the inputs, which the run's own JSON file leaves out."""
    return body(run) | {"inputs": data_files(run.settings)}


def body(result: Calculation) -> Json:
    settings, approval = result.settings, result.facts.approval
    return {
        **attributes(settings, "year", "example"),
        "periods": result.periods.height,
        "capacity_mw": result.capacity_mw,
        **{f"{one.key}_mw": one.mw for one in settings.method.quantities},
        **({"approved_on": approval.on, "reference": approval.reference} if approval else {}),
        **({"history": history_body(result.facts.history)} if result.facts.history else {}),
        "weeks": result.weeks.to_dicts(),
    }


def parameters(calculation: Calculation) -> dict[str, str | None]:
    settings, bridge, history = calculation.settings, calculation.facts.bridge, calculation.facts.history
    basis = f"basis {settings.basis}" if settings.register else "one total"
    basis = f"{bridge.counted:,} of {bridge.entries:,} entries, {basis}" if bridge else basis
    return {
        "Window": f"{text.day(settings.from_)} to {text.day(settings.to)}, {settings.weeks} weeks, "
        f"days from {settings.day_start}",
        "Load": f"built from {text.listed(map(text.year_label, history.years))}" if history else None,
        "FSQC values": f"{calculation.periods.height:,}",
        "Capacity, C": f"{megawatts(*calculation.capacity_range)} ({basis})",
        **{f"{one.short}, {one.symbol}": megawatts(one.mw) for one in settings.method.quantities},
    }


def status(calculation: Calculation) -> str:
    approval = calculation.facts.approval
    return f"approved on {text.long_day(approval.on)}" if approval else "proposed"


def whereabouts(run: Published) -> dict[str, str | None]:
    main = [path for path in run.files if path.stem == run.folder.name and path.parent == run.folder]
    paper = next((path for path in main if path.suffix == ".pdf"), None)
    return {
        "Folder": f"{run.folder} (unchanged: it already holds this run)" if run.unchanged else str(run.folder),
        "Earlier run": f"moved to {run.superseded}" if run.superseded else None,
        "Files": ", ".join(path.name for path in main if path != paper) or None,
        "Paper": str(paper) if paper else None,
    }


def history_body(history: History) -> Json:
    """`peak_mw` and `energy_twh` are those of the load as built."""
    return {
        "base_years": history.years,
        **attributes(history, "peak_mw", "energy_twh", "given_peak_mw", "given_energy_twh"),
        "years_left_out": list(map(asdict, history.years_left_out)),
        "days_left_out": [asdict(day) for one in history.base_years for day in one.days_left_out],
    }
