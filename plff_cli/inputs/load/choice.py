"""Which of the series in the files make up the load: forecast or outturn, the island or its regions."""

import polars as pl

from plff_cli.inputs.load.series import Series
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import first_few, listed, quoted

_REGION_NAMES = {"IE": "Ireland", "NI": "Northern Ireland"}


def choose(series: list[Series], calendar: pl.DataFrame, *, wants_outturn: bool) -> tuple[list[Series], list[Finding]]:
    """The series to use. Each comes back with the region `all`, or with one of the regions to be added."""
    preferred, other = ("outturn", "forecast") if wants_outturn else ("forecast", "outturn")
    first_choice = _by_region([one for one in series if one.kind != other], calendar)
    fallback = _by_region([one for one in series if one.kind != preferred], calendar)
    covered = _weeks_covered(first_choice, calendar)
    is_whole = covered == calendar["start"].n_unique()
    has_other = any(one.kind == other for one in fallback)
    use_fallback = not is_whole and has_other and (not first_choice or _weeks_covered(fallback, calendar) >= covered)
    used = fallback if use_fallback else first_choice

    findings = []
    if files := list(dict.fromkeys(one.how.file for one in used if one.kind == other)):
        instead = (
            f" The {preferred} beside it does not cover every week." if any(s.kind == preferred for s in series) else ""
        )
        if wants_outturn:
            text = f"The load in {first_few(files)} is a forecast, not outturn demand.{instead}"
            findings.append(finding("forecast-as-outturn", text, "Give actual demand.", files[0]))
        else:
            text = f"The load in {first_few(files)} is outturn demand, not a forecast.{instead}"
            findings.append(finding("outturn-demand", text, "Pass --accept outturn-demand if that is meant.", files[0]))
    if unused := [one for one in series if all(one is not kept for kept in used) and one.readings.height]:
        described = [f"{quoted(one.name)} in {one.how.file}" for one in unused]
        findings.append(finding("series-unused", f"Not used: {first_few(described)}.", "", unused[0].how.file))
    return used, findings + _check_regions(used)


def region(series: Series) -> str:
    return series.region or "all"


def _weeks_covered(series: list[Series], calendar: pl.DataFrame) -> int:
    if not series:
        return 0
    times = pl.concat([one.readings["time"] for one in series]).dt.truncate("30m")
    return calendar.filter(pl.col("time").is_in(times.implode()))["start"].n_unique()


def _by_region(series: list[Series], calendar: pl.DataFrame) -> list[Series]:
    """An all-island series is used alone, if it has anything for the window."""
    island = [one for one in series if region(one) == "all"]
    if len(island) == len(series) or _weeks_covered(island, calendar):
        return island
    return [one for one in series if region(one) != "all"]


def _check_regions(used: list[Series]) -> list[Finding]:
    regions = sorted({region(one) for one in used})
    if regions in ([], ["all"], ["IE", "NI"]):
        return []
    file = used[0].how.file
    if len(regions) > 1:
        text = f"The load has the regions {first_few(list(map(quoted, regions)))}, which do not make up the island."
        return [finding("mixed-inputs", text, "Give All Island, or IE and NI.", file)]
    name = _REGION_NAMES.get(regions[0], quoted(regions[0]))
    files = listed(dict.fromkeys(one.how.file for one in used))
    text = f"The load in {files} is for {name} only, where the market covers the whole island."
    return [finding("one-region", text, "Add the other region's file, or pass --accept one-region.", file)]
