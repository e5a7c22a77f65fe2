"""Writes settings into plff.toml, whose comments and order are kept."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tomlkit

from plff_cli.inputs.formats.decoding import decoded
from plff_cli.jobs.steps.settings.given import config_path
from plff_cli.jobs.steps.settings.settings_file import Config, Layer, overlaid, parse_config, read_config
from plff_cli.model import values
from plff_cli.model.findings import MachineError
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.options import StrPath, plain, replaced_by
from plff_cli.model.text import printable, year_label
from plff_cli.runs.publish import write_file

_TOP = """\
# Settings for plff. Keys are the flags' names, a flag beats a key, and paths are relative to this file.

[report]
# organisation = "Your organisation"
# logo = "logo.svg"
# format = ["pdf", "csv", "json", "xlsx", "docx"]
# contact = "Where questions should go"
# prepared-by = "Name"
# checked-by = "Name"
"""
# What a new year's table suggests, as comments: each setting, a sample value and a hint.
_SUGGESTED = (
    ("forecast", '["{year}/forecast.csv"]', "your own files, as they are: CSV, xlsx, Parquet or SEMO's XML"),
    ("history", '["history"]', "or, in place of a forecast, files or folders of past demand"),
    ("peak", "...", "with history: the year's peak demand in MW"),
    ("energy", "...", "with history: the year's total energy in TWh"),
    ("register", '"register-*.xlsx"', "a * takes the last match by name"),
    ("capacity", "...", "or, in place of a register, the total in MW"),
    ("required", "...", "qCREQ in MW. It has no default: fill it in and remove the first #"),
    ("required_source", '"Where qCREQ is published"', ""),
    ("reserve", "0", "qCREQAR in MW"),
    ("basis", '"awarded"', 'or "long-stop" or "per-period"'),
    ("weeks", '"capacity-year"', 'or "iso"'),
    ("forecast_source", '"Where the forecast comes from"', ""),
    ("register_source", '"Where the register comes from"', ""),
    ("document_reference", '"Your reference"', ""),
    ("commentary", '"{year}/commentary.md"', "Markdown: a section of your own"),
)


def read_or_start(config: StrPath | None) -> Config:
    path = config_path(config)
    return read_config(path) if os.path.lexists(path) else Config(path, "", {}, {})


def amended(config: Config, year: int, settings: Layer, by_file: Mapping[str, Layer]) -> Config:
    """With keys of a year and of `[file."…"]` tables set, and whatever is absent started. Nothing is written."""
    text = (config.text or _TOP).replace("\r\n", "\n")
    if year not in config.years:
        text = text.removesuffix("\n") + "\n" + _new_year(year, settings, config.path.parent)
        parse_config(config.path, text)  # refuse rather than leave it unreadable
    document: Any = tomlkit.parse(text)
    if year in config.years:
        label = next(label for label in document["year"] if values.capacity_year(label) == year)
        _update(document["year"][label], config.years[year], settings, config.path.parent)
    for key, own in by_file.items():
        table = document.setdefault("file", tomlkit.table(is_super_table=True)).setdefault(key, tomlkit.table())
        _update(table, next((one.settings for one in config.files if one.key == key), {}), own, config.path.parent)
    text = tomlkit.dumps(document).replace("\n", "\r\n" if "\r\n" in config.text else "\n")
    return parse_config(config.path, text)


def save(path: Path, text: str, before: str, quoted: Sequence[Path] = ()) -> bool:
    """Write a file that the user keeps, unless it is as it was. `before` is its text when it was read.

    Nobody may read it who cannot read the files that are `quoted` in it.
    """
    if text == before:
        return False
    if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise MachineError(f"{printable(path)} is read-only, so nothing was saved in it. Make it writable.")
    if path.exists() and decoded(path.read_bytes()) != before:
        raise MachineError(f"{printable(path)} was changed meanwhile, so nothing was saved in it. Try again.")
    write_file(path, text.encode(), quoted)
    return True


def relative(path: Path, folder: Path) -> str:
    """A path as plff.toml in that folder must give it."""
    if path.is_absolute() or folder == Path():
        return path.as_posix()
    return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()


def _new_year(year: int, settings: Layer, folder: Path) -> str:
    lines = ["", f"# Capacity Year {year_label(year)}: 1 October {year} to 30 September {year + 1}.", f"[year.{year}]"]
    lines += tomlkit.dumps({flag(name)[2:]: _value(value, folder) for name, value in settings.items()}).splitlines()
    for name, sample, hint in _SUGGESTED:
        if name not in settings:
            line = f"# {flag(name)[2:]} = {sample.format(year=year)}"
            lines.append(f"{line:<36}  # {hint}" if hint else line)
    return "\n".join([*lines, ""])


def _update(table: Any, before: Layer, settings: Layer, folder: Path) -> None:
    keys = {key.replace("_", "-"): key for key in table}
    for name in replaced_by(settings) - settings.keys():
        table.pop(keys.get(flag(name)[2:], ""), None)
    merged = overlaid(before, settings)
    for name in (name for name in settings if merged[name] != before.get(name)):
        key, value = keys.get(flag(name)[2:], flag(name)[2:]), _value(merged[name], folder)
        held = table.get(key)
        if isinstance(held, Mapping):  # pairs, written as a table
            for first in dict.fromkeys(first for first, _ in settings[name]):
                seconds = [second for own, second in merged[name] if own == first]
                table[key][first] = seconds if len(seconds) > 1 else seconds[0]
        elif isinstance(held, list) and value[: len(held)] == held:  # its items may have comments of their own
            held.extend(value[len(held) :])
        else:
            table[key] = value


def _value(value: object, folder: Path) -> Any:
    return plain(value, lambda path: relative(path, folder))
