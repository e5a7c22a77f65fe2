"""The load reader. One pipeline serves every form: table, columns, instants, series, half-hour periods.

`read_periods` gives whatever span the files cover. `read_load` lays that on a window, and reports its gaps.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import polars as pl

from plff_cli.inputs.readers.load.choice import Wanted
from plff_cli.inputs.readers.load.gaps import Span, find_gaps, wrong_year
from plff_cli.inputs.readers.load.periods import LoadPeriods, coarse_readings, read_periods
from plff_cli.model import text
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.settings.plff import Settings
from plff_cli.model.source import Source

__all__ = ["Load", "LoadPeriods", "coarse_readings", "read_load", "read_periods"]


@dataclass(frozen=True)
class Load:
    periods: (
        pl.DataFrame
    )  # the calendar with `load_mw` (null in a gap), and the `file`, `sheet` and `line` it came from
    skipped: pl.DataFrame  # the same for values stamped in the hour that clocks skip
    kind: str  # forecast, outturn or supplier-units
    gaps: list[Span]
    how: list[HowRead]
    findings: list[Finding]
    regions: dict[str, pl.DataFrame]  # as `periods`, for IE and NI, if they were added
    given_once: list[datetime]  # the half hours of October's repeated hour that have a first pass and no second


def read_load(
    sources: Sequence[Source], calendar: pl.DataFrame, settings: Settings, *, wants_outturn: bool = False
) -> Load:
    """The load of every period of `calendar`. Faults that leave a load to check are returned; the others raised."""
    wanted: Wanted = "outturn" if wants_outturn else "forecast"
    read = read_periods(sources, settings.reading, wanted=wanted, day_start=settings.day_start, calendar=calendar)
    periods = calendar.join(read.periods, on="time", how="left", maintain_order="left")
    if periods["file"].null_count() == periods.height:
        raise InputRefused([*read.findings, wrong_year(read, settings, wants_outturn=wants_outturn)])
    files = text.first_few([how.file for how in read.how])
    gaps, remarks = find_gaps(periods, read, files, settings)
    skipped = calendar.join(read.skipped, on="time", maintain_order="left")
    columns = [*calendar.columns, pl.col("load_mw").fill_nan(None), "file", "sheet", "line"]
    return Load(
        periods.select(columns),
        skipped.select(columns).drop_nulls("load_mw"),
        read.kind,
        gaps,
        read.how,
        list(dict.fromkeys([*read.findings, *coarse_readings(periods), *remarks])),
        {
            name: calendar.join(own, on="time", how="left", maintain_order="left").select(columns)
            for name, own in read.regions.items()
        },
        [time for time in read.given_once if time in calendar["time"]],
    )
