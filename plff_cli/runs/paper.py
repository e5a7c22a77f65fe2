"""What a PDF carries so that it can be checked alone, and reading that back beside its printed text."""

import io
import logging
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from plff_cli.model import limits
from plff_cli.model.errors import InputRefused
from plff_cli.model.record import Manifest
from plff_cli.model.text import printable, quoted
from plff_cli.runs import manifest as manifests
from plff_cli.runs.stored import StoredRun, changed, from_manifest, not_a_run

_STAMP = re.compile(r"plff attach=(\w+) table=([0-9a-f]{64})")
_DAY = re.compile(r"(\d\d)/(\d\d)/(\d{4})")
# Raised to plff's own limit for a file, as --attach inputs can carry one that large.
_PYPDF_LIMITS = (
    "maximum_declared_stream_length",
    "zlib_maximum_output_length",
    "stream_decoding_work_maximum_length",
    "embedded_files_maximum_output_length",
)


class PrintedWeek(NamedTuple):
    """A row of Table 1, as text, so that a wrong date is a difference rather than a failure to read."""

    week: str
    start: str
    end: str
    plff: str

    @classmethod
    def of(cls, week: int, start: date, end: date, plff: float) -> "PrintedWeek":
        return cls(str(week), start.isoformat(), end.isoformat(), f"{plff:.3f}")


def stamp(attach: str, table: Iterable[PrintedWeek]) -> str:
    """For the PDF's keywords: what it should carry, and a hash of its table that holds even if it carries nothing."""
    return f"plff attach={attach} table={manifests.sha256(' '.join(','.join(row) for row in table).encode())}"


def attachments(manifest: Manifest, files: Mapping[str, bytes]) -> dict[str, bytes]:
    """The files with a manifest of their own. It keeps only the warnings' text, which names no single unit."""
    warnings = tuple(replace(found, cure="") for found in manifest.findings if found.severity == "warning")
    hashes = {name: manifests.sha256(data) for name, data in files.items()}
    return {manifests.NAME: manifests.seal(replace(manifest, findings=warnings, files=hashes)), **files}


def attached_name(input_name: str) -> str:
    return f"input-{input_name}"


@dataclass(frozen=True)
class Paper:
    path: Path
    lines: list[str]  # the printed text
    stamp: str
    attachments: dict[str, bytes]

    @property
    def attach(self) -> str:
        match = _STAMP.search(self.stamp)
        return match[1] if match else "periods"

    def run(self) -> StoredRun | None:
        """The run that the paper carries; None if it was written to carry none."""
        if manifests.NAME in self.attachments:
            return from_manifest(self.path, self.attachments[manifests.NAME], self.attachments)
        if self.attach != "none":
            raise InputRefused(
                [changed(printable(self.path.name), "has lost the attachments that it was written with")]
            )
        return None

    def table(self) -> list[PrintedWeek]:
        """Table 1, in either layout: each line that is just a week number, two dates and a value."""
        rows = []
        for words in map(str.split, self.lines):
            days = [f"{match[3]}-{match[2]}-{match[1]}" for match in map(_DAY.fullmatch, words) if match]
            rest = sorted((word for word in words if not _DAY.fullmatch(word)), key=lambda word: "." in word)
            if len(days) == len(rest) == 2 and rest[0].isdigit() and re.fullmatch(r"\d+\.\d+", rest[1]):
                rows.append(PrintedWeek(rest[0], days[0], days[1], rest[1]))
        return rows

    def table_matches_stamp(self) -> bool:
        return stamp(self.attach, self.table()) in self.stamp


def open_paper(path: Path, data: bytes) -> Paper:
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # damage is reported as findings
    try:
        reader = pypdf.PdfReader(io.BytesIO(data))
        keywords = str(reader.metadata.keywords) if reader.metadata else ""
        listed = {item.alternative_name or item.name: item for item in reader.attachment_list}
        if not _STAMP.search(keywords) and manifests.NAME not in listed:
            raise not_a_run(path, "is not a paper that plff wrote, or has been printed anew")
    except InputRefused:
        raise
    except Exception as error:  # pypdf raises all kinds on a damaged file
        raise not_a_run(path, f"is not a readable PDF ({quoted(error)})") from None
    try:
        with pypdf.apply_configuration(**dict.fromkeys(_PYPDF_LIMITS, limits.FILE_BYTES)):  # type: ignore[arg-type]
            carried = {name: item.content for name, item in listed.items()}
        lines = [" ".join(line.split()) for page in reader.pages for line in page.extract_text().splitlines()]
    except Exception as error:
        raise InputRefused([changed(printable(path.name), f"is damaged ({quoted(error)})")]) from None
    return Paper(path, lines, keywords, carried)
