"""`plff submit`: a numbered copy of a verified run that nothing replaces, the files to send, and the annex."""

import datetime as dt
from dataclasses import replace

from plff_cli.jobs.steps.issuing.annex import confidential_annex
from plff_cli.jobs.steps.record.chosen_run import Chosen, choose, cleared, paper_anew, signer
from plff_cli.jobs.steps.record.workspace import already_on_record, entering, if_superseded
from plff_cli.jobs.steps.settings.given import parse_flags, parsed
from plff_cli.model import values
from plff_cli.model.findings import Finding, InputRefused, UsageError, finding
from plff_cli.model.results.record import Submission
from plff_cli.model.settings.options import SUBMIT, StrPath
from plff_cli.model.text import printable
from plff_cli.model.version import FORMAT
from plff_cli.outputs import tables
from plff_cli.outputs.office.workbook import sent_workbook
from plff_cli.runs import ledger
from plff_cli.runs.manifest import sha256
from plff_cli.runs.publish import freeze
from plff_cli.runs.record import CONFIDENTIAL, RECEIPT, SEND, Receipt


def submit(run: StrPath, *, on: dt.date | str, config: StrPath | None = None, **options: object) -> Submission:
    """Keep a run as the year's next submission. Nothing is sent: `files` are for the user to send."""
    flags, day = parse_flags(options, SUBMIT), parsed("--on", values.day, on)
    chosen = choose(run, config, flags)
    if chosen.settings.example:
        text = f"{printable(chosen.folder)} was made from synthetic data, and is not for submission."
        raise InputRefused([finding("example-run", text, "Compute a run from your own files: plff init starts one.")])
    if chosen.calculation.facts.approval:
        raise UsageError(f"{printable(chosen.folder)} is an approval. Give a proposed run, as plff compute writes it.")
    settings, manifest, name = chosen.settings, chosen.manifest, chosen.manifest.name
    year, out = settings.year, chosen.workspace.record_for(chosen.folder, settings.year)
    sign = signer(chosen.given.get("sign"))

    checked_by = flags.get("checked_by") or settings.paper.checked_by or chosen.given.get("checked_by")
    attach = "none" if settings.paper.attach == "none" else "periods"
    to_issue = chosen.with_paper(checked_by=checked_by, attach=attach).calculation
    calculation = cleared(chosen, to_issue, chosen.copies())
    paper = paper_anew(chosen, calculation, name, has_workbook=True)
    annex = confidential_annex(replace(chosen, calculation=calculation), out)

    to_send = {
        f"{name}.pdf": sign(paper.files["pdf"]) if sign else paper.files["pdf"],
        f"{name}.csv": tables.csv(tables.weekly(calculation), places=3),
        f"{name}.xlsx": sent_workbook(calculation, manifest.run_id, manifest.date),
    }
    to_send["SHA256SUMS"] = "".join(f"{sha256(data)}  {file}\n" for file, data in to_send.items()).encode()
    sent = {f"{SEND}/{file}": data for file, data in to_send.items()}
    confidential = {f"{CONFIDENTIAL}/{name}-annex.pdf": sign(annex) if sign else annex}
    warnings = [one for one in (*calculation.findings, *paper.findings) if one.severity == "warning"]
    findings = [*warnings, *if_superseded(chosen.folder), *_if_unseen(chosen)]
    findings += already_on_record(out, year, "This submission replaces nothing.")
    own = [one for one in manifest.files if one.partition("/")[0] not in (RECEIPT, SEND, CONFIDENTIAL)]
    kept, path = {one: chosen.copy(one) for one in own}, chosen.workspace.ledger(out)
    accepted = tuple(dict.fromkeys(one.code for one in warnings))
    receipt = Receipt(ledger.last_submission(path, year) + 1, day, accepted, checked_by)
    folder, number = freeze(out, manifest, {**kept, **sent, **confidential}, receipt)
    with entering(path, findings):
        ledger.catch_up(path, [out], folder)
    return Submission(
        year=year,
        submission=number,
        submitted_on=day,
        run_id=manifest.run_id,
        folder=folder,
        files=tuple(folder / one for one in sent),
        confidential_files=tuple(folder / one for one in confidential),
        checked_by=checked_by,
        is_signed=sign is not None,
        weeks=calculation.weeks,
        findings=tuple(findings),
    )


def _if_unseen(chosen: Chosen) -> list[Finding]:
    """The PDF to send is always made afresh. That needs saying where the run has none like it."""
    paper = chosen.settings.paper
    if "pdf" in paper.format and paper.attach != "inputs" and chosen.manifest.format == FORMAT:
        return []
    text = "The run has no PDF that is fit to send, so one was made, with the same values and no input files."
    return [finding("paper-made", text, "Read it before you send it.")]
