"""The sheets whose headers fit a load less well. Each is a part of the load, a rival to it, or harmless."""

from typing import NamedTuple

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.readers.load import wide
from plff_cli.inputs.readers.load.day_headings import names_a_day
from plff_cli.inputs.readers.load.likeness import Likeness, likeness, peak, within
from plff_cli.inputs.readers.load.series import Series, read_series
from plff_cli.inputs.readers.load.words import REGION_NAMES, is_other_quantity, names_demand
from plff_cli.inputs.table import Table, cell
from plff_cli.inputs.table.cures import flag
from plff_cli.inputs.table.surroundings import OtherSheet
from plff_cli.inputs.time.sample import mostly, sampled
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import count, quoted

NO_LOAD = {"not-demand", "bad-interval", "no-rows"}  # a sheet refused for these holds something else, or a summary
_REGION_SHARE = 0.1  # no region's load is a smaller share of the island's


class Sheet(NamedTuple):
    name: str
    series: list[Series]
    findings: list[Finding]

    @property
    def level(self) -> float:
        """The size of its load."""
        middles = [one.readings["load_mw"].drop_nans().median() for one in self.series]
        return max((middle for middle in middles if isinstance(middle, float)), default=0)


def read_sheet(table: Table, day_start: str, calendar: pl.DataFrame | None) -> Sheet:
    return Sheet(table.sheet or "", *read_series(table, day_start, calendar))


def holds_something_else(table: Table) -> bool:
    """A sheet named Wind does, but not one named "High wind" that has a column of demand."""
    return is_other_quantity(table.sheet or "") and not any(map(names_demand, table.header))


def could_hold_load(table: Table, level: float) -> bool:
    """Whether a sheet's first rows have several numbers of a load's size for each date."""
    if wide.day_columns(table.header) or wide.period_columns(table.header, []):
        return True
    columns = [index for index, text in enumerate(table.header) if not is_other_quantity(text)]
    dated = [sampled(table, index) for index in columns if mostly(table, index, dates.is_date)]
    days = [{found[0] for text in texts if (found := dates.parts(text))} for texts in dated]
    is_daily = any(len(held) * 2 > len(table.sample) for held in days)
    numbers = (pl.Series(sampled(table, index), dtype=pl.String).cast(pl.Float64, strict=False) for index in columns)
    return not is_daily and any(_is_of_size(one, level * _REGION_SHARE, level * 2) for one in numbers)


def overlaps(one: Sheet, other: Sheet, calendar: pl.DataFrame | None) -> list[pl.DataFrame]:
    """The half hours that two sheets both give, for each pair of their series that could be one and the same."""

    def half_hours(series: Series, name: str) -> pl.DataFrame:
        readings = within(series.readings, calendar)
        return readings.group_by(pl.col("time").dt.truncate("30m")).agg(pl.mean("load_mw").alias(name))

    found = [
        half_hours(ours, "ours").join(half_hours(theirs, "theirs"), on="time").sort("time")
        for ours in one.series
        for theirs in other.series
        if (ours.region or "all") == (theirs.region or "all") and (ours.kind == "outturn") == (theirs.kind == "outturn")
    ]
    return [pairs for pairs in found if pairs.height]


def judge(
    other: OtherSheet, table: Table, sheets: list[Sheet], day_start: str, calendar: pl.DataFrame | None
) -> tuple[Sheet | None, list[Finding]]:
    """The other sheet as a part of the load, if it has what `sheets` lack; or a warning, if it is their rival."""
    has_dates = any(dates.parts(text) for row in [table.header, *table.sample] for text in row)
    if holds_something_else(table) or not (has_dates or names_a_day(table) or table.find("year") is not None):
        return None, []
    try:
        sheet = read_sheet(table, day_start, calendar)
    except InputRefused as refused:
        is_rival = not {one.code for one in refused.findings} & NO_LOAD and could_hold_load(table, sheets[0].level)
        return None, _unread_rival(other, sheets[0], calendar) if is_rival else []
    shared = [(read, pairs) for read in sheets for pairs in overlaps(read, sheet, calendar)]
    for read, pairs in shared:
        ours, theirs, found = pairs["ours"], pairs["theirs"], likeness(pairs)
        if found is Likeness.RIVAL and pairs.height * 2 < _periods(read, calendar):
            return None, [_corrections(table.file, other.name, pairs)]
        if found is Likeness.RIVAL:
            return None, [_rival(table.file, read.name, other.name, peak(ours), peak(theirs))]
        if found is Likeness.PART and not any(one.region for one in read.series):
            return None, [_part(table.file, read.name, other.name, peak(ours), peak(ours + theirs))]
    is_region = any(one.region in REGION_NAMES for one in sheet.series)
    is_of_size = sheets[0].level / 2 <= sheet.level <= sheets[0].level * 2
    is_needed = not shared and any(within(one.readings, calendar).height for one in sheet.series)
    is_sound = all(found.severity != "error" for found in sheet.findings)
    return (sheet if is_needed and is_sound and (is_region or is_of_size) and not other.is_hidden else None), []


def _periods(sheet: Sheet, calendar: pl.DataFrame | None) -> int:
    return max(within(one.readings, calendar)["time"].dt.truncate("30m").n_unique() for one in sheet.series)


def _is_of_size(numbers: pl.Series, least: float, most: float) -> bool:
    return numbers.n_unique() > 3 and numbers.is_between(least, most).sum() * 10 > len(numbers) * 9


def _unread_rival(other: OtherSheet, read: Sheet, calendar: pl.DataFrame | None) -> list[Finding]:
    """A sheet that cannot be read as it stands is still a rival if it has numbers of the load's size on its days."""
    table, ours = other.table(), pl.concat(within(one.readings, calendar) for one in read.series)
    if table is None or ours.is_empty():
        return []
    columns = [i for i, text in enumerate(table.header) if not is_other_quantity(text) and i not in table.ignored]
    cells = pl.concat(table.batches)
    dated = [cells[cell(index)] for index in columns if mostly(table, index, dates.is_date)]
    written = {text for column in dated for text in dates.split(column)["date"].drop_nulls().unique()}
    days = {dates.day(text, order) for text in written for order in ("dmy", "mdy")}
    numbers = [cells[cell(index)].cast(pl.Float64, strict=False).drop_nulls() for index in columns]
    alike = [one for one in numbers if _is_of_size(one, read.level / 2, read.level * 2)]
    if not alike or (days and not days & set(ours["time"].dt.date())):
        return []
    return [_rival(table.file, read.name, other.name, peak(ours["load_mw"]), f"up to {peak(pl.concat(alike))}")]


def _rival(file: str, read: str, other: str, ours: str, theirs: str) -> Finding:
    text = (
        f"{file} has two sheets that could hold the load. The peak is {ours} from {quoted(read)}, which was read, "
        f"and would be {theirs} from {quoted(other)}."
    )
    return finding("rival-sheet", text, f"Pass {flag('--sheet', other)}, or {flag('--ignore', other)}.", file)


def _corrections(file: str, other: str, pairs: pl.DataFrame) -> Finding:
    """To read such a sheet alone would leave gaps."""
    text = (
        f"{file} has other loads for {count(pairs.height, 'period')} in the sheet {quoted(other)}. The highest of "
        f"those periods is {peak(pairs['ours'])} as it was read, and would be {peak(pairs['theirs'])} from that sheet."
    )
    cure = f"Copy them into the load if they replace it, and pass {flag('--ignore', other)} either way."
    return finding("rival-sheet", text, cure, file)


def _part(file: str, read: str, other: str, ours: str, both: str) -> Finding:
    text = (
        f"{file} has a sheet that could be a part of the load. The peak is {ours} from {quoted(read)}, which was read, "
        f"and would be {both} with {quoted(other)} added."
    )
    add = f"{flag('--means', f'{read}=IE')} {flag('--means', f'{other}=NI')}"
    return finding("rival-sheet", text, f"Pass {add} to add them, or {flag('--ignore', other)}.", file)
