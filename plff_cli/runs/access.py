"""Who may read what plff writes: the colleagues who share an out folder, and nobody who could not read the input."""

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

READ, WRITE, ENTER = stat.S_IROTH, stat.S_IWOTH, stat.S_IXOTH  # as others have them; a group's are three bits higher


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
