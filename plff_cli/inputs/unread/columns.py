"""The columns of a list that were not read. A mark, such as a colour, is a column like any other."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from plff_cli.inputs.cells import texts
from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.table import cures, header_words, marks
from plff_cli.inputs.table.likely_columns import filled_sample
from plff_cli.inputs.unread import safe, wording
from plff_cli.inputs.unread.listing import Cells, Listing
from plff_cli.model.columns import NUMERIC, Column
from plff_cli.model.text import count, listed, printable, quoted
from plff_cli.model.unread import Kind, Unread

_ID = re.compile(r"[A-Za-z_/ -]{0,8}\d{3}[\w/.-]*")
_CHOICES = 3  # a column of no more distinct texts gives answers, and not remarks


def column_items(listing: Listing) -> Iterator[Unread]:
    for index in listing.unread:
        if any(listing.texts[index].values()):
            yield _item(listing, index)
    for name, index in listing.found.items():
        if listing.schema[name].kind in ("text", "date", "years") and (odd := safe.remarked(listing, index)):
            yield _doubt(listing, index, odd, {}, "")


def series_columns(listing: Listing) -> Iterator[Unread]:
    """A table with a row for each half hour is too long to list, so its other figures are known by their headers."""
    table = listing.table
    for index in listing.unread:
        cells = filled_sample(table, index)
        is_counter = not table.header[index] and cells[:3] in (["0", "1", "2"], ["1", "2", "3"])
        is_safe = is_counter or listing.describes(index) or safe.is_passed_over(listing, index)
        if any(map(is_number, cells)) and not is_safe:
            name = cures.name_of(table, index)
            cure = f"If it is a field, pass {cures.flag('--map', f'FIELD={name}')}. {listing.to_ignore(name)}"
            yield _column(listing, index, "rival-column", summary=f"figures such as {quoted(cells[0])}", cure=cure)


def _item(listing: Listing, index: int) -> Unread:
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
    fields = () if is_read or header in marks.MARKS else _fields(listing, index, numbers)
    cure = cure_by_mapping(fields)
    if figures:
        ends = [f"{end(numbers.values()):.10g}" if numbers else str(end(days, default="ids")) for end in (min, max)]
        summary = f"{' to '.join(dict.fromkeys(ends))} {summary or 'on ' + count(len(figures), 'row')}"
    elif len(set(words.values())) == 1 and len(words) == len(listing.texts[index]):
        cure += "Check that this is the right file, and the whole of it. "
    else:
        is_singled_out = len(remarks) < 3 or wording.ENDING.search(remarks[0].cell)
        flags = cures.to_leave_out(table, index, [remarks[0].cell if is_singled_out else "TEXT"])
        cure += f"To leave rows out, pass {flags}. "
    cure += "" if is_read else listing.to_ignore(cures.name_of(table, index))
    code = "unread-column" if days or re.search("(?i)status|state|active", header) else "rival-column"
    return replace(
        _column(listing, index, "rival-mark" if is_read or header in marks.MARKS else code, summary=summary, cure=cure),
        remarks=remarks,
        has_figures=bool(figures),
        mw=listing.mw([*(line for line in figures if numbers.get(line) != 0), *words]),
        could_be=fields,
    )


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
