"""Which of the series in the files make up the load: forecast or outturn, the island or its regions."""

from typing import Literal

import polars as pl

from plff_cli.inputs.readers.load.island_sum import unlike_the_regions
from plff_cli.inputs.readers.load.layout import REGION_FIELDS
from plff_cli.inputs.readers.load.likeness import peak, within
from plff_cli.inputs.readers.load.series import Series
from plff_cli.inputs.readers.load.words import REGION_NAMES
from plff_cli.inputs.table.cures import flag
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import first_few, listed, quoted

Wanted = Literal["forecast", "outturn"] | None


def choose(series: list[Series], calendar: pl.DataFrame | None, wanted: Wanted) -> tuple[list[Series], list[Finding]]:
    """The series to use. Each comes back with the region `all`, or with one of the regions to be added."""
    preferred, other = ("outturn", "forecast") if wanted == "outturn" else ("forecast", "outturn")
    used = _by_region([one for one in series if one.kind != other], calendar)
    if any(one.kind == other for one in series):
        fallback = _by_region([one for one in series if one.kind != preferred], calendar)
        if any(one.kind == other for one in fallback) and _serves_better(fallback, used, calendar, wanted):
            used = fallback

    findings = []
    if wanted and (files := list(dict.fromkeys(one.how.file for one in used if one.kind == other))):
        instead = (
            f" The {preferred} beside it does not cover every week." if any(s.kind == preferred for s in series) else ""
        )
        if wanted == "outturn":
            text = f"The load in {first_few(files)} is a forecast, not outturn demand.{instead}"
            findings.append(finding("forecast-as-outturn", text, "Give actual demand.", files[0]))
        else:
            text = f"The load in {first_few(files)} is outturn demand, not a forecast.{instead}"
            findings.append(finding("outturn-demand", text, "Pass --accept outturn-demand if that is meant.", files[0]))
    if unused := [one for one in series if all(one is not kept for kept in used) and one.readings.height]:
        described = [f"{quoted(one.name)} in {one.how.file}" for one in unused]
        findings.append(finding("series-unused", f"Not used: {first_few(described)}.", "", unused[0].how.file))
    findings += _check_regions(used) + _unnamed_region(used, unused, calendar)
    return used, findings + unlike_the_regions(used, series, calendar)


def region(series: Series) -> str:
    return series.region or "all"


def _serves_better(fallback: list[Series], first: list[Series], calendar: pl.DataFrame | None, wanted: Wanted) -> bool:
    """Whether to take the kind that was not wanted. The two kinds are never mixed."""
    ours, theirs = _covered(first, calendar), _covered(fallback, calendar)
    if calendar is None:
        return ours.is_empty() or (wanted is None and _weeks(theirs) > _weeks(ours))
    weeks, other_weeks = (
        calendar.filter(pl.col("time").is_in(t.implode()))["start"].n_unique() for t in (ours, theirs)
    )
    return weeks < calendar["start"].n_unique() and other_weeks >= weeks


def _weeks(periods: pl.Series) -> int:
    return periods.dt.truncate("1w").n_unique()


def _covered(series: list[Series], calendar: pl.DataFrame | None) -> pl.Series:
    """The periods that matter in which any of some series has a reading."""
    if not series:
        return pl.Series("time", [], pl.Datetime("us", "UTC"))
    readings = pl.concat([one.readings.select("time", "minutes") for one in series])
    second_halves = readings.filter(pl.col("minutes") == 60)["time"].dt.offset_by("30m")
    periods = pl.concat([readings["time"].dt.truncate("30m"), second_halves]).unique()
    return periods if calendar is None else periods.filter(periods.is_in(calendar["time"].implode()))


def _by_region(series: list[Series], calendar: pl.DataFrame | None) -> list[Series]:
    """An all-island series beats the regions, which are used only if they make up the island where it has nothing."""
    island = [one for one in series if region(one) == "all"]
    parts = [one for one in series if region(one) != "all"]
    if not parts or (has := _covered(island, calendar)).is_empty():
        return parts or island
    ireland, north = (_covered([one for one in parts if region(one) == name], calendar) for name in REGION_NAMES)
    adds_periods = (ireland.is_in(north.implode()) & ~ireland.is_in(has.implode())).any()
    return island + parts if adds_periods else island


def _unnamed_region(used: list[Series], unused: list[Series], calendar: pl.DataFrame | None) -> list[Finding]:
    """A file that names no region is taken for the island's, but beside one region's file it may be the other's."""
    unnamed = [one for one in used if one.region is None]
    parts = [one for one in unused if one.region in REGION_NAMES and one.kind in {kept.kind for kept in unnamed}]
    if len({one.region for one in parts}) != 1:
        return []
    ours, theirs = (within(pl.concat(one.readings for one in some), calendar) for some in (unnamed, parts))
    both = ours.join(theirs.select("time", part="load_mw"), on="time")
    if both.is_empty():
        return []
    file, name = unnamed[0].how.file, REGION_NAMES[region(parts[0])]
    text = (
        f"The load in {file} names no region and was read as the whole island's, so that of {name} was not added. "
        f"The peak is {peak(both['load_mw'])}, and would be {peak(both['load_mw'] + both['part'])} with it."
    )
    other, sheet = "IE" if region(parts[0]) == "NI" else "NI", unnamed[0].sheet
    add = flag("--map", f"{REGION_FIELDS[other]}={unnamed[0].how.columns[-1]}")
    add = flag("--means", f"{sheet}={other}") if sheet else add
    return [finding("one-region", text, f"Pass {add} to add them, or --accept one-region.", file)]


def _check_regions(used: list[Series]) -> list[Finding]:
    regions = sorted({region(one) for one in used} - {"all"})
    if regions in ([], ["IE", "NI"]):
        return []
    file = used[0].how.file
    if len(regions) > 1:
        text = f"The load has the regions {first_few(list(map(quoted, regions)))}, which do not make up the island."
        cure = (
            'Give All Island, or IE and NI. If the file has other names for them, say so, as in --means "North=NI". '
            'Leave out a place that is no part of the load with --where "HEADER!=PLACE".'
        )
        return [finding("mixed-inputs", text, cure, file)]
    name = REGION_NAMES.get(regions[0], quoted(regions[0]))
    files = listed(dict.fromkeys(one.how.file for one in used))
    text = f"The load in {files} is for {name} only, where the market covers the whole island."
    return [finding("one-region", text, "Add the other region's load, or pass --accept one-region.", file)]
