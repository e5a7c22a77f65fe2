"""What stands around a list: its titles, the notes among and below its rows, and the other sheets of its workbook."""

import re
from collections.abc import Iterator
from pathlib import PurePath

import polars as pl

from plff_cli.inputs.cells import dates, texts
from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.table import Note, Table, cures, header_words
from plff_cli.inputs.table.likely_columns import filled_sample
from plff_cli.inputs.unread import wording
from plff_cli.inputs.unread.listing import Listing
from plff_cli.model.columns import descriptive
from plff_cli.model.text import count, first_few, listed, printable, quoted
from plff_cli.model.units import TO_MEGA
from plff_cli.model.unread import Remark, Unread

_SENTENCE = 4  # words
_PERIODS = 24  # rows
_CLERICAL = (descriptive.ROW_NUMBER, descriptive.UPDATED, descriptive.VERSION, descriptive.OWNER)


def title_items(listing: Listing) -> Iterator[Unread]:
    table = listing.table
    titles = [Note(line, row) for line, row in enumerate(table.titles, 1) if any(row)]
    empty = [table.header[i] for i in listing.unread if not filled_sample(table, i)]
    if beside := [header for header in empty if len(header.split()) > _SENTENCE or listing.named_in(header)]:
        titles.append(Note(table.header_line or 1, beside))  # words beside the header, with nothing below them
    reasons = {title.line: _objection(title.text, listing) for title in titles}
    if doubted := [title for title in titles if reasons[title.line]]:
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


def _objection(title: str, listing: Listing) -> str:
    return "it names a unit or its owner" if listing.named_in(title) else wording.objection(title, listing)


def note_items(listing: Listing) -> Iterator[Unread]:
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
    return Remark(text, (note.line,) if note.line else (), listing.mw(named))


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
    details = {"summary": reason, "mw": listing.mw(named), "cure": cure, "line": notes[0].line or None}
    return listing.item("note", name, "rival-title", remarks=remarks, **details)


def sheet_items(listing: Listing) -> Iterator[Unread]:
    for other in listing.table.others:
        if (table := other.table()) is not None:
            yield _sheet(listing, other.name, table)


def _sheet(listing: Listing, name: str, table: Table) -> Unread:
    body = pl.concat(batch.drop("line").select(pl.all().cast(pl.String).fill_null("")) for batch in table.batches)
    loose = [*table.titles, table.header, *(note.cells for note in table.notes)]
    figures = zip(table.header, body, strict=True)
    has_quantities = not _is_series(table) and any(_is_quantity(header, cells) for header, cells in figures)
    wordy = body.filter(pl.any_horizontal(pl.all().str.contains(r"\p{L}|^\d{5,}$"))).unique(maintain_order=True)
    rows = [[text for text in row if text] for row in (*loose, *wordy.rows())]
    named = {text: lines for text in {text for row in rows for text in row} if (lines := listing.named_in(text))}
    lines = set().union(*named.values())
    headers = first_few([quoted(one) for one in table.header if one]) or "no header"
    summary = f"{count(body.height, 'row')} under {headers}"
    summary += f", which name {count(len(lines), 'row')} of the list" if lines else ""
    # A confirmed sheet is not asked about again, unless it gains a line that speaks against a unit or against them all.
    counting = {text for text, own in named.items() if not own.isdisjoint(listing.scope.mw)}
    ending = [row for row in rows if counting.intersection(row) and any(map(wording.ENDING.search, row))]
    said = [*map(" ".join, ending), *(text for row in rows for text in row if _qualifies_all(text, listing))]
    sheets = dict.fromkeys([*(table.reading.sheet or [listing.table.sheet or ""]), name])
    read = [cures.flag("--sheet", one) for one in sheets]
    return listing.item(
        "sheet",
        printable(name),
        "rival-sheet" if lines or has_quantities or said else None,
        remarks=tuple(_remark(Note(0, [text]), listing) for text in dict.fromkeys(said)),
        summary=summary,
        mw=listing.mw(lines),
        cure=f"To read it too, pass {' '.join(read)}. {listing.to_ignore(name)}",
    )


def _qualifies_all(text: str, listing: Listing) -> bool:
    """Whether a sentence on a cover or a sheet of notes gives the rows another unit, or undated ones another year."""
    if len(text.split()) < _SENTENCE - 1:
        return False
    is_of_year = not listing.scope.is_dated and texts.capacity_years_in(text) and wording.other_years(text, listing)
    return bool(is_of_year or wording.other_measures(text, listing))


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
