"""An input file, read once. What is parsed, hashed and copied is this snapshot, whatever happens to the file."""

import hashlib
import io
import os
import stat
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import IO

from plff_cli.inputs.file_kinds import START_BYTES, kind_of
from plff_cli.inputs.refusals import over_limit
from plff_cli.model import limits
from plff_cli.model.errors import InputRefused, MachineError, UsageError
from plff_cli.model.findings import finding
from plff_cli.model.source import Source
from plff_cli.model.text import printable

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


def snapshot(path: Path, name: str | None = None) -> Source:
    name = name or printable(path.name) or "input"
    try:
        with path.open("rb") as original:
            status = os.fstat(original.fileno())
            _check_size(name, status.st_size)
            is_large = status.st_size > limits.UNSTREAMED_BYTES  # and not worth copying only to be refused
            if is_large and kind_of(original.peek(START_BYTES)[:START_BYTES]) not in ("text", "parquet"):
                most = limits.UNSTREAMED_BYTES // limits.MIB
                raise over_limit(name, f"{most} MiB for a file that is neither CSV nor Parquet")
            is_small = stat.S_ISREG(status.st_mode) and status.st_size <= _KEPT_IN_MEMORY
            return replace(from_bytes(name, original.read()) if is_small else _spooled(name, original), origin=path)
    except OSError as error:
        text = f"{printable(path)} cannot be read: {error.strerror}."
        raise InputRefused([finding("unreadable-file", text, "Check the path and permissions.", name)]) from None


class _Closing(io.BufferedRandom):
    """A file that may be left to the garbage collector, which would otherwise warn of it."""

    def __del__(self) -> None:
        self.close()


def working_file() -> IO[bytes]:
    """A temporary file with no name, which is closed when the last source that shares it is dropped."""
    return _Closing(tempfile.TemporaryFile(buffering=0))


def _spooled(name: str, original: IO[bytes]) -> Source:
    """A large file, or a pipe, is kept on the disk."""
    digest = hashlib.sha256()
    try:
        copy = working_file()
        while block := original.read(limits.MIB):
            _check_size(name, copy.tell() + len(block))
            digest.update(block)
            copy.write(block)
        copy.flush()
    except OSError as error:
        raise MachineError(
            f"Cannot make a working copy of {name}: {error.strerror}. Free some space, or set TMPDIR."
        ) from None
    return Source(name, copy.tell(), digest.hexdigest(), copy)


def _check_size(name: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        raise over_limit(name, f"{limits.FILE_BYTES // limits.MIB:,} MiB for a file")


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
