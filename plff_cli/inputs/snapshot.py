"""An input file, read once. What is parsed, hashed and copied is this snapshot, whatever happens to the file."""

import hashlib
import io
import os
import stat
import tempfile
import threading
import weakref
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

from plff_cli.inputs.refusals import over_limit
from plff_cli.model import limits
from plff_cli.model.errors import InputRefused, MachineError
from plff_cli.model.findings import finding
from plff_cli.model.source import Source
from plff_cli.model.text import printable

_KEPT_IN_MEMORY = 32 * limits.MIB


def from_bytes(name: str, data: bytes) -> Source:
    return Source(name, len(data), hashlib.sha256(data).hexdigest(), io.BytesIO(data))


def snapshot(path: Path, name: str | None = None, bound_for: Path | None = None) -> Source:
    """`bound_for` is the folder that will keep a copy: a large file is then written once, on that folder's disk."""
    name = name or printable(path.name) or "input"
    try:
        with path.open("rb") as original:
            status = os.fstat(original.fileno())
            if status.st_size > limits.FILE_BYTES:
                raise over_limit(name, f"{limits.FILE_BYTES // limits.MIB:,} MiB for a file")
            if stat.S_ISREG(status.st_mode) and status.st_size <= _KEPT_IN_MEMORY:
                return from_bytes(name, original.read())
            return _spool(name, original, bound_for)
    except OSError as error:
        text = f"{printable(path)} cannot be read: {error.strerror}."
        raise InputRefused([finding("unreadable-file", text, "Check the path and permissions.", name)]) from None


def _nameless_file(bound_for: Path | None) -> IO[bytes]:
    """On Linux, one on the disk of `bound_for`, which publishing can give a name in place of copying it."""
    if bound_for and hasattr(os, "O_TMPFILE"):
        with suppress(OSError, StopIteration):
            folder = next(one for one in [bound_for, *bound_for.parents] if one.is_dir())
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "w+b")
    return tempfile.TemporaryFile()


def _sync(copy: IO[bytes]) -> None:
    # Linux reports a failed write once for each opening of a file. This one is our own, so publishing still hears it.
    with suppress(OSError, ValueError), Path(f"/proc/self/fd/{copy.fileno()}").open("rb") as again:
        os.fsync(again.fileno())


def _spool(name: str, original: io.BufferedReader, bound_for: Path | None) -> Source:
    """Copy a large file, or a pipe, to a temporary file that has no name and so outlives no process."""
    digest, size = hashlib.sha256(), 0
    try:
        copy = _nameless_file(bound_for)
        buffer = memoryview(bytearray(16 * limits.MIB))
        while block := buffer[: original.readinto(buffer)]:
            if (size := size + len(block)) > limits.FILE_BYTES:
                raise over_limit(name, f"{limits.FILE_BYTES // limits.MIB:,} MiB for a file")
            hashing = threading.Thread(target=digest.update, args=[block])
            hashing.start()
            copy.write(block)
            hashing.join()
        copy.flush()
        if bound_for:  # the disk catches up while the file is parsed
            threading.Thread(target=_sync, args=[copy], daemon=True).start()
    except OSError as error:
        raise MachineError(
            f"Cannot make a working copy of {name}: {error.strerror}. Free some space, or set TMPDIR."
        ) from None
    source = Source(name, size, digest.hexdigest(), copy)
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
