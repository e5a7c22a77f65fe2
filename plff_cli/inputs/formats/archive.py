"""One table inside a zip or gzip file."""

import gzip
import re
import zipfile
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO

from plff_cli.inputs.refusals import check_size, damage_refused, refusal
from plff_cli.inputs.snapshot import copied, kind_of_source
from plff_cli.model import limits
from plff_cli.model.source import Source
from plff_cli.model.text import first_few, quoted

_NO_TABLES = {".pdf", ".md", ".doc", ".docx", ".rtf", ".htm", ".html", ".png", ".jpg", ".jpeg", ".xsd"}
_NO_TABLE_STEMS = {"readme", "license", "licence", "thumbs", "desktop"}
_UNPACK = "Unpack it, and give the table."


def open_zip(source: Source) -> zipfile.ZipFile:
    with damage_refused(source.name, "zip file"):
        stream = source.rewound()
        stream.seek(max(source.size - 70_000, 0))
        end = stream.read().rpartition(b"PK\x05\x06")[2]  # the record that gives the size of the list of files
        check_size(source.name, int.from_bytes(end[8:12], "little"), 4 * limits.MIB, "a zip file's list of contents")
        archive = zipfile.ZipFile(source.rewound())
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise refusal("unreadable-file", source.name, "is protected by a password.", _UNPACK)
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in archive.infolist()):
        text = "is packed by a method whose size cannot be held to a limit."
        raise refusal("unreadable-file", source.name, text, _UNPACK)
    return archive


def unpacked(source: Source) -> tuple[Source, str]:
    """The one table in a zip or gzip file, and the start of its form. Any other file is given back.

    The table keeps the name and the hash of the file that was given.
    """
    if not _is_archive(source):
        return source, ""
    with damage_refused(source.name, "archive"):
        is_zip = kind_of_source(source) == "zip"
        stream, wrapping = _from_zip(source) if is_zip else (gzip.open(source.rewound()), "gzip: ")  # noqa: SIM115
        copy = copied(source.name, stream, limits.UNPACKED_BYTES, "an unpacked file")
    if _is_archive(copy):
        raise refusal("unreadable-file", source.name, "holds another archive.", _UNPACK)
    return replace(source, size=copy.size, stream=copy.stream), wrapping


def _is_archive(source: Source) -> bool:
    """A workbook is a zip file too."""
    if (kind := kind_of_source(source)) != "zip":
        return kind == "gzip"
    names = (name.lower().replace("\\", "/").lstrip("/") for name in open_zip(source).namelist())
    return not any(re.fullmatch(r"content\.xml|(\w+/)?workbook\.(xml|bin)", name) for name in names)


def _from_zip(source: Source) -> tuple[IO[bytes], str]:
    archive = open_zip(source)
    if "word/document.xml" in archive.namelist():
        raise refusal("unreadable-file", source.name, "is a Word file.", "Save the table as CSV or xlsx.")
    members = [one for one in archive.infolist() if _may_be_table(one)]
    if len(members) != 1:
        held = f"several files: {first_few([quoted(one.filename) for one in members])}" if members else "no table"
        cure = "Unpack it, and give each table that is meant."
        raise refusal("unreadable-file", source.name, f"is a zip file that holds {held}.", cure)
    return archive.open(members[0]), f"{quoted(members[0].filename)} in a zip file: "


def _may_be_table(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename.lower())
    is_litter = any(part.startswith((".", "__macosx", "~$")) and part != ".." for part in path.parts)
    is_other = path.suffix in _NO_TABLES or path.stem in _NO_TABLE_STEMS
    return member.file_size > 0 and not is_litter and not is_other
