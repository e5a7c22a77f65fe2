"""Writing a run folder so that it appears whole or not at all, and nothing earlier is lost.

Every file is written and synced in a hidden folder. Then the earlier run is renamed into superseded/, and the hidden
folder to its name. At any instant between, the old run or the new one is whole.
"""

import errno
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from plff_cli.model.errors import InputRefused, MachineError, UsageError
from plff_cli.model.record import Manifest
from plff_cli.model.results import Published
from plff_cli.runs import manifest as manifests
from plff_cli.runs.disk import machine_faults, sync_names, write_folder, write_synced
from plff_cli.runs.manifest import Content
from plff_cli.runs.record import SUPERSEDED, displaced, readable, window_of
from plff_cli.runs.stored import open_folder

LOCK = ".plff.lock"
LOCK_SECONDS = 30.0
_STAGING = ".plff-unfinished"


def already_published(out: Path, manifest: Manifest) -> Published | None:
    """The run folder, if it already holds this very run, intact."""
    folder = out / manifest.name
    with suppress(InputRefused, OSError):
        if manifest.run_id.encode() in (folder / manifests.NAME).read_bytes():
            run = open_folder(folder)
            if run.manifest.run_id == manifest.run_id and not run.damage():
                files = tuple(folder / name for name in [*run.manifest.files, manifests.NAME])
                return Published(folder=folder, files=files, unchanged=True, superseded=None)
    return None


def publish(
    out: Path, manifest: Manifest, files: Mapping[str, Content], *, may_replace: bool = True, anew: bool = False
) -> Published:
    """`anew` writes the folder even if it already holds this run, as a signature is no part of a run's id."""
    with locked(out):
        earlier = displaced(out, manifest.name, window_of(manifest))
        if earlier and not may_replace:
            raise exists_error(earlier[0])
        if not anew and (found := already_published(out, manifest)):
            return found
        return put_folder(out / manifest.name, with_manifest(manifest, files), earlier)


def publish_files(folder: Path, files: Mapping[str, bytes]) -> Published:
    """A folder that is no run, and has no manifest."""
    with locked(folder.parent):
        paths = {folder / name: data for name, data in files.items()}
        if all(path.is_file() and path.read_bytes() == data for path, data in paths.items()):
            return Published(folder=folder, files=tuple(paths), unchanged=True, superseded=None)
        return put_folder(folder, files, [folder] if os.path.lexists(folder) else [])


def with_manifest(manifest: Manifest, files: Mapping[str, Content]) -> dict[str, Content]:
    hashes = {name: manifests.sha256(content) for name, content in files.items()}
    return {**files, manifests.NAME: manifests.seal(replace(manifest, files=hashes))}


def exists_error(folder: Path) -> UsageError:
    return UsageError(f"{folder} already holds an approval. Pass --replace to move it under {SUPERSEDED}/.")


def write_file(path: Path, data: bytes) -> None:
    """Write one file, whole or not at all. A symbolic link stays, and its target is replaced."""
    target = Path(os.path.realpath(path))
    unfinished = target.with_name(f".plff-{os.urandom(8).hex()}.unfinished")
    with machine_faults(path):
        try:
            write_synced(unfinished, data)
            with suppress(OSError):  # there may be no earlier file, or a drive that keeps no permissions
                shutil.copymode(target, unfinished)
            unfinished.replace(target)
        except BaseException:
            with suppress(OSError):
                unfinished.unlink()
            raise


def append_file(path: Path, data: bytes) -> None:
    """Add to a file in place, which keeps its owner, its permissions and any link to it."""
    with machine_faults(path), path.open("ab", buffering=0) as file:
        size = file.tell()
        if file.write(data) != len(data):
            file.truncate(size)
            raise OSError(errno.ENOSPC, "the disk is full")


@contextmanager
def locked(out: Path) -> Iterator[None]:
    """Only one plff at a time may change an out folder."""
    from filelock import FileLock, Timeout

    with machine_faults(out):
        out.mkdir(parents=True, exist_ok=True)
        try:
            with FileLock(out / LOCK, timeout=LOCK_SECONDS):
                yield
        except Timeout:
            raise MachineError(
                f"Another plff has kept {out} locked for {LOCK_SECONDS:g} seconds. Wait for it to end, and run again."
            ) from None


def put_folder(folder: Path, files: Mapping[str, Content], earlier: Sequence[Path] = ()) -> Published:
    """Write a folder in place of the earlier ones. The caller holds the lock."""
    staging = folder.with_name(_STAGING)
    try:
        if staging.exists():  # left by a run that was killed; only the holder of the lock writes there
            shutil.rmtree(staging)
        write_folder(staging, files)
        moved = _swap(staging, folder, earlier)
    except BaseException:
        shutil.rmtree(staging, ignore_errors=True)
        raise
    return Published(folder=folder, files=tuple(folder / name for name in files), unchanged=False, superseded=moved)


def _swap(staging: Path, folder: Path, earlier: Sequence[Path]) -> Path | None:
    """Returns where the first of the earlier folders went."""
    moved: dict[Path, Path] = {}
    try:
        for one in reversed(earlier):  # public files go before their approval
            place = _place_for_earlier(one)
            place.parent.mkdir(exist_ok=True)
            moved[one] = one.rename(place)
        staging.rename(folder)
    except BaseException:
        for one, place in reversed(moved.items()):
            place.rename(one)
        raise
    sync_names(folder.parent)
    return moved[earlier[0]] if earlier else None


def _place_for_earlier(folder: Path) -> Path:
    run = readable(folder)
    base = f"{folder.name}-{run.manifest.run_id if run and run.manifest.run_id.isalnum() else 'unknown'}"
    places = (folder.parent / SUPERSEDED / (base if number == 1 else f"{base}-{number}") for number in count(1))
    return next(place for place in places if not os.path.lexists(place))
