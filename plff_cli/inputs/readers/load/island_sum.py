"""An all-island series beside its regions. It is the one that is used, so it should be their sum."""

import polars as pl

from plff_cli.inputs.readers.load.likeness import peak, within
from plff_cli.inputs.readers.load.series import Series
from plff_cli.inputs.readers.load.words import REGION_NAMES
from plff_cli.inputs.table.cures import flag
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import moment, quoted

_TOLERANCE = 0.001  # of a week's peak, which is about the last digit of its factor
_TOLERANCE_ACROSS_FILES = 0.02  # a live feed and a metered workbook never quite agree


def unlike_the_regions(used: list[Series], every: list[Series], calendar: pl.DataFrame | None) -> list[Finding]:
    """A warning for each file to whose load the regions' sum would give another peak in some week."""
    island = [one for one in used if one.region in (None, "all")]
    kinds = {one.kind == "outturn" for one in island}
    parts = [[one for one in every if one.region == name and (one.kind == "outturn") in kinds] for name in REGION_NAMES]
    files = dict.fromkeys(one.how.file for one in island if all(parts))
    return [found for file in files for found in _compared([s for s in island if s.how.file == file], parts, calendar)]


def _compared(island: list[Series], parts: list[list[Series]], calendar: pl.DataFrame | None) -> list[Finding]:
    file = island[0].how.file
    own = [[one for one in some if one.how.file == file] for some in parts]
    parts, tolerance = (own, _TOLERANCE) if all(own) else (parts, _TOLERANCE_ACROSS_FILES)
    whole, south, north = (
        _half_hours(some, name, calendar) for some, name in zip([island, *parts], "abc", strict=True)
    )
    both = (
        whole.join(south, on="time").join(north, on="time").select("time", ours="a", theirs=pl.col("b") + pl.col("c"))
    )
    if calendar is None:
        both = both.with_columns(start=pl.col("time").dt.truncate("1w"))
    else:
        both = both.join(calendar.select("time", "start"), on="time")
    weeks = both.group_by("start").agg(pl.max("ours", "theirs"), first=pl.min("time"))
    apart = (pl.col("theirs") / pl.col("ours") - 1).abs()
    worst = weeks.filter(apart > tolerance).sort(apart, "first").tail(1)
    if worst.is_empty():
        return []
    text = (
        f"The all-island load in {file} is not the sum of the regions. In the week from {moment(worst['first'][0])}, "
        f"the peak is {peak(worst['ours'])} from {quoted(island[0].name)}, which was read, and would be "
        f"{peak(worst['theirs'])} from their sum."
    )
    cure = f"{_to_drop(island[0], parts[0][0])} to use the sum, or pass --accept regions-disagree."
    if both.height < whole.height:  # the sum alone would leave gaps
        cure = "Correct whichever is wrong, or pass --accept regions-disagree."
    return [finding("regions-disagree", text, cure, file)]


def _half_hours(series: list[Series], name: str, calendar: pl.DataFrame | None) -> pl.DataFrame:
    readings = within(pl.concat(one.readings for one in series), calendar).filter(pl.col("load_mw").is_finite())
    return readings.group_by(pl.col("time").dt.truncate("30m")).agg(pl.mean("load_mw").alias(name))


def _to_drop(island: Series, part: Series) -> str:
    if island.how.file != part.how.file:
        return f"Leave out {island.how.file}"
    if island.sheet != part.sheet:
        return f"Pass {flag('--ignore', island.sheet or '')}"
    if island.place and island.place != part.place:
        return f"Pass {flag('--where', '!='.join(island.place))}"
    return f"Pass {flag('--ignore', island.how.columns[-1])}"
