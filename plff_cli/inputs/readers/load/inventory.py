"""What a load's reader left unread, and which of it is asked about.

A load cannot lose a row by a remark, so less is asked of it than of a list: other numbers of its size over its days,
words that give it another year, region, zone or unit, and a column that may say which rows are in use. The lists of
words say what is safe, so a header that they lack costs a question.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any, Literal

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.cells.numbers import NumberReader, is_number
from plff_cli.inputs.cells.texts import capacity_years_in
from plff_cli.inputs.readers.load import words
from plff_cli.inputs.readers.load.scope import peak
from plff_cli.inputs.readers.load.titles import without_origin
from plff_cli.inputs.table import Table, cell, cures, header_words
from plff_cli.inputs.table.cells import as_text, distinct_values
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.instants import Instants, remarks
from plff_cli.inputs.time.sample import mostly, sampled
from plff_cli.inputs.time.years import about_the_rows, years_named
from plff_cli.inputs.unread.wording import undated
from plff_cli.model.text import IRISH_TIME, count, day, first_few, percent, printable, quoted
from plff_cli.model.units import TO_MEGA, is_energy
from plff_cli.model.unread import Kind, Remark, Unread

SAME_MW = 0.5  # as far apart as rounding leaves two copies of one load
FEW_LABELS = 12  # a column with more texts is no label
_LIKE = (0.5, 2)  # other numbers over the load, in the middle row
_A_REGION = (0.1, 10)  # Northern Ireland is about a fifth of Ireland
_FOLLOWS = 0.6  # the correlation of one region's load with another's, at the least
_ANY_LOAD_MW = (100, 100_000)
_SUMMARY_LINES = 25

# With a load's usual words and no others, these name a column that is not the load.
_NOT_THE_LOAD = re.compile(
    "wind|solar|pv|hydro|renewables?|generation|gen|output|availability|available|capacity|margin|residual|flows?|net"
    "|interconnectors?|interconnection|imports?|exports?|price|lower|upper|bound|band|[pq](5|[1-46-9][05])|qm"
)
_OTHER_MEASURE = re.compile(r"(?i)[€£$°]|\b(eur|gbp)\b|[(\[](k?t|tonnes|[a-z]+/[^h]\w*)[)\]]")  # money, mass or a rate
# One of these names a column about the calendar or the weather, which says nothing of how its row is to be read.
_OF_THE_DAY = re.compile(
    r"holiday|week|work|business|daytype|season|month|peak|dst|daylight|summer|winter|weather|^day$"
)
_SOURCES = {"scenario", "version", "model", "run", "case"}
_LENGTHS = {"resolution", "duration", "length", "minutes", "mins"}
_PLAINLY_WHEN = {"delivery", "settlement", "start"}
_YES, _NO = {"y", "yes", "true", "t", "1", "1.0", "x"}, {"n", "no", "false", "f", "0", "0.0", ""}

_UNIT = re.compile(r"(?i)(?<![\d\w/])(?<!\d )([MGk]Wh?)\b(?!/|[):= ]*\d)")  # and not some figure's
_ENDING = re.compile(
    r"(?i)\b(period|hour|interval)[ -]end(ing)?\b|\bends? of (the |each |its )?(half.hour|period|interval)"
)
_ADJUSTMENT = re.compile(
    r"(?i)\b(add|subtract|deduct|uplift|multiply|take (\w+ )?(off|out|away)|on top of|in addition to|should (be|read)"
    r"|(be|not|yet) (added|subtracted|deducted|removed|applied))\b"
)
_ours, _theirs = pl.col("load_mw"), pl.col("theirs")

_Size = Literal["same", "like", "region", "unlike"]
_Objection = tuple[str, str]  # why something may bear on the load, and the cure


@dataclass(frozen=True, kw_only=True)
class AsRead:
    """How one series was read from its table."""

    table: Table
    when: When
    found: Instants
    loads: dict[int, str]  # the columns that add up to it, with their fields
    spare: list[int]
    cells: pl.DataFrame  # of the rows that matter, with `day`, `minutes` and `load_mw`. Columns of load are in MW
    days: pl.Series  # of all its readings
    unit: str
    region: str | None
    is_named: bool  # by the user, so that no other numbers are asked about
    known: list[int]  # the other columns of load
    subjects: list[str] | None  # other texts that may say what it is, unless its own name says demand
    is_by_unit: bool = False  # `cells` are only some rows of a table of supplier units


def of_table(read: AsRead) -> list[Unread]:
    """An item for each spare column, title and note, and for what the format hides."""
    table = read.table
    hidden = [_item(table, "format", table.form.partition(",")[0], summary=table.unseen)] if table.unseen else []
    if read.cells.is_empty():
        return [*(_item(table, "column", table.label(index)) for index in read.spare), *hidden]
    numbers = _asked_numbers(read)
    columns = [numbers.get(index) or _dates(read, index) or _labels(read, index) for index in read.spare]
    return [*(one for one in columns if one.code or one.remarks or one.summary), *_notes(read), *hidden]


def merged(items: Iterable[Unread]) -> tuple[Unread, ...]:
    """Each item once, though several series or sheets list it. It is asked about if it bears on any of them."""
    found: dict[tuple[object, ...], Unread] = {}
    for item in sorted(items, key=lambda one: one.code is None):
        found.setdefault((item.kind, item.name, item.remarks if item.kind == "note" else ()), item)
    return tuple(found.values())


def _item(table: Table, kind: Kind, name: str, code: str | None = None, **details: Any) -> Unread:
    sheet = None if kind == "sheet" else table.sheet
    return Unread(file=table.file, kind=kind, name=printable(name), code=code, sheet=sheet, **details)


def _size(pairs: pl.DataFrame) -> _Size:
    """How `theirs` compare with `load_mw` in the same rows. They are the same if no `day` would have another peak."""
    both = pairs.filter(_ours.is_finite(), _theirs.is_finite(), _ours > 0, _theirs != 0)
    if both.is_empty():
        return "unlike"
    peaks = pairs.group_by("day").agg(_ours.max(), _theirs.replace(0, None).fill_null(_ours).max())
    if peaks.select(((_ours - _theirs).abs() <= SAME_MW).all()).item():
        return "same"
    is_full, ratio = both.height * 2 > pairs.height, (_theirs / _ours).median()
    rise = _theirs.diff()  # the number of a row only rises or falls, and a capacity never falls as a load does
    is_steady, is_like, is_region = both.select(
        steady=(rise > 0).all() | (rise < 0).all() | ((rise >= 0).all() & (_ours.diff() < 0).any()),
        like=ratio.is_between(*_LIKE),
        region=ratio.is_between(*_A_REGION) & (pl.corr(_ours, _theirs).fill_nan(0) > _FOLLOWS),
    ).row(0)
    return "unlike" if is_full and is_steady else "like" if is_like else "region" if is_full and is_region else "unlike"


def _is_something_else(name: str) -> bool:
    said = words.words(name)
    other = set(filter(_NOT_THE_LOAD.fullmatch, said)) - ({"net"} if words.names_demand(name) else set())
    is_part_of_date = header_words.name(name).key in ("year", "month", "week", "day", "hour")
    return bool(
        is_part_of_date
        or _OTHER_MEASURE.search(name)
        or (other and words.is_all_known(" ".join({"mw", *said} - other)))
    )


def _instead(pairs: pl.DataFrame, read: str, take: str, leave: str) -> dict[str, Any]:
    """What is said of numbers that could be the load. A few cannot be read alone, which would leave gaps."""
    ours, theirs = pairs["load_mw"], pairs["theirs"].replace(0, None)
    facts = f"the peak is {peak(ours)} from {read}, and would be {peak(theirs.fill_null(ours))} from"
    details: dict[str, Any] = {"mw": (theirs - ours).abs().fill_nan(None).max()}
    if theirs.count() >= ours.count():
        return details | {"summary": f"{facts} this", "cure": f"Pass {take}, or {leave}."}
    cure = f"Copy them into the load if they replace it, and pass {leave} either way."
    return details | {"summary": f"{facts} the {count(theirs.count(), 'value')} here", "cure": cure}


def _added(pairs: pl.DataFrame, read: str, add: str, leave: str) -> dict[str, Any]:
    """What is said of numbers that could be the other region's load."""
    ours, theirs = pairs["load_mw"], pairs["theirs"]
    summary = f"the peak is {peak(ours)} from {read}, and would be {peak(ours + theirs)} with this added"
    return {"summary": summary, "mw": theirs.max(), "cure": f"Pass {add} to add them, or {leave}."}


def _asked_numbers(read: AsRead) -> dict[int, Unread]:
    """The spare columns of the load's size, or of a region's, unless they are its own parts."""
    cells, found = read.cells, {}
    could_lack_region = not read.is_by_unit and (read.region is None or len(read.loads) > 1)
    for index in [] if read.is_named else read.spare:
        if _is_something_else(read.table.header[index]) or (theirs := _in_mw(read, index)) is None:
            continue
        pairs = cells.select("day", "load_mw", theirs=theirs)
        if all(_size(pairs.with_columns(load_mw=cells[cell(one)])) != "same" for one in (*read.loads, *read.known)):
            size = _size(pairs)
            if size == "like" or (size == "region" and could_lack_region):
                found[index] = pairs, size
    parts = [pairs["theirs"] for pairs, _ in found.values()]
    if len(parts) > 1 and _size(cells.select("day", "load_mw", theirs=pl.sum_horizontal(parts))) == "same":
        return {}
    return {index: _numbers(read, index, pairs, size) for index, (pairs, size) in found.items()}


def _in_mw(read: AsRead, index: int) -> pl.Series | None:
    """A column with no unit of its own is taken to have the load's."""
    table, column = read.table, read.cells[cell(index)]
    unit = header_words.name(table.header[index]).unit or read.unit
    if unit not in TO_MEGA or _is_side_summary(read, index):
        return None
    texts, position = distinct_values(column)
    numbers = NumberReader(table.separator, table.reading.decimal).read(texts.to_frame("text"), {"text": unit})["text"]
    scale = TO_MEGA[unit] * (60 / read.cells["minutes"] if is_energy(unit) else 1)
    return numbers.values.gather(position).abs() * scale


def _is_side_summary(read: AsRead, index: int) -> bool:
    """Whether a column has only a few labelled figures beside the table's first rows, such as its peak and its mean."""
    filled = read.cells.filter(pl.col(cell(index)) != "")
    if index - 1 not in read.spare or filled.is_empty() or not filled["line"][-1] <= _SUMMARY_LINES < len(read.days):
        return False
    labels = filled[cell(index - 1)].cast(pl.String)
    return labels.str.contains("[A-Za-z]").all() and labels.n_unique() == len(labels)


def _numbers(read: AsRead, index: int, pairs: pl.DataFrame, size: _Size) -> Unread:
    table, first, leave = read.table, next(iter(read.loads)), cures.to_ignore(read.table, index)
    name = quoted(table.label(first)) if len(read.loads) == 1 else "the regions' sum"
    apart = {one: (read.cells[cell(one)] - pairs["theirs"]).abs().fill_nan(None).sum() for one in read.loads}
    nearest = min(apart, key=apart.__getitem__)
    if read.is_by_unit:
        share = percent(float(pairs["theirs"].sum()) / float(pairs["load_mw"].sum()))
        cure = f"Pass {cures.to_map(table, index, read.loads[first])}, or {leave}."
        details = {"summary": f"in the first rows it comes to {share} of {name}, which was read", "cure": cure}
    elif len(read.loads) > 1 and apart[nearest] < (pairs["load_mw"] - pairs["theirs"]).abs().fill_nan(None).sum():
        whole = pairs.with_columns(theirs=_ours - read.cells[cell(nearest)] + _theirs)
        details = _instead(whole, name, cures.to_map(table, index, read.loads[nearest]), leave)
    elif size == "like":
        details = _instead(pairs, name, cures.flag("--column", table.label(index)), leave)
    else:
        south, north = (first, index) if pairs.select((_theirs < _ours).any()).item() else (index, first)
        details = _added(
            pairs, name, f"{cures.to_map(table, south, 'ie_mw')} {cures.to_map(table, north, 'ni_mw')}", leave
        )
    return _item(table, "column", table.label(index), "rival-column", **details)


def of_other_rows(read: AsRead, index: int, field: str, others: Mapping[str, pl.DataFrame]) -> Unread:
    """The rows that column `index` calls by another name than `field`. `others` has their readings under each name."""
    table, header = read.table, read.table.label(index)
    for name, readings in others.items():
        theirs = readings.select("time", theirs="load_mw").unique("time")
        pairs = read.cells.join(theirs, on="time", how="left", maintain_order="left")
        if not _is_something_else(name) and _size(pairs) == "like":
            details = _instead(
                pairs, quoted(field), cures.to_keep(table, index, name), cures.to_keep(table, index, field)
            )
            return _item(table, "column", header, "rival-column", remarks=(Remark(name, cell=name),), **details)
    return _item(table, "column", header, remarks=tuple(Remark(name, cell=name) for name in others))


def _dates(read: AsRead, index: int) -> Unread | None:
    """Dates that keep step with those that were read, up to a month later, may be the ones that are meant."""
    table, when = read.table, read.when
    if not mostly(table, index, dates.is_date):
        return None
    harmless = _item(table, "column", table.label(index), summary=f"dates such as {quoted(sampled(table, index)[0])}")
    ours, theirs = (header_words.name(table.header[one]) for one in (when.stamp, index))
    field, lag = when.meanings[when.stamp], _steady_lag(table, when.stamp, index)
    if not lag or not -timedelta(days=1) < lag <= timedelta(days=31) or table.mapped(field) is not None:
        return harmless
    is_zoned = ours.zone or theirs.zone or read.found.read_in is None
    is_same_period = abs(lag) == timedelta(minutes=read.found.minutes) or (is_zoned and abs(lag) <= timedelta(hours=3))
    if ours != theirs and (is_same_period or _PLAINLY_WHEN & set(ours.words)):
        return harmless
    size = count(abs(lag).days, "day") if abs(lag).days else count(abs(lag).seconds // 60, "minute")
    summary = f"by its dates, every peak would be {size} {'later' if lag.days >= 0 else 'earlier'}"
    cure = f"Pass {cures.to_map(table, index, field)}, or {cures.to_ignore(table, index)}."
    return replace(harmless, code="rival-column", summary=summary, cure=cure)


def _steady_lag(table: Table, read: int, other: int) -> timedelta | None:
    lags: list[timedelta] = []
    for order in ("dmy", "mdy"):
        pairs = {(dates.wall(row[read], order), dates.wall(row[other], order)) for row in table.sample}
        known = [theirs - ours for ours, theirs in pairs if ours and theirs]
        lags += known[:1] if len(known) > 1 and len(set(known)) == 1 else []
    return min(lags, key=abs, default=None)


def yes_among(texts: list[str]) -> str | None:
    return next((text for text in texts if text.lower() in _YES), None)


def is_yes_or_no(texts: list[str]) -> bool:
    return any(texts) and {text.lower() for text in texts} <= _YES | _NO


def _labels(read: AsRead, index: int) -> Unread:
    table, name = read.table, read.table.label(index)
    rows = read.cells.select("line", "minutes", label=as_text(read.cells[cell(index)]))
    lines: dict[str, int] = dict(rows.filter(pl.col("label").is_first_distinct()).select("label", "line").rows())
    if len(lines) > FEW_LABELS:
        return _item(table, "column", name, summary=f"{count(len(lines), 'value')}, such as {quoted(max(lines))}")
    asked = {}
    if not _OF_THE_DAY.search(header_words.name(name).key):
        for text, minutes in rows.select("label", "minutes").unique(maintain_order=True).rows():
            if objection := _of_label(read, index, text, minutes, is_alone=len(lines) == 1):
                asked[text] = objection
        if not asked and not read.is_by_unit and (objection := _of_rows_in_use(table, index, list(lines))):
            asked = dict.fromkeys(lines, objection)
    said = tuple(Remark(text, (lines[text],), cell=text) for text in asked or filter(None, lines))
    if not asked:
        return _item(table, "column", name, remarks=said)
    summary, cure = next(iter(asked.values()))
    cure = f"If that bears on the load, {cure}. If not, pass {cures.to_ignore(table, index)}."
    return _item(table, "column", name, "rival-column", remarks=said, summary=summary, cure=cure, line=said[0].lines[0])


def _of_label(read: AsRead, index: int, text: str, minutes: int, *, is_alone: bool) -> _Objection | None:
    """Whether a label gives its rows another meaning. A flag overrules one that `is_alone` in its column."""
    table, header, found = read.table, read.table.header[index], read.found
    unit, zone, stamps = (table.reading.unit, table.reading.timezone, table.reading.stamps) if is_alone else (None,) * 3
    is_of_other_numbers = index - 1 in read.spare and mostly(table, index - 1, is_number)
    if words.unit_named(text) not in (None, read.unit) and not (unit or is_of_other_numbers):
        return f"the values there were read as {read.unit}", f"give all in {read.unit}, or pass --unit if all share one"
    named = header_words.name(text).zone if len(text.split()) <= 3 and not re.search(r"\d:\d\d", text) else None
    if named and found.read_in not in (None, named) and not zone:
        cure = f"pass --timezone {named}" if is_alone else "give each stamp its offset from UTC"
        return f"the times there were read as {found.zone.replace(IRISH_TIME, 'Irish time')}", cure
    if _ENDING.search(text) and not (stamps or (is_alone and found.are_ends)):
        cure = "pass --stamps end" if is_alone else "stamp every reading with the start of its period"
        return "the stamps may not all have been read as they are meant", cure
    length = words.minutes_of(text) or words.minutes_of(f"{text} min" if words.words(header) & _LENGTHS else "")
    if is_energy(read.unit) and length not in (None, minutes):
        return f"the energy there was taken to be that of {minutes} minutes", "give the load in MW"
    if read.region is None and not read.is_by_unit and words.regions_in(text) in ({"IE"}, {"NI"}):
        return "the load was read as the whole island's", "add the other region's load"
    if is_alone and (capacity_years_in(text) or "year" in words.words(header)):
        why = _other_year(read, f"{header} {text}")
        return (why, "give this year's load") if why else None
    return None


def _of_rows_in_use(table: Table, index: int, texts: list[str]) -> _Objection | None:
    """Whether a column's texts may say that some of the rows read are not in use, or are of another load."""
    chosen = [value for name, value in table.reading.where if not name.endswith("!") and table.all_named(name)]
    if is_yes_or_no(texts) and (len(texts) > 1 or (chosen and not yes_among(texts))):
        choose = f"choose the rows with {cures.to_keep(table, index, yes_among(texts) or 'VALUE')} alone"
        return "it may say which rows are in use", choose if chosen else "replace the rows that are not"
    if len(texts) == 1 or yes_among(chosen):  # the rows that a file flags may be one model's and then another's
        return None
    is_source = {"forecast", "outturn"} <= set(map(words.kind_of, texts)) or words.words(table.header[index]) & _SOURCES
    # Where `--where` had rows to choose between, any other label that changes may be the one that should have.
    if is_source or (chosen and all(text and not is_number(text) for text in texts)):
        return "all these rows were read as one load", "give the rows of one load"
    return None


def _notes(read: AsRead) -> Iterator[Unread]:
    """An item for each title and note, and for a name or a header that is at odds with what was read."""
    table = read.table
    titles = [" ".join(filter(None, row)) for row in table.titles]
    above = [("title", text) for text in titles] + [("sheet name", table.sheet or "")]
    said = [*above, *(("header", table.header[index]) for index in read.loads)]
    objections = {("title", text): _of_the_values(read, text) for text in titles}
    objections |= {("note", note.text): _of_the_values(read, note.text) for note in table.notes}
    for note in (note for note in table.notes if note.is_heading and re.search(r"\d", note.text)):  # and gave no date
        objections["note", note.text] = "the rows below it were read like any others", "Check that they are one load."
    years = {one: _other_year(read, one[1]) for one in said if years_named(_claim(one[1]))}
    if all(years.values()):
        objections |= {one: (why, "Check that it is not another year's load.") for one, why in years.items()}
    if read.subjects is not None and not any(words.is_demand(without_origin(text)) for _, text in above):
        for name, text in (*above, *(("name", text) for text in read.subjects)):
            if words.is_other_quantity(without_origin(text)) and "scenario" not in words.words(text):
                objections[name, text] = "the file was read as demand", "Give a file of system demand."
    for (name, text), objection in objections.items():
        item = _item(table, "note", name, remarks=(Remark(undated(text)),))
        if text.strip():
            yield replace(item, code="rival-title", summary=objection[0], cure=objection[1]) if objection else item


def _claim(text: str) -> str:
    """What a title says of its rows, without where they came from or when the file was made."""
    return undated(about_the_rows(without_origin(text)))


def _other_year(read: AsRead, text: str) -> str:
    """Why a text is at odds with the load's dates. A neighbouring year's edge, of an hour or two, does not count."""
    named = years_named(_claim(text))
    if not named or any(read.days.is_between(*span).sum() > min(8, len(read.days) // 2) for span in named.values()):
        return ""
    days = read.days.sort()
    return f"it names {first_few(list(named))}, but the load is dated {day(days[0])} to {day(days[-1])}"


def _of_the_values(read: AsRead, text: str) -> _Objection | None:
    """Whether a title or a note gives the values another unit or meaning, or asks for them to be changed."""
    table, loads = read.table, read.cells["load_mw"]
    if _ENDING.search(text) and not (read.found.are_ends or table.reading.stamps or read.when.period is not None):
        return "the stamps were read as the starts of their periods", "Pass --stamps end, or --stamps start."
    is_about_load = re.search(r"\d", text) or words.names_demand(text)
    if _ADJUSTMENT.search(text) and (
        is_about_load or any(words.words(one) & words.words(text) for one in table.header)
    ):
        return "it asks for a change, and none was made", "Give the load as it should be."
    stated = {header_words.name(unit).unit for one in remarks(table) for unit in _UNIT.findall(one)}
    other = header_words.name(found[1]).unit if (found := _UNIT.search(text)) else None
    if other is None or read.unit in stated or table.reading.unit:
        return None
    if read.is_by_unit:
        cure = f"Pass --unit {other}, or" if is_energy(other) else "Give MWh for each half hour, or pass"
        return f"the quantities were read as {read.unit}", f"{cure} --unit {read.unit} if they are so."
    hours = read.cells["minutes"] / 60
    rescaled = loads * TO_MEGA[other] / TO_MEGA[read.unit] * hours ** (is_energy(read.unit) - is_energy(other))
    if not rescaled.is_between(*_ANY_LOAD_MW).any() or peak(rescaled) == peak(loads):
        return None
    summary = f"the peak is {peak(loads)} read as {read.unit}, and would be {peak(rescaled)} read as {other}"
    return summary, f"Pass --unit {other}" + (
        f", or --unit {read.unit}." if loads.is_between(*_ANY_LOAD_MW).any() else "."
    )


def harmless_sheet(table: Table, batches: list[pl.DataFrame]) -> Unread:
    headers = first_few([quoted(text) for text in table.header if text]) or "no header"
    return _item(table, "sheet", table.sheet or "", summary=f"{count(sum(map(len, batches)), 'row')} under {headers}")


def of_sheet(table: Table, batches: list[pl.DataFrame], pairs: pl.DataFrame, *, has_region: bool) -> Unread:
    """Another sheet that can be read as a load. `pairs` has its load as `theirs`, beside that of each `sheet` read."""
    name, size = table.sheet or "", _size(pairs)
    if size != "like" and (size != "region" or has_region):
        return harmless_sheet(table, batches)
    read, leave = pairs.drop_nulls("theirs")["sheet"][0], cures.flag("--ignore", name)
    if size == "like":
        details = _instead(pairs, quoted(read), cures.flag("--sheet", name), leave)
    else:
        south, north = (read, name) if pairs.select((_theirs < _ours).any()).item() else (name, read)
        details = _added(pairs, quoted(read), to_add_sheets(south, north), leave)
    return _item(table, "sheet", name, "rival-sheet", **details)


def to_add_sheets(south: str, north: str) -> str:
    return f"{cures.flag('--means', f'{south}=IE')} {cures.flag('--means', f'{north}=NI')}"


def of_unreadable_sheet(table: Table, batches: list[pl.DataFrame], ours: pl.DataFrame, level: float) -> Unread:
    """A sheet that cannot be read as a load as it stands, as one with several scenarios cannot."""
    if (numbers := like_numbers(table, batches, level, ours["day"])) is None:
        return harmless_sheet(table, batches)
    summary = f"the peak is {peak(ours['load_mw'])} as it was read, and would be up to {peak(numbers)} from this"
    return asked_sheet(table, summary)


def asked_sheet(table: Table, summary: str) -> Unread:
    name = table.sheet or ""
    cure = f"Pass {cures.flag('--sheet', name)}, or {cures.flag('--ignore', name)}."
    return _item(table, "sheet", name, "rival-sheet", summary=summary, cure=cure)


def like_numbers(table: Table, batches: list[pl.DataFrame], level: float, days: pl.Series | None) -> pl.Series | None:
    """A sheet's numbers of a load's size, if it has most of a day of them for each date, and is not for other days."""
    cells, indices = pl.concat(batches), range(len(table.header))
    dated = [cells[cell(index)] for index in indices if mostly(table, index, dates.is_date)]
    written = {text for column in dated for text in dates.split(column)["date"].drop_nulls()}
    written |= {found[0] for text in table.header if dates.is_date(text) and (found := dates.parts(text))}
    meant = {dates.day(text, order) for text in written for order in ("dmy", "mdy")}
    if written and days is not None and meant.isdisjoint(days.unique()):
        return None
    columns = (
        cells[cell(i)].cast(pl.Float64, strict=False).drop_nulls()
        for i in indices
        if not words.is_other_quantity(table.header[i])
    )
    least, most = level * _A_REGION[0], level * _LIKE[1]
    alike = [one for one in columns if one.n_unique() > 1 and one.is_between(least, most).sum() * 10 > len(one) * 9]
    return pl.concat(alike) if sum(map(len, alike)) >= (20 * len(written) or 100) else None
