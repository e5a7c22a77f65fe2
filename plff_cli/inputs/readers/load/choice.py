"""Which sheets and series of some files make up the load: forecast or outturn, the island or its regions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import polars as pl

from plff_cli.inputs.readers.load import inventory, suppliers, words
from plff_cli.inputs.readers.load.columns import header_score
from plff_cli.inputs.readers.load.scope import IRISH_DAY, Scope, peak
from plff_cli.inputs.readers.load.series import Series, by_half_hour, read_series
from plff_cli.inputs.readers.load.words import REGION_FIELDS, REGION_NAMES
from plff_cli.inputs.table import Note, Table
from plff_cli.inputs.table.cures import flag
from plff_cli.inputs.table.opening import check_sheets_named, read_tables
from plff_cli.model.findings import Finding, InputRefused, finding
from plff_cli.model.how_read import NOT_USED, HowRead, Unread
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import first_few, listed, moment, printable, quoted

_FAR_SMALLER = 20  # temperatures and prices are, beside any region's load
_SAME_SERIES = ["region", "is_outturn", "time"]
Wanted = Literal["forecast", "outturn"] | None

_TOLERANCE = 0.001  # of a week's peak, which is about the last digit of its factor
_TOLERANCE_ACROSS_FILES = 0.02  # a live feed and a metered workbook never quite agree


def read_files(sources: Sequence[Source], reading: Reading, scope: Scope) -> tuple[list[Series], bool, list[Finding]]:
    """The series, whether they are the sum of supplier units, and the findings on the files."""
    series: list[Series] = []
    quantities: list[suppliers.Quantities] = []
    findings: list[Finding] = []
    is_refused = False
    for source in sources:
        try:
            tables = read_tables(source, header_score, reading)
            if any(map(suppliers.is_supplier_table, tables)):
                check_sheets_named(tables)
                quantities += [suppliers.added_up(table, scope) for table in tables]
            else:
                several, remarks = _read_sheets(tables, scope)
                series += several
                findings += remarks
        except InputRefused as refused:
            findings += refused.findings
            is_refused = True
    if series and quantities:
        file = quantities[0].table.file
        message = f"{file} holds supplier units, and {series[0].how.file} a system load."
        findings.append(finding("mixed-inputs", message, "Give one kind or the other.", file))
    if is_refused or (series and quantities):
        findings += [found for one in series for found in one.findings]
        raise InputRefused(dict.fromkeys([*findings, *(found for one in quantities for found in one.findings)]))
    if quantities:
        series, findings = suppliers.system_load(
            quantities, scope, lambda: [one for source in sources for one in read_tables(source, header_score, reading)]
        )
    return _regions_from_names(series), bool(quantities), findings


def _regions_from_names(series: list[Series]) -> list[Series]:
    """A file's name gives its region only where both regions are then present, as with IE.csv and NI.csv."""
    named = []
    for one in series:
        said = words.regions_in(one.how.file.upper()) & set(REGION_NAMES)
        named.append(replace(one, region=said.pop()) if one.region is None and len(said) == 1 else one)
    return named if {one.region for one in named} >= set(REGION_NAMES) else series


class _Sheet(NamedTuple):
    table: Table
    cells: pl.DataFrame
    series: list[Series]  # none if it cannot be read as a load
    findings: list[Finding]

    @property
    def name(self) -> str:
        return self.table.sheet or ""

    @property
    def level(self) -> float:
        """The size of its load."""
        middles = [one.readings["load_mw"].drop_nans().median() for one in self.series]
        return max((middle for middle in middles if isinstance(middle, float)), default=0)


def _read_sheets(tables: list[Table], scope: Scope) -> tuple[list[Series], list[Finding]]:
    """The series of one file. `tables` are the sheets that `--sheet` names, or else those whose headers fit."""
    first = tables[0]
    if len(tables) == 1 and not first.others:
        return read_series(first, scope)
    others = {} if first.reading.sheet else {other: table for other in first.others if (table := other.table())}
    notes = [note for table in others.values() for note in words.notes_on_the_load(table)]
    tried = [_read(table, scope, notes) for table in tables]
    if first.reading.sheet and (refused := [sheet for sheet in tried if not sheet.series]):
        raise InputRefused(refused[0].findings)
    sheets = tried if first.reading.sheet else _fitting(tried, scope)

    left = [sheet for sheet in tried if all(sheet is not kept for kept in sheets)]
    for other, table in others.items():
        sheet = _read(table, scope, [])
        (sheets if not other.is_hidden and _completes(sheet, sheets, scope) else left).append(sheet)
    items = tuple(_left_unread(sheet, sheets, scope) for sheet in left)
    series = [
        replace(one, sheet=sheet.name if len(sheets) > 1 else None, how=_of_all(one.how, sheets, items))
        for sheet in sheets
        for one in sheet.series
    ]
    return series, [found for sheet in sheets for found in sheet.findings]


def _read(table: Table, scope: Scope, notes: list[Note]) -> _Sheet:
    cells = pl.concat(table.batches)
    try:
        series, findings = read_series(replace(table, batches=iter([cells]), notes=table.notes + notes), scope)
    except InputRefused as refused:
        return _Sheet(table, cells, [], list(refused.findings))
    return _Sheet(table, cells, [replace(one, sheet=table.sheet) for one in series], findings)


def _holds_something_else(sheet: _Sheet) -> bool:
    """A sheet named Wind does, but not one named "High wind" that has a column of demand."""
    return words.is_other_quantity(sheet.name) and not any(map(words.names_demand, sheet.table.header))


def _half_hours(sheets: list[_Sheet], scope: Scope) -> pl.DataFrame:
    return by_half_hour([one for sheet in sheets for one in sheet.series], scope)


def _fitting(tried: list[_Sheet], scope: Scope) -> list[_Sheet]:
    """Sheets are joined if each is for another region, kind or time. Two that differ on one half hour are refused."""
    tried = [sheet for sheet in tried if not _holds_something_else(sheet)] or tried
    sheets, refused = [sheet for sheet in tried if sheet.series], [sheet for sheet in tried if not sheet.series]
    if not sheets:
        raise InputRefused(max(refused, key=lambda sheet: sheet.cells.height).findings)
    sheets = [sheet for sheet in sheets if any(scope.within(one.readings).height for one in sheet.series)] or sheets
    level = max(sheet.level for sheet in sheets)
    named = [sheet.name for sheet in sheets if any(words.is_demand(one.name) or one.region for one in sheet.series)]
    sheets = [sheet for sheet in sheets if sheet.name in named or sheet.level * _FAR_SMALLER >= level]
    file, names, rows = tried[0].table.file, [sheet.name for sheet in sheets], _half_hours(sheets, scope)
    days = None if scope.calendar is None else scope.calendar["day"]
    if unread := [sheet.name for sheet in refused if inventory.like_numbers(sheet.table, sheet.cells, level, days)]:
        raise _which(file, "", names + unread, [])
    pairs = rows.join(rows, on=_SAME_SERIES, suffix="_2", maintain_order="left_right")
    pairs = pairs.filter(pl.col("sheet") != pl.col("sheet_2"))
    unlike = pairs.filter((pl.col("load_mw") - pl.col("load_mw_2")).abs() > inventory.SAME_MW)
    if unlike.is_empty():
        return sheets
    one, other = (sheets[names.index(unlike[column][0])] for column in ("sheet", "sheet_2"))
    shared = pairs.filter(sheet=one.name, sheet_2=other.name)
    facts = (
        f" Over the same half hours, the peak is {peak(shared['load_mw'])} in {quoted(one.name)} "
        f"and {peak(shared['load_mw_2'])} in {quoted(other.name)}."
    )
    large, small = sorted((one, other), key=lambda sheet: -sheet.level)
    raise _which(file, facts, names, [large, small] if small.level * 2 < large.level else [])


def _which(file: str, facts: str, names: list[str], regions: list[_Sheet]) -> InputRefused:
    """`regions` are two sheets, the larger first, if their sizes are as Ireland's and Northern Ireland's."""
    cure = f"Pass --sheet with one of {listed(map(quoted, names))}."
    if regions:
        add = inventory.to_add_sheets(*(sheet.name for sheet in regions))
        cure = f"If they are the two regions, pass {add}. Otherwise: {cure}"
    text = f"{file} has several sheets that could hold the load.{facts}"
    return InputRefused([finding("which-sheet", text, cure, file)])


def _completes(sheet: _Sheet, read: list[_Sheet], scope: Scope) -> bool:
    """Whether a sheet whose header fits less well is a sound load for a region or a time that the others lack."""
    if not sheet.series or _holds_something_else(sheet) or any(one.severity == "error" for one in sheet.findings):
        return False
    theirs = _half_hours([sheet], scope)
    is_new = theirs.height > 0 and theirs.join(_half_hours(read, scope), on=_SAME_SERIES).is_empty()
    is_region = any(one.region in REGION_NAMES for one in sheet.series)
    return is_new and (is_region or read[0].level / 2 <= sheet.level <= read[0].level * 2)


def _left_unread(sheet: _Sheet, read: list[_Sheet], scope: Scope) -> Unread:
    ours = _half_hours(read, scope).with_columns(day=IRISH_DAY)
    item = inventory.of_sheet(sheet.table, sheet.cells)
    if _holds_something_else(sheet) or ours.is_empty():
        return item
    if not sheet.series:
        why = inventory.like_numbers(sheet.table, sheet.cells, read[0].level, ours["day"])
        return inventory.of_sheet(sheet.table, sheet.cells, why)
    theirs = _half_hours([sheet], scope).select(*_SAME_SERIES, theirs="load_mw")
    pairs = ours.join(theirs, on=_SAME_SERIES, how="left", maintain_order="left")
    return inventory.of_load_sheet(item, pairs, has_region=any(one.region for kept in read for one in kept.series))


def _of_all(how: HowRead, sheets: list[_Sheet], left: tuple[Unread, ...]) -> HowRead:
    """One sheet's account, made to say which sheets were read in the end."""
    names = [printable(sheet.name) for sheet in sheets]
    read_as = tuple(
        replace(one, meaning="read" if one.name in names else NOT_USED)
        if one.kind == "sheet" and (one.name in names or one.meaning == "read")
        else one
        for one in how.read_as
    )
    how = replace(how, read_as=read_as, unread=how.unread + left)
    if len(sheets) == 1:
        return how
    form = f"{how.form.partition(',')[0]}, sheets {first_few(list(map(quoted, names)), few=12)}"
    return replace(how, form=form, rows=sum(sheet.series[0].how.rows for sheet in sheets))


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
    island = [one for one in used if one.region in (None, "all")]
    kinds = {one.kind == "outturn" for one in island}
    alike = [one for one in series if (one.kind == "outturn") in kinds]
    parts = [[one for one in alike if one.region == name] for name in REGION_NAMES]
    for file in dict.fromkeys(one.how.file for one in island if all(parts)):
        findings += _unlike_the_regions([one for one in island if one.how.file == file], parts, scope)
    return used, findings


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
    ours, theirs = (scope.with_weeks(_covered(one, scope).to_frame())["start"].n_unique() for one in (first, fallback))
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
    island = [one for one in series if one.area == "all"]
    parts = [one for one in series if one.area != "all"]
    if not parts or (has := _covered(island, scope)).is_empty():
        return parts or island
    ireland, north = (_covered([one for one in parts if one.area == name], scope) for name in REGION_NAMES)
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
    file, name = unnamed[0].how.file, REGION_NAMES[parts[0].area]
    text = (
        f"The load in {file} names no region and was read as the whole island's, so that of {name} was not added. "
        f"The peak is {peak(both['load_mw'])}, and would be {peak(both['load_mw'] + both['part'])} with it."
    )
    other, sheet = "IE" if parts[0].area == "NI" else "NI", unnamed[0].sheet
    add = flag("--map", f"{REGION_FIELDS[other]}={unnamed[0].how.columns[-1]}")
    add = flag("--means", f"{sheet}={other}") if sheet else add
    return [finding("one-region", text, f"Pass {add} to add them.", file, subject=f"{name} not added")]


def _check_regions(used: list[Series]) -> list[Finding]:
    regions = sorted({one.area for one in used} - {"all"})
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


def _unlike_the_regions(island: list[Series], parts: list[list[Series]], scope: Scope) -> list[Finding]:
    """A doubt if the regions' sum would give one file's load another peak in some week."""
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
