"""What the user has settled with `plff confirm`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from plff_cli.model.how_read import Kind

Quantity = Literal["capacity", "peak"]


@dataclass(frozen=True, kw_only=True)
class Confirmed:
    """The user's word that an item has no bearing, or that a doubt is no fault."""

    role: str  # the setting that names the input, such as "register". It is empty for a doubt about no one file
    kind: Kind | Literal["finding"]
    name: str  # an item's name, or a finding's code
    texts: tuple[str, ...] = ()  # an item's remarks, or a finding's subject
    reason: str = ""


@dataclass(frozen=True)
class Figure:
    """A year's C or peak load, as some files gave it."""

    mw: float
    under: str  # the basis or the window. Figures are compared only under the same
    files: str  # a hash of the files


@dataclass(frozen=True)
class Watch:
    """For a job whose doubts `confirm` can settle."""

    command: str = ""  # which does so
    figures: Mapping[Quantity, Figure] = field(default_factory=dict)
