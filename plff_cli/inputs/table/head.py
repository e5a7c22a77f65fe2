"""Splits the first rows of a file into titles, a header of up to three rows, and data."""

import re
from collections import Counter
from typing import NamedTuple

from plff_cli.inputs.cells import dates
from plff_cli.inputs.cells.numbers import is_number, unmarked
from plff_cli.inputs.formats.sheet import Sheet
from plff_cli.inputs.table import HeaderScore, Row
from plff_cli.inputs.table.header_words import name
from plff_cli.model import limits
from plff_cli.model.units import TO_MEGA

_UNIT_WORDS = {"%", "pct", "percent", *map(str.lower, TO_MEGA)}
_SIGNS = re.compile(r"(?i)[(\[]?(?:[-–—#]*|[$€£][mk]?(?:/[a-z/]+)?)[)\]]?")
_HOURS = 24
_TITLE_ROWS = 15  # a better header is looked for this far below a likely one
_FORMAT_HINT = re.compile(r"(?i)[(\[]?[dmyh]{2,4}([-/.: ][dmyhs]{2,4})+[)\]]?")


class Head(NamedTuple):
    score: int
    header: Row
    header_index: int | None
    first_data: int
    titles: list[Row]
    parts: tuple[Row, ...] = ()  # the two rows of which the header was made, if it was


def best_split(sheets: list[Sheet], score: HeaderScore, header_row: int | None) -> Sheet:
    """Of the ways to split a file, that under which the header is best recognised, and the rows fit it best."""

    def merit(sheet: Sheet) -> tuple[int, bool, float, bool]:
        head = head_of(sheet, score, header_row)
        widths = [len(one.cells) for one in sheet.top[head.first_data :] if one.cells]
        fit = widths.count(len(head.header)) / max(len(widths), 1)
        return head.score, len(head.header) > 1 and fit > 0.5, round(fit, 1), len(head.header) > 1

    return max(sheets, key=merit) if len(sheets) > 1 else sheets[0]


def head_of(sheet: Sheet, score: HeaderScore, header_row: int | None = None) -> Head:
    """`header_row` is the line that the user gave. It may be meant for another file, and be data or a title here."""
    rows = [[text.strip() for text in record.cells[: limits.COLUMNS + 1]] for record in sheet.top]
    if sheet.header is not None:
        return Head(score(sheet.header), sheet.header, None, len(rows), rows)
    head = _likeliest(rows, score)
    for index in (index for index, record in enumerate(sheet.top) if record.line == header_row and any(rows[index])):
        given = _head_at(rows, index, score)
        own, below = (sum(_has_values([text]) for text in row) for row in [*rows[index:], []][:2])
        could_head = (not own or 2 * own < below) and sum(map(bool, rows[index])) > 1
        head = given if could_head or given.score >= max(head.score, 1) else head
    if sheet.separator:
        return head._replace(header=_fitted(head.header, [row for row in rows[head.first_data :] if any(row)]))
    is_no_table = head.first_data >= len(rows) > 0 and not head.score  # but its words may still matter
    return Head(0, [""] * len(rows[0]), None, 0, []) if is_no_table else head


def _fitted(header: Row, data: list[Row]) -> Row:
    """Allow for a separator that ends every row but not the header, or the header alone."""
    if not data:
        return header
    width = Counter(map(len, data)).most_common(1)[0][0]
    if width > len(header) and not any(text for row in data for text in row[len(header) :]):
        return header + [""] * (width - len(header)) if all(len(row) > len(header) for row in data) else header
    return header[:width] if width < len(header) and not any(header[width:]) else header


def _likeliest(rows: list[Row], score: HeaderScore) -> Head:
    filled = [index for index, row in enumerate(rows) if any(row)]
    if not filled:
        return Head(0, [], None, len(rows), [])
    best = _head_at(rows, filled[0], score)
    for index in filled[1:]:
        if best.score and index > best.first_data + _TITLE_ROWS:
            break
        if index >= best.first_data or not best.score:
            head = _head_at(rows, index, score)
            best = head if head.score > best.score else best
    if best.score:
        return best
    dated = ((i, at) for i in filled for at, text in enumerate(rows[i][:8]) if dates.is_date(text))
    first_data = next((i for i, at in dated if any(map(is_number, rows[i][:at] + rows[i][at + 1 :]))), None)
    if first_data is None:
        return _head_at(rows, max(filled, key=lambda i: sum(map(bool, rows[i]))), score)
    index = max((i for i in filled if i < first_data), default=first_data)
    if index and _is_units_row(rows[index]) and _is_lower_row(rows[index - 1], rows[index], rows[first_data]):
        index -= 1
    if sum(map(bool, rows[index])) < 2 or _has_values(rows[index]):
        return Head(0, [""] * len(rows[first_data]), None, first_data, rows[:first_data])
    return _head_at(rows, index, score)


def _head_at(rows: list[Row], index: int, score: HeaderScore) -> Head:
    """The header that starts on this row, or that this row completes."""

    def merit(row: Row) -> int:
        return score([unmarked(text) for text in row])

    alone = Head(merit(rows[index]), rows[index], index, index + 1, rows[:index])
    return _with_rows_below(alone, rows, merit) or _with_row_above(alone, merit) or alone


def _with_rows_below(head: Head, rows: list[Row], merit: HeaderScore) -> Head | None:
    below, after, beyond = [*rows[head.first_data : head.first_data + 3], [], [], []][:3]
    has_units = _is_units_row(after) and not _is_units_row(below) and len(after) <= len(below)  # on a third row
    if not _is_lower_row(head.header, below, beyond if has_units else after):
        return None
    upper, lower = _padded(head.header, below), _padded(below, head.header)
    if len(set(filter(None, upper))) == 1 and not any(lower.count(text) > 1 for text in lower if text):
        return None  # a title
    header = [_joined(top, bottom) for top, bottom in zip(_spread(upper, lower), lower, strict=True)]
    header = _simplest(header, upper, lower, merit)
    if merit(header) < merit(lower):
        return None
    dropped = [top for top in dict.fromkeys(upper) if not any(unmarked(top) in text for text in header)]
    if has_units:
        header = [_joined(text, unit) for text, unit in zip(header, _padded(after, header), strict=True)]
    titles = [*head.titles, dropped] if dropped else head.titles
    score = max(head.score, merit(header))
    return Head(score, header, head.header_index, head.first_data + 1 + has_units, titles, (upper, lower))


def _with_row_above(head: Head, merit: HeaderScore) -> Head | None:
    """The row above tells apart the columns that the header leaves alike, unnamed, or with only a unit."""
    own, above = head.header, head.titles[-1] if head.titles else []
    is_title = len(set(filter(None, above))) == 1 and above[0]
    if not any(above) or is_title or len(above) > len(own) or _has_values(own):
        return None
    upper, header = _padded(above, own), list(own)
    for index, (top, bottom) in enumerate(zip(_spread(upper, own), own, strict=True)):
        trial = [*header[:index], _joined(top, bottom), *header[index + 1 :]]
        if not bottom or own.count(bottom) > 1 or (upper[index] and _is_unit(bottom) and merit(trial) > merit(header)):
            header = trial
    if header == own or merit(header) < min(head.score, 1):
        return None
    return head._replace(score=max(head.score, merit(header)), header=header, parts=(upper, own))


def _simplest(header: Row, upper: Row, lower: Row, merit: HeaderScore) -> Row:
    """A name that only groups its columns, as Unit does CMU and Name, is dropped where it hides a known header."""
    header, groups = list(header), _spread(upper, lower)
    for index, text in enumerate(lower[:100]):
        is_grouped = groups[index] and groups.count(groups[index]) > 1
        if text and is_grouped and lower.count(text) == 1 and not _is_unit(text):
            trial = [*header[:index], text, *header[index + 1 :]]
            is_of_periods = groups.count(groups[index]) >= _HOURS
            header = trial if is_of_periods or merit(trial) > merit(header) else header
    return header


def _is_lower_row(upper: Row, lower: Row, data: Row) -> bool:
    """Whether a row gives the units of the header above it, or the names within that header's groups."""
    if not any(lower) or not any(upper) or _has_values(upper[:1]):
        return False
    if _is_units_row(lower):
        return len(lower) <= len(upper)
    upper, lower = _padded(upper, lower), _padded(lower, upper)
    first = next(index for index, pair in enumerate(zip(upper, lower, strict=True)) if any(pair))
    has_groups = any(bottom and (not top or upper.count(top) > 1) for top, bottom in zip(upper, lower, strict=True))
    is_merged = bool(lower[first]) and lower[first] == upper[first] and not _has_values(upper)
    years = [text for text in lower if re.fullmatch(r"20\d\d", text)]
    if _has_values([text for text in lower if text not in years or len(years) < 2]) and not is_merged:
        return False
    # A first row of data would have its own name under the first header.
    return has_groups and lower[first] in ("", upper[first]) and _has_values(data)


def _spread(upper: Row, lower: Row) -> Row:
    """The upper row with each name carried over the blanks to its right, as a merged cell leaves them in CSV."""
    spread: Row = []
    for index, top in enumerate(upper):
        is_carried = not top and index > 0 and lower[index] and lower[index - 1]
        spread.append(spread[-1] if is_carried else top)
    return spread


def _joined(top: str, bottom: str) -> str:
    top, bottom = unmarked(top), unmarked(bottom)
    if top and _SIGNS.fullmatch(bottom) and not re.search(r"(?i)[$€£a-z]", bottom):
        return top
    if not top or not bottom or top == bottom:
        return top or bottom
    is_remark = _is_unit(bottom) or re.match(r"[(\[]?[$€£]", bottom) or _FORMAT_HINT.fullmatch(bottom)
    return f"{top} ({bottom.strip('()[]')})" if is_remark else f"{top} {bottom}"


def _padded(row: Row, other: Row) -> Row:
    return row + [""] * (len(other) - len(row))


def _has_values(row: Row) -> bool:
    return any(is_number(text) or dates.is_date(text) for text in row if text)


def _is_unit(text: str) -> bool:
    return len(text) <= 8 and name(text).unit is not None and name(text).key in _UNIT_WORDS


def _is_units_row(row: Row) -> bool:
    """Its cells give units, or only signs such as "-" and "$"."""
    has_units = any(map(_is_unit, row)) or (any(row) and all(_SIGNS.fullmatch(text) for text in row))
    return has_units and not any(character.isdigit() for text in row for character in text)
