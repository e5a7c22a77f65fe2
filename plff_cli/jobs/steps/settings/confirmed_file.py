"""plff-confirmed.toml, which stands beside plff.toml."""

import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from plff_cli.jobs.steps.settings import settings_file
from plff_cli.model import limits
from plff_cli.model.findings import UsageError
from plff_cli.model.how_read import Confirmed, Figure, Quantity
from plff_cli.model.text import printable

NAME = "plff-confirmed.toml"
_KEYS = {one.name for one in fields(Confirmed)}
_TOP = """\
# What was confirmed with plff confirm. Each entry has no bearing on the result, or is no fault.
# Remove an entry, or one of its texts, to be asked about it again. It may quote the register, so it is confidential.
"""


def read(path: Path, year: int) -> tuple[tuple[Confirmed, ...], Mapping[Quantity, Figure]]:
    """What was confirmed, which holds for every year, and that year's figures."""
    if not os.path.lexists(path):
        return (), {}
    import msgspec

    try:
        document = tomllib.loads(text_of(path))
        confirmed = msgspec.convert(document.get("confirmed", ()), tuple[Confirmed, ...])
        figures = msgspec.convert(document.get("figures", {}), dict[str, dict[Quantity, Figure]])
        unknown = [key for entry in document.get("confirmed", ()) for key in entry if key not in _KEYS]
        if unknown := unknown + [key for key in document if key not in ("confirmed", "figures")]:
            raise ValueError(f"unknown key {unknown[0]!r}")
    except (ValueError, RecursionError) as error:
        cure = "Correct it, or remove the file and run plff confirm again."
        raise UsageError(f"{printable(path)} cannot be read: {printable(error)}. {cure}") from None
    return confirmed, figures.get(str(year), {})


def amended(text: str, year: int, confirmed: Sequence[Confirmed], figures: Mapping[Quantity, Figure], note: str) -> str:
    """The file's text with more entries, and with these as the year's figures."""
    import tomlkit

    document: Any = tomlkit.parse(text or _TOP)
    for name, figure in figures.items():
        years = document.setdefault("figures", tomlkit.table(is_super_table=True))
        years.setdefault(str(year), tomlkit.table(is_super_table=True))[name] = {
            key: value for key, value in asdict(figure).items() if value != ""
        }
    for one in confirmed:
        entry = tomlkit.table().add(tomlkit.comment(note))
        entry.update({key: value for key, value in asdict(one).items() if value or key == "role"})
        if len(one.texts) > 1:
            entry["texts"].multiline(True)
        document.setdefault("confirmed", tomlkit.aot()).append(entry)
    return re.sub(r"(?<!\n)\n(?=\[\[?(?:confirmed|figures))", "\n\n", tomlkit.dumps(document))


def text_of(path: Path) -> str:
    return settings_file.read_text(path, 16 * limits.SETTINGS_BYTES) if os.path.lexists(path) else ""
