"""Finding the run that a PDF came from, though it has since been renamed, signed or bound behind a cover letter."""

from collections.abc import Sequence
from pathlib import Path

from plff_cli.proof.pdf_file import Unreadable, read_pdf
from plff_cli.runs import manifest as manifests
from plff_cli.runs import record
from plff_cli.runs.stored import StoredRun
from plff_cli.runs.submission import papers


def runs_with_paper(path: Path, pdf: bytes, outs: Sequence[Path]) -> list[StoredRun]:
    """A run for each paper that the PDF holds whole. Of runs with the same paper, the last submission is chosen."""
    entries = sorted((one for out in outs for one in record.entries(out)), key=lambda one: -one.number)
    others = [
        folder
        for out in outs
        for folder in [*out.glob("plff-*-example*"), *sorted((out / record.SUPERSEDED).glob("plff-*"))]
    ]
    current, retired = [one.run for one in entries if one.run], list(filter(None, map(record.readable, others)))
    digest = manifests.sha256(pdf)
    for run in [*current, *retired]:
        if any(run.manifest.files[name] == digest for name in papers(run.manifest)):
            return [run]
    given = set(page_texts(path, pdf))
    return _printed_among(current, given) or _printed_among(retired, given)  # a nightly job may have retired hundreds


def _printed_among(runs: Sequence[StoredRun], given: set[str]) -> list[StoredRun]:
    found: dict[str, StoredRun] = {}
    seen: set[tuple[str, ...]] = set()
    for run in runs:
        for name in {run.manifest.files[name]: name for name in papers(run.manifest)}.values():
            pages = page_texts(run.path / name, run.read(name) or b"")
            if pages and pages not in seen and given.issuperset(pages):
                seen.add(pages)
                found.setdefault(run.manifest.run_id, run)
    return list(found.values())


def page_texts(path: Path, pdf: bytes) -> tuple[str, ...]:
    """Each page's words. A PDF that cannot be read has none: saying what is damaged is left to `verify`."""
    try:
        return tuple(" ".join(sheet.lines) for sheet in read_pdf(path, pdf).sheets)
    except Unreadable:
        return ()
