"""Reaching the objects of a PDF however it is built, and unpacking its streams within a limit."""

import zlib
from typing import Any

from plff_cli.model import limits
from plff_cli.model.errors import past_limit


def reach(holder: Any, *keys: str) -> Any:
    """The object at the end of some keys, or None if the file is not built that way."""
    for key in keys:
        holder = holder.get_object() if hasattr(holder, "get_object") else holder
        holder = holder.get(key) if isinstance(holder, dict) else None
    return holder.get_object() if hasattr(holder, "get_object") else holder


def items(value: Any) -> list[Any]:
    return [reach(one) for one in value] if isinstance(value, list) else [] if value is None else [value]


def numbers(holder: Any, *keys: str) -> list[float]:
    return [one for one in items(reach(holder, *keys)) if isinstance(one, int | float) and abs(one) < 1e9]


def object_number(value: Any) -> int:
    """0 for an object that is written inside another."""
    return getattr(getattr(value, "indirect_reference", None), "idnum", 0)


def raw(stream: Any) -> bytes:
    from pypdf.generic import StreamObject

    return StreamObject.get_data(stream) if isinstance(stream, StreamObject) else b""


class Streams:
    """Unpacks streams within one allowance. Each is measured first, in little memory."""

    def __init__(self, file: str, limit: int, what: str) -> None:
        self._left = limit
        self._refusal = past_limit(file, f"{limit // limits.MIB} MiB for its {what}, unpacked")
        self._measured: set[int] = set()

    def charge(self, size: int) -> None:
        self._left -= size
        if self._left < 0:
            raise self._refusal

    def measure(self, streams: list[Any]) -> None:
        for stream in streams:
            self._measured.add(id(stream))
            if not self._is_deflated(stream):
                self.charge(len(self.unpacked(stream)))
                continue
            inflater, packed = zlib.decompressobj(), raw(stream)
            for at in range(0, len(packed), 2**14):  # each unpacks to 16 MiB at the most
                if not inflater.eof:
                    self.charge(len(inflater.decompress(packed[at : at + 2**14])))

    def unpacked(self, stream: Any) -> bytes:
        if id(stream) not in self._measured:
            self.measure([stream])
        if self._is_deflated(stream):
            return zlib.decompressobj().decompress(raw(stream))
        return bytes(stream.get_data()) if raw(stream) else b""

    @staticmethod
    def _is_deflated(stream: Any) -> bool:
        return items(reach(stream, "/Filter")) == ["/FlateDecode"] and not reach(stream, "/DecodeParms")
