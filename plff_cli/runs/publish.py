"""Writing a run folder so that it appears whole or not at all, and nothing earlier is lost.

Every file is written and synced in a hidden folder. Then the earlier run is renamed into superseded/, and the hidden
folder to its name. At any instant between, the old run or the new one is whole.
"""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from plff_cli.model.errors import InputRefused, MachineError, UsageError
from plff_cli.model.record import Manifest
from plff_cli.model.results import Published
from plff_cli.model.source import Source
from plff_cli.runs import manifest as manifests
from plff_cli.runs.manifest import Content
from plff_cli.runs.stored import open_folder

SUPERSEDED = "superseded"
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
                return _published(folder, run.manifest, unchanged=True)
    return None


def publish(out: Path, manifest: Manifest, files: Mapping[str, Content], *, may_replace: bool = True) -> Published:
    manifest = replace(manifest, files={name: manifests.sha256(content) for name, content in files.items()})
    folder, staging = out / manifest.name, out / _STAGING
    with _machine_faults(out), _locked(out):
        if not may_replace and os.path.lexists(folder):
            raise exists_error(folder)
        if found := already_published(out, manifest):
            return found
        try:
            if staging.exists():  # left by a run that was killed; only the holder of the lock writes there
                shutil.rmtree(staging)
            _write_folder(staging, {**files, manifests.NAME: manifests.seal(manifest)})
            earlier = _swap(staging, folder)
        except BaseException:
            shutil.rmtree(staging, ignore_errors=True)
            raise
    return _published(folder, manifest, superseded=earlier)


def exists_error(folder: Path) -> UsageError:
    return UsageError(f"{folder} already holds an approval. Pass --replace to move it under {SUPERSEDED}/.")


def write_file(path: Path, data: bytes) -> None:
    """Write one file, whole or not at all."""
    unfinished = path.with_name(f".plff-{os.getpid()}.unfinished")
    with _machine_faults(path):
        try:
            _write(unfinished, data)
            unfinished.replace(path)
        except BaseException:
            with suppress(OSError):
                unfinished.unlink()
            raise


def append_file(path: Path, data: bytes) -> None:
    """Add to a file in place, which keeps its owner, its permissions and any link to it."""
    with _machine_faults(path), path.open("ab", buffering=0) as file:
        size = file.tell()
        if file.write(data) != len(data):
            file.truncate(size)
            raise OSError("the disk is full")


def _published(
    folder: Path, manifest: Manifest, *, unchanged: bool = False, superseded: Path | None = None
) -> Published:
    files = tuple(folder / name for name in [*manifest.files, manifests.NAME])
    return Published(folder=folder, files=files, unchanged=unchanged, superseded=superseded)


@contextmanager
def _machine_faults(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise MachineError(
            f"Cannot write {target}: {error.strerror or error}. Nothing earlier was lost. "
            "Free some space, check the permissions, or name another place."
        ) from None


@contextmanager
def _locked(out: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    out.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(out / LOCK, timeout=LOCK_SECONDS):
            yield
    except Timeout:
        raise MachineError(
            f"Another plff has kept {out} locked for {LOCK_SECONDS:g} seconds. Wait for it to end, and run again."
        ) from None


def _write(path: Path, content: Content) -> None:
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


def _write_folder(folder: Path, files: Mapping[str, Content]) -> None:
    for name, content in files.items():
        _write(folder / name, content)
    for parent in {(folder / name).parent for name in files}:
        _sync_names(parent)


def _sync_names(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network drives cannot sync a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _swap(staging: Path, folder: Path) -> Path | None:
    earlier = _place_for_earlier(folder) if os.path.lexists(folder) else None
    if earlier:
        earlier.parent.mkdir(exist_ok=True)
        folder.rename(earlier)
    try:
        staging.rename(folder)
    except BaseException:
        if earlier:
            earlier.rename(folder)
        raise
    _sync_names(folder.parent)
    return earlier


def _place_for_earlier(folder: Path) -> Path:
    try:
        run_id = open_folder(folder).manifest.run_id
    except InputRefused:
        run_id = ""
    base = f"{folder.name}-{run_id if run_id.isalnum() else 'unknown'}"
    places = (folder.parent / SUPERSEDED / (base if number == 1 else f"{base}-{number}") for number in count(1))
    return next(place for place in places if not os.path.lexists(place))
