"""Reading settings from several places: the flags, a `[file."…"]` table, and the year."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from fnmatch import fnmatch
from glob import iglob
from pathlib import Path
from typing import Any

from plff_cli.model import values
from plff_cli.model.errors import UsageError
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.reading import FileReading, field_key, folded
from plff_cli.model.settings.tally import Owed, Tally
from plff_cli.model.text import listed, printable

Layer = dict[str, Any]

OWN_SETTINGS = tuple(field.name for field in fields(FileReading))
_SOUGHT = {
    "sheet": "No table was read from a sheet of that name",
    "map": "No input with that field has a column with that header",
    "means": "No cell that was read holds just that word",
    "where": "No input has that value in a column with that header",
    "ignore": "No input has a column or a sheet of that name",
}


@dataclass(frozen=True)
class FileTable:
    """One `[file."…"]` of plff.toml."""

    key: str  # a path, a folder or a pattern
    folder: Path  # that of plff.toml
    settings: Layer

    def names(self, path: Path) -> bool:
        return _whole(self.folder / values.path(self.key)) == _whole(path)

    def covers(self, path: Path) -> bool:
        if self.names(path) or any(map(self.names, _whole(path).parents)):
            return True
        folder, pattern = _whole(self.folder).as_posix().replace("[", "[[]"), self.key.replace("**/", "*")
        return fnmatch(_whole(path).as_posix(), os.path.normpath(Path(folder, pattern)))

    def finds_a_file(self) -> bool:
        is_there = os.path.lexists(self.folder / self.key)
        return is_there or any(iglob(self.key, root_dir=self.folder, recursive=True))  # noqa: PTH207 (it may be absolute)


def _whole(path: Path) -> Path:
    return Path(os.path.realpath(path.parent), path.name) if path.name != ".." else Path(os.path.realpath(path))


def overlaid(below: Layer, above: Layer) -> Layer:
    """`above` beats `below`. The four settings that name things add up, so that one more flag undoes no other."""
    merged = below | above
    for name in below.keys() & above.keys() & {"map", "means", "where"}:
        restated = {folded(key) for key, _ in above[name] if not key.endswith("!")}  # rows left out stay out
        kept = [pair for pair in below[name] if folded(pair[0]) not in restated]
        merged[name] = tuple(dict.fromkeys((*kept, *above[name])))
    if "ignore" in below and "ignore" in above:
        merged["ignore"] = tuple(dict.fromkeys((*below["ignore"], *above["ignore"])))
    return merged


def own_readings(
    inputs: Mapping[str, Path], tables: Sequence[FileTable], year: Layer, flags: Layer
) -> dict[str, FileReading]:
    """The settings of each input that has a table. A table for its very path beats one for a pattern."""
    readings = {}
    for name, path in inputs.items():
        if own := sorted((table for table in tables if table.covers(path)), key=lambda table: table.names(path)):
            merged = year
            for layer in (*(table.settings for table in own), flags):
                merged = overlaid(merged, layer)
            readings[name] = FileReading(**{key: merged[key] for key in OWN_SETTINGS if key in merged})
    return readings


def owed(layer: Layer, after: Iterable[str] = (), origin: str = "") -> list[Owed]:
    """What a layer of settings names, and so must be found.

    Next month's extract may have none of the rows that plff.toml leaves out. If their words change, they are a doubt.
    """
    named = [Owed(name, item, frozenset(after), origin) for name in _SOUGHT for item in layer.get(name, ())]
    return [one for one in named if not (origin and one.setting == "where" and one.item[0].endswith("!"))]


def refuse_unmet(tally: Tally) -> None:
    faults = []
    for one in tally.unmet():
        said = printable(one.item if isinstance(one.item, str) else "=".join(one.item))
        given = f'{one.setting} "{said}" in {one.origin}' if one.origin else f'{flag(one.setting)} "{said}"'
        is_unknown = one.setting == "map" and field_key(one.item[0]) not in tally.fields
        reason = f"The fields are {listed(tally.fields)}" if is_unknown else _SOUGHT[one.setting]
        faults.append(f"{given} applies to no file. {reason}. Correct it or leave it out.")
    if faults:
        raise UsageError("\n".join(faults))
