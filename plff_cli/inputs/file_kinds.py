"""What kind of file some bytes begin. Its name is not trusted."""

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
    letters = start.replace(b"\0", b"")  # UTF-16 has one of these in most characters
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x1a]", letters))
    return "binary" if controls > max(len(letters) / 20, 8) or len(letters) < len(start) // 5 else "text"


def kind_of_source(source: Source) -> Kind:
    return kind_of(source.rewound().read(START_BYTES))
