"""The settings that put the issuer's own words in a paper."""

from dataclasses import dataclass
from typing import TypedDict


@dataclass(frozen=True, kw_only=True)
class OwnWords:
    """For either paper."""


@dataclass(frozen=True, kw_only=True)
class PlffWords(OwnWords):
    """For the PLFF paper."""


class OwnWordsOptions(TypedDict, total=False):
    """Taken by `compute` and `fpf`."""


class PlffWordsOptions(OwnWordsOptions, total=False):
    """Taken by `compute`."""
