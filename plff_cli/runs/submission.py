"""A submission: a copy of a run's folder, with the files that were sent, the annex and the day of sending.

Its manifest lists those additions too, so it verifies as any run does, and a change to what was sent shows.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from datetime import date
from pathlib import Path

from plff_cli.model.record import Manifest
from plff_cli.runs import record
from plff_cli.runs.manifest import Content, sha256
from plff_cli.runs.publish import locked, put_run
from plff_cli.runs.record import CONFIDENTIAL, SEND
from plff_cli.runs.stored import StoredRun

RECEIPT = "submission.json"


@dataclass(frozen=True)
class Receipt:
    """Users keep these, so a field is never renamed or removed, and a new one needs a default."""

    submission: int
    submitted_on: date
    accepted: tuple[str, ...]  # the codes of the doubts and warnings that it was sent with
    checked_by: str | None = None


def own_files(manifest: Manifest) -> list[str]:
    """The files of the run itself, without what an earlier submission added."""
    return [
        name for name in manifest.files if name != RECEIPT and not name.startswith((f"{SEND}/", f"{CONFIDENTIAL}/"))
    ]


def papers(manifest: Manifest) -> list[str]:
    """The run's PDFs, with the one that was sent first."""
    return [name for name in (f"{SEND}/{manifest.name}.pdf", f"{manifest.name}.pdf") if name in manifest.files]


def with_checksums(to_send: Mapping[str, bytes]) -> dict[str, bytes]:
    """The files by their paths in the submission, and a list of them as `sha256sum -c` reads it."""
    sums = "".join(f"{sha256(data)}  {name}\n" for name, data in to_send.items()).encode()
    return {f"{SEND}/{name}": data for name, data in {**to_send, "SHA256SUMS": sums}.items()}


def freeze(out: Path, manifest: Manifest, files: Mapping[str, Content], receipt: Receipt) -> tuple[Path, int]:
    """Write the year's next submission, and return its folder and number.

    The number is taken under the lock: that of the receipt, or the first above all those in `out`.
    """
    year = manifest.settings["year"]
    with locked(out):
        number = max([receipt.submission, *(one.number + 1 for one in record.named_entries(out, year))])
        text = json.dumps(asdict(replace(receipt, submission=number)), indent=1, default=date.isoformat) + "\n"
        folder = out / record.submission_name(year, number)
        put_run(folder, manifest, {**files, RECEIPT: text.encode()})
    return folder, number


def receipt_of(run: StoredRun | None) -> Receipt | None:
    import msgspec

    try:
        return msgspec.json.decode(run.read(RECEIPT) or b"", type=Receipt) if run else None
    except (msgspec.DecodeError, RecursionError, UnicodeError):
        return None


def is_as_numbered(entry: record.Entry) -> bool:
    """False only of a submission whose folder has another number than it was given."""
    receipt = receipt_of(entry.run) if entry.kind == "submission" else None
    return entry.number == (receipt.submission if receipt else 0)


def day_of(entry: record.Entry) -> date | None:
    """When it was submitted or approved; for a draft, the date on its paper."""
    if entry.run is None:
        return None
    if entry.kind == "submission":
        receipt = receipt_of(entry.run)
        return receipt.submitted_on if receipt else None
    facts = entry.run.manifest.facts
    return facts.approval.on if facts and facts.approval else entry.run.manifest.date
