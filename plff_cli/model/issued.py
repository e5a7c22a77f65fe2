"""A paper's text as it was issued, which every page of its PDF carries.

It holds only what the pages print, so it gives nothing away. Users keep these files: a field or a spelling is never
renamed or removed, and a new field needs a default.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, NamedTuple

from plff_cli.model import text
from plff_cli.model.record import Manifest
from plff_cli.model.settings.options import is_data

Role = Literal[
    "wording",  # plff's fixed words
    "heading",
    "figure",  # worked from the run, in a way that can be repeated
    "untraced",  # a number from the run that cannot be traced to one of its figures
    "chart",  # the labels of a chart
    "own",  # the issuer's settings, Markdown and logo
    "template",  # from the issuer's templates
]
Key = tuple[str | int, ...]  # the way to one value among a paper's figures, such as ("weeks", 8, "plff")


def short_window(first: date, last: date) -> str:
    """As the 2020 paper has it: 26th Oct-20 – 31st Dec-2020."""
    start, end = (f"{text.ordinal(day.day)} {text.MONTHS[day.month - 1][:3]}" for day in (first, last))
    return f"{start}-{first.year % 100:02d} – {end}-{last.year}"


SPELLINGS: dict[str, Callable[..., str]] = {
    spelling.__name__: spelling
    for spelling in (
        *(text.fixed, text.trimmed, text.signed, text.percent, text.megawatts, text.count, text.listed, text.ranges),
        *(text.day, text.long_day, text.ordinal, text.moment, text.span, text.year_label, text.printable),
        short_window,
    )
}


class Figure(NamedTuple):
    """How a printed figure was made: a spelling, applied to keys and to constants such as a number of places."""

    spelling: str
    arguments: tuple[Key | str | int, ...]

    def spelled(self, figures: Mapping[str, Any]) -> str | None:
        """What these figures would print. None if they lack it, or this version lacks its spelling."""
        try:
            values = [_look_up(figures, one) if isinstance(one, tuple) else one for one in self.arguments]
            return text.printable(SPELLINGS[self.spelling](*values))
        except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError):  # it may come from anyone
            return None


class Piece(NamedTuple):
    """Some of a page's text. A page's pieces, in order, are all of it."""

    text: str
    passage: int  # numbers the paragraph, heading or row
    role: Role
    figure: int | None = None  # its place in `IssuedText.figures`; a figure that spans two lines has two pieces


@dataclass(frozen=True)
class IssuedPage:
    pieces: tuple[Piece, ...]
    size: tuple[int, ...]  # its corners, in points
    drawing: str  # a hash of where everything stands, and of the fonts and pictures

    @property
    def words(self) -> list[str]:
        return "".join(piece.text for piece in self.pieces).split()


@dataclass(frozen=True, kw_only=True)
class IssuedText:
    format: int
    kind: str
    run_id: str
    example: bool
    attachments: dict[str, str]  # SHA-256 by name
    has_own_templates: bool  # any that differ from the bundled ones
    figures: tuple[Figure, ...]
    pages: tuple[IssuedPage, ...]


def run_figures(manifest: Manifest) -> dict[str, Any]:
    """What every kind of paper prints from its manifest."""
    inputs = [vars(one) for one in manifest.inputs if is_data(one.role)]
    return {name: getattr(manifest, name) for name in ("date", "version", "name", "run_id")} | {"inputs": inputs}


def squeezed(words: str) -> str:
    """Text without its spaces, which depend on where lines break."""
    return "".join(words.split())


def _look_up(figures: Any, key: Key) -> Any:
    for step in key:
        figures = figures[step]
    return figures
