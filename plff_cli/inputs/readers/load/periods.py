"""Any mix of load files as half-hour periods, over whatever span they cover."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial
from typing import Any

import polars as pl

from plff_cli.inputs.readers.load.choice import Wanted, choose, read_files
from plff_cli.inputs.readers.load.inventory import is_yes_or_no, yes_among
from plff_cli.inputs.readers.load.scope import Scope
from plff_cli.inputs.readers.load.series import Series
from plff_cli.inputs.readers.load.words import REGION_NAMES
from plff_cli.inputs.table.cures import flag
from plff_cli.inputs.table.faults import repeats
from plff_cli.model import text
from plff_cli.model.findings import Finding, InputRefused, doubts_of, finding
from plff_cli.model.how_read import HowRead, Unread
from plff_cli.model.method import LATEST, MethodVersion
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.units import PLACES
from plff_cli.rules.calendar import PERIOD, is_second_pass

_INSTANT = ["region", "skipped", "time"]
_PLACE = ["file", "sheet", "line"]
_HOUR = timedelta(hours=1)
_MOST_CHOICES = 60
_minutes = pl.col("minutes")


@dataclass(frozen=True)
class LoadPeriods:
    """`periods` is in order of `time` (UTC), and a period with no load has no row.

    Its other columns are `load_mw` (NaN where a cell was at fault, which is an error among the findings), the `file`
    and `line` of its highest reading, that line's `sheet` if several were read, `is_partial` if it lacks some of its
    readings, and `is_hourly`.
    """

    periods: pl.DataFrame
    skipped: pl.DataFrame  # the same for values stamped in the hour that clocks skip, put an hour later
    kind: str  # forecast, outturn or supplier-units
    how: list[HowRead]
    findings: list[Finding]
    series: list[Series]  # those that were used
    regions: dict[str, pl.DataFrame]  # by IE and NI, each region's own periods, wherever the regions were added

    @property
    def given_once(self) -> list[datetime]:
        """The half hours of October's repeated hour that have a first pass and no second."""
        held = self.periods["time"]
        is_first_pass = is_second_pass(pl.col("time") + _HOUR)
        first = self.periods.filter(is_first_pass)["time"]
        return first.filter(~(first + _HOUR).is_in(held.implode())).to_list()

    def at_own_interval(self) -> pl.DataFrame:
        """`time`, `minutes`, `load_mw`, `file` and `line`, with no mean taken. Regions are added by the half hour."""
        columns = ["time", "minutes", "load_mw", "file", "line"]
        if len({one.area for one in self.series}) > 1:
            return self.periods.with_columns(minutes=30).select(columns)
        readings = _together(self.series).filter(~pl.col("skipped"))
        return readings.unique("time", keep="first").sort("time").select(columns)


def read_periods(
    sources: Sequence[Source],
    reading: Reading,
    *,
    wanted: Wanted,
    day_start: str = "00:00",
    calendar: pl.DataFrame | None = None,
    version: MethodVersion = LATEST,
) -> LoadPeriods:
    """Faults that leave a load to check are returned, and the others raised. Gaps are the caller's to judge.

    `wanted` is the kind of series to prefer, and any other is remarked on. `Scope` describes the rest.
    """
    scope = Scope(day_start, calendar, version)
    series, is_supplier, findings = read_files(sources, reading, scope)
    used, remarks = choose(series, scope, wanted)
    findings += [found for one in used for found in one.findings] + remarks
    if not any(one.readings.height for one in used):
        files = text.first_few(list(dict.fromkeys(one.how.file for one in series))) or sources[0].name
        cure = "Check that it is the right file, or name the column that holds the load with --column."
        findings.append(finding("no-rows", f"There is no load at all in {files}.", cure, sources[0].name))
        raise InputRefused(dict.fromkeys(findings))

    # Each reading is given the `period` that it lies in. An hourly reading stands in both of its halves.
    readings = _together(used).with_columns(is_hourly=_minutes == 60, minutes=_minutes.clip(upper_bound=30))
    second_halves = readings.filter("is_hourly").with_columns(pl.col("time") + PERIOD)
    readings = pl.concat([readings, second_halves]).with_columns(period=pl.col("time").dt.truncate("30m"))
    repeated = repeats(scope.within(readings), _INSTANT, "load_mw", partial(_conflict_cure, used))
    accounts = _how_read(used, series)
    is_one_load = all(found.severity != "error" for found in repeated)  # if not, that error names the column
    findings += repeated + doubts_of(item for how in accounts for item in how.unread if is_one_load)
    means, parts = _period_means(readings)
    kind = "outturn" if any(one.kind == "outturn" for one in used) else "forecast"
    periods, skipped = (means.filter(skipped=is_skipped).drop("skipped") for is_skipped in (False, True))
    regions = {name: parts.filter(region=name).drop("region") for name in REGION_NAMES if name in parts["region"]}
    kind = "supplier-units" if is_supplier else kind
    return LoadPeriods(periods, skipped, kind, accounts, list(dict.fromkeys(findings)), used, regions)


def coarse_readings(periods: pl.DataFrame) -> list[Finding]:
    """A doubt for each file that gives some of these periods only by the hour."""
    said, cure = "has hourly readings. Each fills two periods, so peaks are understated.", "Give half-hourly load."
    return [
        finding("hourly-readings", f"{file} {said}", cure, file, subject="hourly readings")
        for file in periods.filter("is_hourly")["file"].unique(maintain_order=True)
    ]


def _together(series: list[Series]) -> pl.DataFrame:
    return pl.concat(
        one.readings.with_columns(
            series=number, file=pl.lit(one.how.file), sheet=pl.lit(one.sheet, pl.String), region=pl.lit(one.area)
        )
        for number, one in enumerate(series)
    )


def _period_means(readings: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each region's mean over the half hour, then the island's own series or else the regions' sum.

    The second frame has the means that were added, with their `region`.
    """
    rows = readings.with_columns(time="period", is_partial=_minutes < 30)
    regions = set(readings["region"].unique())
    place = pl.col(_PLACE).get(pl.col("load_mw").fill_nan(0).arg_max())
    if readings["period"].n_unique() < readings.height:
        rows = (
            readings.unique(_INSTANT, keep="first", maintain_order=True)
            .sort("region", "time")  # so that the floating-point sums do not depend on the order of the rows
            .group_by("region", "skipped", time="period", maintain_order=True)
            .agg(pl.col("load_mw").mean(), place, pl.col("is_hourly").any(), is_partial=_minutes.sum() < 30)
        )
    load = pl.col("load_mw").round(PLACES)
    columns: list[str | pl.Expr] = ["time", "skipped", load, *_PLACE, "is_partial", "is_hourly"]
    if len(regions) == 1:
        return rows.select(columns).sort("time"), rows.clear()
    island, parts = rows.filter(region="all"), rows.remove(region="all")
    parts = parts.join(island, on=["skipped", "time"], how="anti", maintain_order="left")
    added = (
        parts.group_by("skipped", "time", maintain_order=True)
        .agg(pl.col("load_mw").sum(), place, pl.col("is_partial", "is_hourly").any(), regions=pl.len())
        .filter(pl.col("regions") == len(regions - {"all"}))  # a period that lacks a region is a gap
    )
    whole = pl.concat([island.select(columns), added.select(columns)]).sort("time")
    return whole, parts.filter(~pl.col("skipped")).select("region", *columns).drop("skipped").sort("region", "time")


def _how_read(used: list[Series], every: list[Series]) -> list[HowRead]:
    """One account for each file, over all of its series that are used."""
    accounts = []
    for file in dict.fromkeys(one.how.file for one in used):
        mine = [one for one in used if one.how.file == file]
        columns = tuple(dict.fromkeys(name for one in mine for name in one.how.columns))
        times = pl.concat([one.readings["time"] for one in mine]).sort()
        first, last = (times[0], times[-1]) if len(times) else (None, None)
        unused = [one for one in every if one.how.file == file and one.how.columns[-1] not in columns]
        unread = [item for one in mine for item in one.how.unread]
        unread += [Unread(file=file, kind="column", name=one.how.columns[-1], code=None) for one in unused]
        # An item stands once, though several series or sheets list it. It is asked about if it bears on any of them.
        unread.sort(key=lambda item: bool(item.code))
        merged = {(item.kind, item.name, *(said.text for said in item.remarks)): item for item in unread}
        accounts.append(replace(mine[0].how, columns=columns, first=first, last=last, unread=tuple(merged.values())))
    return accounts


def _conflict_cure(series: list[Series], row: dict[str, Any]) -> str:
    """What settles two loads for one instant. `row` is the later, with the earlier one's columns under `first_`."""
    later, earlier = series[row["series"]], series[row["first_series"]]
    if later.how.file != earlier.how.file:
        return "Give only one file for those days. If the files are two regions, put IE and NI in their names."
    if later.sheet != earlier.sheet:
        return 'Pass --sheet with only one of them. If they are two regions, name each, as in --means "Sheet2=NI".'
    if cure := _by_label(earlier, later, row):
        return cure
    hours = later.readings["time"].dt.convert_time_zone(text.IRISH_TIME).dt.hour()
    if hours.n_unique() == 12 and hours.is_between(1, 12).all():
        return "Its times run from 1 to 12 o'clock only. Save them with AM and PM, or on the 24-hour clock."
    return "Remove the wrong one. If they are two regions or scenarios, add a column that says which."


def _by_label(earlier: Series, later: Series, row: dict[str, Any]) -> str:
    """The flags that choose between two rows, or that add them, by a column in which they differ."""
    if later.labels is None or earlier.labels is None:
        return ""
    ours, theirs = later.labels.filter(line=row["line"]), earlier.labels.filter(line=row["first_line"])
    labels = pl.concat([earlier.labels, later.labels]).select(pl.exclude("line").cast(pl.String).str.strip_chars())
    held = {
        name: labels[name].unique(maintain_order=True).to_list()
        for name in labels.columns
        if ours[name][0] != theirs[name][0] and labels[name].n_unique() <= _MOST_CHOICES
    }
    if not held:
        return ""
    # A flag of the rows in use beats the name of a model, since that may change from day to day.
    name = min(held, key=lambda name: (not is_yes_or_no(held[name]), len(held[name])))
    small, large = sorted((row["load_mw"], row["first_load_mw"]))
    if len(held[name]) == 2 and small * 2 < large:  # one alone would be a wrong load
        south, north = (theirs, ours) if row["load_mw"] == small else (ours, theirs)
        means = [flag("--means", f"{south[name][0]}=IE"), flag("--means", f"{north[name][0]}=NI")]
        add = " ".join([flag("--map", f"region={name}"), *means])
        return f"The rows differ in {text.quoted(name)}, and look like the two regions. If they are, pass {add}."
    choices = text.first_few(list(map(text.quoted, held[name])), few=_MOST_CHOICES)
    choose = f"Choose one, as in {flag('--where', f'{name}={yes_among(held[name]) or held[name][0]}')}."
    return f"The rows differ in {text.quoted(name)}, which holds {choices}. {choose} If they are parts, add them first."
