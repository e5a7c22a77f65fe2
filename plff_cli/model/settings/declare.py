"""How a setting is declared. Its flag, its key in plff.toml, its help and its storage all follow from that."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, get_args

from plff_cli.model import values


class Panel(Enum):
    """Where `--help` lists a flag."""

    INPUTS = "Inputs"
    METHOD = "Method"
    READING = "Reading files"
    PAPER = "The paper and its folder"


class Role(Enum):
    """What the path in a setting leads to. In plff.toml, every one is relative to that file."""

    DATA = auto()  # files that are calculated from, which a run keeps under inputs/
    PAGE = auto()  # a file that only shapes the pages, which a run keeps in a folder of the setting's name
    PAGE_FOLDER = auto()  # a folder of such files
    RUN = auto()  # a run, a paper or a table of values, which may also be named as in approved:2025
    PLACE = auto()  # a file or folder that no run keeps


class Storage(Enum):
    DECIDING = auto()  # stored with a run, and part of its id
    RECORDED = auto()  # stored, but it decides whether a run happens and not what is in it
    NEVER = auto()


@dataclass(frozen=True)
class Option:
    parse: Callable[[Any], Any]
    metavar: str  # for --help alone; empty for a switch
    help: str
    panel: Panel
    repeats: bool = False
    role: Role | None = None
    storage: Storage = Storage.DECIDING
    bars_example: bool = False  # giving it means that the user has inputs of their own
    instead_of: str | None = None  # a setting that it replaces, and may not be given with


def setting(
    parse: Callable[[Any], Any], metavar: str, help: str, panel: Panel, default: Any = None, **more: Any
) -> Any:
    """A field of a settings class. `{default}` in its help is filled in; `more` are fields of `Option`."""
    shown = default if isinstance(default, tuple) else [default]
    parts = [f"{part:g}" if isinstance(part, float) else str(part) for part in shown]
    help = help.format(default=",".join(parts), shares=":".join(parts))
    return field(default=default, metadata={Option: Option(parse, metavar, help, panel, **more)})


def switch(help: str, panel: Panel, **more: Any) -> Any:
    return setting(values.switch, "", help, panel, False, **more)


def choice(
    words: Any, help: str, panel: Panel, default: Any = None, synonyms: Mapping[str, str] | None = None, **more: Any
) -> Any:
    """One of `words`, which are a `Literal` type or a tuple."""
    choices = get_args(words) or words
    return setting(values.one_of(*choices, **synonyms or {}), "|".join(choices), help, panel, default, **more)


def repeated(parse: Callable[[Any], Any], metavar: str, help: str, panel: Panel, **more: Any) -> Any:
    return setting(parse, metavar, f"{help} Repeatable.", panel, (), repeats=True, **more)


def amount(unit: str, help: str, default: Any = None, parse: Any = values.positive, **more: Any) -> Any:
    return setting(parse, unit, help, Panel.INPUTS, default, bars_example=True, **more)


def data_file(help: str, default: Any = None, **more: Any) -> Any:
    return setting(values.path, "FILE", help, Panel.INPUTS, default, role=Role.DATA, bars_example=True, **more)


def data_files(help: str, default: Any = (), **more: Any) -> Any:
    parse = values.several(values.path, commas=False)
    return setting(parse, "FILE", help, Panel.INPUTS, default, repeats=True, role=Role.DATA, bars_example=True, **more)


def named_run(help: str, panel: Panel, default: Any = None) -> Any:
    return setting(values.text, "RUN", help, panel, default, role=Role.RUN)


def flag(name: str) -> str:
    return "--" + name.rstrip("_").replace("_", "-")
