"""Putting bytes on the disk: so that they survive a power cut, and only the right people can read them."""

import errno
import os
import shutil
import stat
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from plff_cli.model.errors import MachineError
from plff_cli.model.source import Source
from plff_cli.runs.manifest import Content

READ, WRITE, ENTER = stat.S_IROTH, stat.S_IWOTH, stat.S_IXOTH  # as others have them; a group's are three bits higher
_CURES = dict.fromkeys((errno.ENOSPC, errno.EDQUOT), "Free some space") | dict.fromkeys(
    (errno.EACCES, errno.EPERM, errno.EBUSY),  # on Windows, also a file that a program holds open
    "Close it if it is open in another program, such as Excel. Or check the permissions",
)


def share(path: Path, rights: int) -> None:
    """Give these rights to those who may write to the folder that `path` lies in, whatever the umask."""
    folder = path.parent.stat()
    if os.name != "posix" or folder.st_mode & stat.S_ISVTX or not folder.st_mode & stat.S_IWGRP:
        return
    with suppress(OSError):  # the user may not be of that group, and some drives keep no permissions
        os.chown(path, -1, folder.st_gid)
        path.chmod(path.stat().st_mode | rights << 3 | (rights if folder.st_mode & WRITE else 0))


def restrict(path: Path, originals: Iterable[Path]) -> None:
    """Shut out whoever cannot read one of `originals`, by its own permissions or by those of a folder above it."""
    if os.name != "posix":
        return
    own, above = path.stat(), path.resolve().parents
    mode = stat.S_IMODE(own.st_mode)
    for original in originals:
        try:
            folders = [folder for folder in original.resolve().parents if folder not in above]
            barriers = [(original.stat(), READ), *((folder.stat(), ENTER) for folder in folders)]
        except OSError:  # it has gone since it was read
            mode &= stat.S_IRWXU
            continue
        for barrier, right in barriers:
            admits_group = barrier.st_mode & right << 3
            if not (admits_group and barrier.st_mode & right):
                mode &= stat.S_IRWXU | (stat.S_IRWXG if admits_group and barrier.st_gid == own.st_gid else 0)
    if mode != stat.S_IMODE(own.st_mode):
        with suppress(PermissionError):  # a drive that keeps no permissions
            path.chmod(mode)


@contextmanager
def machine_faults(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cure = _CURES.get(error.errno or 0, "Check the path")
        text = f"Cannot write {target}: {error.strerror or error}. Nothing earlier was lost."
        raise MachineError(f"{text} {cure}, or name another place.") from None


def write_synced(path: Path, content: Content, originals: Iterable[Path] = (), *, is_shared: bool = False) -> None:
    """It is never readable by anybody who cannot read all of `originals`."""
    with path.open("wb") as file:
        if is_shared:
            share(path, READ)
        restrict(path, originals)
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
        share(folder, READ | WRITE | ENTER)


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
