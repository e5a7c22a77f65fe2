"""Verifying a run: its hashes, and its values worked again and compared with each file that states them."""

import json
from dataclasses import asdict, fields
from pathlib import Path

from plff_cli.jobs.steps.calculating.plff import inspect
from plff_cli.jobs.steps.issuing.figures import annex_figures, plff_figures
from plff_cli.jobs.steps.record.stored_runs import own_inputs, recalculate
from plff_cli.jobs.steps.verification.audit import Audit, Worked
from plff_cli.jobs.steps.verification.paper import verify_pages, verify_printed, verify_signatures, verify_status
from plff_cli.model import text
from plff_cli.model.findings import InputRefused
from plff_cli.model.publishable import run_figures
from plff_cli.model.record import Facts, History
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.record import Verification
from plff_cli.model.settings.options import StrPath
from plff_cli.outputs import json as json_output
from plff_cli.outputs import tables
from plff_cli.outputs.views.compute import body
from plff_cli.runs import format_1, manifest
from plff_cli.runs.paper import Paper, open_paper, pdf_bytes
from plff_cli.runs.record import CONFIDENTIAL, SEND
from plff_cli.runs.stored import StoredRun, changed, open_folder

_OF_HISTORY = {
    "base_years": "base years, their scaling or their days left out",
    "years_left_out": "years left out",
    "weeks": "weeks’ base years or ranges",
}


def verify_run(path: Path, trust: StrPath | None = None) -> Verification:
    audit = Audit(path, path.is_dir())
    try:
        if audit.is_folder:
            _folder(audit, open_folder(path))
        else:
            _pdf(audit, path)
    except InputRefused as refused:
        if any(found.code != "file-changed" for found in refused.findings):
            raise
        audit.findings += refused.findings
        audit.values_differ = True
    verify_signatures(audit, trust)
    return audit.result()


def _folder(audit: Audit, run: StoredRun) -> None:
    audit.identify(manifest.NAME, run.read(manifest.NAME) or b"")
    _hashes(audit, run)
    papers, pdf = [], f"{run.manifest.name}.pdf"
    # A submission also keeps its annex and the PDF that was sent. That comes last, as it is the one to name.
    annexes = [one for one in run.manifest.files if one.startswith(f"{CONFIDENTIAL}/") and one.endswith(".pdf")]
    pdfs = [one for one in (pdf, *annexes, f"{SEND}/{pdf}") if one in run.manifest.files and run.has(one)]
    names = {run.manifest.files[one]: one for one in pdfs}
    for name in names.values():
        with audit.step(f"The hashes of what {text.printable(name)} carries"):
            audit.pdf = pdf_bytes(run.path / name)
            audit.identify(name, audit.pdf)
            papers.append(paper := open_paper(run.path / name, audit.pdf))
            carried = paper.run()
            audit.findings += carried.damage() if carried else []
            run_id = paper.issued.run_id if paper.issued else carried.manifest.run_id if carried else None
            if run_id not in (None, run.manifest.run_id):
                audit.findings.append(changed(text.printable(name), "belongs to another run"))
    for paper in papers:
        verify_pages(audit, paper)
    _values(audit, run, papers)
    copied = {manifest.input_path(one) for one in run.manifest.inputs}
    if others := [one for one in run.manifest.files if one not in copied and one.endswith((".xlsx", ".docx", ".html"))]:
        files = text.first_few(list(map(text.printable, others)))
        audit.not_checked.append(f"The figures in {files}, beyond their hashes")


def _pdf(audit: Audit, path: Path) -> None:
    audit.pdf = pdf_bytes(path)
    audit.identify(path.name, audit.pdf)
    paper = open_paper(path, audit.pdf)
    if paper.issued:
        audit.run_id, audit.example = text.printable(paper.issued.run_id), paper.issued.example
    verify_pages(audit, paper)
    if run := paper.run():
        _hashes(audit, run)
    else:
        if paper.attachments:
            audit.added_files(sorted(paper.attachments))
        audit.cannot_recalculate(paper.file, "Its figures")
    _values(audit, run, [paper])


def _hashes(audit: Audit, run: StoredRun) -> None:
    audit.run_id, audit.example = text.printable(run.manifest.run_id), run.manifest.settings.get("example") is True
    approval = run.manifest.facts.approval if run.manifest.facts else None
    audit.status = "approved" if approval else "proposed"
    audit.made_by = (approval and approval.proposed_version) or run.manifest.version
    with audit.step(f"The hashes of the manifest and {text.count(len(run.manifest.files), 'file')}"):
        audit.findings += run.damage()
    if added := run.added_files():
        audit.added_files(added)


def _values(audit: Audit, run: StoredRun | None, papers: list[Paper]) -> None:
    before, worked = len(audit.findings), None
    if run and run.manifest.kind == "fpf":
        from plff_cli.jobs.steps.fpf_study import verify_fpf

        worked = verify_fpf(audit, run)
    elif run:
        worked = _plff(audit, run)
    for paper in papers:
        stated = run_figures(run.manifest, paper.issued.format if paper.issued else 1) if run else {}
        if audit.is_folder and paper.path.parent != audit.path:  # a later release may have made it, to be sent
            stated["version"] = paper.creator.removeprefix("plff ")
        verify_printed(audit, paper, worked and worked._replace(figures=stated | dict(worked.figures)))
    audit.values_differ = any(found.severity == "error" for found in audit.findings[before:])
    for paper in papers:
        verify_status(audit, paper)


def _plff(audit: Audit, run: StoredRun) -> Worked | None:
    with audit.step(f"FSQC of every period, worked again from the load and capacity in {run.label('periods.csv')}"):
        calculation = audit.calculation = recalculate(run)
        audit.recalculated = True
        audit.compare_table(run, "periods.csv", tables.csv(tables.periods(calculation)))
        if calculation.periods.height != calculation.facts.periods:
            stated = f"{calculation.periods.height:,} periods, where the run states {calculation.facts.periods:,}"
            audit.differs(run.label("periods.csv"), f"it has {stated}.")
    if audit.calculation is None:
        return None
    settings, facts = calculation.settings, calculation.facts
    if run.attachments is None or settings.paper.attach == "inputs":
        what = "Each period's load and capacity, and each register verdict, worked again from the inputs"
        with audit.step(what), audit.rereading():
            _from_inputs(audit, run, calculation)
    else:
        audit.not_checked.append("That the load and capacity follow from the input files, which the PDF does not carry")
    if not audit.from_inputs:
        parts = {"the bridge from awarded capacity to C": facts.bridge, "the building of the load": facts.history}
        if stated_only := text.listed(name for name, part in parts.items() if part):
            audit.not_checked.append(f"The figures of {stated_only}, beyond that the run's manifest states them")
    for name in run.manifest.files:
        if name in (f"{run.manifest.name}.csv", f"{SEND}/{run.manifest.name}.csv"):
            with audit.step(f"The weekly values in {run.label(name)}"):
                audit.compare_table(run, name, tables.csv(tables.weekly(calculation), places=3))
        elif name == f"{run.manifest.name}.json":
            with audit.step(f"The weekly values in {run.label(name)}"):
                _json(audit, run, name, calculation)
    figures = plff_figures(calculation)
    has_annex = any(name.startswith(f"{CONFIDENTIAL}/") for name in run.manifest.files)
    if has_annex or (run.attachments and run.has("register.csv")):
        figures["annex"] = annex_figures(calculation, run.manifest.date)
    return Worked(
        figures,
        None if settings.paper.templates else lambda: format_1.plff_statements(calculation, run.manifest),
        calculation,
    )


def _from_inputs(audit: Audit, run: StoredRun, calculation: Calculation) -> None:
    """What today's plausibility checks make of the inputs is no concern here: only the numbers are."""
    settings, history = calculation.settings, calculation.facts.history
    inspection = inspect(settings, own_inputs(run, settings), stored=history)
    if (again := inspection.calculation) is None:
        audit.inputs_refused(inspection.findings)
        return
    audit.from_inputs, file = True, run.label("manifest.json")
    audit.compare_table(run, "periods.csv", tables.csv(tables.periods(again)))
    if run.attachments is None:
        audit.compare_table(run, "register.csv", tables.csv(tables.register(again)), wording=["reason"])
    stored, worked = _read_facts(calculation.facts), _read_facts(again.facts)
    for name in (name for name in stored | worked if stored.get(name) != worked.get(name)):
        audit.differs(file, f"{name} is {stored.get(name)}; recalculated, it is {worked.get(name)}.")
    _compare_history(audit, file, history, again.facts.history)


def _read_facts(facts: Facts) -> dict[str, object]:
    gaps = text.listed(text.span(*gap) for gap in facts.gaps) or "none"
    bridge = asdict(facts.bridge) if facts.bridge else {}
    return {"the list of gaps": gaps, **{f"the bridge's {name}": value for name, value in bridge.items()}}


def _json(audit: Audit, run: StoredRun, name: str, calculation: Calculation) -> None:
    file, fresh = run.label(name), json.loads(json_output.dumps((), body(calculation)))
    try:
        stored = json.loads(run.read(name) or b"")
        for key in ("year", "periods", "capacity_mw"):
            if stored[key] != fresh[key]:
                audit.differs(file, f"{key} is {text.quoted(stored[key])}; recalculated, it is {fresh[key]}.")
        for ours, theirs in zip(fresh["weeks"], stored["weeks"], strict=True):
            for key in (key for key in theirs if theirs[key] != ours[key]):
                said = f"week {ours['week']} has {key} {text.quoted(theirs[key])}; recalculated, it is {ours[key]}."
                audit.differs(file, said)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputRefused([changed(file, "is missing, or no longer lists the weeks")]) from None


def _compare_history(audit: Audit, file: str, stored: History | None, rebuilt: History | None) -> None:
    """`rebuilt` is the record that the run's own history and settings give, with its stored pairs of days."""
    if stored is None or rebuilt is None:
        if stored is not rebuilt:
            audit.differs(file, "its settings and its record disagree on whether the load was built from history.")
        return
    names = [field.name for field in fields(History) if getattr(stored, field.name) != getattr(rebuilt, field.name)]
    for part in dict.fromkeys(_OF_HISTORY.get(name, "peak, energy or percentile") for name in names):
        audit.differs(file, f"the stored history does not give the {part} that it states.")
    audit.not_checked.append("Which real day was paired with each day: the load was rebuilt from the stored pairs")
