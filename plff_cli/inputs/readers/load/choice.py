"""Which of the series in the files make up the load: forecast or outturn, the island or its regions."""

from typing import Literal

import polars as pl

from plff_cli.inputs.readers.load.scope import Scope, peak
from plff_cli.inputs.readers.load.series import Series, by_half_hour
from plff_cli.inputs.readers.load.words import REGION_FIELDS, REGION_NAMES
from plff_cli.inputs.table.cures import flag
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import first_few, listed, moment, quoted

Wanted = Literal["forecast", "outturn"] | None

_TOLERANCE = 0.001  # of a week's peak, which is about the last digit of its factor
_TOLERANCE_ACROSS_FILES = 0.02  # a live feed and a metered workbook never quite agree


def choose(series: list[Series], scope: Scope, wanted: Wanted) -> tuple[list[Series], list[Finding]]:
    """The series to use. Each is the island's, or one of the regions to be added."""
    preferred, other = ("outturn", "forecast") if wanted == "outturn" else ("forecast", "outturn")
    used = first = _by_region([one for one in series if one.kind != other], scope)
    if any(one.kind == other for one in series):
        fallback = _by_region([one for one in series if one.kind != preferred], scope)
        if any(one.kind == other for one in fallback) and _serves_better(fallback, first, scope, wanted):
            used = fallback

    findings = []
    if wanted and (unwanted := [one for one in used if one.kind == other]):
        findings += _other_kind(unwanted, _covered([one for one in first if one.kind == preferred], scope))
    if unused := [one for one in series if all(one is not kept for kept in used) and one.readings.height]:
        described = [f"{quoted(one.name)} in {one.how.file}" for one in unused]
        findings.append(finding("series-unused", f"Not used: {first_few(described)}.", "", unused[0].how.file))
    findings += _check_regions(used) + _unnamed_region(used, unused, scope)
    return used, findings + _unlike_the_regions(used, series, scope)


def region(series: Series) -> str:
    return series.region or "all"


def _other_kind(used: list[Series], passed_over: pl.Series) -> list[Finding]:
    """`passed_over` are the periods for which there is a load of the kind that was wanted."""
    file, files = used[0].how.file, first_few(list(dict.fromkeys(one.how.file for one in used)))
    if used[0].kind == "forecast":
        text = f"The load in {files} is a forecast, not outturn demand."
        text += " The outturn beside it does not cover every week." if len(passed_over) else ""
        return [finding("forecast-as-outturn", text, "Give actual demand.", file, subject=used[0].name)]
    warning = finding("outturn-demand", f"The load in {files} is outturn demand, not a forecast.", "", file)
    if passed_over.is_empty():
        return [warning]
    text = f"The forecast lacks some weeks, so the outturn in {files} was read in its place, in every week."
    cure = "Add the rest of the forecast, or name the series that is meant with --column or --where."
    return [finding("forecast-incomplete", text, cure, file, subject=used[0].name), warning]


def _serves_better(fallback: list[Series], first: list[Series], scope: Scope, wanted: Wanted) -> bool:
    """Whether to take the kind that was not wanted. The two kinds are never mixed."""
    ours, theirs = (
        scope.with_weeks(_covered(some, scope).to_frame())["start"].n_unique() for some in (first, fallback)
    )
    if scope.calendar is None:
        return ours == 0 or (wanted is None and theirs > ours)
    return ours < scope.calendar["start"].n_unique() and theirs >= ours


def _covered(series: list[Series], scope: Scope) -> pl.Series:
    """The periods that matter in which any of some series has a reading."""
    if not series:
        return pl.Series("time", [], pl.Datetime("us", "UTC"))
    readings = pl.concat([one.readings.select("time", "minutes") for one in series])
    second_halves = readings.filter(pl.col("minutes") == 60)["time"].dt.offset_by("30m")
    return scope.within(pl.concat([readings["time"].dt.truncate("30m"), second_halves]).unique().to_frame())["time"]


def _by_region(series: list[Series], scope: Scope) -> list[Series]:
    """An all-island series beats the regions, which are used only if they make up the island where it has nothing."""
    island = [one for one in series if region(one) == "all"]
    parts = [one for one in series if region(one) != "all"]
    if not parts or (has := _covered(island, scope)).is_empty():
        return parts or island
    ireland, north = (_covered([one for one in parts if region(one) == name], scope) for name in REGION_NAMES)
    adds_periods = (ireland.is_in(north.implode()) & ~ireland.is_in(has.implode())).any()
    return island + parts if adds_periods else island


def _unnamed_region(used: list[Series], unused: list[Series], scope: Scope) -> list[Finding]:
    """A file that names no region is taken for the island's, but beside one region's file it may be the other's."""
    unnamed = [one for one in used if one.region is None]
    parts = [one for one in unused if one.region in REGION_NAMES and one.kind in {kept.kind for kept in unnamed}]
    if len({one.region for one in parts}) != 1:
        return []
    both = by_half_hour(unnamed, scope).join(by_half_hour(parts, scope).select("time", part="load_mw"), on="time")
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
    return [finding("one-region", text, f"Pass {add} to add them.", file, subject=f"{name} not added")]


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
    return [finding("one-region", text, "Add the other region's load.", file, subject=name)]


def _unlike_the_regions(used: list[Series], every: list[Series], scope: Scope) -> list[Finding]:
    """A doubt for each file to whose load the regions' sum would give another peak in some week."""
    island = [one for one in used if one.region in (None, "all")]
    kinds = {one.kind == "outturn" for one in island}
    parts = [[one for one in every if one.region == name and (one.kind == "outturn") in kinds] for name in REGION_NAMES]
    files = dict.fromkeys(one.how.file for one in island if all(parts))
    return [found for file in files for found in _compared([s for s in island if s.how.file == file], parts, scope)]


def _compared(island: list[Series], parts: list[list[Series]], scope: Scope) -> list[Finding]:
    file = island[0].how.file
    own = [[one for one in some if one.how.file == file] for some in parts]
    parts, tolerance = (own, _TOLERANCE) if all(own) else (parts, _TOLERANCE_ACROSS_FILES)
    whole, south, north = (by_half_hour(some, scope).select("time", "load_mw") for some in (island, *parts))
    added = south.join(north, on="time").select("time", theirs=pl.col("load_mw") + pl.col("load_mw_right"))
    both = scope.with_weeks(whole.rename({"load_mw": "ours"}).join(added, on="time"))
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
    is_whole = both.height >= whole.height  # or the sum alone would leave gaps
    cure = f"{_to_drop(island[0], parts[0][0])} to use the sum." if is_whole else "Correct whichever is wrong."
    subject = ", ".join(map(moment, weeks.filter(apart > tolerance)["first"].sort()))
    return [finding("regions-disagree", text, cure, file, subject=subject)]


def _to_drop(island: Series, part: Series) -> str:
    if island.how.file != part.how.file:
        return f"Leave out {island.how.file}"
    if island.sheet != part.sheet:
        return f"Pass {flag('--ignore', island.sheet or '')}"
    if island.place and island.place != part.place:
        return f"Pass {flag('--where', '!='.join(island.place))}"
    return f"Pass {flag('--ignore', island.how.columns[-1])}"
