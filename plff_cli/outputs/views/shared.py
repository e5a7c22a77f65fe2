"""Blocks that several views show."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import polars as pl

from plff_cli.model import text
from plff_cli.model.confirmed import Figure, Quantity
from plff_cli.model.results import Published
from plff_cli.model.results.compute import Calculation
from plff_cli.model.text import megawatts

if TYPE_CHECKING:
    from plff_cli.model.results.check import Check
    from plff_cli.model.results.verify import Verification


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


def figures(found: Mapping[Quantity, Figure]) -> str:
    names = {"capacity": "C is", "peak": "The peak load is"}
    return " ".join(f"{names[name]} {megawatts(one.mw)}." for name, one in found.items())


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


def findings_table(result: "Check | Verification") -> pl.DataFrame:
    rows = [(one.severity, one.code, one.file, one.line, one.message) for one in result.findings]
    schema = {"severity": pl.String, "code": pl.String, "file": pl.String, "line": pl.Int64, "message": pl.String}
    return pl.DataFrame(rows, schema, orient="row")


def mw_or_dash(value: float | None) -> str:
    return "-" if value is None else text.fixed(value)
