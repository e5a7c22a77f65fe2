"""The inventory of a list: its unread columns, marks, titles, notes and sheets, and which must be asked about.

Nothing here interprets a header or a remark. An item is a doubt unless a list of what is safe accounts for it.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import PurePath

import polars as pl

from plff_cli.inputs.cells import dates, texts
from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.table import Note, Table, cures, header_words, marks
from plff_cli.inputs.table.columns import filled_sample
from plff_cli.inputs.unread import safe, wording
from plff_cli.inputs.unread.listing import Cells, Listing
from plff_cli.model.columns import NUMERIC, Column, descriptive
from plff_cli.model.how_read import Kind, Remark, Unread
from plff_cli.model.text import count, first_few, listed, printable, quoted
from plff_cli.model.units import TO_MEGA

_ID = re.compile(r"[A-Za-z_/ -]{0,8}\d{3}[\w/.-]*")
_CHOICES = 3  # a column of no more distinct texts gives answers, and not remarks
_SENTENCE = 4  # words
_PERIODS = 24  # rows
_CLERICAL = (descriptive.ROW_NUMBER, descriptive.UPDATED, descriptive.VERSION, descriptive.OWNER)


def inventory(listing: Listing) -> tuple[Unread, ...]:
    """The items, with the most MW at stake first. A series cannot lose a row by a remark, so less is asked of it."""
    if not listing.is_list:
        return (*_series_columns(listing), *_title_items(listing))
    items = [_column_item(listing, index) for index in listing.unread_columns if any(listing.texts[index].values())]
    for name, index in listing.found.items():
        if listing.schema[name].kind in ("text", "date", "years") and (odd := safe.remarked(listing, index)):
            items.append(_doubt(listing, index, odd, {}, ""))
    items += [*_title_items(listing), *_note_items(listing)]
    items += [_sheet(listing, other.name, table) for other in listing.table.others if (table := other.table())]
    if listing.table.source.unseen:
        items.append(listing.item("format", "format", None, summary=listing.table.source.unseen))
    return tuple(sorted(items, key=lambda item: -abs(item.mw or 0)))


def _series_columns(listing: Listing) -> Iterator[Unread]:
    """A table with a row for each half hour is too long to list, so its other figures are known by their headers."""
    table = listing.table
    for index in listing.unread_columns:
        cells = filled_sample(table, index)
        is_counter = not table.header[index] and cells[:3] in (["0", "1", "2"], ["1", "2", "3"])
        is_safe = is_counter or listing.describes(index) or safe.is_passed_over(listing, index)
        if any(map(is_number, cells)) and not is_safe:
            name = cures.name_of(table, index)
            cure = f"If it is a field, pass {cures.flag('--map', f'FIELD={name}')}. {listing.to_ignore(name)}"
            yield _column(listing, index, "rival-column", summary=f"figures such as {quoted(cells[0])}", cure=cure)


def _column_item(listing: Listing, index: int) -> Unread:
    """The first rule that fits a column decides."""
    table, cells = listing.table, listing.texts[index]
    header, filled = table.header[index], {line: text for line, text in cells.items() if text}
    reason = ""
    if header == marks.MERGED:
        filled = {line: text for line, text in filled.items() if any(one in text for one in listing.quantities)}
    elif safe.is_passed_over(listing, index):
        return _column(listing, index, None, summary="another column was chosen in its place")
    elif len(cells) > 1 and len({text.casefold() for text in cells.values()}) == 1:
        if not (objection := safe.objection_to_constant(listing, index, text := min(cells.values()))):
            return _column(listing, index, None, summary=f"{quoted(text)} on every row")
        reason = f"on every row, and {objection}"
    elif header == marks.COLOUR:
        bands = safe.bands(listing, cells)
        filled = {line: text for line, text in filled.items() if text not in bands}
    elif header not in marks.MARKS and (field := safe.described_as(listing, index)):
        if odd := safe.remarked(listing, index):
            return _doubt(listing, index, odd, {}, "")
        return _column(listing, index, None, summary=f"{field.name}: {count(len(set(filled.values())), 'value')}")
    elif safe.is_worked_out(listing, index):
        return _column(listing, index, None, summary="figures that follow from those that were read")
    words, figures = _parted(listing, index, filled)
    if words or figures:
        return _doubt(listing, index, words, figures, reason)
    return _column(listing, index, None, summary="nothing that sets a row that counts apart")


def _parted(listing: Listing, index: int, filled: Cells) -> tuple[Cells, Cells]:
    """The words that may bear, which are asked about one by one, and the numbers, dates and ids, which change."""
    header, distinct, counting = listing.table.header[index], set(filled.values()), listing.scope.mw
    if header in (marks.STRUCK, marks.HIDDEN, marks.COLOUR):
        return {line: text for line, text in filled.items() if line in counting}, {}
    has_ids = 2 * len(distinct) > len(filled) and all(map(_ID.fullmatch, distinct))
    is_wordy = header in marks.MARKS or distinct <= {"0", "1", "0.0", "1.0"}
    values = {text for text in distinct if not is_wordy and (has_ids or wording.is_figure(text))}
    words = {line: text for line, text in filled.items() if text not in values}
    if not wording.TIME.search(header):
        words = {line: text for line, text in words.items() if safe.may_bear(listing, line, text)}
    blank = {line: "" for line in counting if line not in filled}
    is_choice = len(distinct) <= _CHOICES and not values and header not in marks.MARKS
    if words and is_choice and 2 * len(blank) < len(counting):  # a gap among answers is an answer too
        words |= blank
    return words, {line: text for line, text in filled.items() if text in values}


def _doubt(listing: Listing, index: int, words: Cells, figures: Cells, summary: str) -> Unread:
    table, header = listing.table, listing.table.header[index]
    is_read, is_bare = index in listing.used, header in (marks.STRUCK, marks.HIDDEN, marks.FOOTNOTE, marks.MERGED)
    remarks = listing.remarks(words, {text for text in words.values() if is_bare or wording.ENDING.search(text)})
    numbers = listing.numbers(index) if figures else {}
    days = {day for text in figures.values() if not is_number(text) and (day := texts.day(text, "dmy"))}
    is_mark = header in marks.MARKS
    fields = () if is_read or is_mark else _fields(listing, index, numbers)
    cure = cure_by_mapping(fields)
    if figures:
        ends = [f"{end(numbers.values()):.10g}" if numbers else str(end(days, default="ids")) for end in (min, max)]
        summary = f"{' to '.join(dict.fromkeys(ends))} {summary or 'on ' + count(len(figures), 'row')}"
    elif len(set(words.values())) == 1 and len(words) == len(listing.texts[index]):
        cure += "Check that this is the right file, and the whole of it. "
    else:
        is_singled_out = len({one.cell for one in remarks}) < 3 or wording.ENDING.search(remarks[0].cell)
        flags = cures.to_leave_out(table, index, [remarks[0].cell if is_singled_out else "TEXT"])
        cure += f"To leave rows out, pass {flags}. "
    cure += "" if is_read else listing.to_ignore(cures.name_of(table, index))
    code = "unread-column" if days or re.search("(?i)status|state|active", header) else "rival-column"
    item = _column(listing, index, "rival-mark" if is_read or is_mark else code, summary=summary, cure=cure)
    mw = listing.mw([*(line for line in figures if numbers.get(line) != 0), *words])
    return replace(item, remarks=remarks, has_figures=bool(figures), mw=mw, could_be=fields)


def cure_by_mapping(fields: Iterable[tuple[str, str]]) -> str:
    flags = listed((cures.flag("--map", f"{field}={headers}") for field, headers in fields), "or")
    return f"To read it, pass {flags}. " if flags else ""


def _fields(listing: Listing, index: int, numbers: Mapping[int, float]) -> tuple[tuple[str, str], ...]:
    """The fields that every cell would parse as. A column with gaps may amend one that was read, and not replace it."""
    cells, found = listing.texts[index], listing.found
    filled = {line: text for line, text in cells.items() if text}
    unit, own = header_words.name(listing.table.header[index]).unit, cures.name_of(listing.table, index)
    fields = []
    for field in listing.schema.columns:
        if not _parses_as(field, unit, filled, numbers):
            continue
        if field.name not in found or (field.name == listing.schema.summed and filled == cells):
            fields.append((field.name, own))
        elif filled != cells and (field.kind in ("date", "fraction") or (field.kind == "power" and unit)):
            fields.append((field.name, f"{own}|{cures.name_of(listing.table, found[field.name])}"))
    return tuple(fields)


def _parses_as(field: Column, unit: str | None, cells: Cells, numbers: Mapping[int, float]) -> bool:
    if field.kind in NUMERIC:
        if field.kind == "power" and not unit and all(number % 1 == 0 for number in numbers.values()):
            return False  # years, counts and codes
        is_percent = unit == "%" and max(numbers.values(), default=0) > 2
        in_range = all(field.low <= number / (100 if is_percent else 1) <= field.high for number in numbers.values())
        return numbers.keys() >= cells.keys() and in_range and (not unit or (unit == "%") == (field.kind == "fraction"))
    if unit or field.kind == "text" or (field.kind == "date" and numbers):
        return False
    return all(texts.fits(field, text) for text in set(cells.values()))


def _column(listing: Listing, index: int, code: str | None, *, summary: str, cure: str = "") -> Unread:
    table, name = listing.table, printable(cures.name_of(listing.table, index))
    kind: Kind = "mark" if table.header[index] in marks.MARKS else "column"
    return listing.item(kind, name, code, line=table.header_line, summary=summary, cure=cure)


def _title_items(listing: Listing) -> Iterator[Unread]:
    table = listing.table
    titles = [title for title in table.titles if title.text]
    empty = [table.header[i] for i in listing.unread_columns if not filled_sample(table, i)]
    if beside := [header for header in empty if len(header.split()) > _SENTENCE or listing.named_in(header)]:
        titles.append(Note(table.header_line or 1, beside))  # words beside the header, with nothing below them
    reasons = {title.text: safe.objection_to_title(listing, title.text) for title in titles}
    if doubted := [title for title in titles if reasons[title.text]]:
        yield _quoted(listing, "title", doubted, listed(dict.fromkeys(filter(None, reasons.values()))))
    elif titles:
        yield listing.item("note", "title", None, remarks=tuple(_remark(title, listing) for title in titles))
    is_of_endings = not listing.schema.summed and listing.found.keys() & {"terminated_mw", "termination_date"}
    said = wording.ENDING.sub("", table.sheet or "") if is_of_endings else table.sheet or ""
    if table.sheet and (reason := wording.objection(said, listing)):
        yield _quoted(listing, "sheet name", [Note(0, [table.sheet])], reason)
    name = re.sub(r"(?<!\d)[-_]|[-_](?!\d)", " ", PurePath(table.file).stem)
    if not listing.scope.is_dated and (years := wording.other_years(name, listing)):
        yield _quoted(listing, "file name", [Note(0, [years])], "the rows have no year of their own")


def _note_items(listing: Listing) -> Iterator[Unread]:
    """Every note but a total, which the reader checks, and one about units that `--where` leaves out."""
    table, label = listing.table, listing.found.get(listing.schema.label)
    dropped = [name for header, name in table.reading.where if header[-1] == "!" and table.named(header[:-1]) == label]

    def is_open(note: Note) -> bool:
        is_total = note.line in listing.totals and not wording.ENDING.search(note.text)
        is_acted_on = any(name and re.search(rf"\b{re.escape(name)}\b", note.text) for name in dropped)
        is_settled = is_total or (is_acted_on and not listing.named_in(note.text))
        return any(map(str.isalnum, note.text)) and not is_settled

    if notes := list(filter(is_open, table.notes)):
        yield _quoted(listing, "note", notes, "")


def _remark(note: Note, listing: Listing) -> Remark:
    """A date is kept only where it may be a unit's, and not the export's."""
    named = listing.named_in(note.text)
    text = " ".join(note.text.split()) if named else wording.undated(note.text)
    return Remark(text, listing.in_sheets([note.line]), listing.mw(named))


def _quoted(listing: Listing, name: str, notes: list[Note], reason: str) -> Unread:
    said = " ".join(note.text for note in notes)
    named = listing.named_in(said) & listing.scope.mw.keys()
    units = [unit for unit in wording.other_measures(said, listing) if unit in TO_MEGA]
    cure = "If it bears on the rows, say so in a column of a copy of the file."
    if named and (flags := listing.to_leave_out(named)):
        cure = f"If what it names does not count, pass {flags}."
    elif wording.other_years(said, listing):
        cure = "Check --year, and that this is the year's file."
    elif units:
        section = f'[file."{listing.table.file}"]'
        cure = f'If the quantities are in {units[0]}, give unit = "{units[0]}" under {section} in plff.toml.'
    remarks = tuple(_remark(note, listing) for note in notes)
    line, mw = notes[0].line, listing.mw(named)
    return listing.item("note", name, "rival-title", line, remarks=remarks, summary=reason, mw=mw, cure=cure)


def _sheet(listing: Listing, name: str, table: Table) -> Unread:
    body = pl.concat(batch.drop("line").select(pl.all().cast(pl.String).fill_null("")) for batch in table.batches)
    loose = [*(title.cells for title in table.titles), table.header, *(note.cells for note in table.notes)]
    figures = zip(table.header, body, strict=True)
    has_quantities = not _is_series(table) and any(_is_quantity(header, cells) for header, cells in figures)
    wordy = body.filter(pl.any_horizontal(pl.all().str.contains(r"\p{L}|^\d{5,}$"))).unique(maintain_order=True)
    rows = [[text for text in row if text] for row in (*loose, *wordy.rows())]
    named = {text: lines for text in {text for row in rows for text in row} if (lines := listing.named_in(text))}
    lines = set().union(*named.values())
    headers = first_few([quoted(one) for one in table.header if one]) or "no header"
    summary = f"{count(body.height, 'row')} under {headers}"
    summary += f", which name {count(len(lines), 'row')} of the list" if lines else ""
    # A confirmed sheet is asked about again if it gains a line that may amend a unit, or that speaks of them all.
    counting = {text for text, own in named.items() if not own.isdisjoint(listing.scope.mw)}
    is_of_a_few = has_quantities and 2 * len(lines & listing.scope.mw.keys()) < len(listing.scope.mw)
    amends = is_of_a_few or any(map(wording.ENDING.search, (name, *table.header)))
    ending = [row for row in rows if counting.intersection(row) and (amends or any(map(wording.ENDING.search, row)))]
    said = [*map(" ".join, ending), *(text for row in rows for text in row if _qualifies_all(text, listing))]
    sheets = dict.fromkeys([*(table.reading.sheet or [listing.table.sheet or ""]), name])
    read = [cures.flag("--sheet", one) for one in sheets]
    cure = f"To read it too, pass {' '.join(read)}. {listing.to_ignore(name)}"
    remarks = tuple(_remark(Note(0, [text]), listing) for text in dict.fromkeys(said))
    code, mw = "rival-sheet" if lines or has_quantities or said else None, listing.mw(lines)
    return listing.item("sheet", printable(name), code, remarks=remarks, summary=summary, mw=mw, cure=cure)


def _qualifies_all(text: str, listing: Listing) -> bool:
    """Whether a sentence on a cover or a sheet of notes speaks of some rows, or gives all another unit or year."""
    if len(text.split()) < _SENTENCE - 1:
        return False
    is_of_year = not listing.scope.is_dated and texts.capacity_years_in(text) and wording.other_years(text, listing)
    return bool(is_of_year or wording.other_measures(text, listing) or safe.about_some_rows(listing, text))


def _is_series(table: Table) -> bool:
    """Whether a sheet is of times and figures alone, as a load that shares the register's workbook is."""
    words = {text for row in table.sample for text in row if text and not (is_number(text) or dates.is_date(text))}
    has_times = all(any(dates.is_date(text) and not is_number(text) for text in row) for row in table.sample)
    return len(table.sample) >= _PERIODS and has_times and sum(not dates.clock(word) for word in words) <= 3


def _is_quantity(header: str, cells: pl.Series) -> bool:
    """Whether a column is mostly of numbers, other than those of rows, versions or telephones."""
    filled = [text for text in cells.head(100) if text.strip()]
    words = header_words.name(header).words
    is_clerical = any(one.heads(words) for one in _CLERICAL)
    figures = [text for text in filled if is_number(re.sub(r"(?i) ?[kmg]w$", "", text))]
    return not is_clerical and 2 * len(figures) > len(filled)
