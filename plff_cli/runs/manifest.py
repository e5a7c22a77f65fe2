"""The manifest as bytes. It carries a hash of itself, so that a change to it shows like a change to any other file."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, is_dataclass
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from plff_cli.model.record import Manifest, StoredInput
from plff_cli.model.settings.declare import Role, Storage
from plff_cli.model.settings.options import OPTIONS, is_data
from plff_cli.model.settings.run import RunSettings, flat, grouped
from plff_cli.model.source import Source
from plff_cli.model.version import VERSION

NAME = "manifest.json"
_BLANK_SEAL = b'"sha256": "' + b"0" * 64 + b'"\n}\n'
_SEAL = re.compile(rb'"sha256": "([0-9a-f]{64})"\n}\n\Z')

S = TypeVar("S", bound=RunSettings)
Content = bytes | Source


def sha256(content: Content) -> str:
    return content.sha256 if isinstance(content, Source) else hashlib.sha256(content).hexdigest()


def file_hash(path: Path) -> str | None:
    """None if it is no file that can be read."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def _plain(value: Any) -> Any:
    if isinstance(value, date):
        return value.isoformat()
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    raise TypeError(f"cannot store {value!r}")


def seal(manifest: Manifest) -> bytes:
    blank = json.dumps({**asdict(manifest), "sha256": "0" * 64}, indent=1, default=_plain).encode() + b"\n"
    return blank.removesuffix(_BLANK_SEAL) + _BLANK_SEAL.replace(b"0" * 64, sha256(blank).encode())


def is_sealed(data: bytes) -> bool:
    match = _SEAL.search(data)
    return bool(match and sha256(data[: match.start()] + _BLANK_SEAL) == match[1].decode())


def input_path(stored: StoredInput) -> str:
    """Where a run folder keeps an input. What only shapes the pages is kept apart from the data."""
    return f"inputs/{stored.name}" if is_data(stored.role) else f"{stored.role}/{stored.name}"


def store_settings(settings: RunSettings, inputs: Sequence[StoredInput]) -> dict[str, Any]:
    """The settings with nothing of this machine in them: each path becomes that of the run's own copy."""
    stored = {}
    for name, value in flat(settings).items():
        if _storage(name) is not Storage.NEVER:
            stored[name.rstrip("_")] = _in_run(name, value, inputs) if value and name in OPTIONS else value
    return dict(json.loads(json.dumps(stored, default=_plain)))


def _storage(name: str) -> Storage:
    return OPTIONS[name].storage if name in OPTIONS else Storage.DECIDING


def _in_run(name: str, value: object, inputs: Sequence[StoredInput]) -> object:
    if (role := OPTIONS[name].role) in (Role.DATA, Role.PAGE):
        copies = [input_path(one) for one in inputs if one.role == name]
        return copies if isinstance(value, tuple) else copies[0]
    return name if role is Role.PAGE_FOLDER else value


def load_settings(stored: Mapping[str, Any], kind: type[S], folder: Path) -> S:
    """Raises `ValueError` if they are not settings of that kind."""
    import msgspec

    from plff_cli.runs import schema

    schema.check_settings(dict(stored))
    values = {"from_" if name == "from" else name: value for name, value in stored.items()}
    return msgspec.convert(grouped(kind, values), kind, dec_hook=lambda _, path: folder / path)


def run_id(settings: Mapping[str, Any], inputs: Sequence[StoredInput], *more: object) -> str:
    deciding = {name: value for name, value in settings.items() if _storage(name) is Storage.DECIDING}
    return sha256(json.dumps([VERSION, deciding, inputs, more], sort_keys=True, default=_plain).encode())[:12]
