"""Putting bytes on the disk so that they survive a power cut, and saying what to do when the disk refuses."""

import errno
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from plff_cli.model.errors import MachineError
from plff_cli.model.source import Source
from plff_cli.runs import access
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


def write_synced(path: Path, content: Content, originals: Iterable[Path] = (), *, is_shared: bool = False) -> None:
    """It is never readable by anybody who cannot read all of `originals`."""
    with path.open("wb") as file:
        if is_shared:
            access.share(path, access.READ)
        access.restrict(path, originals)
        if isinstance(content, Source):
            shutil.copyfileobj(content.rewound(), file, 2**20)
        else:
            file.write(content)
        file.flush()
        os.fsync(file.fileno())


def make_folder(folder: Path) -> None:
    """Inside an out folder. Colleagues who share that must be able to move this one."""
    if not folder.is_dir():
        make_folder(folder.parent)
        folder.mkdir()
        access.share(folder, access.READ | access.WRITE | access.ENTER)


def write_folder(folder: Path, files: Mapping[str, Content], originals: Mapping[str, Iterable[Path]]) -> None:
    for name, content in files.items():
        make_folder((folder / name).parent)
        write_synced(folder / name, content, originals.get(name, ()), is_shared=True)
    for parent in {(folder / name).parent for name in files}:
        sync_names(parent)


def sync_names(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network drives cannot sync a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
