"""The settings that build a year's load from demand history."""

from dataclasses import dataclass
from typing import TypedDict


@dataclass(frozen=True, kw_only=True)
class HistorySettings:
    """Part of the settings of every PLFF calculation."""


class HistoryOptions(TypedDict, total=False):
    """Taken wherever a forecast is."""
