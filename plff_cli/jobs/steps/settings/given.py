"""Merges the settings: a flag beats plff.toml, which beats the default."""

import os
import shlex
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from plff_cli import resources
from plff_cli.inputs.snapshot import distinct_names
from plff_cli.jobs.steps.settings import confirmed_file, settings_file
from plff_cli.jobs.steps.settings.clock import today
from plff_cli.jobs.steps.settings.settings_file import FOLLOWED, Layer, overlaid, owed, own_readings, with_last_matches
from plff_cli.model import values
from plff_cli.model.findings import NothingGiven, UsageError
from plff_cli.model.how_read import Watch
from plff_cli.model.method import PAPER_DEFAULTS
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.options import EITHER_OR, OPTIONS, SAVED, StrPath, as_flags, data_files, replaced_by
from plff_cli.model.settings.plff import LoadSettings, RegisterSettings
from plff_cli.model.settings.reading import Reading, Tally
from plff_cli.model.settings.run import RunSettings, flat, from_flat
from plff_cli.model.text import did_you_mean, listed, printable, quoted
from plff_cli.rules.years import due_year, year_of

T = TypeVar("T")


@dataclass(frozen=True)
class Given:
    """Everything that was given for one year, merged."""

    year: int
    values: Layer
    example: bool
    where: str  # where else a missing setting could be given, for messages
    flags: Layer = field(default_factory=dict)
    config: settings_file.Config | None = None
    is_confirmable: bool = False  # whether `confirm` would read the same files

    def need(self, *names: str | tuple[str, ...]) -> None:
        groups = [(name,) if isinstance(name, str) else name for name in names]
        if missing := [group for group in groups if not any(self.values.get(name) for name in group)]:
            choices = [" or ".join(map(flag, group)) for group in missing]
            flags = ", and ".join(choices) if sum(len(group) > 1 for group in missing) > 1 else listed(choices)
            raise UsageError(f"Missing {flags}. Give {'them' if len(missing) > 1 else 'it'} here, or {self.where}.")

    def settings(self, kind: type[T], **more: Any) -> T:
        """One class of settings, from those of its fields that were given."""
        defaults = PAPER_DEFAULTS.get(self.year, {})
        made = from_flat(kind, {"year": self.year, "example": self.example, **defaults, **self.values, **more})
        if isinstance(made, RunSettings):
            reading = self.for_inputs(made.reading, _data_paths(flat(made)))
            return replace(made, reading=reading if self.example else self._with_confirmed(reading, made))
        return made

    def _with_confirmed(self, reading: Reading, settings: RunSettings) -> Reading:
        if not isinstance(settings, LoadSettings | RegisterSettings):
            return reading
        path = self.config.path if self.config else Path(settings_file.NAME)
        confirmed, figures = confirmed_file.read(path.with_name(confirmed_file.NAME), self.year)
        roles = {one: role for role, paths in data_files(settings).items() for one in paths}
        by_name = dict(zip(distinct_names(list(roles)), roles.values(), strict=True))
        reading = replace(reading, confirmed=confirmed, roles=by_name)
        if not self.is_confirmable:
            return reading
        flags = {name: value for name, value in self.flags.items() if name in SAVED}
        flags = ({} if path == Path(settings_file.NAME) else {"config": path}) | flags
        command = shlex.join(["plff", "confirm", "--year", str(self.year), *as_flags(flags)])
        return replace(reading, watch=Watch(printable(command), figures))

    def for_inputs(self, reading: Reading, paths: Iterable[Path]) -> Reading:
        """Add what plff.toml says of single files."""
        if self.config is None:
            return reading
        distinct = list(dict.fromkeys(paths))
        inputs = dict(zip(distinct_names(distinct), distinct, strict=True))
        file, year = printable(self.config.path), self.config.years.get(self.year, {})
        for table in self.config.files:
            if names := [name for name, path in inputs.items() if table.covers(path)]:
                origin = f'[file."{printable(table.key)}"] of {file}'
                reading.tally.owed += owed(_not_restated(table.settings, self.flags), names, origin)
        # The year's keys are held to account only by a job that reads all of the year's files.
        stated = self.config.shared | year
        stated |= {name: self.values.get(name) for name in FOLLOWED if "*" in str(stated.get(name))}
        if set(_data_paths(stated)) <= set(distinct) and not self.config.files:
            named = {name: value for name, value in _not_restated(year, self.flags).items() if name != "sheet"}
            reading.tally.owed += owed(named, inputs, f"[year.{self.year}] of {file}")
        return replace(reading, files=own_readings(inputs, self.config.files, self.values, self.flags))


def _data_paths(layer: Mapping[str, Any]) -> list[Path]:
    return [path for paths in data_files(layer).values() for path in paths]


def _not_restated(layer: Layer, flags: Layer) -> Layer:
    return {name: value for name, value in layer.items() if name not in flags}


def parsed(name: str, parse: Callable[[Any], T], value: object) -> T:
    try:
        return parse(value)
    except ValueError as error:
        raise UsageError(values.fault(name, value, error)) from None


def parse_flags(options: Mapping[str, object], allowed: frozenset[str]) -> Layer:
    if unknown := [name for name in options if name not in allowed]:
        raise UsageError(f"Unknown option {quoted(unknown[0])}.{did_you_mean(unknown[0], sorted(allowed))}")
    given = {name: value for name, value in options.items() if value is not None}
    flags = {name: parsed(flag(name), OPTIONS[name].parse, value) for name, value in given.items()}
    return flags | {"tally": Tally(sought)} if (sought := owed(flags)) else flags


def choose_year(year: int | str | None) -> int:
    if year is None:
        raise UsageError("Missing --year. Give a Capacity Year such as 2025, or current, next or due.")
    now = today()
    named = {"current": year_of(now), "next": year_of(now) + 1, "due": due_year(now)}
    return named.get(str(year).lower()) or parsed("--year", values.capacity_year, year)


def config_path(config: StrPath | None) -> Path:
    return Path(settings_file.NAME) if config is None else parsed("--config", values.path, config)


def gather(
    year: int,
    flags: Layer,
    config: StrPath | settings_file.Config | None,
    example: bool,
    examples: tuple[int, ...],
    init: str = "plff init",
) -> Given:
    """Merge the flags with the settings file, or with the example's.

    `init` is the command that starts such settings.
    """
    path = config.path if isinstance(config, settings_file.Config) else config_path(config)
    own_inputs = [flag(name) for name in flags if name in OPTIONS and OPTIONS[name].bars_example]
    if config is not None:
        own_inputs.append("--config")
    if example and own_inputs:
        raise UsageError(
            f"The example is never mixed with your own inputs. Leave out --example or {listed(own_inputs)}."
        )
    has_file = not example and (config is not None or os.path.lexists(path))
    if not (has_file or own_inputs or example):
        cure = f"Change folder, pass --config or the input flags, or start with: {init} --year {year}"
        hint = "\nFor the synthetic example, pass --example." if year in examples else ""
        error = NothingGiven(f"There is no {settings_file.NAME} here, and no input is given. {cure}{hint}")
        error.has_example = year in examples
        raise error
    if example and year not in examples:
        raise UsageError(f"There is no example for {year}. Pass --year {listed(examples, 'or')}.")

    layers, read = [flags], None
    where = f"in a {settings_file.NAME}, which {init} --year {year} starts"
    if has_file or example:
        own = resources.EXAMPLES / str(year) / settings_file.NAME if example else path
        read = config if isinstance(config, settings_file.Config) else settings_file.read_config(own)
        out = {} if example else {"out": path.parent / "out"}
        stated = merged([out, read.shared, read.years.get(year, {})])
        refuse_dropped_tables(stated, flags, path)
        layers = [with_last_matches(stated, read, skip=replaced_by(flags)), flags]
        where = f"under [year.{year}] in {printable(path)}"
        where += "" if year in read.years else f", which {init} --year {year} writes"
        _check_file_tables(read, flags)
    return Given(year, merged(layers), bool(example), where, flags, read)


def refuse_dropped_tables(stated: Layer, flags: Layer, config: Path) -> None:
    """A further table may be meant to join those in plff.toml, or to take their place."""
    given = {path.resolve() for path in flags.get("add_register", ())}
    dropped = [path for path in stated.get("add_register", ()) if path.resolve() not in given]
    if given and dropped and "register" not in flags:
        text = f"--add-register would take the place of {printable(listed(dropped))} in {printable(config)}."
        raise UsageError(f"{text} To read both, give that too. To leave it out, give --register as well.")


def _check_file_tables(config: settings_file.Config, flags: Layer) -> None:
    """A misspelt path would leave its file to be read without its settings."""
    named = [path for layer in (config.shared, *config.years.values(), flags) for path in _data_paths(layer)]
    for table in config.files:
        if not any(map(table.covers, named)) and not table.finds_a_file():
            near = did_you_mean(table.key, [Path(os.path.relpath(path, table.folder)).as_posix() for path in named])
            cure = near or f" Give a path relative to {printable(config.path.name)}, or remove the table."
            raise UsageError(f'{printable(config.path)}: [file."{printable(table.key)}"] matches no file.{cure}')


def merged(layers: list[Layer]) -> Layer:
    """Each layer beats those before it."""
    result: Layer = {}
    for layer in layers:
        if both := [pair for pair in EITHER_OR if all(name in layer for name in pair)]:
            raise UsageError(f"Give {listed(map(flag, both[0]), 'or')}, not both.")
        ousted = (replaced_by(layer) | ({"add_register"} if "capacity" in layer else set())) - layer.keys()
        result = overlaid({name: value for name, value in result.items() if name not in ousted}, layer)
    if result.get("add_register") and result.get("capacity"):
        raise UsageError("--add-register adds to a register. Give --register in place of --capacity.")
    return result
