"""What `check` says of each file."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal

from plff_cli.model.unread import Unread

NOT_USED = "not used"
IGNORED = "ignored, as asked"
# A synthetic load that plff writes has one of these columns, so that it never passes for real when it is read back.
SYNTHETIC_MARK = "synthetic_example"
SYNTHETIC_DEMAND = "synthetic_demand_mw"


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
