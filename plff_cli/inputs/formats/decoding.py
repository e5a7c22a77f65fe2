"""Bytes to text."""

from plff_cli.inputs.formats.archive import unpacked
from plff_cli.inputs.snapshot import kind_of_source
from plff_cli.model import limits
from plff_cli.model.source import Source

_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
_SAMPLE = limits.MIB // 4
_SAMPLES = 128  # a longer file is a series, whose later letters name nothing


def detected(data: bytes) -> str:
    if _is_plain(data):
        return "UTF-8"
    import chardet  # late: it takes longer to load than a year's load takes to read

    name = chardet.detect(data, max_bytes=_SAMPLE, include_encodings=_ENCODINGS)["encoding"] or "UTF-8"
    return name.replace("utf", "UTF")


def decoded(data: bytes, encoding: str | None = None) -> str:
    return data.decode(encoding or detected(data), errors="replace").removeprefix("\ufeff")


def encoding_of(source: Source) -> str | None:
    """That of a text file, packed or not. A run stores it, so that it is read alike for ever. None for other kinds."""
    if source.encoding or kind_of_source(source := unpacked(source)[0]) not in ("text", "json"):
        return source.encoding
    stream = source.rewound()
    samples = (stream.read(_SAMPLE) for _ in range(_SAMPLES))
    return detected(next((sample for sample in samples if not _is_plain(sample)), b""))


def _is_plain(data: bytes) -> bool:
    return data.isascii() and b"\0" not in data
