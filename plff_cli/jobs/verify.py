"""`plff verify`: recalculate a run folder or a PDF on its own, and check every hash."""

from pathlib import Path

from plff_cli.inputs.snapshot import snapshot
from plff_cli.jobs.steps.export import export
from plff_cli.jobs.steps.settings import parsed
from plff_cli.jobs.steps.verification.audit import Audit
from plff_cli.jobs.steps.verification.plff import verify_plff
from plff_cli.model import values
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import finding
from plff_cli.model.results.verify import Verification
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.text import count, first_few, printable, quoted
from plff_cli.runs.paper import Paper, open_paper
from plff_cli.runs.stored import StoredRun, changed, open_folder


def verify(run: StrPath, *, output: StrPath | None = None) -> Verification:
    """Differences are returned as findings. Only what is no run at all is refused."""
    path, audit = parsed("RUN", values.path, run), Audit()
    try:
        if path.is_dir():
            _folder(audit, open_folder(path))
        else:
            _pdf(audit, path)
    except InputRefused as refused:
        if any(found.code != "file-changed" for found in refused.findings):
            raise
        audit.findings += refused.findings
    result = Verification(
        path=path,
        recalculated=audit.recalculated,
        checked=tuple(audit.checked),
        not_checked=(*audit.not_checked, "Who issued it, and whether its inputs are true: hashes are not a signature"),
        example=audit.example,
        calculation=audit.calculation,
        findings=tuple(dict.fromkeys(audit.findings)),
    )
    return export(result, output, [path])


def _folder(audit: Audit, run: StoredRun) -> None:
    _hashes(audit, run)
    paper, name = None, f"{run.manifest.name}.pdf"
    if name in run.manifest.files:
        with audit.step(f"The hashes of what {printable(name)} carries"):
            paper = open_paper(run.path / name, run.read(name) or b"")
            if carried := paper.run():
                audit.findings += carried.damage()
                if carried.manifest.run_id != run.manifest.run_id:
                    audit.findings.append(changed(printable(name), "belongs to another run"))
    _values(audit, run, paper)
    if others := [
        name for name in run.manifest.files if "/" not in name and name.endswith((".xlsx", ".docx", ".html"))
    ]:
        audit.not_checked.append(f"The figures in {first_few(list(map(printable, others)))}, beyond their hashes")


def _pdf(audit: Audit, path: Path) -> None:
    paper, file = open_paper(path, snapshot(path).read()), printable(path.name)
    if run := paper.run():
        _hashes(audit, run)
        _values(audit, run, paper)
        audit.not_checked.append("The rest of the paper's prose, and its pictures")
        return
    with audit.step(f"Table 1 as printed in {file}, against the hash that it was issued with"):
        if not paper.table_matches_stamp():
            audit.differs(file, "Table 1 is not as it was issued.")
    audit.cannot_recalculate(file, "The weekly values")


def _hashes(audit: Audit, run: StoredRun) -> None:
    audit.example = run.manifest.settings.get("example") is True
    with audit.step(f"The hashes of the manifest and {count(len(run.manifest.files), 'file')}"):
        audit.findings += run.damage()
    if added := run.added_files():
        text = f"Not part of the run, and not checked: {first_few(list(map(quoted, added)))}."
        audit.findings.append(finding("added-files", text, file=printable(added[0])))


def _values(audit: Audit, run: StoredRun, paper: Paper | None) -> None:
    if run.manifest.kind == "fpf":
        from plff_cli.jobs.steps.verification.fpf import verify_fpf

        verify_fpf(audit, run, paper)
    else:
        verify_plff(audit, run, paper)
