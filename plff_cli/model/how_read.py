"""What `check` says of each file."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal

from plff_cli.model.unread import Unread

NOT_USED = "not used"
IGNORED = "ignored, as asked"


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


@dataclass(frozen=True)
class ReadAs:
    kind: Literal["column", "sheet"]
    name: str
    meaning: str  # the field that it was read as, or why it was not read
