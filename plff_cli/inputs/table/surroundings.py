"""What a file holds beside the cells of its table. Each reader judges whether any of it bears on the result."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from plff_cli.inputs.table import Table


class Mark(NamedTuple):
    # merged: a number copied from a merged range. coloured: a fill, a font colour or a slant unlike its column's.
    kind: Literal["struck", "hidden", "comment", "footnote", "merged", "coloured"]
    line: int
    column: int | None = None  # None for a whole row
    text: str = (
        ""  # a comment, a footnote's mark, the words that are struck through, or what tells one look from another
    )


class Note(NamedTuple):
    """A row that was passed over: a remark, a footnote, or a figure below the table."""

    line: int
    cells: list[str]

    @property
    def text(self) -> str:
        return " ".join(text.strip() for text in self.cells if text.strip())


class OtherSheet(NamedTuple):
    """A sheet that was neither read nor ignored."""

    name: str
    is_hidden: bool
    table: Callable[[], "Table | None"]  # reads it afresh; None if it has no rows, or is past a limit
