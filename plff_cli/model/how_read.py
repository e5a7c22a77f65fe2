"""What is said of an input: how it was read, what was left unread, and what the user has confirmed."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Kind = Literal["column", "mark", "sheet", "note", "format"]
NOT_USED = "not used"
IGNORED = "ignored, as asked"
# A synthetic load that plff writes has one of these columns, so that it never passes for real when it is read back.
SYNTHETIC_MARK = "synthetic_example"
SYNTHETIC_DEMAND = "synthetic_demand_mw"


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


@dataclass(frozen=True)
class HowRead:
    """How one file was understood."""

    file: str
    form: str
    rows: int
    columns: tuple[str, ...]
    unit: str | None = None
    zone: str | None = None
    minutes: int | None = None
    first: dt.datetime | None = None
    last: dt.datetime | None = None
    read_as: tuple["ReadAs", ...] = ()  # every column and sheet
    unread: tuple[Unread, ...] = ()  # the inventory

    @property
    def is_synthetic(self) -> bool:
        return any(one.name.lower() in (SYNTHETIC_MARK, SYNTHETIC_DEMAND) for one in self.read_as)


@dataclass(frozen=True)
class ReadAs:
    kind: Literal["column", "sheet"]
    name: str
    meaning: str  # the field that it was read as, or why it was not read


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
    reason: str = field(default="", compare=False)  # why it moved, if it did


@dataclass(frozen=True)
class Watch:
    """For a job whose doubts `confirm` can settle."""

    command: str = ""  # which does so
    figures: Mapping[Quantity, Figure] = field(default_factory=dict)
