"""The columns of a list that were not read. A mark, such as a colour, is a column like any other."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from itertools import groupby, pairwise

import polars as pl

from plff_cli.inputs.cells import dates, texts
from plff_cli.inputs.cells.numbers import NumberReader
from plff_cli.inputs.table import cures, header_words, is_number, marks
from plff_cli.inputs.table.columns import rank
from plff_cli.inputs.table.likely_columns import filled_sample
from plff_cli.inputs.unread import wording
from plff_cli.inputs.unread.listing import Listing
from plff_cli.model.columns import NUMERIC, Column, descriptive
from plff_cli.model.text import count, listed, printable, quoted, trimmed
from plff_cli.model.unread import Unread

Cells = Mapping[int, str]  # by line

_ID = re.compile(r"[A-Za-z_/ -]{0,8}\d{3}[\w/.-]*")
_ASIDE = re.compile(r"(?:[(\[:;]| [-–] ).*\b(?!and\b|the\b)[a-z]{3}")  # as in "Tarbert 3 (never built)"
_PROSE = re.compile(r"\b(?:[Nn]ot|[Nn]ever|no|by|up|out|off|is|was|has|will|for|from|until)\b")  # no name has these
_AMOUNT = re.compile(r"(?i)(?:eur|gbp)?\W{0,2}\d[\d.,' ]*\W{0,2}(?:[kmg]w?|eur|gbp)?(?:/\w+)*")
_DENIALS = ("n", "no", "false", "0", "0.0")
# A remark that only repeats why its row does not count. The @ stands for a word of ending.
_AGREES = re.compile(r"(?i)(?:(?:award|contract|unit|fully) )*(?:@[a-z]*|delayed|late)(?: in full)?(?: on| from)?[ …]*")


def column_items(listing: Listing) -> Iterator[Unread]:
    for index in listing.unread:
        if any(listing.texts[index].values()):
            yield _item(listing, index)
    for name, index in listing.found.items():
        if listing.schema[name].kind == "text" and (odd := _remarked(listing, index)):
            yield _of_words(listing, index, odd, "rival-mark", "only as a name, and it may say more")


def series_columns(listing: Listing) -> Iterator[Unread]:
    """A table with a row for each half hour is too long to list, so its other figures are known by their headers."""
    table = listing.table
    for index in listing.unread:
        cells = filled_sample(table, index)
        is_counter = not table.header[index] and cells[:3] in (["0", "1", "2"], ["1", "2", "3"])
        if any(map(is_number, cells)) and not (
            listing.describes(index) or is_counter or _is_passed_over(listing, index)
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
    elif _is_passed_over(listing, index):
        return _safe(listing, index, "another column was chosen in its place")
    elif len(cells) > 1 and len({text.casefold() for text in cells.values()}) == 1:
        text = next(iter(cells.values()))
        if reason := _objection(listing, index, text):
            return _doubted(listing, index, filled, code, f"on every row, and {reason}")
        return _safe(listing, index, f"{quoted(text)} on every row")
    if header == marks.COLOUR:
        bands = _bands(listing, cells)
        filled = {line: text for line, text in filled.items() if text not in bands}
    elif not is_mark and (field := _described(listing, index)):
        if odd := _remarked(listing, index):
            return _of_words(listing, index, odd, code, "")
        return _safe(listing, index, f"{field.name}: {count(len(set(filled.values())), 'value')}")
    elif not is_mark and _is_worked_out(listing, index):
        return _safe(listing, index, "figures that follow from those that were read")
    is_status = not is_mark and re.search("status|state", header.lower())
    return _doubted(listing, index, filled, "unread-column" if is_status else code, "")


def _is_passed_over(listing: Listing, index: int) -> bool:
    """Whether `--map` chose another column for this one's field, or `--year` another year's."""
    table, header = listing.table, listing.table.header[index]
    if any(table.mapped(one.name) is not None and rank(header, one) is not None for one in listing.schema.columns):
        return True
    year, named = listing.scope.year, texts.capacity_years_in(header)
    headers = [table.header[i] for i in listing.found.values()]
    read = {re.sub(r"\d", "", one) for one in headers if year in texts.capacity_years_in(one)}
    return bool(named) and year not in named and re.sub(r"\d", "", header) in read


def _objection(listing: Listing, index: int, text: str) -> str:
    """Why a column that never changes may still bear on every row."""
    header, field = listing.table.header[index], _described(listing, index)
    if text.lower() in _DENIALS or (field and field.holds == "figures"):
        return ""
    if header in (marks.STRUCK, marks.HIDDEN, marks.COLOUR) or field is descriptive.AUCTION:
        return ""
    absent = [header_words.name(one.name).key for one in listing.schema.columns if one.name not in listing.found]
    if not field and get_close_matches(header_words.name(header).key, absent, cutoff=0.8) and _is_figure(text):
        return "its header is close to that of a field"
    if field or not _is_figure(text):
        is_clerical = field is not None and _is_figure(text)
        return "" if is_clerical else wording.objection(text if field else f"{header} {text}", listing)
    if wording.ENDING.search(header) or wording.TIME.search(header) or re.search(r"(?i)\b(?:end|to|out)\b", header):
        is_this_year = text == str(listing.scope.year) and not wording.ENDING.search(header)
        return "" if is_this_year or text == "1" else "it may say when the rows end"
    if dates.is_date(text) and not is_number(text):
        return "" if not listing.scope.year or _is_before(text, listing.scope.year + 1) else "it is after the year"
    numbers = set(_numbers(listing, index).values())
    is_factor = any(0 < number < 1.5 and number != 1 for number in numbers)
    if numbers != {1} and (is_factor or header_words.name(header).unit) and not _is_worked_out(listing, index):
        return "it may be a factor or a quantity"
    return wording.objection(text, listing) if numbers != {1} else ""


def _described(listing: Listing, index: int) -> descriptive.Descriptive | None:
    field = listing.describes(index)
    return field if field and _holds(listing, index, field) else None


def _holds(listing: Listing, index: int, field: descriptive.Descriptive) -> bool:
    """Whether the cells bear a descriptive header out. A termination fee on one row alone says more than its amount."""
    cells = [listing.texts[index][line] for line in listing.scope.mw]
    if wording.ENDING.search(listing.table.header[index]) and not all(re.search("[1-9]", text) for text in cells):
        return False
    filled = [text for text in cells if text]
    if field.holds == "anything":
        return True
    if field is descriptive.FIRST_RAN:
        is_late = any(listing.texts[index][line] for line in listing.scope.held)
        return not is_late and all(_is_before(text, listing.scope.year or 0) for text in filled)
    if field is descriptive.AUCTION:
        return all(re.search(r"\d", text) for text in filled)
    if field is descriptive.ROW_NUMBER and len(set(filled)) < len(filled):
        return False
    if field is descriptive.SIZE and all(map(wording.calendar_years, filled)):
        return False
    if field.holds == "figures":
        return all(_AMOUNT.fullmatch(text) for text in filled)
    is_quantity = field.holds == "names" and any(re.fullmatch(r"\d+[.,]\d*[1-9]\d*", text) for text in filled)
    return not is_quantity and not any(text.lower() in ("y", "yes", "no", "true", "false") for text in filled)


def _is_before(text: str, year: int) -> bool:
    """Whether a day, a month or a year is before a Capacity Year, whichever of day and month is first."""
    days = [str(day) for order in ("dmy", "mdy") if (day := texts.day(text, order))]
    month = f"{text}-12" if re.fullmatch(r"\d{4}", text) else dates.month(text) or ""
    latest = max(days, default=month)
    return len(latest) > len("12") and latest < f"{year}-10"


def _remarked(listing: Listing, index: int) -> Cells:
    """The cells of a column of names or labels that read as remarks."""
    cells, is_named = listing.texts[index], index in listing.name_columns
    signs = (wording.ENDING, _PROSE, _ASIDE) if is_named else (wording.ENDING, _PROSE)
    odd = {text for text in set(cells.values()) if any(sign.search(text) for sign in signs)}
    return {line: text for line, text in cells.items() if text in odd and line in listing.scope.mw}


def _bands(listing: Listing, cells: Cells) -> set[str]:
    """The looks that are on every other row, or on every other unit, from the first to the last."""
    units = [next(same) for _, same in groupby(cells, listing.labels.get)]
    for places in ({line: line for line in cells}, {line: place for place, line in enumerate(units)}):
        halves = [Counter(cells[line] for line in places if places[line] % 2 == side) for side in (0, 1)]
        if len(places) < 4 or not all(halves):
            continue
        (even, evens), (odd, odds) = (half.most_common(1)[0] for half in halves)
        if not (halves[0][odd] or halves[1][even]) and 4 * (evens + odds) >= 3 * len(places):
            return {look for look in (even, odd) if not look.startswith("red")}
    return set()


def _is_worked_out(listing: Listing, index: int) -> bool:
    """Whether a column numbers the rows, or equals one of plff's figures, to its own decimals, on each that counts."""
    numbers, lines = _numbers(listing, index), list(listing.scope.mw)
    if not lines or not numbers.keys() >= set(lines):
        return False
    steps = {b - a for a, b in pairwise(numbers.values())}
    if steps == {1} and min(numbers.values()) <= 1 and (len(numbers) > 4 or not listing.table.header[index]):
        return True
    places = next((n for n in range(3) if all(round(one, n) == one for one in numbers.values())), 3)
    if max(map(abs, numbers.values())) < 2:  # a factor is not rounded to nothing
        places = 6
    return any(
        all(abs(numbers[line] - figures.get(line, float("inf"))) <= 0.501 * 10**-places for line in lines)
        for figures in listing.scope.worked
    )


def _numbers(listing: Listing, index: int) -> dict[int, float]:
    table, cells = listing.table, listing.texts[index]
    column = pl.DataFrame({"cells": [text or None for text in cells.values()]}, {"cells": pl.String})
    unit = "%" if any(text.endswith("%") for text in cells.values()) else "MW"
    values = NumberReader(table.separator, table.reading.decimal).read(column, {"cells": unit})["cells"].values
    return {line: value for line, value in zip(cells, values, strict=True) if value is not None}


def _is_figure(text: str) -> bool:
    return is_number(text.strip("€£$ ")) or (dates.is_date(text) and not re.search("[a-z]{4}", wording.undated(text)))


def _may_bear(listing: Listing, line: int, text: str) -> bool:
    """Whether a text could change the result. Beside a row that does not count, it would have to bring that in."""
    scope = listing.scope
    if line in scope.mw or not listing.named_in(text).isdisjoint(scope.mw):
        return True
    latest = max(wording.calendar_years(text), default=0) - (scope.year or 0)
    if line in scope.held:
        return latest > 0 or not _AGREES.fullmatch(wording.ENDING.sub("@", wording.undated(text), count=1))
    return latest > 0 or bool(wording.TIME.search(text)) or scope.year in texts.capacity_years_in(text)


def _doubted(listing: Listing, index: int, filled: Cells, code: str, reason: str) -> Unread:
    """Words are asked about one by one. Numbers, dates and ids are asked about as a whole, since they change."""
    header, distinct = listing.table.header[index], set(filled.values())
    is_mark = index in listing.table.mark_columns.values()
    has_ids = 2 * len(distinct) > len(filled) and all(map(_ID.fullmatch, distinct))
    is_flag = distinct <= {"0", "1", "0.0", "1.0"}
    is_year = len(distinct) == 1 and bool(reason) and bool(wording.other_years(min(distinct), listing))
    values = set() if is_mark or is_flag or is_year else distinct if has_ids else set(filter(_is_figure, distinct))
    figures = {line: text for line, text in filled.items() if text in values}
    words = {line: text for line, text in filled.items() if text not in values}
    if header in (marks.STRUCK, marks.HIDDEN, marks.COLOUR):
        words = {line: text for line, text in words.items() if line in listing.scope.mw}
    elif is_mark or not (wording.TIME.search(header) or _is_blank_odd(listing, index)):
        words = {line: text for line, text in words.items() if _may_bear(listing, line, text)}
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
    table, numbers = listing.table, _numbers(listing, index)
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
