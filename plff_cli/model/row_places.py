"""Where a period's load came from."""

from collections.abc import Mapping
from typing import Any

from plff_cli.model.places import Places


def place_of(row: Mapping[str, Any]) -> Places:
    """For a row that has its `file`, and its `sheet` if that must be named beside its line."""
    return Places(row["file"], (row["sheet"],) if row.get("sheet") else ())
