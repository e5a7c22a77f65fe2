"""A `*` in the name of a register or a forecast in plff.toml, by which a job follows next month's extract."""

import re
from collections.abc import Collection
from glob import escape, glob
from pathlib import Path

from plff_cli.jobs.steps.settings.settings_file import Config, Layer
from plff_cli.model.errors import UsageError
from plff_cli.model.settings.declare import flag
from plff_cli.model.text import printable

FOLLOWED = ("forecast", "register", "add_register")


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
        return max(files, key=_by_name)
    text = f"{printable(config)}: no file matches {printable(path)}, which is given for {flag(setting)[2:]}."
    raise UsageError(f"{text} Put the file there, or correct the name.")


def _by_name(path: Path) -> list[str | int]:
    parts = re.split(r"([0-9]+)", str(path).casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]
