"""An input file, read once, and its kind. What is parsed, hashed and copied is this snapshot, come what may."""

import hashlib
import io
import mmap
import re
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import IO, Literal

from plff_cli.inputs.refusals import check_size
from plff_cli.model import limits
from plff_cli.model.findings import InputRefused, MachineError, UsageError, finding
from plff_cli.model.source import Source
from plff_cli.model.text import printable

Kind = Literal["zip", "gzip", "old-office", "pdf", "parquet", "html", "xml", "json", "binary", "text"]

_START_BYTES = 4096
_SIGNATURES: dict[bytes, Kind] = {
    b"PK\x03\x04": "zip",
    b"PK\x05\x06": "zip",
    b"\x1f\x8b": "gzip",
    b"\xd0\xcf\x11\xe0": "old-office",
    b"%PDF": "pdf",
    b"PAR1": "parquet",
}
_OPENINGS: dict[bytes, Kind] = {
    rb"(?i)<(!doctype html|html|table)": "html",
    rb"<(\?xml|!|(\w+:)?OutboundData)": "xml",
    rb'\{\s*["}]|\[\s*[\[{\]]': "json",
}
_KEPT_IN_MEMORY = 32 * limits.MIB


def _kind(start: bytes) -> Kind:
    """The kind of file that some bytes begin. A file's name is not trusted."""
    if signed := [kind for signature, kind in _SIGNATURES.items() if start.startswith(signature)]:
        return signed[0]
    opening = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if marked := [kind for pattern, kind in _OPENINGS.items() if re.match(pattern, opening)]:
        return marked[0]
    letters = start.replace(b"\0", b"")  # UTF-16 has one of these in most characters
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x1a]", letters))
    return "binary" if controls > max(len(letters) / 20, 8) or len(letters) < len(start) // 5 else "text"


def kind_of_source(source: Source) -> Kind:
    return _kind(source.rewound().read(_START_BYTES))


def from_bytes(name: str, data: bytes) -> Source:
    return Source(name, len(data), hashlib.sha256(data).hexdigest, io.BytesIO(data))


def read_whole(path: Path, flag: str, limit: int) -> bytes:
    """A small file that is no table, such as a logo or a key. A fault in it is one of usage."""
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise UsageError(f"{flag} {printable(path)} cannot be read: {error.strerror}. Check the path.") from None
    if len(content) > limit:
        size = f"{limit // limits.MIB} MiB" if limit >= limits.MIB else f"{limit // 1024} KiB"
        raise UsageError(f"{flag} {printable(path)} is over {size}. Check the path, or give a smaller file.")
    return content


def snapshot(path: Path, name: str | None = None) -> Source:
    name = name or printable(path.name) or "input"
    try:
        with path.open("rb") as original:
            size, limit, of_what = path.stat().st_size, limits.FILE_BYTES, "a file"
            if size <= limit and _kind(original.peek(_START_BYTES)[:_START_BYTES]) not in ("text", "parquet"):
                limit, of_what = limits.UNSTREAMED_BYTES, "a file that is neither CSV nor Parquet"
            check_size(name, size, limit, of_what)  # before it is copied only to be refused
            return replace(copied(name, original, limit, of_what), origin=path)
    except OSError as error:
        text = f"{printable(path)} cannot be read: {error.strerror}."
        raise InputRefused([finding("unreadable-file", text, "Check the path and permissions.", name)]) from None


class _Closing(io.BufferedRandom):
    """A file that may be left to the garbage collector, which would otherwise warn of it."""

    def __del__(self) -> None:
        self.close()


def copied(name: str, original: io.BufferedIOBase | IO[bytes], limit: int, of_what: str) -> Source:
    """A long stream is kept in a temporary file that has no name, and so outlives no process."""
    if len(block := original.read(_KEPT_IN_MEMORY + 1)) <= _KEPT_IN_MEMORY:
        return from_bytes(name, block)
    copy = None
    while block:
        try:
            copy = copy or _Closing(tempfile.TemporaryFile(buffering=0))  # noqa: SIM115 (it outlives this)
            copy.write(block)
            copy.flush()
        except OSError as error:
            text = f"Cannot make a working copy of {name}: {error.strerror}. Free some space, or set TMPDIR."
            raise MachineError(text) from None
        check_size(name, copy.tell(), limit, of_what)
        block = original.read(limits.MIB)
    assert copy is not None
    return Source(name, copy.tell(), ThreadPoolExecutor(1).submit(_sha256, copy, copy.tell()).result, copy)


def _sha256(copy: IO[bytes], size: int) -> str:
    """Mapping the file leaves its position to the reader, who is at work meanwhile."""
    digest, step = hashlib.sha256(), 8 * limits.MIB
    for start in range(0, size, step):
        with mmap.mmap(copy.fileno(), min(step, size - start), access=mmap.ACCESS_READ, offset=start) as part:
            digest.update(part)
    return digest.hexdigest()


def distinct_names(paths: Sequence[Path]) -> list[str]:
    """What to call each file in messages and in the run folder: its name, numbered if another has it too."""
    names: list[str] = []
    for path in paths:
        name = base = printable(path.name).replace("\\", "_") or "input"
        number = 1
        while name.casefold() in (taken.casefold() for taken in names):
            number += 1
            name = f"{number}-{base}"
        names.append(name)
    return names
