"""What kind of file some bytes begin. Its name is not trusted."""

import codecs
import re
from typing import Literal

from plff_cli.model.source import Source

Kind = Literal["zip", "gzip", "old-office", "pdf", "parquet", "html", "xml", "json", "binary", "text"]

START_BYTES = 4096
_SIGNATURES: dict[bytes, Kind] = {
    b"PK\x03\x04": "zip",
    b"PK\x05\x06": "zip",
    b"\x1f\x8b": "gzip",
    b"\xd0\xcf\x11\xe0": "old-office",
    b"%PDF": "pdf",
    b"PAR1": "parquet",
}
_OPENINGS: dict[bytes, Kind] = {
    rb"(?i)<(!doctype html|html|table)": "html",
    rb"<(\?xml|!|(\w+:)?OutboundData)": "xml",
    rb'\{\s*["}]|\[\s*[\[{\]]': "json",
}


def kind_of(start: bytes) -> Kind:
    if signed := [kind for signature, kind in _SIGNATURES.items() if start.startswith(signature)]:
        return signed[0]
    opening = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if marked := [kind for pattern, kind in _OPENINGS.items() if re.match(pattern, opening)]:
        return marked[0]
    controls = len(re.findall(rb"[\x00-\x08\x0e-\x1a]", start))
    return "binary" if controls > max(len(start) / 20, 8) and not wide_encoding(start) else "text"


def kind_of_source(source: Source) -> Kind:
    return kind_of(source.rewound().read(START_BYTES))


def wide_encoding(start: bytes) -> str | None:
    """The encoding of text that takes more than one byte for every character."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "UTF-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "UTF-16"
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 3 > (even + odd) / 2:
        return "UTF-16LE" if odd > even else "UTF-16BE"
    return None
