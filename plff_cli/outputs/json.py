"""Results as JSON. The keys are a public contract."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from datetime import date
from functools import singledispatch
from pathlib import Path
from typing import Any

from plff_cli.model import results, studies
from plff_cli.model.findings import Finding
from plff_cli.model.version import FORMAT

Json = dict[str, Any]


def dumps(findings: Iterable[Finding], body: Json) -> str:
    listed = [
        {"code": one.code, "severity": one.severity, "message": one.message, "file": one.file, "line": one.line}
        for one in findings
    ]
    return json.dumps({"format": FORMAT, **body, "findings": listed}, indent=2, default=_plain, allow_nan=False) + "\n"


def _plain(value: date | Path) -> str:
    return value.isoformat() if isinstance(value, date) else str(value)


def printed(result: results.Result) -> str:
    """For standard output. A run's own JSON file leaves out the paths, as its folder may be moved."""
    where: Json = {}
    if isinstance(result, results.Published):
        where = {name: getattr(result, name) for name in ("folder", "files", "unchanged", "superseded")}
    return dumps(result.findings, body(result) | where)


def stored(result: results.Result) -> bytes:
    return dumps(result.findings, body(result)).encode()


@singledispatch
def body(result: results.Result) -> Json:
    raise TypeError(f"no JSON for {type(result).__name__}")


@body.register
def _(result: results.Calculation) -> Json:
    settings, approval = result.settings, result.facts.approval
    return {
        "year": settings.year,
        "example": settings.example,
        "periods": result.periods.height,
        "capacity_mw": result.capacity_mw,
        "required_mw": settings.required,
        "reserve_mw": settings.reserve,
        **({"approved_on": approval.on, "reference": approval.reference} if approval else {}),
        "weeks": result.weeks.to_dicts(),
    }


@body.register
def _(result: results.Check) -> Json:
    settings = result.settings
    return {
        "year": settings.year,
        "example": settings.example,
        "ok": result.ok,
        "inputs": list(map(asdict, result.files)),
    }


@body.register
def _(result: results.Setup) -> Json:
    return {"year": result.year, "config": result.config, "files": result.written, "kept": result.kept}


@body.register
def _(result: results.Explanation) -> Json:
    peak, *others = result.periods.to_dicts()
    runner_up = [{"time": row["time"], "load_mw": row["load_mw"], "fsqc": row["fsqc"]} for row in others]
    return {
        "year": result.settings.year,
        "example": result.settings.example,
        **result.week,
        "capacity_mw": peak["capacity_mw"],
        "terms": {name: peak[f"{name}_term"] for name in ("demand", "capacity", "cap")},
        "runner_up": runner_up[0] if runner_up else None,
        "left_out": None if result.left_out is None else result.left_out.to_dicts(),
    }


@body.register
def _(result: results.Difference) -> Json:
    return {
        "changed": list(map(asdict, result.comparison.changed)),
        "parameters": list(map(asdict, result.comparison.parameters)),
        "entries": None if result.entries is None else result.entries.to_dicts(),
    }


@body.register
def _(result: results.Verification) -> Json:
    return {name: getattr(result, name) for name in ("ok", "recalculated", "example", "checked", "not_checked")}


@body.register
def _(result: results.Scenarios) -> Json:
    scenarios = [vars(one) | {"weeks": one.weeks.to_dicts()} for one in result.scenarios]
    return {"year": result.base.settings.year, "example": result.base.settings.example, "scenarios": scenarios}


@body.register
def _(result: results.Backtest) -> Json:
    return {
        "year": result.outturn.settings.year,
        "capacity_mw": result.outturn.capacity_mw,
        "required_mw": result.outturn.settings.required,
        "mean_absolute_error": result.mean_absolute_error,
        "bias": result.bias,
        "weeks": result.weeks.to_dicts(),
    }


@body.register
def _(result: studies.Derating) -> Json:
    return {"example": result.example, "units": result.units.to_dicts(), "generators": result.generators.to_dicts()}


@body.register
def _(result: studies.Delivery) -> Json:
    return {"example": result.example, "units": result.units.to_dicts()}


@body.register
def _(result: studies.LossOfLoad) -> Json:
    expectation = {} if result.lole_hours is None else {"lole_hours": result.lole_hours, "hours": result.hours}
    return {
        "example": result.example,
        "capacity_mw": result.capacity_mw,
        **expectation,
        "table": result.table.to_dicts(),
    }


@body.register
def _(result: studies.Study) -> Json:
    settings = result.settings
    return {
        "year": settings.year,
        "example": settings.example,
        "factor": settings.factor,
        "pots": result.pots.to_dicts(),
        "payments": result.payments.to_dicts(),
        "sensitivity": result.sensitivity.select("plant_type", "pot", "fpf", "change").to_dicts(),
    }
