"""The load reader. One pipeline serves every form, and each step imports only those before it:

    dating, wide    a table with a whole date on each row
    columns, rows   which columns hold what, and each row with its instant
    series          readings in MW by region and kind, with the `inventory` of what was not read
    workbooks, suppliers, files    the series of each sheet and file
    choice, periods                the series that make up the load, as half hours

`read_periods` gives whatever span the files cover. `read_load` lays that on a window, and reports its gaps.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import polars as pl

from plff_cli.inputs.readers.load.choice import Wanted
from plff_cli.inputs.readers.load.gaps import Span, find_gaps, partial_periods, wrong_year
from plff_cli.inputs.readers.load.periods import LoadPeriods, coarse_readings, read_periods
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding
from plff_cli.model.how_read import HowRead
from plff_cli.model.method import Method
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source

__all__ = ["Load", "LoadPeriods", "coarse_readings", "read_load", "read_periods"]


@dataclass(frozen=True)
class Load:
    periods: pl.DataFrame  # the calendar with `load_mw` (null in a gap), and its `file`, `sheet` and `line`
    skipped: pl.DataFrame  # the same for values stamped in the hour that clocks skip
    kind: str  # forecast, outturn or supplier-units
    gaps: list[Span]
    how: list[HowRead]
    findings: list[Finding]
    regions: dict[str, pl.DataFrame]  # as `periods`, for IE and NI, if they were added
    given_once: list[datetime]  # the half hours of October's repeated hour that have a first pass and no second


def read_load(
    sources: Sequence[Source], calendar: pl.DataFrame, method: Method, reading: Reading, *, wants_outturn: bool = False
) -> Load:
    """The load of every period of `calendar`. Faults that leave a load to check are returned; the others raised."""
    wanted: Wanted = "outturn" if wants_outturn else "forecast"
    read = read_periods(
        sources, reading, wanted=wanted, day_start=method.day_start, calendar=calendar, version=method.version
    )
    periods = calendar.join(read.periods, on="time", how="left", maintain_order="left")
    if periods["file"].null_count() == periods.height:
        raise InputRefused([*read.findings, wrong_year(read, method, wants_outturn=wants_outturn)])
    gaps, remarks = find_gaps(periods, read, method, reading)
    skipped = calendar.join(read.skipped, on="time", maintain_order="left")
    columns = [*calendar.columns, pl.col("load_mw").fill_nan(None), "file", "sheet", "line"]
    return Load(
        periods.select(columns),
        skipped.select(columns).drop_nulls("load_mw"),
        read.kind,
        gaps,
        read.how,
        list(dict.fromkeys([*read.findings, *coarse_readings(periods), *partial_periods(periods), *remarks])),
        {
            name: calendar.join(own, on="time", how="left", maintain_order="left").select(columns)
            for name, own in read.regions.items()
        },
        [time for time in read.given_once if time in calendar["time"]],
    )
