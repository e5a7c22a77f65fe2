"""The settings by name, and those that each command takes as flags and its function as keywords.

A keyword's value is parsed as a flag's is, so text is accepted for all of them, and `None` means not given.
"""

from collections.abc import Callable, Mapping
from dataclasses import fields
from os import PathLike
from pathlib import Path
from typing import Any

from plff_cli.model import values
from plff_cli.model.settings.declare import Option, Panel, Role, flag
from plff_cli.model.settings.fpf import FpfSettings
from plff_cli.model.settings.paper import MARKDOWN, FpfPaper, PaperSettings, PlffPaper, Signing
from plff_cli.model.settings.plff import HistorySettings, LoadSettings, RegisterSettings, Settings
from plff_cli.model.settings.questions import BacktestSettings, ScenarioSettings
from plff_cli.model.settings.reading import Reading
from plff_cli.model.settings.run import RunSettings, flat, names

StrPath = str | PathLike[str]

_KINDS = (
    *(Settings, HistorySettings, RegisterSettings, ScenarioSettings, BacktestSettings, FpfSettings),
    *(Reading, PlffPaper, FpfPaper, Signing),
)
_DECLARED = {one.name: one.metadata[Option] for kind in _KINDS for one in fields(kind) if Option in one.metadata}
OPTIONS: dict[str, Option] = dict(sorted(_DECLARED.items(), key=lambda pair: list(Panel).index(pair[1].panel)))


def is_data(name: str) -> bool:
    """Whether a setting's files are calculated from. A stored input's role is the name of its setting."""
    return name in OPTIONS and OPTIONS[name].role is Role.DATA


def data_files(settings: RunSettings | Mapping[str, Any]) -> dict[str, tuple[Path, ...]]:
    """The files that are calculated from, by their roles."""
    given = flat(settings) if isinstance(settings, RunSettings) else settings
    named = {name: value for name, value in given.items() if is_data(name) and value}
    return {name: value if isinstance(value, tuple) else (value,) for name, value in named.items()}


EITHER_OR = [(option.instead_of, name) for name, option in OPTIONS.items() if option.instead_of]


def replaced_by(given: Mapping[str, Any]) -> set[str]:
    """The settings that these take the place of: the same ones, and any that may not stand beside them."""
    return {*given, *(name for pair in EITHER_OR if given.keys() & pair for name in pair)}


def plain(value: object, spell: Callable[[Path], str] = str) -> Any:
    """A parsed value as a user would give it."""
    if isinstance(value, tuple):
        return ["=".join(one) if isinstance(one, tuple) else plain(one, spell) for one in value]
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return spell(value) if isinstance(value, Path) else value


def as_flags(given: Mapping[str, Any]) -> list[str]:
    words = []
    for name, value in given.items():
        if isinstance(value, bool):
            words.append(flag(name if value else f"no_{name}"))
        else:
            for one in plain(value if isinstance(value, tuple) else (value,)):
                words += [flag(name), str(one)]
    return words


def _of(kind: type) -> frozenset[str]:
    return frozenset(names(kind)).intersection(OPTIONS)


LOAD = _of(Reading)
_OF_LOAD_ALONE = {"column", "unit", "allow_gaps"}
DATED_TABLE = LOAD - _OF_LOAD_ALONE - {"timezone", "stamps"}
TABLE = DATED_TABLE - {"date_order"}

COMPUTE = _of(Settings)
INPUTS = COMPUTE - _of(PlffPaper)
_WORDS = {name for name in _of(PlffPaper) if OPTIONS[name].parse is values.text and not OPTIONS[name].role}
CONFIRM = INPUTS | _WORDS | {*MARKDOWN, "templates"}  # the user's own words may raise doubts too
SAVED = CONFIRM - {"strict", "accept"}  # what confirm writes into plff.toml
INIT = SAVED - {"templates"}  # its own --templates names the folder to copy them to
FORECAST = _of(LoadSettings) - _of(PlffPaper) | {"forecast_source"}
REGISTER = _of(RegisterSettings) - _of(PaperSettings) - LOAD | DATED_TABLE
SCENARIOS = INPUTS | _of(ScenarioSettings)
BACKTEST = INPUTS - _of(HistorySettings) - {"forecast"} | _of(BacktestSettings)
FPF = _of(FpfSettings) - _OF_LOAD_ALONE

STATUS = frozenset({"out"})
PUBLISH = STATUS | {"sign", "accept"}
SUBMIT = PUBLISH | {"checked_by"}
APPROVE = PUBLISH | {"date", "format", "commentary", "summary"}
