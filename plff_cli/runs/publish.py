"""Writing a run folder so that it appears whole or not at all, and nothing earlier is lost.

Every file is written and synced in a hidden folder. Then the earlier run is renamed into superseded/, and the hidden
folder to its name. At any instant between, the old run or the new one is whole.
"""

import os
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from plff_cli.model.errors import InputRefused, MachineError, UsageError
from plff_cli.model.findings import finding
from plff_cli.model.record import Manifest
from plff_cli.model.results import Published
from plff_cli.model.source import Source
from plff_cli.model.text import printable
from plff_cli.runs import manifest as manifests
from plff_cli.runs.disk import READ, machine_faults, make_folder, share, sync_names, write_folder, write_synced
from plff_cli.runs.manifest import Content
from plff_cli.runs.record import SEND, SUPERSEDED, displaced, is_superseded, is_written_by_plff, readable, window_of
from plff_cli.runs.stored import StoredRun

LOCK = ".plff.lock"
LOCK_SECONDS = 30.0
_STAGING = ".plff-unfinished"
_GIT_ATTRIBUTES = b"""
# plff hashes these files, so git must not change their line ends.
plff-*/** -text
fpf-*/** -text
superseded/** -text
"""


def already_published(out: Path, manifest: Manifest) -> Published | None:
    """The run folder, if it already holds this very run, intact."""
    run = readable(out / manifest.name)
    if run is None or run.manifest.run_id != manifest.run_id or run.damage():
        return None
    files = tuple(run.path / name for name in [*run.manifest.files, manifests.NAME])
    return Published(folder=run.path, files=files, unchanged=True, superseded=None)


def publish(
    out: Path, manifest: Manifest, files: Mapping[str, Content], *, may_replace: bool = True, anew: bool = False
) -> Published:
    """`anew` writes the folder even if it already holds this run, as a signature is no part of a run's id."""
    with locked(out):
        earlier = displaced(out, manifest.name, window_of(manifest))
        if earlier and not may_replace:
            raise UsageError(f"{earlier[0]} already holds an approval. Pass --replace to move it under {SUPERSEDED}/.")
        if not anew and (found := already_published(out, manifest)):
            return found
        return put_run(out / manifest.name, manifest, files, earlier)


def publish_files(folder: Path, files: Mapping[str, bytes], approval: StoredRun) -> Published:
    """The public files of an approval, which must still stand when they are written. They have no manifest."""
    with locked(folder.parent):
        if not stands(approval):
            text = f"{printable(approval.path)} was replaced while its public files were being made."
            raise InputRefused([finding("not-approved", text, "Run plff publish again.")])
        paths = {folder / name: data for name, data in files.items()}
        if all(path.is_file() and path.read_bytes() == data for path, data in paths.items()):
            return Published(folder=folder, files=tuple(paths), unchanged=True, superseded=None)
        return _put_folder(folder, files, {}, [folder] if os.path.lexists(folder) else [])


def stands(approval: StoredRun) -> bool:
    """Whether it is still where it was opened, and no other has its name."""
    now = readable(approval.path.parent / approval.manifest.name) or readable(approval.path)
    return not is_superseded(approval.path) and now is not None and now.manifest.run_id == approval.manifest.run_id


def put_run(folder: Path, manifest: Manifest, files: Mapping[str, Content], earlier: Sequence[Path] = ()) -> Published:
    """Write a run with its manifest, in place of the earlier folders. The caller holds the lock."""
    hashes = {name: manifests.sha256(content) for name, content in files.items()}
    files = {**files, manifests.NAME: manifests.seal(replace(manifest, files=hashes))}
    return _put_folder(folder, files, _originals(manifest, files), earlier)


def _originals(manifest: Manifest, files: Mapping[str, Content]) -> dict[str, list[Path]]:
    """The user's files that each file may give away. Only the paper and what is sent give away none."""
    copies = {
        name: [one.origin] if isinstance(one := files.get(name), Source) and one.origin else []
        for name in map(manifests.input_path, manifest.inputs)
    }
    data = [path for name, origins in copies.items() if name.startswith("inputs/") for path in origins]
    suffixes = ("csv", "docx", "html", *(() if manifest.settings.get("attach") == "inputs" else ("pdf",)))
    papers = [f"{manifest.name}.{suffix}" for suffix in suffixes]
    return {name: data for name in files if name not in papers and not name.startswith(f"{SEND}/")} | copies


def write_file(path: Path, data: bytes, originals: Iterable[Path] = (), backup: Path | None = None) -> None:
    """Write one file, whole or not at all. A symbolic link stays, and its target is replaced, or renamed `backup`.

    It keeps the earlier file's permissions, and is never readable by anybody who cannot read all of `originals`.
    """
    target = Path(os.path.realpath(path))
    unfinished = target.with_name(f".plff-{os.urandom(8).hex()}.unfinished")
    with machine_faults(path):
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            unfinished.touch()
            with suppress(OSError):  # there may be no earlier file, or a drive that keeps no permissions
                shutil.copymode(target, unfinished)
            write_synced(unfinished, data, originals)
            if backup:
                target.rename(backup)
            unfinished.replace(target)
        except BaseException:
            with suppress(OSError):
                if backup and not target.exists():
                    backup.rename(target)
                unfinished.unlink()
            raise


@contextmanager
def locked(out: Path) -> Iterator[None]:
    """Only one plff at a time may change an out folder."""
    from filelock import FileLock, Timeout

    with machine_faults(out):
        out.mkdir(parents=True, exist_ok=True)
        if (out / LOCK).exists() and not os.access(out / LOCK, os.W_OK):  # a colleague's, from a release before 2.0
            (out / LOCK).unlink(missing_ok=True)
        try:
            with FileLock(out / LOCK, timeout=LOCK_SECONDS, mode=0o666):
                _keep_line_ends(out / ".gitattributes")
                yield
        except Timeout:
            raise MachineError(
                f"Another plff has kept {out} locked for {LOCK_SECONDS:g} seconds. Wait for it to end, and run again."
            ) from None


def _keep_line_ends(attributes: Path) -> None:
    with suppress(PermissionError, MachineError):  # it may be the user's own, and locked
        held = attributes.read_bytes() if attributes.exists() else b""
        if _GIT_ATTRIBUTES not in held.replace(b"\r", b""):
            write_file(attributes, held + _GIT_ATTRIBUTES)
            share(attributes, READ)


def _put_folder(
    folder: Path, files: Mapping[str, Content], originals: Mapping[str, Iterable[Path]], earlier: Sequence[Path]
) -> Published:
    for one in earlier:
        if not is_written_by_plff(one):
            raise UsageError(f"{printable(one)} is in the way, and plff did not write it. Rename it, or pass --out.")
    staging = folder.with_name(_STAGING)
    try:
        if staging.exists():  # left by a run that was killed; only the holder of the lock writes there
            shutil.rmtree(staging)
        write_folder(staging, files, originals)
        moved = _swap(staging, folder, earlier)
    except BaseException:
        shutil.rmtree(staging, ignore_errors=True)
        raise
    return Published(folder=folder, files=tuple(folder / name for name in files), unchanged=False, superseded=moved)


def _swap(staging: Path, folder: Path, earlier: Sequence[Path]) -> Path | None:
    """Returns where the first of the earlier folders went. Public files never stand without their approval."""
    places = {one: _place_for_earlier(one) for one in earlier}
    try:
        for one in reversed(earlier):
            make_folder(places[one].parent)
            one.rename(places[one])
        staging.rename(folder)
    except BaseException:  # an interrupt may come just after a rename, so only the disk knows what has moved
        for one in earlier if staging.exists() else ():
            if not os.path.lexists(one):
                places[one].rename(one)
        raise
    sync_names(folder.parent)
    return places[earlier[0]] if earlier else None


def _place_for_earlier(folder: Path) -> Path:
    run = readable(folder)
    base = f"{folder.name}-{run.manifest.run_id if run and run.manifest.run_id.isalnum() else 'unknown'}"
    places = (folder.parent / SUPERSEDED / (base if number == 1 else f"{base}-{number}") for number in count(1))
    return next(place for place in places if not os.path.lexists(place))
