"""Putting bytes on the disk so that they survive a power cut, and saying what to do when the disk refuses."""

import errno
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from plff_cli.model.errors import MachineError
from plff_cli.model.source import Source
from plff_cli.runs.manifest import Content


@contextmanager
def machine_faults(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise MachineError(
            f"Cannot write {target}: {error.strerror or error}. Nothing earlier was lost. {_cure(error)}"
        ) from None


def _cure(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "Free some space, or name another place."
    if error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY):  # on Windows, also a file that a program holds open
        return (
            "Close it if it is open in another program, such as Excel. Or check the permissions, or name another place."
        )
    return "Check the path, or name another place."


def write_synced(path: Path, content: Content) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, Source) and _given_name(content, path):
        os.fsync(content.stream.fileno())
        return
    with path.open("wb") as file:
        if isinstance(content, Source):
            shutil.copyfileobj(content.rewound(), file, 2**20)
        else:
            file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _given_name(source: Source, path: Path) -> bool:
    """Link a large input's nameless snapshot into the folder, where the system allows, to save writing it again."""
    try:
        descriptor = source.stream.fileno()
        os.link(f"/proc/self/fd/{descriptor}", path, src_dir_fd=descriptor, follow_symlinks=True)
    except (OSError, NotImplementedError):
        return False
    return True


def write_folder(folder: Path, files: Mapping[str, Content]) -> None:
    for name, content in files.items():
        write_synced(folder / name, content)
    for parent in {(folder / name).parent for name in files}:
        sync_names(parent)


def sync_names(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network drives cannot sync a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
