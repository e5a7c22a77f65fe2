"""The run that submit, approve or publish is given: found, verified, put through their one gate, and issued again."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from plff_cli.inputs.snapshot import read_whole, snapshot
from plff_cli.jobs.steps.calculating.gate import refuse_open, settled
from plff_cli.jobs.steps.calculating.plff import inspect
from plff_cli.jobs.steps.issuing.own_words import Copies, plff_words_findings
from plff_cli.jobs.steps.issuing.run_folder import manifest_of, paper_files
from plff_cli.jobs.steps.record.stored_runs import not_plff, own_inputs
from plff_cli.jobs.steps.record.workspace import Workspace, locate, open_workspace
from plff_cli.jobs.steps.settings.settings_file import Layer
from plff_cli.jobs.steps.verification.run import verify_run
from plff_cli.model import limits
from plff_cli.model.codes import OF_THE_PAPER
from plff_cli.model.findings import Finding, InputRefused, UsageError, finding, refuse_errors
from plff_cli.model.record import Manifest
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.options import StrPath
from plff_cli.model.settings.plff import Settings
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import listed, printable
from plff_cli.outputs.papers.pages import Made
from plff_cli.proof import signatures
from plff_cli.proof.pdf_file import Unreadable, read_pdf
from plff_cli.runs import manifest as manifests
from plff_cli.runs import record
from plff_cli.runs.paper import pdf_bytes
from plff_cli.runs.record import SEND, Entry, receipt_of
from plff_cli.runs.stored import StoredRun, changed, open_folder

_FIRST_WITH_DOUBTS = 3  # the stored format


@dataclass(frozen=True)
class Chosen:
    stored: StoredRun
    calculation: Calculation
    workspace: Workspace
    given: Layer  # the flags, over what plff.toml says of the run's year

    @property
    def settings(self) -> Settings:
        return self.calculation.settings

    @property
    def folder(self) -> Path:
        return self.stored.path

    @property
    def manifest(self) -> Manifest:
        return self.stored.manifest

    def copy(self, name: str) -> Source:
        """One of its files, as it was verified: `compute` may have taken the folder over since."""
        source = snapshot(self.folder / name, Path(name).name)
        if source.sha256 != self.manifest.files.get(name):
            raise InputRefused([changed(printable(name), "does not match its hash")])
        return source

    def copies(self) -> Copies:
        """The inputs, the logo, the templates and the issuer's own words."""
        return {one: self.copy(manifests.input_path(one)) for one in self.manifest.inputs}

    def with_paper(self, **settings: object) -> "Chosen":
        return replace(self, calculation=replace(self.calculation, settings=self.settings.with_paper(**settings)))

    def submissions(self) -> list[Entry]:
        """The year's, wherever this run's may be, in the order of their numbers."""
        year, workspace = self.settings.year, self.workspace
        places = (workspace.out(year), workspace.usual.out(year), record.home(self.folder))
        outs = {out.resolve(): out for out in places}
        found = (one for out in outs.values() for one in record.entries(out, year, "submission"))
        return sorted(found, key=lambda one: one.number)


def choose(run: StrPath, config: StrPath | None, flags: Layer) -> Chosen:
    """`run` is a run's folder, its PDF or its name. A run that does not verify is refused."""
    workspace = open_workspace(config, flags.get("out"))
    path = locate(run, config, workspace.given_out)
    folder = _folder_of_paper(path, workspace) if path.is_file() else path
    stored, verification = open_folder(folder), verify_run(folder)
    refuse_errors(verification.findings)
    if (calculation := verification.calculation) is None:
        raise not_plff(folder)
    if not re.fullmatch(r"[\w-]+", stored.manifest.name):  # new files are named after it, and it may come from anyone
        raise InputRefused([changed(stored.label(manifests.NAME), "gives the run a name that plff would not")])
    return Chosen(stored, calculation, workspace, workspace.settings(calculation.settings.year) | flags)


def signer(key: Path | None) -> Callable[[bytes], bytes] | None:
    """The key is opened at once, so that a wrong password stops the job before anything is made."""
    if key is None:
        return None
    password = os.fsencode(os.environ.get(signatures.PASSWORD, "")) or None
    opened = signatures.open_key(read_whole(key, "--sign", limits.KEY_BYTES), printable(key), password)
    return lambda pdf: signatures.signed(pdf, opened)


def _folder_of_paper(path: Path, workspace: Workspace) -> Path:
    pdf, file = pdf_bytes(path), printable(path)
    if b"%PDF" not in pdf[:1024]:
        raise UsageError(f"{file} is neither a run's folder nor a PDF. Give one of those.")
    around = [record.home(folder) for folder in path.parents[:2] if (folder / manifests.NAME).exists()]
    outs = list(dict.fromkeys([*around, *workspace.outs, *workspace.usual.outs]))
    runs = _runs_with_paper(path, pdf, outs)
    if len(runs) > 1:
        folders = listed((printable(run.path) for run in runs), "or")
        raise UsageError(f"{file} holds the papers of {len(runs)} runs. Give the folder that you mean: {folders}.")
    if runs:
        return runs[0].path
    changes = [found for found in verify_run(path).findings if found.severity == "error"]
    text = f"{file} is not the paper of any run in {listed(map(printable, outs), 'or')}."
    cure = "Give the run's folder, or submitted:YEAR. If your runs are kept elsewhere, pass --config or --out."
    raise InputRefused([*changes, finding("run-not-found", text, cure, printable(path.name))])


def _runs_with_paper(path: Path, pdf: bytes, outs: Sequence[Path]) -> list[StoredRun]:
    """A run for each paper that the PDF holds whole, though it has been renamed, signed or bound behind a letter.

    Of runs with the same paper, the last submission is chosen.
    """
    entries = sorted((one for out in outs for one in record.entries(out)), key=lambda one: -one.number)
    patterns = ("plff-*-example*", f"{record.SUPERSEDED}/plff-*")
    others = [one for out in outs for name in patterns for one in sorted(out.glob(name))]
    current, retired = [one.run for one in entries if one.run], list(filter(None, map(record.readable, others)))
    digest = manifests.sha256(pdf)
    for run in [*current, *retired]:
        if any(run.manifest.files[name] == digest for name in _papers(run.manifest)):
            return [run]
    given = set(_page_texts(path, pdf))
    return _printed_among(current, given) or _printed_among(retired, given)  # a nightly job may have retired hundreds


def _papers(manifest: Manifest) -> list[str]:
    """The run's PDFs, with the one that was sent first."""
    return [name for name in (f"{SEND}/{manifest.name}.pdf", f"{manifest.name}.pdf") if name in manifest.files]


def _printed_among(runs: Sequence[StoredRun], given: set[str]) -> list[StoredRun]:
    found: dict[str, StoredRun] = {}
    seen: set[tuple[str, ...]] = set()
    for run in runs:
        for name in {run.manifest.files[name]: name for name in _papers(run.manifest)}.values():
            pages = _page_texts(run.path / name, run.read(name) or b"")
            if pages and pages not in seen and given.issuperset(pages):
                seen.add(pages)
                found.setdefault(run.manifest.run_id, run)
    return list(found.values())


def _page_texts(path: Path, pdf: bytes) -> tuple[str, ...]:
    """Each page's words. A PDF that cannot be read has none: saying what is damaged is left to `verify`."""
    try:
        return tuple(" ".join(sheet.lines) for sheet in read_pdf(path, pdf).sheets)
    except Unreadable:
        return ()


def cleared(chosen: Chosen, to_issue: Calculation, copies: Copies, submissions: Iterable[Entry] = ()) -> Calculation:
    """`to_issue` with its doubts settled. It is the chosen run as it is about to be issued, with `copies` as its words.

    This is the gate of `--strict`. What the run or a submission of it accepted is not asked again.
    Only an `accept` that is given now settles a doubt about new words.
    """
    reading, approval = to_issue.settings.reading, chosen.calculation.facts.approval
    run_id, accept = approval.proposed_run if approval else chosen.manifest.run_id, chosen.given.get("accept", ())
    receipts = [receipt for one in submissions if one.run_id == run_id and (receipt := receipt_of(one.run))]
    earlier = (*reading.accept, *(code for receipt in receipts for code in receipt.accepted), *accept)

    known = {(one.code, one.subject) for one in plff_words_findings(chosen.calculation, chosen.copies())}
    words = plff_words_findings(to_issue, copies)
    own = [one for one in to_issue.findings if one.code not in OF_THE_PAPER and (one.code, one.subject) not in known]
    if chosen.manifest.format < _FIRST_WITH_DOUBTS and not (receipts or approval):
        own += _read_again(chosen)
    found = (
        *settled([*own, *(one for one in words if (one.code, one.subject) in known)], replace(reading, accept=earlier)),
        *settled([one for one in words if (one.code, one.subject) not in known], Reading(accept=tuple(accept))),
    )
    refuse_open(found, [code for code in earlier if not any(one.stops and one.code == code for one in found)])
    reading = replace(reading, accept=tuple(dict.fromkeys(earlier)))
    return replace(to_issue, settings=replace(to_issue.settings, reading=reading), findings=found)


def _read_again(chosen: Chosen) -> list[Finding]:
    """An earlier release guessed where this one asks, so a run of its that was never sent is asked now."""
    settings, stored = chosen.settings, {one.code for one in chosen.manifest.findings if one.is_doubt}
    today = inspect(settings, own_inputs(chosen.stored, settings), stored=chosen.calculation.facts.history).findings
    if faults := [one.text for one in today if one.severity == "error"]:
        text = f"This version would refuse the run's inputs. {faults[0]}"
        return [replace(finding("not-reread", text), is_doubt=True)]
    return [one for one in today if one.is_doubt and one.code not in stored]


def paper_anew(chosen: Chosen, to_issue: Calculation, name: str, *, has_workbook: bool = False) -> Made:
    """A PDF of the same run, with the same id and date, but set differently. What is found in it meets the gate too."""
    calculation, copies = replace(to_issue, settings=to_issue.settings.with_paper(format=("pdf",))), chosen.copies()
    manifest = replace(
        manifest_of(name, calculation.settings, copies, calculation.findings, calculation.facts),
        run_id=chosen.manifest.run_id,
        date=chosen.manifest.date,
        inputs=() if calculation.facts.is_public else chosen.manifest.inputs,
    )
    made = paper_files(calculation, manifest, copies, has_workbook=has_workbook)
    refuse_open(made.findings, calculation.settings.reading.accept)
    return made
