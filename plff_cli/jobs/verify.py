"""`plff verify`: is a run folder, or a PDF on its own, as it was issued, and do its figures follow from its data?"""

from pathlib import Path

from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.record.workspace import locate
from plff_cli.jobs.steps.verification.audit import Audit
from plff_cli.jobs.steps.verification.paper import verify_pages, verify_printed, verify_signatures, verify_status
from plff_cli.jobs.steps.verification.plff import verify_plff
from plff_cli.model.errors import InputRefused
from plff_cli.model.publishable import run_figures
from plff_cli.model.results.verify import Verification
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.text import count, first_few, printable
from plff_cli.outputs.views.verify import view
from plff_cli.runs import manifest
from plff_cli.runs.paper import Paper, open_paper, pdf_bytes
from plff_cli.runs.stored import StoredRun, changed, open_folder


def verify(
    run: StrPath, *, trust: StrPath | None = None, config: StrPath | None = None, output: StrPath | None = None
) -> Verification:
    """Differences are returned as findings. Only what is no run at all, or is past a limit, is refused."""
    path = locate(run, config)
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
    return export(audit.result(), view, output, [path, trust], config=config)


def _folder(audit: Audit, run: StoredRun) -> None:
    audit.identify(manifest.NAME, run.read(manifest.NAME) or b"")
    _hashes(audit, run)
    papers, pdf = [], f"{run.manifest.name}.pdf"
    # A submission also keeps its annex and the PDF that was sent. That comes last, as it is the one to name.
    annexes = [one for one in run.manifest.files if one.startswith("confidential/") and one.endswith(".pdf")]
    pdfs = [one for one in (pdf, *annexes, f"send/{pdf}") if one in run.manifest.files and run.has(one)]
    names = {run.manifest.files[one]: one for one in pdfs}
    for name in names.values():
        with audit.step(f"The hashes of what {printable(name)} carries"):
            audit.pdf = pdf_bytes(run.path / name)
            audit.identify(name, audit.pdf)
            papers.append(paper := open_paper(run.path / name, audit.pdf))
            carried = paper.run()
            audit.findings += carried.damage() if carried else []
            run_id = paper.issued.run_id if paper.issued else carried.manifest.run_id if carried else None
            if run_id not in (None, run.manifest.run_id):
                audit.findings.append(changed(printable(name), "belongs to another run"))
    for paper in papers:
        verify_pages(audit, paper)
    _values(audit, run, papers)
    copied = {manifest.input_path(one) for one in run.manifest.inputs}
    if others := [one for one in run.manifest.files if one not in copied and one.endswith((".xlsx", ".docx", ".html"))]:
        audit.not_checked.append(f"The figures in {first_few(list(map(printable, others)))}, beyond their hashes")


def _pdf(audit: Audit, path: Path) -> None:
    audit.pdf = pdf_bytes(path)
    audit.identify(path.name, audit.pdf)
    paper = open_paper(path, audit.pdf)
    if paper.issued:
        audit.run_id, audit.example = printable(paper.issued.run_id), paper.issued.example
    verify_pages(audit, paper)
    if run := paper.run():
        _hashes(audit, run)
    else:
        if paper.attachments:
            audit.added_files(sorted(paper.attachments))
        audit.cannot_recalculate(paper.file, "Its figures")
    _values(audit, run, [paper])


def _hashes(audit: Audit, run: StoredRun) -> None:
    audit.run_id, audit.example = printable(run.manifest.run_id), run.manifest.settings.get("example") is True
    approval = run.manifest.facts.approval if run.manifest.facts else None
    audit.status = "approved" if approval else "proposed"
    audit.made_by = (approval and approval.proposed_version) or run.manifest.version
    with audit.step(f"The hashes of the manifest and {count(len(run.manifest.files), 'file')}"):
        audit.findings += run.damage()
    if added := run.added_files():
        audit.added_files(added)


def _values(audit: Audit, run: StoredRun | None, papers: list[Paper]) -> None:
    before, worked = len(audit.findings), None
    if run and run.manifest.kind == "fpf":
        from plff_cli.jobs.steps.verification.fpf import verify_fpf

        worked = verify_fpf(audit, run)
    elif run:
        worked = verify_plff(audit, run)
    for paper in papers:
        stated = run_figures(run.manifest, paper.issued.format if paper.issued else 1) if run else {}
        if audit.is_folder and paper.path.parent != audit.path:  # a later release may have made it, to be sent
            stated["version"] = paper.creator.removeprefix("plff ")
        verify_printed(audit, paper, worked and worked._replace(figures=stated | dict(worked.figures)))
    audit.values_differ = any(found.severity == "error" for found in audit.findings[before:])
    for paper in papers:
        verify_status(audit, paper)
