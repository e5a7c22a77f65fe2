"""Bytes to text."""

from plff_cli.inputs.file_kinds import kind_of_source
from plff_cli.model import limits
from plff_cli.model.source import Source

_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")


def detected(data: bytes) -> str:
    if _is_plain(data):
        return "UTF-8"
    import chardet  # late: it takes longer to load than a year's load takes to read

    name = chardet.detect(data, max_bytes=len(data), include_encodings=_ENCODINGS)["encoding"] or "UTF-8"
    return name.replace("utf", "UTF")


def decoded(data: bytes, encoding: str | None = None) -> str:
    return data.decode(encoding or detected(data), errors="replace").removeprefix("\ufeff")


def encoding_of(source: Source) -> str | None:
    """That of a text file, for a run to store. None for any other kind."""
    if source.encoding or kind_of_source(source) not in ("text", "json"):
        return source.encoding
    stream = source.rewound()
    blocks = iter(lambda: stream.read(limits.MIB // 4), b"")
    return detected(next((block for block in blocks if not _is_plain(block)), b""))


def _is_plain(data: bytes) -> bool:
    return data.isascii() and b"\0" not in data
