"""Verifying a Flattening Power Factor study."""

from typing import Any

import polars as pl

from plff_cli.jobs.steps.calculating.fpf_study import study
from plff_cli.jobs.steps.record.stored_runs import own_inputs, read_typed, stored_settings
from plff_cli.jobs.steps.verification.audit import Audit, Worked
from plff_cli.model.errors import InputRefused
from plff_cli.model.results.fpf import Study
from plff_cli.model.settings.fpf import FpfSettings
from plff_cli.model.text import printable
from plff_cli.outputs import tables
from plff_cli.outputs.papers.fpf import fpf_figures, study_tables
from plff_cli.runs import format_1
from plff_cli.runs.stored import StoredRun


def verify_fpf(audit: Audit, run: StoredRun) -> Worked:
    def statements() -> list[str]:
        types: dict[str, type[pl.DataType]] = {"fpf": pl.Float64, "change": pl.Float64, "pot": pl.String}
        return format_1.fpf_statements(read_typed(run, "sensitivity.csv", types), run.manifest)

    figures: dict[str, Any] = {}
    if run.attachments is None:
        with audit.step("Every price, payment and sensitivity, worked again from the inputs"), audit.rereading():
            before = len(audit.findings)
            # If the tables differ, the paper's figures would only say so again.
            if (again := _from_inputs(audit, run)) and len(audit.findings) == before:
                figures |= fpf_figures(again)
    else:
        audit.cannot_recalculate(printable(run.path.name), "The prices and payments")
    return Worked(figures, None if run.manifest.settings.get("templates") else statements)


def _from_inputs(audit: Audit, run: StoredRun) -> Study | None:
    settings = stored_settings(run, FpfSettings)
    inputs = own_inputs(run, settings)
    try:
        again = study(settings, inputs)
    except InputRefused as refused:
        audit.inputs_refused(refused.findings)
        return None
    audit.recalculated = audit.from_inputs = True
    for name, frame in ({run.manifest.name: again.payments} | study_tables(again)).items():
        if f"{name}.csv" in run.manifest.files:
            audit.compare_table(run, f"{name}.csv", tables.csv(frame))
    return again
