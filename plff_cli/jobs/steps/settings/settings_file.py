"""plff.toml: its keys are the flags' names, and its paths are relative to it."""

import json
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, assert_never

from plff_cli.inputs.formats.decoding import decoded
from plff_cli.jobs.steps.settings.file_settings import OWN_SETTINGS, FileTable
from plff_cli.model import limits, values
from plff_cli.model.errors import UsageError
from plff_cli.model.settings.declare import Role, flag
from plff_cli.model.settings.options import OPTIONS
from plff_cli.model.text import did_you_mean, listed, printable, quoted

NAME = "plff.toml"
_KEYS = {flag(name).removeprefix("--"): name for name in OPTIONS}
_FLAGS_ONLY = ("config", "example", "json", "quiet", "output")

Layer = dict[str, Any]


@dataclass(frozen=True)
class Config:
    path: Path
    text: str
    shared: Layer  # the keys at the top, then those of [report]
    years: dict[int, Layer]
    files: tuple[FileTable, ...] = ()


def read_config(path: Path) -> Config:
    return parse_config(path, read_text(path, limits.SETTINGS_BYTES))


def read_or_start(path: Path) -> Config:
    return read_config(path) if os.path.lexists(path) else Config(path, "", {}, {})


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
