"""What the settings of every year's calculation have. They come in groups, and each step is given only its own.

Flags, plff.toml, a manifest and the templates know each setting by its name alone, whatever its group.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any, Self, TypeVar

from plff_cli.model.settings.paper import PaperSettings
from plff_cli.model.settings.reading import Reading

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class RunSettings:
    year: int
    example: bool = False
    reading: Reading = field(default_factory=Reading)
    paper: PaperSettings = field(default_factory=PaperSettings)

    def with_paper(self, **changes: Any) -> Self:
        return replace(self, paper=replace(self.paper, **changes))


def _groups(kind: Any) -> dict[str, Any]:
    return {one.name: one.type for one in fields(kind) if one.compare and is_dataclass(one.type)}


def names(kind: Any) -> list[str]:
    """Every field of a class of settings and of its groups."""
    groups = _groups(kind)
    return [name for one in fields(kind) for name in (names(one.type) if one.name in groups else [one.name])]


def flat(settings: Any) -> dict[str, Any]:
    """The values by their names."""
    own = {one.name: getattr(settings, one.name) for one in fields(settings) if one.compare}
    groups = [flat(own.pop(name)) for name in _groups(type(settings))]
    return own | {name: value for group in groups for name, value in group.items()}


def grouped(kind: Any, values: Mapping[str, Any]) -> dict[str, Any]:
    """Those of `values` that the class has, with a dictionary for each of its groups."""
    own = {one.name: values[one.name] for one in fields(kind) if one.name in values}
    return own | {name: grouped(group, values) for name, group in _groups(kind).items()}


def from_flat(kind: type[T], values: Mapping[str, Any]) -> T:
    return kind(**grouped(kind, values) | {name: from_flat(group, values) for name, group in _groups(kind).items()})
