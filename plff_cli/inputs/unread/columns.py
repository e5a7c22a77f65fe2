"""The columns of a list that were not read. A mark, such as a colour, is a column like any other."""

import re
from collections.abc import Iterable, Iterator, Mapping

from plff_cli.inputs.cells import texts
from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.table import cures, header_words, marks
from plff_cli.inputs.table.likely_columns import filled_sample
from plff_cli.inputs.unread import safe, wording
from plff_cli.inputs.unread.listing import Cells, Listing
from plff_cli.model.columns import NUMERIC, Column
from plff_cli.model.text import count, listed, printable, quoted, trimmed
from plff_cli.model.unread import Unread

_ID = re.compile(r"[A-Za-z_/ -]{0,8}\d{3}[\w/.-]*")
_CHOICES = 3  # a column of no more distinct texts gives answers, and not remarks


def column_items(listing: Listing) -> Iterator[Unread]:
    for index in listing.unread:
        if any(listing.texts[index].values()):
            yield _item(listing, index)
    for name, index in listing.found.items():
        if listing.schema[name].kind in ("text", "date", "years") and (odd := safe.remarked(listing, index)):
            yield _of_words(listing, index, odd, "rival-mark", f"only as {name}, and it may say more")


def series_columns(listing: Listing) -> Iterator[Unread]:
    """A table with a row for each half hour is too long to list, so its other figures are known by their headers."""
    table = listing.table
    for index in listing.unread:
        cells = filled_sample(table, index)
        is_counter = not table.header[index] and cells[:3] in (["0", "1", "2"], ["1", "2", "3"])
        if any(map(is_number, cells)) and not (
            listing.describes(index) or is_counter or safe.is_passed_over(listing, index)
        ):
            name = cures.name_of(table, index)
            cure = f"If it is a field, pass {cures.flag('--map', f'FIELD={name}')}. "
            cure += listing.to_ignore(name)
            yield _column(listing, index, "rival-column", summary=f"figures such as {quoted(cells[0])}", cure=cure)


def _item(listing: Listing, index: int) -> Unread:
    """The first rule that fits a column decides."""
    table, cells = listing.table, listing.texts[index]
    header, filled = table.header[index], {line: text for line, text in cells.items() if text}
    is_mark = index in table.mark_columns.values()
    code = "rival-mark" if is_mark else "rival-column"
    if header == marks.MERGED:
        quantities = {table.header[i] for name, i in listing.found.items() if listing.schema[name].kind == "power"}
        filled = {line: text for line, text in filled.items() if any(one in text for one in quantities)}
    elif safe.is_passed_over(listing, index):
        return _safe(listing, index, "another column was chosen in its place")
    elif len(cells) > 1 and len({text.casefold() for text in cells.values()}) == 1:
        text = next(iter(cells.values()))
        if reason := safe.objection_to_constant(listing, index, text):
            return _doubted(listing, index, filled, code, f"on every row, and {reason}")
        return _safe(listing, index, f"{quoted(text)} on every row")
    if header == marks.COLOUR:
        bands = safe.bands(listing, cells)
        filled = {line: text for line, text in filled.items() if text not in bands}
    elif not is_mark and (field := safe.described_as(listing, index)):
        if odd := safe.remarked(listing, index):
            return _of_words(listing, index, odd, code, "")
        return _safe(listing, index, f"{field.name}: {count(len(set(filled.values())), 'value')}")
    elif not is_mark and safe.is_worked_out(listing, index):
        return _safe(listing, index, "figures that follow from those that were read")
    is_status = not is_mark and re.search("status|state|active", header.lower())
    return _doubted(listing, index, filled, "unread-column" if is_status else code, "")


def _doubted(listing: Listing, index: int, filled: Cells, code: str, reason: str) -> Unread:
    """Words are asked about one by one. Numbers, dates and ids are asked about as a whole, since they change."""
    header, distinct = listing.table.header[index], set(filled.values())
    is_mark = index in listing.table.mark_columns.values()
    has_ids = 2 * len(distinct) > len(filled) and all(map(_ID.fullmatch, distinct))
    is_flag = distinct <= {"0", "1", "0.0", "1.0"}
    is_year = len(distinct) == 1 and bool(reason) and bool(wording.other_years(min(distinct), listing))
    values = (
        set() if is_mark or is_flag or is_year else distinct if has_ids else set(filter(wording.is_figure, distinct))
    )
    figures = {line: text for line, text in filled.items() if text in values}
    words = {line: text for line, text in filled.items() if text not in values}
    if header in (marks.STRUCK, marks.HIDDEN, marks.COLOUR):
        words = {line: text for line, text in words.items() if line in listing.scope.mw}
    elif is_mark or not (wording.TIME.search(header) or _is_blank_odd(listing, index)):
        words = {line: text for line, text in words.items() if safe.may_bear(listing, line, text)}
    blank = {line: "" for line in listing.scope.mw if line not in filled}
    is_choice = len(distinct) <= _CHOICES and not (is_mark or figures)
    if words and is_choice and 2 * len(blank) < len(listing.scope.mw):  # a gap among answers is an answer too
        words |= blank
    if figures:
        return _of_figures(listing, index, figures, words, reason)
    if words:
        return _of_words(listing, index, words, code, reason)
    return _safe(listing, index, "nothing that sets a row that counts apart")


def _is_blank_odd(listing: Listing, index: int) -> bool:
    """Whether a column of ticks has none on the rows that count, which may be what it has to say of them."""
    return {text.lower() for text in listing.texts[index].values()} <= {"", "y", "yes", "true", "x", "✓", "1"} and (
        not wording.ENDING.search(listing.table.header[index])
    )


def _of_words(listing: Listing, index: int, words: Cells, code: str, reason: str) -> Unread:
    table = listing.table
    is_bare = table.header[index] in (marks.STRUCK, marks.HIDDEN, marks.FOOTNOTE, marks.MERGED)
    remarks = listing.remarks(words, {text for text in words.values() if is_bare or wording.ENDING.search(text)})
    leave = cures.to_leave_out(table, index, [remarks[0].cell])
    cure = f"To leave rows out, pass {leave}."
    if len(set(words.values())) == 1 and len(words) == len(listing.texts[index]):
        cure = "Check that this is the right file, and the whole of it."
    if index not in listing.found.values():
        cure += " " + listing.to_ignore(cures.name_of(table, index))
    fields = () if index in table.mark_columns.values() else _fields(listing, index, {})
    cure = cure_by_mapping(fields) + cure
    return _column(
        listing, index, code, remarks=remarks, summary=reason, mw=listing.mw(words), could_be=fields, cure=cure
    )


def _of_figures(listing: Listing, index: int, figures: Cells, words: Cells, reason: str) -> Unread:
    table, numbers = listing.table, listing.numbers(index)
    days = {day for text in figures.values() if not is_number(text) and (day := texts.day(text, "dmy"))}
    ends = [str(min(days)), str(max(days))] if days else ["ids"]
    if numbers and not days:
        ends = [trimmed(min(numbers.values())), trimmed(max(numbers.values()))]
    summary = f"{' to '.join(dict.fromkeys(ends))} {reason or 'on ' + count(len(figures), 'row')}"
    fields = _fields(listing, index, numbers)
    cure = cure_by_mapping(fields) + listing.to_ignore(cures.name_of(table, index))
    return _column(
        listing,
        index,
        "unread-column" if days else "rival-column",
        remarks=listing.remarks(words),
        has_figures=True,
        summary=summary,
        mw=listing.mw([*(line for line in figures if numbers.get(line) != 0), *words]),
        could_be=fields,
        cure=cure,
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
        if index in found.values() or not _parses_as(field, unit, filled, numbers):
            continue
        if field.name not in found or (field.name == listing.schema.summed and filled == cells):
            fields.append((field.name, own))
        elif filled != cells and (field.kind in ("date", "fraction") or (field.kind == "power" and unit)):
            fields.append((field.name, f"{own}|{cures.name_of(listing.table, found[field.name])}"))
    return tuple(fields)


def _parses_as(field: Column, unit: str | None, cells: Cells, numbers: Mapping[int, float]) -> bool:
    if field.kind in NUMERIC:
        is_percent = unit == "%" and max(numbers.values(), default=0) > 2
        in_range = all(field.low <= number / (100 if is_percent else 1) <= field.high for number in numbers.values())
        return numbers.keys() >= cells.keys() and in_range and (not unit or (unit == "%") == (field.kind == "fraction"))
    if unit or field.kind == "text" or (field.kind == "date" and numbers):
        return False
    return all(texts.fits(field, text) for text in set(cells.values()))


def _safe(listing: Listing, index: int, summary: str) -> Unread:
    return _column(listing, index, None, summary=summary)


def _column(listing: Listing, index: int, code: str | None, **details: object) -> Unread:
    table = listing.table
    is_mark, name = index in table.mark_columns.values(), printable(cures.name_of(table, index))
    return listing.item("mark" if is_mark else "column", name, code, line=table.header_line, **details)
