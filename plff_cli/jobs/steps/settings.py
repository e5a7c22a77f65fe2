"""Merges the settings: a flag beats plff.toml, which beats the default."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, TypeVar

from plff_cli import resources
from plff_cli.jobs.steps import settings_file
from plff_cli.jobs.steps.clock import today
from plff_cli.jobs.steps.settings_file import Layer
from plff_cli.model import values
from plff_cli.model.errors import UsageError
from plff_cli.model.settings import OPTIONS
from plff_cli.model.settings.declare import StrPath, flag
from plff_cli.model.text import did_you_mean, listed, printable, quoted
from plff_cli.rules.years import due_year, year_of

T = TypeVar("T")

_EITHER_OR = [(option.instead_of, name) for name, option in OPTIONS.items() if option.instead_of]


@dataclass(frozen=True)
class Given:
    """Everything that was given for one year, merged."""

    year: int
    values: Layer
    example: bool
    where: str  # where else a missing setting could be given, for messages

    def need(self, *names: str | tuple[str, ...]) -> None:
        groups = [(name,) if isinstance(name, str) else name for name in names]
        if missing := [group for group in groups if not any(self.values.get(name) for name in group)]:
            flags = listed(" or ".join(map(flag, group)) for group in missing)
            raise UsageError(f"Missing {flags}. Give {'them' if len(missing) > 1 else 'it'} here, or {self.where}.")

    def settings(self, kind: type[T], **more: Any) -> T:
        """One class of settings, from those of its fields that were given."""
        known = {field.name for field in fields(kind)}  # type: ignore[arg-type]
        given = {"year": self.year, "example": self.example, **self.values, **more}
        return kind(**{name: value for name, value in given.items() if name in known})


def parsed(name: str, parse: Callable[[Any], T], value: object) -> T:
    try:
        return parse(value)
    except ValueError as error:
        raise UsageError(f"{name} is {quoted(value)}: {error}.") from None


def parse_flags(options: Mapping[str, object], allowed: type) -> Layer:
    """`allowed` is the job's typed dictionary of options."""
    if unknown := [name for name in options if name not in allowed.__annotations__]:
        raise UsageError(f"Unknown option {quoted(unknown[0])}.{did_you_mean(unknown[0], allowed.__annotations__)}")
    return {
        name: parsed(flag(name), OPTIONS[name].parse, value) for name, value in options.items() if value is not None
    }


def choose_year(year: int | str | None) -> int:
    if year is None:
        raise UsageError("Missing --year. Give a Capacity Year such as 2025, or current, next or due.")
    now = today()
    named = {"current": year_of(now), "next": year_of(now) + 1, "due": due_year(now)}
    return named.get(str(year).lower()) or parsed("--year", values.capacity_year, year)


def gather(year: int, flags: Layer, config: StrPath | None, example: bool | None, examples: tuple[int, ...]) -> Given:
    """Merge the flags with the settings file, or with the example's. `example` is None where it may be implied."""
    path = parsed("--config", values.path, config) if config is not None else Path(settings_file.NAME)
    own_inputs = [flag(name) for name in flags if OPTIONS[name].bars_example]
    if config is not None:
        own_inputs.append("--config")
    if example and own_inputs:
        raise UsageError(
            f"The example is never mixed with your own inputs. Leave out --example or {listed(own_inputs)}."
        )
    has_file = not example and (config is not None or os.path.lexists(path))
    if not (has_file or own_inputs or example):
        if example is False or flags.get("strict") or year not in examples:
            cure = f"Change folder, pass --config or the input flags, or start with: plff init --year {year}"
            hint = "\nWith --quiet or --strict the example needs --example." if year in examples else ""
            raise UsageError(f"There is no {settings_file.NAME} here, and no input is given. {cure}{hint}")
        example = True
    if example and year not in examples:
        raise UsageError(f"There is no example for {year}. Pass --year {listed(examples, 'or')}.")

    layers = [flags]
    where = f"in a {settings_file.NAME}, which plff init --year {year} starts"
    if has_file or example:
        read = settings_file.read_config(resources.EXAMPLES / str(year) / settings_file.NAME if example else path)
        out = {} if example else {"out": path.parent / "out"}
        layers = [out, read.shared, read.years.get(year, {}), flags]
        where = f"under [year.{year}] in {printable(path)}"
        where += "" if year in read.years else f", which plff init --year {year} adds"
    return Given(year, _merged(layers), bool(example), where)


def _merged(layers: list[Layer]) -> Layer:
    merged: Layer = {}
    for layer in layers:
        for pair in _EITHER_OR:
            if all(name in layer for name in pair):
                raise UsageError(f"Give {listed(map(flag, pair), 'or')}, not both.")
            if any(name in layer for name in pair):
                merged = {name: value for name, value in merged.items() if name not in pair}
        merged |= layer
    return merged
