"""Writing a run folder so that it appears whole or not at all, and nothing earlier is lost.

Every file is written and synced in a hidden folder. Then the earlier run is renamed into superseded/, and the hidden
folder to its name. At any instant between, the old run or the new one is whole. Colleagues who share an out folder can
read and move it, and nobody can read a copy of an input who could not read the input.
"""

import errno
import json
import os
import shutil
import stat
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from datetime import date
from itertools import count
from pathlib import Path

from plff_cli.model.findings import InputRefused, MachineError, UsageError, finding
from plff_cli.model.record import Manifest
from plff_cli.model.results import Published
from plff_cli.model.source import Source
from plff_cli.model.text import printable
from plff_cli.runs import manifest as manifests
from plff_cli.runs import record
from plff_cli.runs.manifest import Content
from plff_cli.runs.record import Receipt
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
READ, WRITE, ENTER = stat.S_IROTH, stat.S_IWOTH, stat.S_IXOTH  # as others have them; a group's are three bits higher
_CURES = dict.fromkeys((errno.ENOSPC, errno.EDQUOT), "Free some space") | dict.fromkeys(
    (errno.EACCES, errno.EPERM, errno.EBUSY),  # on Windows, also a file that a program holds open
    "Close it if it is open in another program, such as Excel. Or check the permissions",
)


def already_published(out: Path, manifest: Manifest) -> Published | None:
    """The run folder, if it already holds this very run, intact."""
    run = record.readable(out / manifest.name)
    if run is None or run.manifest.run_id != manifest.run_id or run.damage():
        return None
    files = tuple(run.path / name for name in [*run.manifest.files, manifests.NAME])
    return Published(folder=run.path, files=files, unchanged=True, superseded=None)


def publish(
    out: Path, manifest: Manifest, files: Mapping[str, Content], *, may_replace: bool = True, anew: bool = False
) -> Published:
    """`anew` writes the folder even if it already holds this run, as a signature is no part of a run's id."""
    with locked(out):
        earlier = record.displaced(out, manifest.name, record.window_of(manifest))
        if earlier and not may_replace:
            raise UsageError(
                f"{earlier[0]} already holds an approval. Pass --replace to move it under {record.SUPERSEDED}/."
            )
        if not anew and (found := already_published(out, manifest)):
            return found
        return _put_run(out / manifest.name, manifest, files, earlier)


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


def freeze(out: Path, manifest: Manifest, files: Mapping[str, Content], receipt: Receipt) -> tuple[Path, int]:
    """Write the year's next submission, and return its folder and number.

    The number is taken under the lock: that of the receipt, or the first above all those in `out`.
    """
    year = manifest.settings["year"]
    with locked(out):
        number = max([receipt.submission, *(one.number + 1 for one in record.named_entries(out, year))])
        text = json.dumps(asdict(replace(receipt, submission=number)), indent=1, default=date.isoformat) + "\n"
        folder = out / f"{record.year_name(year)}-submission-{number}"
        _put_run(folder, manifest, {**files, record.RECEIPT: text.encode()})
    return folder, number


def stands(approval: StoredRun) -> bool:
    """Whether it is still where it was opened, and no other has its name."""
    now = record.readable(approval.path.parent / approval.manifest.name) or record.readable(approval.path)
    is_same = now is not None and now.manifest.run_id == approval.manifest.run_id
    return is_same and not record.is_superseded(approval.path)


def _put_run(folder: Path, manifest: Manifest, files: Mapping[str, Content], earlier: Sequence[Path] = ()) -> Published:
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
    return {name: data for name in files if name not in papers and not name.startswith(f"{record.SEND}/")} | copies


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
            _write_synced(unfinished, data, originals)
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
        if not record.is_written_by_plff(one):
            raise UsageError(f"{printable(one)} is in the way, and plff did not write it. Rename it, or pass --out.")
    staging = folder.with_name(_STAGING)
    try:
        if staging.exists():  # left by a run that was killed; only the holder of the lock writes there
            shutil.rmtree(staging)
        for name, content in files.items():
            _make_folder((staging / name).parent)
            _write_synced(staging / name, content, originals.get(name, ()), is_shared=True)
        for parent in {(staging / name).parent for name in files}:
            _sync_names(parent)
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
            _make_folder(places[one].parent)
            one.rename(places[one])
        staging.rename(folder)
    except BaseException:  # an interrupt may come just after a rename, so only the disk knows what has moved
        for one in earlier if staging.exists() else ():
            if not os.path.lexists(one):
                places[one].rename(one)
        raise
    _sync_names(folder.parent)
    return places[earlier[0]] if earlier else None


def _place_for_earlier(folder: Path) -> Path:
    run = record.readable(folder)
    base = f"{folder.name}-{run.manifest.run_id if run and run.manifest.run_id.isalnum() else 'unknown'}"
    places = (folder.parent / record.SUPERSEDED / (base if number == 1 else f"{base}-{number}") for number in count(1))
    return next(place for place in places if not os.path.lexists(place))


def share(path: Path, rights: int) -> None:
    """Give these rights to those who may write to the folder that `path` lies in, whatever the umask."""
    folder = path.parent.stat()
    if os.name != "posix" or folder.st_mode & stat.S_ISVTX or not folder.st_mode & stat.S_IWGRP:
        return
    with suppress(OSError):  # the user may not be of that group, and some drives keep no permissions
        os.chown(path, -1, folder.st_gid)
        path.chmod(path.stat().st_mode | rights << 3 | (rights if folder.st_mode & WRITE else 0))


def _restrict(path: Path, originals: Iterable[Path]) -> None:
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


def _write_synced(path: Path, content: Content, originals: Iterable[Path] = (), *, is_shared: bool = False) -> None:
    """It is never readable by anybody who cannot read all of `originals`."""
    with path.open("wb") as file:
        if is_shared:
            share(path, READ)
        _restrict(path, originals)
        if isinstance(content, Source):
            shutil.copyfileobj(content.rewound(), file, 2**20)
        else:
            file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _make_folder(folder: Path) -> None:
    """Inside an out folder. Colleagues who share that must be able to move this one."""
    if not folder.is_dir():
        _make_folder(folder.parent)
        folder.mkdir()
        share(folder, READ | WRITE | ENTER)


def _sync_names(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network drives cannot sync a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
