"""What `register` returns."""

from dataclasses import dataclass

import polars as pl

from plff_cli.model.how_read import HowRead
from plff_cli.model.record import Bridge
from plff_cli.model.results import Result
from plff_cli.model.settings.register import RegisterSettings


@dataclass(frozen=True, kw_only=True)
class Register(Result):
    settings: RegisterSettings
    run: str | None = None  # the name, date and id of the finished run that was read
    tables: tuple[HowRead, ...]  # how each was read
    bridge: Bridge
    least_mw: float  # C on the day on which it is smallest. It differs from `capacity_mw` only under per-period
    entries: pl.DataFrame  # every row of the register, with its verdict, `counted_mw` and `group`
    left_out: pl.DataFrame  # the year's own entries that do not count in full
    by: str  # the column that `totals` is grouped by
    totals: pl.DataFrame  # group, entries, awarded_mw and counted_mw, for the year's own entries

    @property
    def capacity_mw(self) -> float:
        return self.bridge.total_mw
