"""What a load's reader left unread, and which of it is asked about.

A load cannot lose a row by a remark, so less is asked of it than of a list: other numbers of its size over its days,
words that give it another year, region, zone or unit, and a column that may say which rows are in use. The lists of
words say what is safe, so a header that they lack costs a question.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any, Literal, TypeVar

import polars as pl

from plff_cli.inputs.cells import dates
from plff_cli.inputs.cells.numbers import NumberReader, is_number
from plff_cli.inputs.cells.texts import capacity_years_in
from plff_cli.inputs.readers.load import words
from plff_cli.inputs.readers.load.scope import peak
from plff_cli.inputs.table import Table, cell, cures, header_words
from plff_cli.inputs.table.cells import as_text, distinct_values
from plff_cli.inputs.time.columns import When, mostly, sampled
from plff_cli.inputs.time.days import about_the_rows, years_named
from plff_cli.inputs.time.instants import Instants
from plff_cli.inputs.unread.wording import undated
from plff_cli.model.how_read import Kind, Remark, Unread
from plff_cli.model.text import IRISH_TIME, count, day, first_few, listed, printable, quoted
from plff_cli.model.units import TO_MEGA, is_energy

SAME_MW = 0.5  # as far apart as rounding leaves two copies of one load
FEW_LABELS = 12  # a column with more texts is no label
_LIKE = (0.5, 2)  # other numbers over the load, in the middle row
_A_REGION = (0.1, 10)  # Northern Ireland is about a fifth of Ireland
_FOLLOWS = 0.6  # the correlation of one region's load with another's, at the least
_ANY_LOAD_MW = (100, 100_000)
_SUMMARY_LINES = 25

# With a load's usual words and no others, these name a column that is not the load.
_NOT_THE_LOAD = re.compile(
    "wind|solar|pv|hydro|renewables?|generation|gen|output|availability|available|capacity|margin|residual|flows?"
    "|interconnectors?|interconnection|imports?|exports?|price|lower|upper|bound|band|[pq](5|[1-46-9][05])|qm"
)
_OTHER_MEASURE = re.compile(r"(?i)[€£$°]|\b(eur|gbp)\b|[(\[](k?t|tonnes|[a-z]+/[^h]\w*)[)\]]")  # money, mass or a rate
# One of these names a column about the calendar or the weather, which says nothing of how its row is to be read.
_OF_THE_DAY = re.compile(
    r"holiday|week|work|business|daytype|season|month|peak|dst|daylight|summer|winter|weather|^day$"
)
_PARTS_OF_A_DATE = {"year", "month", "week", "day", "hour"}
_SOURCES = {"scenario", "version", "model", "run", "case"}
_LENGTHS = {"resolution", "duration", "length", "minutes", "mins"}
_PLAINLY_WHEN = {"delivery", "settlement", "start"}
_YES, _NO = {"y", "yes", "true", "t", "1", "1.0", "x"}, {"n", "no", "false", "f", "0", "0.0", ""}

_UNIT = re.compile(r"(?i)(?<![\d\w/])(?<!\d )([MGk]Wh?)\b(?!/|[):= ]*\d)")  # and not some figure's
_ENDING = re.compile(
    r"(?i)\b(period|hour|interval)[ -]end(ing)?\b|\bends? of (the |each |its )?(half.hour|period|interval)"
)
_ABROAD = re.compile(r"(?i:great britain|england|scotland|wales|france)|\b(GB|UK)\b")
_ADJUSTMENT = re.compile(
    r"(?i)\b(add|subtract|deduct|uplift|multiply|take (\w+ )?(off|out|away)|on top of|in addition to|should (be|read)"
    r"|(be|not|yet) (added|subtracted|deducted|removed|applied))\b"
)
_ours, _theirs = pl.col("load_mw"), pl.col("theirs")

_Name = TypeVar("_Name")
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
    region: str | None = "all"
    is_named: bool  # by the user, so that no other numbers are asked about
    known: Sequence[int] = ()  # every column of load
    subjects: list[str] | None = None  # other texts that may say what it is, unless its own name says demand
    is_by_unit: bool = False  # `cells` are only some rows of a table of supplier units


def of_table(read: AsRead) -> list[Unread]:
    """An item for each spare column, title and note, and for what the format hides."""
    table = read.table
    form, unseen = table.form.partition(",")[0], table.source.unseen
    hidden = [_item(table, "format", form, summary=unseen)] if unseen else []
    if read.cells.is_empty():  # so nothing in it can bear on this result
        return hidden
    numbers = _asked_numbers(read)
    columns = [numbers.get(index) or _dates(read, index) or _labels(read, index) for index in read.spare]
    return [*(one for one in columns if one.code or one.remarks or one.summary), *_notes(read), *hidden]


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
    said = words.words_in(name)
    other = set(filter(_NOT_THE_LOAD.fullmatch, said))
    is_known = bool(other) and words.is_all_known(" ".join({"mw", *said} - other))
    return is_known or header_words.name(name).key in _PARTS_OF_A_DATE or _OTHER_MEASURE.search(name) is not None


def _other_load(item: Unread, pairs: pl.DataFrame, take: str, leave: str) -> Unread:
    """An item that holds numbers which could be the load. A few cannot be read alone, which would leave gaps."""
    ours, theirs = pairs["load_mw"], pairs["theirs"].replace(0, None)
    summary, cure = f"it reaches {peak(theirs)}, and what was read {peak(ours)}", f"Pass {take}, or {leave}."
    if theirs.count() < ours.count():
        cure = f"Copy its {count(theirs.count(), 'value')} into the load if they replace it, and pass {leave} anyway."
    apart = pairs.select((_theirs - _ours).abs().fill_nan(None).max()).item()
    return replace(item, code=f"rival-{item.kind}", summary=summary, cure=cure, mw=apart)


def _larger_first(pairs: pl.DataFrame, ours: _Name, theirs: _Name) -> tuple[_Name, _Name]:
    return (ours, theirs) if pairs.select((_theirs < _ours).any()).item() else (theirs, ours)


def _asked_numbers(read: AsRead) -> dict[int, Unread]:
    """The spare columns of the load's size, or of a region's, unless they are its own parts."""
    table, cells, first = read.table, read.cells, next(iter(read.loads))
    found, parts = {}, []
    for index in [] if read.is_named else read.spare:
        if _is_something_else(table.header[index]) or (theirs := _in_mw(read, index)) is None:
            continue
        pairs = cells.select("day", "load_mw", theirs=theirs)
        size, copies = _size(pairs), (pairs.with_columns(load_mw=cells[cell(one)]) for one in read.known)
        if size in ("same", "unlike") or "same" in map(_size, copies):
            continue
        if len(read.loads) > 1:
            take = listed((cures.to_map(table, index, field) for field in ("load_mw", *read.loads.values())), "or")
        elif size == "like":
            take = cures.to_map(table, index, "qmlf_mwh" if read.is_by_unit else "load_mw")
        elif read.region is None:
            south, north = _larger_first(pairs, first, index)
            take = f"{cures.to_map(table, south, 'ie_mw')} {cures.to_map(table, north, 'ni_mw')} to add them"
        else:
            continue
        item = _item(table, "column", table.label(index))
        found[index] = _other_load(item, pairs, take, cures.to_ignore(table, index))
        parts.append(theirs)
    is_split = len(parts) > 1 and _size(cells.select("day", "load_mw", theirs=pl.sum_horizontal(parts))) == "same"
    return {} if is_split else found


def _in_mw(read: AsRead, index: int) -> pl.Series | None:
    """A column with no unit of its own is taken to have the load's."""
    table, column = read.table, read.cells[cell(index)]
    unit = header_words.name(table.header[index]).unit or read.unit
    if unit not in TO_MEGA or _is_side_summary(read, index):
        return None
    texts, position = distinct_values(column)
    numbers = NumberReader(table.source.separator, table.reading.decimal).values(texts, unit)
    scale = TO_MEGA[unit] * (60 / read.cells["minutes"] if is_energy(unit) else 1)
    return numbers.gather(position).abs() * scale


def _is_side_summary(read: AsRead, index: int) -> bool:
    """Whether a column has only a few labelled figures beside the table's first rows, such as its peak and its mean."""
    filled = read.cells.filter(pl.col(cell(index)) != "")
    if index - 1 not in read.spare or filled.is_empty() or not filled["line"][-1] <= _SUMMARY_LINES < len(read.days):
        return False
    labels = filled[cell(index - 1)].cast(pl.String)
    return labels.str.contains("[A-Za-z]").all() and labels.n_unique() == len(labels)


def of_other_rows(read: AsRead, index: int, field: str, others: Mapping[str, pl.DataFrame]) -> Iterator[Unread]:
    """The rows that column `index` calls by another name than `field`. `others` has their readings under each name."""
    for name, readings in others.items():
        item = _item(read.table, "column", read.table.label(index), remarks=(Remark(name, cell=name),))
        theirs = readings.select("time", theirs="load_mw").unique("time")
        pairs = read.cells.join(theirs, on="time", how="left", maintain_order="left")
        flags = (cures.to_keep(read.table, index, one) for one in (name, field))
        yield _other_load(item, pairs, *flags) if not _is_something_else(name) and _size(pairs) == "like" else item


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
    length = words.minutes_of(text) or words.minutes_of(f"{text} min" if words.words_in(header) & _LENGTHS else "")
    if is_energy(read.unit) and length not in (None, minutes):
        return f"the energy there was taken to be that of {minutes} minutes", "give the load in MW"
    if read.region is None and words.regions_in(text) in ({"IE"}, {"NI"}):
        return "the load was read as the whole island's", "add the other region's load"
    if is_alone and (capacity_years_in(text) or "year" in words.words_in(header)):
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
    has_both_kinds = {"forecast", "outturn"} <= set(map(words.kind_of, texts))
    is_source = has_both_kinds or words.words_in(table.header[index]) & _SOURCES
    # Where `--where` had rows to choose between, any other label that changes may be the one that should have.
    if is_source or (chosen and all(text and not is_number(text) for text in texts)):
        return "all these rows were read as one load", "give the rows of one load"
    return None


def _notes(read: AsRead) -> Iterator[Unread]:
    """An item for each title and note, and for a name or a header that is at odds with what was read."""
    table = read.table
    titles = [title.text for title in table.titles]
    above = [("title", text) for text in titles] + [("sheet name", table.sheet or "")]
    said = [*above, *(("header", table.header[index]) for index in read.loads)]
    objections = {("title", text): _of_the_values(read, text) for text in titles}
    objections |= {("note", note.text): _of_the_values(read, note.text) for note in table.notes}
    for note in (note for note in table.notes if note.is_heading and re.search(r"\d", note.text)):  # and gave no date
        objections["note", note.text] = "the rows below it were read like any others", "Check that they are one load."
    years = {one: _other_year(read, one[1]) for one in said if years_named(_claim(one[1]))}
    if all(years.values()):
        objections |= {one: (why, "Check that it is not another year's load.") for one, why in years.items()}
    if read.subjects is not None and not any(words.is_demand(words.without_origin(text)) for _, text in above):
        for name, text in (*above, *(("name", text) for text in read.subjects)):
            if words.is_other_quantity(words.without_origin(text)) and "scenario" not in words.words_in(text):
                objections[name, text] = "the file was read as demand", "Give a file of system demand."
    for (name, text), objection in objections.items():
        item = _item(table, "note", name, remarks=(Remark(undated(text)),))
        if text.strip():
            yield replace(item, code="rival-title", summary=objection[0], cure=objection[1]) if objection else item


def _claim(text: str) -> str:
    """What a title says of its rows, without where they came from or when the file was made."""
    return undated(about_the_rows(words.without_origin(text)))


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
    if _ABROAD.search(text) and read.region is None and not words.regions_in(text):
        return "the load was read as the island's", "Give the island's load."
    load_words = words.words_in(" ".join(["load demand", *table.header]))
    if _ADJUSTMENT.search(text) and (re.search(r"\d", text) or words.words_in(text) & load_words):
        return "it asks for a change, and none was made", "Give the load as it should be."
    stated = {header_words.name(unit).unit for one in table.remarks for unit in _UNIT.findall(one)}
    other = header_words.name(found[1]).unit if (found := _UNIT.search(text)) else None
    if other is None or read.unit in stated or table.reading.unit:
        return None
    could_be = (loads * TO_MEGA[other] / TO_MEGA[read.unit]).is_between(*_ANY_LOAD_MW).any() or read.is_by_unit
    cure = f"Pass --unit {other}, or --unit {read.unit}."
    return (f"the values were read as {read.unit}", cure) if could_be else None


def of_sheet(table: Table, cells: pl.DataFrame, why: str = "") -> Unread:
    """A sheet that was not read. It is asked about if there is a reason `why`."""
    name, headers = table.sheet or "", first_few([quoted(text) for text in table.header if text]) or "no header"
    cure = f"Pass {cures.flag('--sheet', name)}, or {cures.flag('--ignore', name)}."
    summary = why or f"{count(cells.height, 'row')} under {headers}"
    return _item(table, "sheet", name, "rival-sheet" if why else None, summary=summary, cure=cure)


def of_load_sheet(item: Unread, pairs: pl.DataFrame, *, has_region: bool) -> Unread:
    """A sheet that can be read as a load. `pairs` has that as `theirs`, beside the load of each `sheet` read."""
    size, take = _size(pairs), cures.flag("--sheet", item.name)
    if size == "region" and not has_region:
        take = to_add_sheets(*_larger_first(pairs, pairs.drop_nulls("theirs")["sheet"][0], item.name))
    elif size != "like":
        return item
    return _other_load(item, pairs, take, cures.flag("--ignore", item.name))


def to_add_sheets(south: str, north: str) -> str:
    return f"{cures.flag('--means', f'{south}=IE')} {cures.flag('--means', f'{north}=NI')} to add them"


def like_numbers(table: Table, cells: pl.DataFrame, level: float, days: pl.Series | None) -> str:
    """Why a sheet that cannot be read as a load may hold one: it has most of a day of such numbers for each date."""
    indices = [index for index, text in enumerate(table.header) if not words.is_other_quantity(text)]
    dated = [cells[cell(index)] for index in indices if mostly(table, index, dates.is_date)]
    written = {text for column in dated for text in dates.split(column)["date"].drop_nulls()}
    written |= {found[0] for text in table.header if dates.is_date(text) and (found := dates.parts(text))}
    meant = {dates.day(text, order) for text in written for order in ("dmy", "mdy")}
    if written and days is not None and meant.isdisjoint(days.unique()):
        return ""
    columns = (cells[cell(index)].cast(pl.Float64, strict=False).drop_nulls() for index in indices)
    least, most = level * _A_REGION[0], level * _LIKE[1]
    alike = [one for one in columns if one.n_unique() > 1 and one.is_between(least, most).sum() * 10 > len(one) * 9]
    return f"it reaches {peak(pl.concat(alike))}" if sum(map(len, alike)) >= (20 * len(written) or 100) else ""
