"""What a load's titles, notes, sheet name and marks say of it, and warnings where they differ from what was read."""

import re
from datetime import datetime

import polars as pl

from plff_cli.inputs.readers.load.likeness import Likeness, likeness, peak
from plff_cli.inputs.readers.load.words import (
    is_all_known,
    is_demand,
    is_other_quantity,
    kind_of,
    limits_to_region,
    names_demand,
    regions_in,
    words,
)
from plff_cli.inputs.table import Table, header_words
from plff_cli.inputs.table.surroundings import Note
from plff_cli.inputs.time.instants import remarks
from plff_cli.model import text
from plff_cli.model.findings import Finding, finding
from plff_cli.model.settings.reading import folded
from plff_cli.model.text import quoted
from plff_cli.model.units import TO_MEGA, is_energy

_SCOPE = {"region", "area", "jurisdiction"}
_SPLIT_YEAR = re.compile(r"(?<![\d/-])(20\d\d) ?[/–-] ?(?:20)?(\d\d)(?![\d/–-])")
_YEAR_FOR = re.compile(r"(?i)\b(?:for|capacity year|cy) ?(20\d\d)(?![\d/–-])")
_ORIGIN = re.compile(r"(?i)\b(based on|base year|weather year|(built|scaled|derived) from|compared)\b.*")
_TIME_OF_DAY = re.compile(r"\b\d\d?:[03]0\b")
_UNIT = re.compile(r"(?<![\d\w/])(?<!\d )([MGk]Wh?)\b(?!/|[):= ]*\d)", re.IGNORECASE)  # and not some figure's
_ENDING = re.compile(
    r"(?i)\b(period|hour|interval)[ -]end(ing)?\b|\bends? of (the |each |its )?(half.hour|period|interval)"
)
_OF_THE_WHOLE = re.compile(
    r"(?i)(notes?\W+)?(all |the )?"
    r"((time(stamp| ?zone)?s?|units?|values|figures|region|scope|period 1|trading days?)\b"
    r"|(demand|load|data) (is|are|ex))"
)
_TO_BE_DONE = re.compile(
    r"(?i)\b(add|subtract|deduct|uplift|multiply|take (\w+ )?(off|out|away)|on top of|in addition to"
    r"|(be|not|yet) (added|subtracted|deducted|removed|applied))\b"
)
_AMOUNT = re.compile(r"\d ?([MGk]W\b|%)|\d\.\d")
_NEAR = 0.25
_ANY_LOAD_MW = (100, 100_000)
_MOST_ROWS_OF_PROSE = 60
_FIGURE = re.compile(r"\d[\d,]{2,12}(?:\.\d+)?")


def notes_on_the_load(sheet: Table) -> list[Note]:
    """The sentences in a sheet of prose that speak of all the times or all the values in its workbook."""
    rows = [*sheet.titles, sheet.header, *sheet.sample]
    if len(rows) > _MOST_ROWS_OF_PROSE:
        return []
    sentences = (one for row in rows for one in re.split(r"\n|\. ", " ".join(filter(None, row))))
    return [Note(0, [one]) for one in sentences if _OF_THE_WHOLE.match(one.strip())]


def region_said(table: Table) -> str | None:
    """IE or NI, if the sheet's name, a title or a note says that the load is that region's alone."""
    titles = _titles(table)
    firm = [said for said in remarks(table) if limits_to_region(said)]
    about_load = [t for t in titles if names_demand(t) or kind_of(t) or words(t) & _SCOPE or is_all_known(t)]
    for texts in ([_sheet_as_meant(table)], firm, about_load):
        if regions := {region for said in texts for region in regions_in(said)}:
            return regions.pop() if len(regions) == 1 and regions != {"all"} else None
    return None


def kind_said(table: Table) -> str | None:
    """outturn, if the sheet's name or a title says so and nothing speaks of a forecast."""
    texts = [table.sheet or "", *_titles(table)]
    is_outturn = any(kind_of(said) == "outturn" and (names_demand(said) or said == table.sheet) for said in texts)
    return "outturn" if is_outturn and "forecast" not in map(kind_of, texts) else None


def other_quantity_said(table: Table, also: list[str]) -> list[Finding]:
    """`also` is other text that may name what the file holds."""
    texts = [table.sheet or "", *_titles(table)]
    subjects = [said for said in texts if "scenario" not in words(said)]  # "High wind scenario" is still a load
    others = [said for said in subjects + also if is_other_quantity(said)]
    if not others or any(map(is_demand, texts)):
        return []
    message = f"{table.file} was read as demand, but {quoted(others[0])} speaks of something else."
    return [_title(table, message, "Give a file of system demand, or pass --accept rival-title if this is one.")]


def other_year_said(table: Table, header: str, first: datetime, last: datetime) -> list[Finding]:
    """A title or a header that says which year the load is for, when it has nothing of that year."""
    said = " ".join([table.sheet or "", *_titles(table), header])
    split = {
        text.year_label(int(one)): int(one)
        for one, end in _SPLIT_YEAR.findall(said)
        if (int(one) + 1) % 100 == int(end)
    }
    plain = {year: int(year) for year in _YEAR_FOR.findall(said)}
    capacity_years = range(first.year - (first.month < 10), last.year - (last.month < 10) + 1)
    is_ours = any(year in capacity_years for year in split.values())
    is_ours |= any(capacity_years[0] <= year <= capacity_years[-1] + 1 for year in plain.values())
    if is_ours or not (split or plain):
        return []
    message = (
        f"A title or a header in {table.file} names {next(iter(split or plain))}, but its load is dated "
        f"{text.day(first)} to {text.day(last)}. It may be another year's load under new dates."
    )
    return [_title(table, message, "Give this year's load, or pass --accept rival-title if the title is out of date.")]


def correction_said(table: Table, readings: pl.DataFrame) -> list[Finding]:
    """A note that gives a time of day, and a figure of the load's size that no reading has."""
    loads = readings["load_mw"]
    for said in (note.text for note in table.notes if _TIME_OF_DAY.search(note.text)):
        for figure in _figures(said):
            distance = (loads / figure - 1).abs()
            if figure and (distance < _NEAR).any() and not ((loads - figure).abs() <= 1).any():
                message = f"A note in {table.file} gives a load that no reading has: {quoted(said)}."
                return [_title(table, message, "Correct the reading if it is right, or pass --accept rival-title.")]
    return []


def adjustment_said(table: Table, readings: pl.DataFrame) -> list[Finding]:
    """A title or a note that says that something is still to be added to the load, or taken off it."""
    headers = [named for named in map(words, table.header) if named]
    for said in filter(_TO_BE_DONE.search, remarks(table)):
        if _AMOUNT.search(said) or names_demand(said) or any(named <= words(said) for named in headers):
            message = (
                f"A title or a note in {table.file} speaks of an adjustment, {quoted(said)}. None was made. "
                f"The peak is {peak(readings['load_mw'])} as it stands."
            )
            return [_title(table, message, "Give a column that has the adjusted load, or pass --accept rival-title.")]
    return []


def other_unit_said(table: Table, unit: str, readings: pl.DataFrame, *, needs_energy: bool = False) -> list[Finding]:
    """A title or a note that gives the values another unit than the one in which they were read."""
    named = {header_words.name(found).unit or "" for said in remarks(table) for found in _UNIT.findall(said)}
    if table.reading.unit or unit in named or not named:
        return []
    other = min(named)
    hours = readings["minutes"] / 60
    rescaled = readings["load_mw"] * TO_MEGA[other] / TO_MEGA[unit] * hours ** (is_energy(unit) - is_energy(other))
    is_absurd = not rescaled.is_between(*_ANY_LOAD_MW).any()
    if is_absurd or peak(rescaled) == peak(readings["load_mw"]):
        return []
    message = (
        f"A title or a note in {table.file} speaks of {other}. The peak is {peak(readings['load_mw'])} with the values "
        f"read as {unit}, and would be {peak(rescaled)} if they are {other}."
    )
    if needs_energy and not is_energy(other):
        return [_title(table, message, f"Give MWh for each half hour, or pass --unit {unit} if they are so.")]
    could_stand = readings["load_mw"].is_between(*_ANY_LOAD_MW).any()
    return [_title(table, message, f"Pass --unit {other}" + (f", or --unit {unit}." if could_stand else "."))]


def ends_said(table: Table) -> list[Finding]:
    """For stamps that were read as starts."""
    if table.reading.stamps or not any(map(_ENDING.search, remarks(table))):
        return []
    message = f"A title or a note in {table.file} says that its stamps end their periods, but they were read as starts."
    return [_title(table, message, "Pass --stamps end, or --stamps start.")]


def without_replaced(table: Table, readings: pl.DataFrame, columns: list[int]) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The readings less any struck-through one that another row replaces, and all that are struck through."""
    marks = [mark for mark in table.marks if mark.kind == "struck" and mark.column in (None, *columns)]
    is_struck = pl.col("line").is_in([mark.line for mark in marks])
    if not marks:
        return readings, readings.clear()
    is_replaced = is_struck & (~is_struck).any().over("time")
    return readings.filter(~is_replaced), readings.with_columns(is_replaced=is_replaced).filter(is_struck)


def struck_rows(table: Table, readings: pl.DataFrame, struck: pl.DataFrame) -> list[Finding]:
    """Both frames hold only the periods that matter."""
    if struck.is_empty():
        return []
    lines = struck["line"].unique(maintain_order=True).to_list()
    if struck["is_replaced"].all():
        other = peak(pl.concat([readings["load_mw"], struck["load_mw"]]))
        message = "the reading is struck through, and another row's was read in its place."
        effect = f"The peak is {peak(readings['load_mw'])}, and would be {other} with such readings."
        cure = "Delete the row that is wrong, or pass --accept rival-mark if it is the struck one."
    else:
        rest = readings.filter(~pl.col("line").is_in(lines))
        message = "the reading is struck through, and was read like any other."
        effect = f"The peak is {peak(readings['load_mw'])}, and would be {peak(rest['load_mw'])} without such readings."
        cure = "Replace it if it is withdrawn, or pass --accept rival-mark if it stands."
    return [table.places.at_lines("rival-mark", lines, f"{message} {effect}", cure)]


def comments(table: Table, readings: pl.DataFrame, columns: list[int]) -> list[Finding]:
    """A comment on a reading is a rival only if it gives another figure that could be that reading."""
    for mark in table.marks:
        if mark.kind != "comment" or mark.column not in (None, *columns):
            continue
        figures = _figures(mark.text)
        loads = readings.filter(line=mark.line)["load_mw"].to_list() if figures else []
        for ours, theirs in ((load, figure) for load in loads for figure in figures):
            if likeness(pl.DataFrame({"ours": [ours], "theirs": [theirs]})) is Likeness.RIVAL:
                message = f"the load is {text.megawatts(ours)}, but a comment on it says {quoted(mark.text)}."
                cure = "Correct the cell if the comment is right, or pass --accept rival-mark if not."
                return [table.places.at_lines("rival-mark", [mark.line], message, cure)]
    return []


def _sheet_as_meant(table: Table) -> str:
    """The sheet's name, or what `--means` says that it stands for."""
    for word, meaning in table.reading.means:
        if table.sheet and folded(word) == folded(table.sheet):
            table.reading.tally.applied.add(("means", (word, meaning)))
            return meaning
    return table.sheet or ""


def _figures(prose: str) -> list[float]:
    """The numbers in some text, other than years."""
    return [float(found.replace(",", "")) for found in _FIGURE.findall(prose) if not re.fullmatch(r"20\d\d", found)]


def _titles(table: Table) -> list[str]:
    """Each title, less any clause that says where the load came from rather than what it is."""
    return [_ORIGIN.sub("", " ".join(filter(None, row))) for row in table.titles]


def _title(table: Table, message: str, cure: str) -> Finding:
    return finding("rival-title", message, cure, table.file)
