"""An input file, read once. What is parsed, hashed and copied is this snapshot, whatever happens to the file."""

import hashlib
import io
import os
import stat
import tempfile
import weakref
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from itertools import cycle
from pathlib import Path
from typing import IO, TYPE_CHECKING

from plff_cli.inputs.file_kinds import START_BYTES, kind_of
from plff_cli.inputs.refusals import over_limit
from plff_cli.model import limits
from plff_cli.model.errors import InputRefused, MachineError, UsageError
from plff_cli.model.findings import finding
from plff_cli.model.source import Source
from plff_cli.model.text import printable

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_KEPT_IN_MEMORY = 32 * limits.MIB


def from_bytes(name: str, data: bytes) -> Source:
    return Source(name, len(data), hashlib.sha256(data).hexdigest(), io.BytesIO(data))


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


def snapshot(path: Path, name: str | None = None, bound_for: Path | None = None) -> Source:
    """`bound_for` is the folder that will keep a copy: a large file is then written once, on that folder's disk."""
    name = name or printable(path.name) or "input"
    try:
        with path.open("rb") as original:
            status = os.fstat(original.fileno())
            if status.st_size > limits.FILE_BYTES:
                raise over_limit(name, f"{limits.FILE_BYTES // limits.MIB:,} MiB for a file")
            is_large = status.st_size > limits.UNSTREAMED_BYTES  # and not worth copying only to be refused
            if is_large and kind_of(original.peek(START_BYTES)[:START_BYTES]) not in ("text", "parquet"):
                most = limits.UNSTREAMED_BYTES // limits.MIB
                raise over_limit(name, f"{most} MiB for a file that is neither CSV nor Parquet")
            if stat.S_ISREG(status.st_mode) and status.st_size <= _KEPT_IN_MEMORY:
                return replace(from_bytes(name, original.read()), origin=path)
            return _spool(name, original, bound_for)
    except OSError as error:
        text = f"{printable(path)} cannot be read: {error.strerror}."
        raise InputRefused([finding("unreadable-file", text, "Check the path and permissions.", name)]) from None


class _Uncached(io.BufferedRandom):
    """A file that goes to the disk as it is written, and leaves no pages behind it in the system's cache.

    The same few pages then serve throughout. Fresh ones took up to 0.8 s for 210 MB on a virtual machine.
    """

    def write(self, data: "ReadableBuffer", /) -> int:
        written = super().write(data)
        self._release()
        return written

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        if len(data) >= limits.MIB:
            self._release()
        return data

    def _release(self) -> None:
        with suppress(OSError):
            os.posix_fadvise(self.fileno(), 0, self.tell(), os.POSIX_FADV_DONTNEED)


def _nameless_file(bound_for: Path | None) -> IO[bytes]:
    """On Linux, one on the disk of `bound_for`, which publishing can give a name in place of copying it."""
    if bound_for and hasattr(os, "O_TMPFILE"):
        with suppress(OSError, StopIteration):
            folder = next(one for one in [bound_for, *bound_for.parents] if one.is_dir())
            return _Uncached(io.FileIO(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "r+"))
    return tempfile.TemporaryFile()


def _spool(name: str, original: io.BufferedReader, bound_for: Path | None) -> Source:
    """Copy a large file, or a pipe, to a temporary file that has no name and so outlives no process."""
    digest, size = hashlib.sha256(), 0
    try:
        copy = _nameless_file(bound_for)
        with ThreadPoolExecutor(1) as pool:  # a block is hashed while it is written and the next is read
            hashing = pool.submit(digest.update, b"")
            for buffer in cycle([memoryview(bytearray(4 * limits.MIB)) for _ in range(2)]):
                if not (block := buffer[: original.readinto(buffer)]):
                    break
                if (size := size + len(block)) > limits.FILE_BYTES:
                    raise over_limit(name, f"{limits.FILE_BYTES // limits.MIB:,} MiB for a file")
                earlier, hashing = hashing, pool.submit(digest.update, block)
                copy.write(block)
                earlier.result()  # its buffer is the next to be filled
        copy.flush()
    except OSError as error:
        raise MachineError(
            f"Cannot make a working copy of {name}: {error.strerror}. Free some space, or set TMPDIR."
        ) from None
    source = Source(name, size, digest.hexdigest(), copy, Path(original.name))
    weakref.finalize(source, copy.close)
    return source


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
