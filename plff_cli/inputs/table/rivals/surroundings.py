"""Titles, notes and marks that may bear on a table's rows."""

import math
import re
from collections.abc import Iterator

from plff_cli.inputs.table import cures, header_words
from plff_cli.inputs.table.rivals import vocabulary, words
from plff_cli.inputs.table.rivals.stake import Stake
from plff_cli.inputs.table.surroundings import Mark, Note
from plff_cli.model.findings import Finding
from plff_cli.model.text import quoted
from plff_cli.model.units import TO_MEGA

_UNIT = re.compile(r"(?<![/\d])(?<!per )(?<!\d )\b(kW|GW|MW)\b(?!/)")
_SIGN = re.compile(r"[*†‡#^]+|\((?:\d\d?|[a-z])\)")
_AS_MEANT = re.compile(r"(?i)(?:(?:de-?rated|awarded|capacity|quantit\w+|figures|values|all|are|as|in|MW)\b\W*)+")
_MARKED = {
    "struck": "the row is struck through",
    "hidden": "the row is hidden",
    "merged": "the row shares one merged quantity with another",
    "comment": "the row has a comment that may bear on it",
    "footnote": "the row has a footnote that may bear on it",
}


def titles(stake: Stake) -> list[Note]:
    return [Note(line, row) for line, row in enumerate(stake.table.titles, 1) if any(row)]


def names(stake: Stake) -> dict[str, set[int]]:
    """The lines of each name that the table gives its rows."""
    found: dict[str, set[int]] = {}
    for name in (stake.records.schema.label, "name"):
        if name in stake.records.found and stake.records.schema[name].kind == "text":
            for line, text in stake.frame.select("line", name).drop_nulls().iter_rows():
                found.setdefault(text.casefold(), set()).add(line)
    return found


def named_in(text: str, known: dict[str, set[int]]) -> set[int]:
    """The lines whose names a text holds. A name of one letter must be a capital, and not the article."""
    plain = re.sub(r"(?:^|[.:] )A (?=[a-z]+ )(?!is|was|has|will)|\b[a-z]\b", " ", text).casefold()
    held = [name for name in known if name in plain and re.search(rf"(?<!\w){re.escape(name)}(?!\w)", plain)]
    return {line for name in held for line in known[name]}


def without_names(text: str, known: dict[str, set[int]]) -> str:
    """A remark about a row, without the row's own name."""
    return " ".join(word for word in text.split() if word.casefold().strip(".,:;()") not in known)


def bears(text: str, stake: Stake) -> bool:
    """Whether a remark on a row may say that it does not count as it stands."""
    return words.sense(text, stake.year) in ("ending", "doubt")


def either_way(stake: Stake, lines: set[int], code: str) -> str:
    return f"{to_leave_out(stake, lines)} If it does, pass --accept {code}."


def to_leave_out(stake: Stake, lines: set[int]) -> str:
    """The cure for rows that no column singles out. A flag serves if no other row that counts has their names."""
    index = stake.records.found[stake.records.schema.label]
    labels = stake.text_at(index)
    own = sorted({labels[line] for line in lines})
    is_exact = {line for line in stake.bearing if labels[line] in own} <= lines and len(own) <= 8
    leave = f"pass {cures.to_leave_out(stake.table, index, own)}" if is_exact else "delete it from a copy of the file"
    return f"If the row does not count, {leave}."


def from_marks(stake: Stake) -> Iterator[Finding]:
    marks = [
        mark for mark in stake.table.marks if mark.line in stake.bearing and mark.column not in stake.table.ignored
    ]
    for kind, said in _MARKED.items():
        lines = {mark.line for mark in marks if mark.kind == kind and _mark_bears(mark, stake)}
        if lines and (effect := stake.effect(stake.without(lines))):
            text = f"{said}, but was read like any other and may not belong. {effect}"
            yield stake.table.places.at_lines("rival-mark", sorted(lines), text, either_way(stake, lines, "rival-mark"))


def _mark_bears(mark: Mark, stake: Stake) -> bool:
    field = next((name for name, index in stake.records.found.items() if index == mark.column), None)
    if mark.kind == "merged":
        return field is not None and stake.records.schema[field].kind in ("power", "energy")
    if mark.kind in ("struck", "hidden"):
        return mark.column is None or (field is not None and not _is_correction(mark, stake))
    if mark.line not in stake.unexplained:
        return False
    if mark.kind == "comment":
        return bears(re.sub(r"^[^:\n]{1,40}:\s*\n", "", mark.text), stake)  # Excel starts one with its author
    said = _footnotes(mark, stake)
    return not said or any(words.sense(text, stake.year) not in ("known", "standing") for text in said)


def _footnotes(mark: Mark, stake: Stake) -> list[str]:
    """The wording of the notes that start with a mark, whether that is raised or not."""
    sign = _plain(mark.text).strip("()[] ")
    start = re.compile(rf"(?i)(?:notes?:? ?)?[(\[]?{re.escape(sign)}(?![\d*])[)\].:]? ?")
    notes = [_plain(note.text) for note in (*titles(stake), *stake.table.notes)]
    return [text[match.end() :] for text in notes if (match := start.match(text))]


def from_header_notes(stake: Stake) -> Iterator[Finding]:
    """A footnote on the header of a quantity, which may say that it is another quantity."""
    records, table = stake.records, stake.table
    quantities = {index for name, index in records.found.items() if records.schema[name].kind == "power"}
    for mark in table.marks:
        if mark.kind != "footnote" or mark.line != table.header_line or mark.column not in quantities:
            continue
        if said := [text for text in _footnotes(mark, stake) if _qualifies(text, stake)]:
            text = f"a footnote on {quoted(table.label(mark.column or 0))} may change what its figures are."
            cure = f"It says {quoted(said[0])}. If they are the figures that are needed, pass --accept rival-mark."
            yield table.places.at_lines("rival-mark", [mark.line], text, cure)


def _qualifies(footnote: str, stake: Stake) -> bool:
    """Whether a footnote on a quantity's header may make it another quantity."""
    if _AS_MEANT.fullmatch(footnote) or re.match(r"(?i)source\b|rounded\b", footnote):
        return False
    is_measure = set(header_words.name(footnote).words) & vocabulary.CEILINGS or set(_UNIT.findall(footnote)) - {"MW"}
    return bool(is_measure) or words.sense(footnote, stake.year) not in ("known", "standing")


def _is_correction(mark: Mark, stake: Stake) -> bool:
    """Whether only some of a cell is struck through, so that the rest stands in its place."""
    return bool(mark.text) and mark.text.strip() != stake.text_at(mark.column or 0)[mark.line]


def _plain(text: str) -> str:
    return text.translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789"))


def from_notes(stake: Stake) -> Iterator[Finding]:
    """Lines above or below the table that name a row, or explain a sign or a colour, with a word of ending or doubt."""
    notes, at_lines = [*titles(stake), *stake.table.notes], stake.table.places.at_lines
    known = names(stake) if notes else {}
    has_colours = any(mark.kind == "coloured" for mark in stake.table.marks)  # those have their own finding
    for note in notes:
        if not (bears(without_names(note.text, known), stake) or stake.heads_another_year(note.text)):
            continue
        lines = (named_in(note.text, known) | _signed(note.text, stake)) & stake.unexplained
        lines = lines or _headed_by(note, stake)
        if lines and (effect := stake.effect(stake.without(lines))):
            text = f"a note may say that what is on {stake.at(lines)} does not count. {effect}"
            yield at_lines("rival-title", [note.line], text, either_way(stake, lines, "rival-title"))
        elif _is_key(note.text, has_colours):
            text = "a note gives a meaning to how rows look. That was not read, and every row was taken to count."
            cure = f"It says {quoted(note.text)}. Say that in a column, or pass --accept rival-title if no row is such."
            yield at_lines("rival-title", [note.line], text, cure)


def _is_key(text: str, has_colours: bool) -> bool:
    """Whether a note gives a meaning of ending to a look that the cells do not show, as none do in a CSV file."""
    is_unseen = re.search(r"(?i)\b(?:bold|bracket|underlin)", text) or (
        vocabulary.LOOKS.search(text) and not has_colours
    )
    return bool(is_unseen and vocabulary.ENDING.search(text.casefold()))


def _headed_by(note: Note, stake: Stake) -> set[int]:
    """The lines from a note of ending or of another year that stands inside the table, down to the next note."""
    is_out = words.says_ending(note.text, stake.year) or stake.heads_another_year(note.text)
    if note not in stake.table.notes or not is_out:
        return set()
    end = min((other.line for other in stake.table.notes if other.line > note.line), default=math.inf)
    sheet = stake.table.places.sheet
    return {line for line in stake.unexplained if note.line < line < end and sheet(line) == sheet(note.line)}


def _signed(text: str, stake: Stake) -> set[int]:
    """The lines whose names carry the sign with which a note starts."""
    if not (sign := _SIGN.match(text)):
        return set()
    return {line for name, lines in names(stake).items() if _carries(name, sign[0]) for line in lines}


def _carries(name: str, sign: str) -> bool:
    return name.endswith(sign) or name.startswith(sign)


def from_title_unit(stake: Stake) -> Iterator[Finding]:
    """A title that gives kW or GW for columns that were read as MW."""
    records, table = stake.records, stake.table
    said = {unit: note.line for note in (*titles(stake), *table.notes) for unit in _UNIT.findall(note.text)}
    bare = [
        name
        for name, index in records.found.items()
        if records.schema[name].kind == "power" and not header_words.name(table.header[index]).unit
    ]
    if bare and len(said) == 1 and "MW" not in said and not records.own_unit:
        ((unit, line),) = said.items()
        scaled = stake.frame.with_columns(stake.frame[name] * TO_MEGA[unit] for name in bare)
        if effect := stake.effect(scaled):
            cure = f'Under [file."{table.file}"] in plff.toml, give unit = "{unit}" if that is so, or unit = "MW".'
            text = f"this line gives {unit} as the unit, but the quantities were read as MW. {effect}"
            yield table.places.at_lines("rival-title", [line], text, cure)
