"""plff.toml: its keys are the flags' names, and its paths are relative to it.

Reading settings may stand in several places, which are laid over one another: the year, a `[file."…"]` table and the
flags. With a `*` in the name of a register or a forecast, a job follows next month's extract.
"""

import json
import os
import re
import tomllib
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from fnmatch import fnmatch
from functools import reduce
from glob import escape, glob, iglob
from pathlib import Path
from typing import Any, assert_never

from plff_cli.inputs.formats.decoding import decoded
from plff_cli.model import limits, values
from plff_cli.model.findings import UsageError
from plff_cli.model.settings.declare import Role, flag
from plff_cli.model.settings.options import OPTIONS
from plff_cli.model.settings.reading import FileReading, Owed, Reading, field_key, folded
from plff_cli.model.text import ANY_MONTH, did_you_mean, listed, printable, quoted

Layer = dict[str, Any]

NAME = "plff.toml"
OWN_SETTINGS = tuple(field.name for field in fields(FileReading))
_SOUGHT = {
    "sheet": "No table was read from a sheet of that name",
    "map": "No input with that field has a column with that header",
    "means": "No cell that was read holds just that word",
    "where": "No input has that value in a column with that header",
    "ignore": "No input has a column or a sheet of that name",
}
_KEYS = {flag(name).removeprefix("--"): name for name in OPTIONS}
_FLAGS_ONLY = ("config", "example", "json", "quiet", "output")
_YEAR_LAST = r"(?<!\d)(?<!\d[-._ ])(?:\d\d?[-._ ]){1,2}20\d\d(?![-._ ]?\d)"
_UNSORTED = re.compile(rf"(?i)(?<![a-z])(?:{ANY_MONTH})(?![a-z])|{_YEAR_LAST}")
FOLLOWED = ("forecast", "register", "add_register")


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
            merged = reduce(overlaid, [*(table.settings for table in own), flags], year)
            readings[name] = FileReading(**{key: merged[key] for key in OWN_SETTINGS if key in merged})
    return readings


def owed(layer: Layer, after: Iterable[str] = (), origin: str = "") -> list[Owed]:
    """What a layer of settings names, and so must be found."""
    return [Owed(name, item, frozenset(after), origin) for name in _SOUGHT for item in layer.get(name, ())]


def refuse_unmet(reading: Reading) -> None:
    """An extract may have no rows for plff.toml to leave out, but only by a column whose new texts are asked about."""
    tally, faults = reading.tally, []
    watched = {f"{folded(one.name)}!" for one in reading.confirmed if one.kind in ("column", "mark")}
    for one in (one for one in tally.unmet() if not (one.origin and folded(one.item[0]) in watched)):
        said = printable(one.item if isinstance(one.item, str) else "=".join(one.item))
        given = f'{one.setting} "{said}" in {one.origin}' if one.origin else f'{flag(one.setting)} "{said}"'
        is_unknown = one.setting == "map" and field_key(one.item[0]) not in tally.fields
        reason = f"The fields are {listed(tally.fields)}" if is_unknown else _SOUGHT[one.setting]
        faults.append(f"{given} applies to no file. {reason}. Correct it or leave it out.")
    if faults:
        raise UsageError("\n".join(faults))


@dataclass(frozen=True)
class Config:
    path: Path
    text: str
    shared: Layer  # the keys at the top, then those of [report]
    years: dict[int, Layer]
    files: tuple[FileTable, ...] = ()


def read_config(path: Path) -> Config:
    return parse_config(path, read_text(path, limits.SETTINGS_BYTES))


def read_text(path: Path, limit: int) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise UsageError(f"{printable(path)} cannot be read: {error.strerror}. Check --config.") from None
    if len(data) > limit:
        raise UsageError(
            f"{printable(path)} is past the limit of {limit // 1024} KiB for a settings file. Check --config."
        )
    return decoded(data)


def parse_config(path: Path, text: str) -> Config:
    if re.search(r"""(?m)^[\[ \t]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){16}""", text):
        raise UsageError(f"{printable(path)} has a key of more than 16 parts. Check --config.")  # slow to parse
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        cure = "Put text in quotation marks, and write paths with / or in 'single quotes'."
        raise UsageError(f"{printable(path)} is not valid TOML: {printable(error)}. {cure}") from None
    reader = _Reader(path, text)
    report, years = tables.pop("report", {}), tables.pop("year", {})
    if not isinstance(years, dict) or not all(isinstance(table, dict) for table in [report, *years.values()]):
        raise UsageError(f"{printable(path)}: report and year are tables. Write [report] and [year.2025].")
    files = reader.file_tables(tables.pop("file", {}))
    shared = reader.layer(tables, "") | reader.layer(report, "[report")
    by_year: dict[int, Layer] = {}
    for label, table in years.items():
        try:
            year = values.capacity_year(label)
        except ValueError as error:
            reader.faults.append(f"{printable(path)}: [year.{printable(label)}] names no year: {error}.")
            continue
        if year in by_year:
            reader.faults.append(f"{printable(path)} has two tables for {year}. Merge them.")
        by_year[year] = reader.layer(table, label)
    if reader.faults:
        raise UsageError("\n".join(reader.faults))
    return Config(path, text, shared, by_year, files=files)


def named_files(config: Config) -> Iterator[tuple[str, Path]]:
    """Each file or folder that any year reads, with the setting that names it."""
    for layer in (config.shared, *config.years.values()):
        for name, value in layer.items():
            if OPTIONS[name].role not in (None, Role.PLACE):
                yield from ((name, Path(one)) for one in (value if isinstance(value, tuple) else [value]))


def _unescaped(name: str, value: Any) -> Any:
    r"""Between double quotation marks, TOML makes a line end of the \n in "data\new.csv"."""
    paths = [one for one in (value if isinstance(value, list) else [value]) if isinstance(one, str)]
    if OPTIONS[name].role and (broken := [one for one in paths if printable(one) != one]):
        typed = json.dumps(broken[0], ensure_ascii=False)[1:-1].replace("\\\\", "\\")
        raise ValueError(f"that path holds a control character. Put it in single quotes, as in '{printable(typed)}'")
    return value


class _Reader:
    def __init__(self, path: Path, text: str) -> None:
        self.path, self.lines = path, text.splitlines()
        self.faults: list[str] = []

    def layer(self, table: Mapping[str, Any], heading: str) -> Layer:
        layer: Layer = {}
        for key, value in table.items():
            name = _KEYS.get(key.replace("_", "-"))
            if name is None:
                hint = " It is given on the command line only." if key in _FLAGS_ONLY else ""
                hint = hint or did_you_mean(key, [*_KEYS, "report", "year", "file"]) or " Remove it."
                self.faults.append(f"{self._place(key, heading)}: unknown key {quoted(key)}.{hint}")
                continue
            try:
                layer[name] = self._relative(name, OPTIONS[name].parse(_unescaped(name, value)))
            except ValueError as error:
                self.faults.append(f"{self._place(key, heading)}: {values.fault(key, value, error)}")
        return layer

    def file_tables(self, tables: object) -> tuple[FileTable, ...]:
        if not isinstance(tables, dict) or not all(isinstance(table, dict) for table in tables.values()):
            raise UsageError(f'{printable(self.path)}: file is a table for each path. Write [file."register.xlsx"].')
        found = []
        for key, table in tables.items():
            layer = self.layer(table, key)
            if not key.strip() or printable(key) != key or table.keys() & {"csv", "xlsx"}:
                self.faults.append(f'{printable(self.path)}: give a path in quotation marks, as in [file."in/a.csv"].')
            for name in (name for name in layer if name not in OWN_SETTINGS):
                allowed = listed(flag(one)[2:] for one in OWN_SETTINGS)
                text = f"{flag(name)[2:]} is for the whole run. Move it to the year: a file may have {allowed}."
                self.faults.append(f"{self._place(flag(name)[2:], key)}: {text}")
            found.append(FileTable(key, self.path.parent, layer))
        return tuple(found)

    def _relative(self, name: str, value: Any) -> Any:
        folder = self.path.parent
        match role := OPTIONS[name].role:
            case None:
                return value
            case Role.RUN:
                return value if value.startswith(("approved:", "submitted:")) else str(folder / value)
            case Role.DATA | Role.PAGE | Role.PAGE_FOLDER | Role.PLACE:
                return tuple(folder / path for path in value) if isinstance(value, tuple) else folder / value
            case _:
                assert_never(role)

    def _place(self, key: str, heading: str) -> str:
        """The key's line, for the message: TOML parsers do not keep it."""
        is_inside = not heading
        for number, line in enumerate(map(str.strip, self.lines), 1):
            is_inside |= line.startswith("[") and heading in line
            if is_inside and line.partition("=")[0].strip("[] \t\"'").partition(".")[0] == key:
                return f"{printable(self.path)}, line {number}"
        return printable(self.path)


def with_last_matches(layer: Layer, config: Config, skip: Collection[str] = ()) -> Layer:
    found = dict(layer)
    for name in (name for name in FOLLOWED if name in layer and name not in skip):
        value = layer[name]
        paths = tuple(last_match(path, config.path, name) for path in (value if isinstance(value, tuple) else [value]))
        found[name] = paths if isinstance(value, tuple) else paths[0]
    return found


def last_match(path: Path, config: Path, setting: str) -> Path:
    """The last by name, with 10 after 9. The lock files of a spreadsheet that is open are passed over."""
    if "*" not in str(path) or path.exists():
        return path
    matches = map(Path, glob(escape(str(path)).replace("[*]", "*")))  # noqa: PTH207 (it may be absolute)
    if files := [one for one in matches if one.is_file() and not one.name.startswith("~$")]:
        if len(files) > 1 and _UNSORTED.search(odd := files[0].name) and not _UNSORTED.search(path.name):
            text = f"{printable(config)}: the last by name of files such as {printable(odd)} may not be the latest."
            raise UsageError(f"{text} Put the year first in their dates, as in 2026-11-30, or name one file.")
        return max(files, key=_by_name)
    text = f"{printable(config)}: no file matches {printable(path)}, which is given for {flag(setting)[2:]}."
    raise UsageError(f"{text} Put the file there, or correct the name.")


def _by_name(path: Path) -> list[str | int]:
    parts = re.split(r"([0-9]+)", str(path).casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]
