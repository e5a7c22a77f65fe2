"""The inputs of `plff forecast --example`: synthetic history, made from a seed, and two invented figures."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from plff_cli.inputs.snapshot import from_bytes
from plff_cli.jobs.steps.settings.given import Given, choose_year, gather, parsed
from plff_cli.jobs.steps.settings.settings_file import Layer
from plff_cli.model import values
from plff_cli.model.errors import UsageError
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.source import Source
from plff_cli.model.text import printable, year_label
from plff_cli.runs.publish import write_file

YEAR = 2028  # whose folder of examples holds the two figures
_YEARS_BEFORE = range(7, 2, -1)  # when values are due, the last whole year began three years before theirs


def example(year: int | str | None, flags: Layer, config: StrPath | None) -> tuple[Given, dict[Path, Source]]:
    from plff_cli.inputs.synthetic_history import synthetic_year

    given = gather(YEAR, flags, config, example=True, examples=(YEAR,))
    built = YEAR if year is None else choose_year(year)
    made = {}
    for back in _YEARS_BEFORE:
        name = f"synthetic-history-{year_label(built - back, '-')}.csv"
        made[Path(name)] = from_bytes(name, synthetic_year(built - back, growth=1 - 0.02 * back))
    return replace(given, year=built, values=given.values | {"history": tuple(made)}), made


def save(made: Mapping[Path, Source], to: StrPath) -> tuple[Path, ...]:
    """Write the history into a folder. A file that holds anything else is never written over."""
    folder = parsed("--save-history", values.path, to)
    files = {folder / path: source.read() for path, source in made.items()}
    if taken := [path for path, content in files.items() if path.exists() and path.read_bytes() != content]:
        raise UsageError(f"--save-history would overwrite {printable(taken[0])}. Name another folder.")
    for path, content in files.items():
        write_file(path, content)
    return tuple(files)
