"""Finding the run that a PDF came from, though it has since been renamed, signed or bound behind a cover letter."""

import io
import logging
from collections.abc import Iterable, Iterator
from pathlib import Path

from plff_cli.runs import manifest as manifests
from plff_cli.runs import record
from plff_cli.runs.stored import StoredRun
from plff_cli.runs.submission import papers


def runs_with_paper(pdf: bytes, outs: Iterable[Path]) -> list[StoredRun]:
    """A run for each paper that the PDF holds whole. Of runs with the same paper, the last submission is chosen."""
    candidates = [(run, name) for run in _runs(list(outs)) for name in papers(run.manifest)]
    digest = manifests.sha256(pdf)
    if same := next((run for run, name in candidates if run.manifest.files[name] == digest), None):
        return [same]
    given, found = set(page_texts(pdf)), dict[tuple[str, ...], StoredRun]()
    for run, name in candidates:
        if pages := _pages_among(run.read(name) or b"", given):
            found.setdefault(pages, run)
    return list({run.manifest.run_id: run for run in reversed(found.values())}.values())


def _runs(outs: list[Path]) -> list[StoredRun]:
    standing = sorted((one for out in outs for one in record.entries(out)), key=lambda one: -one.number)
    examples = [folder for out in outs for folder in out.glob("plff-*-example*")]
    retired = [folder for out in outs for folder in sorted((out / record.SUPERSEDED).glob("plff-*"))]
    return [run for run in [*(one.run for one in standing), *map(record.readable, examples + retired)] if run]


def _pages_among(pdf: bytes, given: set[str]) -> tuple[str, ...]:
    """Its pages if all are among those given, and otherwise none. Most papers are ruled out by their cover."""
    pages = []
    for page in page_texts(pdf):
        if page not in given:
            return ()
        pages.append(page)
    return tuple(pages)


def page_texts(pdf: bytes) -> Iterator[str]:
    """Each page's words. It ends where the file cannot be read: saying what is damaged is left to `verify`."""
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        for page in pypdf.PdfReader(io.BytesIO(pdf)).pages:
            yield " ".join(page.extract_text().split())
    except (pypdf.errors.PyPdfError, ValueError, LookupError, TypeError, AttributeError, NotImplementedError):
        return
