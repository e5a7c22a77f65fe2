"""Verifying a Flattening Power Factor study."""

import polars as pl

from plff_cli.jobs.steps.fpf_study import study
from plff_cli.jobs.steps.stored_runs import own_inputs, stored_settings
from plff_cli.jobs.steps.verification.audit import Audit
from plff_cli.model import text
from plff_cli.model.settings.fpf import FpfSettings
from plff_cli.outputs import tables
from plff_cli.outputs.papers.fpf import sensitivity_rows, study_tables
from plff_cli.runs.paper import Paper
from plff_cli.runs.stored import StoredRun
from plff_cli.runs.tables import read_typed


def verify_fpf(audit: Audit, run: StoredRun, paper: Paper | None) -> None:
    if run.attachments is None:
        with audit.step("Every price, payment and sensitivity, worked again from the inputs"):
            _from_inputs(audit, run)
    else:
        audit.cannot_recalculate(text.printable(run.path.name), "The prices and payments")
    if paper:
        file = text.printable(paper.path.name)
        with audit.step(f"Figures 4.7 to 4.9 as printed in {file}, against {run.label('sensitivity.csv')}"):
            stored = read_typed(run, "sensitivity.csv", {"fpf": pl.Float64, "change": pl.Float64, "pot": pl.String})
            printed = " ".join(paper.lines)
            for pot, rows in sensitivity_rows(stored).items():
                for plant_type, cells in rows:
                    before, found, printed = printed.partition(f" {' '.join(cells)} ")
                    printed = f" {printed}" if found else before
                    if not found:
                        audit.differs(file, f"the {pot} row of {text.quoted(plant_type)} is not {' '.join(cells)}.")


def _from_inputs(audit: Audit, run: StoredRun) -> None:
    settings = stored_settings(run, FpfSettings)
    again = study(settings, own_inputs(run, settings))
    audit.recalculated = True
    for name, frame in ({run.manifest.name: again.payments} | study_tables(again)).items():
        if f"{name}.csv" in run.manifest.files:
            audit.compare_table(run, f"{name}.csv", tables.csv(frame))
