"""One table inside a zip or gzip file."""

import gzip
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from plff_cli.inputs.file_kinds import kind_of_source
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.snapshot import copied
from plff_cli.model import limits
from plff_cli.model.source import Source
from plff_cli.model.text import first_few, quoted

_NO_TABLES = {".pdf", ".md", ".doc", ".docx", ".rtf", ".htm", ".html", ".png", ".jpg", ".jpeg", ".xsd"}
_NO_TABLE_STEMS = {"readme", "license", "licence", "thumbs", "desktop"}


class Unpacked(NamedTuple):
    source: Source  # it keeps the name and the hash of the file that was given
    wrapping: str  # the start of its form


def open_zip(source: Source) -> zipfile.ZipFile:
    with _damage_refused(source.name):
        stream = source.rewound()
        stream.seek(max(source.size - 70_000, 0))
        end = stream.read().rpartition(b"PK\x05\x06")[2]  # the record that gives the size of the list of files
        if len(end) >= 12 and struct.unpack_from("<I", end, 8)[0] > 4 * limits.MIB:
            raise over_limit(source.name, "4 MiB for a zip file's list of contents")
        archive = zipfile.ZipFile(source.rewound())
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise refusal("unreadable-file", source.name, "is protected by a password.", "Unpack it, and give the table.")
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in archive.infolist()):
        text = "is packed by a method whose size cannot be held to a limit."
        raise refusal("unreadable-file", source.name, text, "Unpack it, and give the table.")
    return archive


def unpacked(source: Source) -> Unpacked:
    """The one table in a zip or gzip file. Any other file, a workbook included, is given back."""
    kind = kind_of_source(source)
    archive = open_zip(source) if kind == "zip" else None
    if kind != "gzip" and (archive is None or _is_workbook(archive)):
        return Unpacked(source, "")
    if archive:
        inner = _from_zip(source, archive)
    else:
        with _damage_refused(source.name), gzip.open(source.rewound()) as stream:
            inner = Unpacked(_copied(source, stream), "gzip: ")
    kind = kind_of_source(inner.source)
    if kind == "gzip" or (kind == "zip" and not _is_workbook(open_zip(inner.source))):
        raise refusal("unreadable-file", source.name, "holds another archive.", "Unpack it, and give the table.")
    return inner


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    names = {name.lower().replace("\\", "/").lstrip("/") for name in archive.namelist()}
    return "content.xml" in names or any(re.fullmatch(r"(\w+/)?workbook\.(xml|bin)", name) for name in names)


def _from_zip(source: Source, archive: zipfile.ZipFile) -> Unpacked:
    if "word/document.xml" in archive.namelist():
        raise refusal("unreadable-file", source.name, "is a Word file.", "Save the table as CSV or xlsx.")
    members = [one for one in archive.infolist() if _may_be_table(one)]
    if len(members) != 1:
        held = f"several files: {first_few([quoted(one.filename) for one in members])}" if members else "no table"
        cure = "Unpack it, and give each table that is meant."
        raise refusal("unreadable-file", source.name, f"is a zip file that holds {held}.", cure)
    with _damage_refused(source.name), archive.open(members[0]) as stream:
        return Unpacked(_copied(source, stream), f"{quoted(members[0].filename)} in a zip file: ")


def _may_be_table(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename.lower())
    is_litter = any(part.startswith((".", "__macosx", "~$")) and part != ".." for part in path.parts)
    is_other = path.suffix in _NO_TABLES or path.stem in _NO_TABLE_STEMS
    return member.file_size > 0 and not is_litter and not is_other


def _copied(source: Source, stream: IO[bytes] | gzip.GzipFile) -> Source:
    inner = copied(source.name, stream, limits.UNPACKED_BYTES, "an unpacked file")
    return replace(source, size=inner.size, stream=inner.stream)


@contextmanager
def _damage_refused(file: str) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError) as error:
        text = f"is damaged or cut short ({quoted(error)})."
        raise refusal("unreadable-file", file, text, "Download or save it again.") from None
