"""What `check` says of each file."""

import datetime as dt
from dataclasses import dataclass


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
