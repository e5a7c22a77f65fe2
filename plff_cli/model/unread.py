"""What a reader left unread, in one form for every table."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["column", "mark", "sheet", "note", "format"]


@dataclass(frozen=True)
class Remark:
    """One distinct text of a column or a mark, or the words of a title or a note."""

    text: str  # by which it is confirmed. It names the unit too, where another unit with the same cell is news
    lines: tuple[int, ...] = ()
    mw: float | None = None  # of the entries that it stands beside
    cell: str = ""  # the bare text, as `--where` takes it. It is empty for a title or a note


@dataclass(frozen=True)
class Effect:
    """What the result would be if an unread column were read as a field."""

    field: str
    outcome: str  # "C would be 5,835.712 MW"
    mapping: str = ""  # the right side of `--map`


@dataclass(frozen=True, kw_only=True)
class Unread:
    """One item of a file's inventory. It is confirmed by its kind and name, and each remark by its text."""

    file: str
    kind: Kind
    name: str  # a header, a mark such as "(colour)", a sheet's name, "title" or "note"
    code: str | None  # the doubt that it raises, or None if plff can account for it
    remarks: tuple[Remark, ...] = ()  # none for numbers, dates and ids, whose new values are not asked about
    has_figures: bool = False  # whether it holds such values
    summary: str = ""  # "12.4 to 45.0 on 3 entries", "6 rows under 'CMU' and 'TLAF', with 5 of the units"
    mw: float | None = None  # at stake in all
    could_be: tuple[tuple[str, str], ...] = ()  # each field that its cells would parse as, with the headers to map
    effects: tuple[Effect, ...] = ()
    cure: str = ""  # the reading flag to pass if it does bear on the result
    sheet: str | None = None  # of the table, in a workbook
    line: int | None = None
