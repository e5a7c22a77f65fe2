"""A finished run, opened from its folder or from what its PDF carries."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import get_args

from plff_cli.model import limits
from plff_cli.model.findings import RESTORE, Finding, InputRefused, finding, past_limit
from plff_cli.model.method import MethodVersion
from plff_cli.model.record import Manifest
from plff_cli.model.text import printable
from plff_cli.model.version import FORMAT
from plff_cli.runs import manifest as manifests


@dataclass(frozen=True)
class StoredRun:
    path: Path
    manifest: Manifest
    is_sealed: bool
    attachments: Mapping[str, bytes] | None = None  # None for a folder

    def label(self, name: str) -> str:
        return printable(name if self.attachments is None else f"{name} (attached to {self.path.name})")

    def read(self, name: str) -> bytes | None:
        """A file of the run, if it is there. One that is larger than its PDF may be is not as plff wrote it."""
        if self.attachments is not None:
            return self.attachments.get(name)
        try:
            is_readable = self._is_own(name) and (self.path / name).stat().st_size <= limits.PDF_BYTES
            return (self.path / name).read_bytes() if is_readable else None
        except OSError:
            return None

    def has(self, name: str) -> bool:
        return self._is_own(name) if self.attachments is None else name in self.attachments

    def damage(self) -> list[Finding]:
        """Every file that is missing, or does not match its hash."""
        found = [] if self.is_sealed else [changed(self.label(manifests.NAME), "does not match its own hash")]
        for name, expected in self.manifest.files.items():
            actual = self._hash(name)
            if actual != expected:
                what = "does not match its hash" if actual else "cannot be read" if self.has(name) else "is missing"
                found.append(changed(self.label(name), what))
        return found

    def added_files(self) -> list[str]:
        if self.attachments is None:
            names = [path.relative_to(self.path).as_posix() for path in self.path.rglob("*") if path.is_file()]
        else:
            names = list(self.attachments)
        return sorted(set(names) - {*self.manifest.files, manifests.NAME})

    def _is_own(self, name: str) -> bool:
        """A manifest may come from anyone, so it may only name ordinary files inside its folder."""
        is_inside = not any(p.anchor or ".." in p.parts for p in (PurePosixPath(name), PureWindowsPath(name)))
        return is_inside and "\0" not in name and (self.path / name).is_file()

    def _hash(self, name: str) -> str | None:
        if self.attachments is not None:
            return manifests.sha256(self.attachments[name]) if name in self.attachments else None
        return manifests.file_hash(self.path / name) if self._is_own(name) else None


def changed(file: str, what: str) -> Finding:
    return finding("file-changed", f"{file} {what}.", RESTORE, file)


def not_a_run(path: Path, what: str, cure: str = "Give a run folder that plff wrote, or its PDF.") -> InputRefused:
    return InputRefused([finding("not-a-run", f"{printable(path)} {what}.", cure, printable(path.name))])


def open_folder(folder: Path) -> StoredRun:
    try:
        with (folder / manifests.NAME).open("rb") as file:
            data = file.read(limits.MANIFEST_BYTES + 1)
    except OSError as error:
        raise not_a_run(folder, f"has no {manifests.NAME} that can be read ({error.strerror})") from None
    return from_manifest(folder, data, None)


def from_manifest(path: Path, data: bytes, attachments: Mapping[str, bytes] | None) -> StoredRun:
    from plff_cli.runs import schema  # late, as a first run opens no other

    if len(data) > limits.MANIFEST_BYTES:
        raise past_limit(manifests.NAME, f"{limits.MANIFEST_BYTES // limits.MIB} MiB for a manifest")
    manifest, is_sealed = schema.parse(data), manifests.is_sealed(data)
    has_known_method = manifest and manifest.settings.get("method_version", 1) in get_args(MethodVersion)
    if is_sealed and (manifest is None or manifest.format > FORMAT or not has_known_method):
        raise not_a_run(path, "was written in a later format", "Upgrade plff.")
    if manifest is None:
        place = manifests.NAME if attachments is None else f"{manifests.NAME} (attached to {printable(path.name)})"
        raise InputRefused([changed(place, "is damaged, so nothing else could be checked")])
    return StoredRun(path, manifest, is_sealed, attachments)
