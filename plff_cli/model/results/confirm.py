"""What `confirm` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from plff_cli.model.confirmed import Figure, Quantity
from plff_cli.model.findings import Finding
from plff_cli.model.results import Result
from plff_cli.model.unread import Unread


@dataclass(frozen=True, kw_only=True)
class Item:
    """A part of a file that was not read, or any other doubt."""

    file: str | None
    kind: str
    name: str
    texts: tuple[str, ...]
    mw: float | None
    confirmed: bool  # an item that raises no doubt is confirmed along with its year
    unread: Unread | None
    doubt: Finding | None  # as far as it is still open

    @property
    def stops(self) -> bool:
        return bool(self.doubt and self.doubt.stops)


@dataclass(frozen=True, kw_only=True)
class Confirmation(Result):
    year: int
    items: tuple[Item, ...]  # with the most MW at stake first
    figures: Mapping[Quantity, Figure]
    is_saved: bool = False
    files: tuple[Path, ...] = ()  # those that were written
