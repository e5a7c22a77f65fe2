"""The ledger: a CSV file of what the record should hold, kept outside it so that a deletion shows.

The folders stay the record. The ledger is only added to, and a later line about a file replaces an earlier one. A
submission or an approval has one line, for its manifest, which hashes the rest. Each public file has its own.
"""

import csv
import io
import os
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from plff_cli.runs import manifest as manifests
from plff_cli.runs import record
from plff_cli.runs.publish import READ, WRITE, machine_faults, share

NAME = "plff-ledger.csv"
_EVENTS = ("submitted", "approved", "published", "replaced")


class Line(NamedTuple):
    event: str
    on: str
    run: str  # for a public file, the id of its approval
    file: Path  # absolute here, and relative to the ledger on the disk
    sha256: str

    @property
    def folder(self) -> Path:
        return self.file.parent

    def is_kept(self, outs: Iterable[Path]) -> bool:
        """An out folder may have been moved since, and the settings with it."""
        places = [self.file, *(out / self.folder.name / self.file.name for out in outs)]
        return any(manifests.file_hash(place) == self.sha256 for place in places)


def absolute(path: Path) -> Path:
    return Path(os.path.realpath(path))


def read(ledger: Path) -> tuple[dict[Path, Line], list[int]]:
    """The last line about each file, and the numbers of the lines that cannot be read."""
    lines, unreadable = {}, []
    text = ledger.read_text("utf-8-sig", "replace") if ledger.exists() else ""
    for number, row in enumerate(text.splitlines(), 1):
        try:
            event, on, run, file, sha256 = cells = next(csv.reader([row]))
            if event in _EVENTS and len(sha256) == 64 and record.year_of(Path(file).parent):
                path = absolute(ledger.parent / file)
                lines[path] = Line(event, on, run, path, sha256)
            elif tuple(cells) != Line._fields:
                unreadable.append(number)
        except (ValueError, csv.Error):
            unreadable += [number] if row.strip() else []
    return lines, unreadable


def last_submission(ledger: Path, year: int) -> int:
    folders = [line.folder for line in read(ledger)[0].values() if record.year_of(line.folder) == year]
    return max(map(record.number_of, folders), default=0)


def catch_up(ledger: Path, outs: Sequence[Path], written: Path | None = None) -> None:
    """Enter the folders that the ledger lacks, whichever release wrote them, and the approvals that were replaced.

    A folder that is not the one in the ledger is entered only if this command has `written` it.
    """
    lines, entries = read(ledger)[0], [one for out in outs for one in record.entries(out) if one.kind != "draft"]
    new = [line._replace(event="replaced") for line in lines.values() if _was_replaced(line, outs, entries)]
    lines |= {line.file: line for line in new}
    for entry in entries:
        if entry.run and entry.run.is_sealed and entry.is_as_numbered:
            event = "submitted" if entry.kind == "submission" else "approved"
            line = _line(event, entry.day, entry.run.manifest.run_id, entry.folder / manifests.NAME)
            held = lines.get(line.file)
            if held is None or held.event == "replaced" or (entry.folder == written and held != line):
                new.append(line)
    _append(ledger, new)


def _was_replaced(line: Line, outs: Sequence[Path], entries: Sequence[record.Entry]) -> bool:
    """Whether it is an approval that lies whole under superseded/, and another now stands for some of its days."""
    if line.event != "approved" or line.is_kept(outs):
        return False
    copies = [one for out in outs for one in (out / record.SUPERSEDED).glob(f"{line.folder.name}-*")]
    runs = [record.readable(one) for one in copies if manifests.file_hash(one / manifests.NAME) == line.sha256]
    windows = [record.window_of(run.manifest) for run in runs if run]
    return any(one.kind == "approval" and one.overlaps(window) for one in entries for window in windows)


def enter_public(ledger: Path, on: date | None, run_id: str, files: Iterable[Path]) -> None:
    held = {line._replace(on="") for line in read(ledger)[0].values()}
    lines = [_line("published", on, run_id, file) for file in files]
    _append(ledger, [line for line in lines if line._replace(on="") not in held])


def _line(event: str, on: date | None, run_id: str, file: Path) -> Line:
    run = run_id if run_id.isalnum() else ""
    return Line(event, str(on or ""), run, absolute(file), manifests.file_hash(file) or "")


def _append(ledger: Path, lines: Sequence[Line]) -> None:
    if not lines:
        return
    text, before = io.StringIO(), ledger.read_bytes() if ledger.exists() else b""
    rows = [line._replace(file=_relative(line.file, ledger)) for line in lines]  # type: ignore[arg-type]
    csv.writer(text, lineterminator="\n").writerows(rows if before else [Line._fields, *rows])
    with machine_faults(ledger), ledger.open("ab") as file:
        file.write(b"\n" * (before[-1:] not in b"\n") + text.getvalue().encode(errors="replace"))
    share(ledger, READ | WRITE)


def _relative(file: Path, ledger: Path) -> str:
    start = absolute(ledger.parent)
    return Path(os.path.relpath(file, start) if file.drive == start.drive else file).as_posix()
