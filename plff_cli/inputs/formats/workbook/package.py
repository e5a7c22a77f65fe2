"""The zip archive that holds an xlsx, xlsb or ods workbook."""

import posixpath
import zipfile
from typing import IO

from lxml import etree

from plff_cli.inputs.refusals import over_limit
from plff_cli.model import limits

Element = etree._Element


def parse(xml: bytes | str) -> Element:
    return etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True))


def attribute(element: Element, name: str) -> str | None:
    """An attribute, in whatever namespace."""
    return next((str(value) for key, value in element.items() if str(key).rpartition("}")[2] == name), None)


class Package:
    def __init__(self, file: str, archive: zipfile.ZipFile) -> None:
        self.file, self._archive = file, archive
        self._parts = {one.filename.replace("\\", "/").lower().lstrip("/"): one for one in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def size(self, part: str) -> int:
        return self._parts[part.lower()].file_size

    def check_size(self, part: str, limit: int = limits.UNPACKED_BYTES) -> None:
        if self.size(part) > limit:
            raise over_limit(self.file, f"{limit // limits.MIB} MiB for this part of a workbook, unpacked")

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._parts[part.lower()])

    def read(self, part: str, limit: int = limits.PART_BYTES) -> bytes:
        self.check_size(part, limit)
        with self.open(part) as stream:
            return stream.read(self.size(part))  # with no size, zipfile would unpack all that a false one hides

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """The parts that one part refers to: by the id of each reference, its kind and its path."""
        folder, name = posixpath.split(part)
        if (listing := f"{folder}/_rels/{name}.rels") not in self:
            return {}
        found = {}
        for one in parse(self.read(listing)).iterfind("{*}Relationship"):
            path = posixpath.normpath(posixpath.join(folder, one.get("Target", ""))).lstrip("/")
            found[one.get("Id", "")] = (one.get("Type", "").rpartition("/")[2], path)
        return found

    def of_kind(self, part: str, kind: str) -> list[str]:
        return [path for its_kind, path in self.related(part).values() if its_kind == kind and path in self]
