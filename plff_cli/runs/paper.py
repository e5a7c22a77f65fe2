"""What a PDF carries so that it can be checked alone, and reading that back."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from plff_cli.model import limits
from plff_cli.model.findings import InputRefused, finding, past_limit
from plff_cli.model.record import Manifest
from plff_cli.model.results.compute import Calculation
from plff_cli.model.text import printable, quoted
from plff_cli.model.version import FORMAT
from plff_cli.proof.issued import IssuedText, table_hash, worked_weeks
from plff_cli.proof.pdf_file import PdfFile, Sheet, Unreadable, foreign_text, read_pdf
from plff_cli.runs import format_1
from plff_cli.runs import manifest as manifests
from plff_cli.runs.stored import StoredRun, changed, from_manifest, not_a_run

_STAMP = re.compile(r"plff format=\d+ run=(\w+)")


def stamp(run_id: str, calculation: Calculation) -> str:
    """For the PDF's keywords. The hash lets a table that the issuer's templates print be checked without any data."""
    return f"plff format={FORMAT} run={run_id} table={table_hash(worked_weeks(calculation.weeks))}"


def attachments(manifest: Manifest, files: Mapping[str, bytes]) -> dict[str, bytes]:
    """The files with a manifest of their own. For a paper that may be published, pass it `publishable`."""
    hashes = {name: manifests.sha256(data) for name, data in files.items()}
    return {manifests.NAME: manifests.seal(replace(manifest, files=hashes)), **files}


def attached_name(input_name: str) -> str:
    return f"input-{input_name}"


@dataclass(frozen=True)
class Paper(PdfFile):
    path: Path
    issued: IssuedText | None  # None for a paper of format 1

    @property
    def file(self) -> str:
        return printable(self.path.name)

    @property
    def stamped_run(self) -> str | None:
        """The run that its keywords name, if they still name one."""
        match = _STAMP.search(self.keywords)
        return match[1] if match else None

    @property
    def pages(self) -> list[list[str]]:
        return [sheet.lines for sheet in self.sheets]

    def run(self) -> StoredRun | None:
        """The run that the paper carries; None if it was written to carry none."""
        was_carried = bool(self.issued.attachments) if self.issued else not format_1.carries_nothing(self.keywords)
        if not was_carried and (self.issued or manifests.NAME not in self.attachments):
            return None
        if manifests.NAME not in self.attachments:
            raise InputRefused([changed(self.file, "has lost the attachments that it was written with")])
        run = from_manifest(self.path, self.attachments[manifests.NAME], self.attachments)
        if self.issued is None and run.manifest.format > 1:
            raise lost_text(self.file)
        if self.issued and not _is_issued_with(self.issued, self.attachments):
            if run.is_sealed:
                runs = f"run {quoted(run.manifest.run_id)}, where its pages are of run {quoted(self.issued.run_id)}"
                raise InputRefused([changed(self.file, f"carries a manifest that it was not issued with: of {runs}")])
            raise InputRefused(run.damage())
        return run


def _is_issued_with(issued: IssuedText, attached: Mapping[str, bytes]) -> bool:
    manifest = attached.get(manifests.NAME)
    return issued.attachments.get(manifests.NAME) == (None if manifest is None else manifests.sha256(manifest))


def lost_text(file: str) -> InputRefused:
    return InputRefused([changed(file, "no longer carries the text that it was issued with, so it cannot be checked")])


def pdf_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = b"" if path.stat().st_size > limits.PDF_BYTES else file.read(limits.PDF_BYTES + 1)
            if file.read(1) or len(data) > limits.PDF_BYTES:
                raise past_limit(printable(path.name), f"{limits.PDF_BYTES // limits.MIB} MiB for a PDF")
    except OSError as error:
        text, cure = f"{printable(path)} cannot be read: {error.strerror}.", "Check the path and permissions."
        raise InputRefused([finding("unreadable-file", text, cure, printable(path.name))]) from None
    return data


def open_paper(path: Path, data: bytes) -> Paper:
    """A paper that plff wrote, of any format. Any other file is refused as not-a-run."""
    try:
        pdf = read_pdf(path, data)
    except Unreadable as error:
        if error.is_plffs:
            raise InputRefused([changed(printable(path.name), f"is damaged ({quoted(error)})")]) from None
        raise not_a_run(path, f"is not a readable PDF ({quoted(error)})") from None
    issued = _issued_text(path, pdf.sheets, pdf.attachments)
    if issued is None and _STAMP.search(pdf.keywords):
        raise lost_text(printable(path.name))
    if issued is None and not format_1.is_stamped(pdf.keywords) and manifests.NAME not in pdf.attachments:
        raise not_a_run(path, "is not a paper that plff wrote, or has been printed anew")
    return Paper(**vars(pdf), path=path, issued=issued)


def printed_text(path: Path, data: bytes) -> str:
    """What any PDF prints, line by line, whatever made it."""
    try:
        pdf = read_pdf(path, data)  # which also holds it to the limits
        pages = [sheet.lines for sheet in pdf.sheets]
        if any(sheet.issued for sheet in pdf.sheets) or (format_1.is_stamped(pdf.keywords) and format_1.table(pages)):
            return "\n".join(line for page in pages for line in page)
        return foreign_text(path, data)
    except Unreadable as error:
        raise not_a_run(path, f"is not a readable PDF ({quoted(error)})") from None


def _issued_text(path: Path, sheets: list[Sheet], attached: Mapping[str, bytes]) -> IssuedText | None:
    """Pages of several papers may be bound together. It is the one that is whole and attached, else the longest."""
    import msgspec

    found = []
    for record, pages in Counter(sheet.issued for sheet in sheets if sheet.issued is not None).items():
        if (later := re.match(rb'\{"format": (\d{1,9}),', record)) and int(later[1]) > FORMAT:
            raise not_a_run(path, "was written in a later format", "Upgrade plff.")
        try:
            issued = msgspec.json.decode(record, type=IssuedText)
        except (msgspec.DecodeError, UnicodeError):
            raise lost_text(printable(path.name)) from None
        found.append((_is_issued_with(issued, attached) and pages >= len(issued.pages), pages, issued))
    return max(found, key=lambda one: one[:2])[2] if found else None
