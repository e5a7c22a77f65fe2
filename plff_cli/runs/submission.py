"""A submission: a copy of a run's folder, with the files that were sent and the day of sending.

Its manifest lists those additions too, so it verifies as any run does, and a change to what was sent shows.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import date
from pathlib import Path

from plff_cli.model.record import Manifest
from plff_cli.runs import record
from plff_cli.runs.manifest import Content
from plff_cli.runs.publish import locked, put_folder, with_manifest
from plff_cli.runs.stored import StoredRun

RECEIPT = "submission.json"
SEND = "send"


@dataclass(frozen=True)
class Receipt:
    """Users keep these, so a field is never renamed or removed, and a new one needs a default."""

    submission: int
    submitted_on: date
    accepted: tuple[str, ...]  # the codes of the warnings that it was sent with


def own_files(manifest: Manifest) -> list[str]:
    """The files of the run itself, without what an earlier submission added."""
    return [name for name in manifest.files if name != RECEIPT and not name.startswith(f"{SEND}/")]


def papers(manifest: Manifest) -> list[str]:
    """The run's PDFs, with the one that was sent first."""
    return [name for name in (f"{SEND}/{manifest.name}.pdf", f"{manifest.name}.pdf") if name in manifest.files]


def freeze(
    out: Path, manifest: Manifest, files: Mapping[str, Content], on: date, accepted: tuple[str, ...]
) -> tuple[Path, int]:
    """Write the year's next submission, and return its folder and number. The number is taken under the lock."""
    year = manifest.settings["year"]
    with locked(out):
        number = max((one.number for one in record.entries(out, year)), default=0) + 1
        receipt = json.dumps(asdict(Receipt(number, on, accepted)), indent=1, default=date.isoformat) + "\n"
        folder = out / record.submission_name(year, number)
        put_folder(folder, with_manifest(manifest, {**files, RECEIPT: receipt.encode()}))
    return folder, number


def receipt_of(run: StoredRun | None) -> Receipt | None:
    import msgspec

    try:
        return msgspec.json.decode(run.read(RECEIPT) or b"", type=Receipt) if run else None
    except (msgspec.DecodeError, RecursionError, UnicodeError):
        return None


def day_of(entry: record.Entry) -> date | None:
    """When it was submitted or approved; for a draft, the date on its paper."""
    if entry.run is None:
        return None
    if entry.kind == "submission":
        receipt = receipt_of(entry.run)
        return receipt.submitted_on if receipt else None
    facts = entry.run.manifest.facts
    return facts.approval.on if facts and facts.approval else entry.run.manifest.date
