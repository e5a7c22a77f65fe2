"""`plff approve`: a verified run's own values, reissued as approved."""

import dataclasses
import datetime as dt
import os
from typing import Any, Unpack

from plff_cli.inputs.snapshot import snapshot
from plff_cli.jobs.steps.folders import folder_name
from plff_cli.jobs.steps.plff_files import publish_run
from plff_cli.jobs.steps.settings import parse_flags, parsed
from plff_cli.jobs.steps.stored_runs import not_plff
from plff_cli.jobs.verify import verify
from plff_cli.model import values
from plff_cli.model.errors import InputRefused, UsageError, refuse_errors
from plff_cli.model.record import Approval
from plff_cli.model.results.compute import Run
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.run import IssueOptions
from plff_cli.model.text import printable
from plff_cli.outputs.papers.pdf import Typesetter
from plff_cli.runs.manifest import input_path
from plff_cli.runs.publish import exists_error
from plff_cli.runs.record import SUPERSEDED
from plff_cli.runs.stored import changed, open_folder


def approve(
    run: StrPath,
    *,
    on: dt.date | str,
    reference: str | None = None,
    replace: bool = False,
    **options: Unpack[IssueOptions],
) -> Run:
    """Everything comes from the run folder: neither plff.toml nor today's input files are read."""
    flags, day = parse_flags(options, IssueOptions), parsed("--on", values.day, on)
    reference = None if reference is None else parsed("--reference", values.text, reference)
    folder = parsed("RUN", values.path, run)
    if folder.is_file():
        raise UsageError(f"{printable(folder)} is a file. Give the run's folder, which holds its inputs too.")
    stored = open_folder(folder)
    verification = verify(folder)
    refuse_errors(verification.findings)
    if (proposed := verification.calculation) is None:
        raise not_plff(folder)
    if proposed.facts.approval:
        raise UsageError(
            f"{printable(folder)} is an approval. Give the proposed run, with --replace to approve it anew."
        )

    beside = folder.parent if folder.name not in ("", "..") else folder.resolve().parent
    defaults: dict[str, Any] = {"date": day, "out": beside.parent if beside.name == SUPERSEDED else beside}
    approval = Approval(day, reference, stored.manifest.date, stored.manifest.run_id)
    approved = dataclasses.replace(
        proposed,
        settings=dataclasses.replace(proposed.settings, **(defaults | flags)),
        facts=dataclasses.replace(proposed.facts, approval=approval),
    )
    if os.path.lexists(target := approved.settings.out / folder_name(approved)) and not replace:
        raise exists_error(target)
    copies = {one: snapshot(folder / input_path(one), one.name) for one in stored.manifest.inputs}
    if moved := [one for one, source in copies.items() if source.sha256 != one.sha256]:
        raise InputRefused(changed(input_path(one), "does not match its hash") for one in moved)
    with Typesetter() as typesetter:
        return publish_run(approved, copies, typesetter, may_replace=replace)
