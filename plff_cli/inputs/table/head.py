"""Splits the first rows of a file into titles, a header of one row or two, and data."""

import re
from typing import NamedTuple

from plff_cli.inputs.table import HeaderScore, Row, is_number
from plff_cli.inputs.table.footnotes import unmarked
from plff_cli.inputs.table.header_words import name
from plff_cli.inputs.time import dates
from plff_cli.model.units import TO_MEGA

_UNIT_WORDS = {"%", "pct", "percent", *map(str.lower, TO_MEGA)}
_TITLE_ROWS = 15  # a better header is looked for this far below a likely one
_FORMAT_HINT = re.compile(r"(?i)[(\[]?[dmyh]{2,4}([-/.: ][dmyhs]{2,4})+[)\]]?")


class Head(NamedTuple):
    score: int
    header: Row
    header_index: int | None
    first_data: int
    titles: list[Row]
    parts: tuple[Row, ...] = ()  # the two rows of which the header was made, if it was


def find_head(rows: list[Row], score: HeaderScore) -> Head:
    rows = [[text.strip() for text in row] for row in rows]
    filled = [index for index, row in enumerate(rows) if any(row)]
    if not filled:
        return Head(0, [], None, len(rows), [])
    best: Head | None = None
    for index in filled:
        if best and best.score and index > best.first_data + _TITLE_ROWS:
            break
        if best is None or index >= best.first_data or not best.score:
            head = _head_at(rows, index, score)
            best = head if best is None or head.score > best.score else best
    assert best is not None
    if best.score:
        return best
    first_data = next((i for i in filled if _is_reading(rows[i])), None)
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

    own, above = rows[index], rows[index - 1] if index else []
    below, after = [*rows[index + 1 : index + 3], [], []][:2]
    alone = merit(own)
    if _is_lower_row(own, below, after):
        upper, lower = _padded(own, below), _padded(below, own)
        header = [_joined(top, bottom) for top, bottom in zip(_spread(upper, lower), lower, strict=True)]
        if len(set(filter(None, own))) > 1 or any(lower.count(text) > 1 for text in lower if text):
            header = _simplest(header, upper, lower, merit)
            if merit(header) >= merit(lower):
                dropped = [top for top in dict.fromkeys(upper) if not any(unmarked(top) in text for text in header)]
                titles = [*rows[:index], dropped] if dropped else rows[:index]
                return Head(max(alone, merit(header)), header, index, index + 2, titles, (upper, lower))
    if any(above) and len(above) <= len(own) and not _has_values(own):
        upper = _padded(above, own)
        # The row above tells apart the columns that this row leaves alike or unnamed.
        header = [
            _joined(top, bottom) if not bottom or own.count(bottom) > 1 else bottom
            for top, bottom in zip(_spread(upper, own), own, strict=True)
        ]
        is_title = len(set(filter(None, above))) == 1 and above[0]
        if header != own and not is_title and merit(header) >= min(alone, 1):
            return Head(max(alone, merit(header)), header, index, index + 1, rows[:index], (upper, own))
    return Head(alone, own, index, index + 1, rows[:index])


def _simplest(header: Row, upper: Row, lower: Row, merit: HeaderScore) -> Row:
    """A name that only groups its columns, as Unit does CMU and Name, is dropped where it hides a known header."""
    header, groups = list(header), _spread(upper, lower)
    for index, text in enumerate(lower[:60]):
        is_grouped = groups[index] and groups.count(groups[index]) > 1
        if text and is_grouped and lower.count(text) == 1 and not _is_unit(text):
            trial = [*header[:index], text, *header[index + 1 :]]
            header = trial if merit(trial) > merit(header) else header
    return header


def _is_lower_row(upper: Row, lower: Row, data: Row) -> bool:
    """Whether a row gives the units of the header above it, or the names within that header's groups."""
    if not any(lower) or not any(upper) or _has_values(lower):
        return False
    if _is_units_row(lower):
        return len(lower) <= len(upper)
    upper, lower = _padded(upper, lower), _padded(lower, upper)
    first = next(index for index, pair in enumerate(zip(upper, lower, strict=True)) if any(pair))
    has_groups = any(bottom and (not top or upper.count(top) > 1) for top, bottom in zip(upper, lower, strict=True))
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
    if not top or not bottom or top == bottom:
        return top or bottom
    is_remark = _is_unit(bottom) or _FORMAT_HINT.fullmatch(bottom)
    return f"{top} ({bottom.strip('()[]')})" if is_remark else f"{top} {bottom}"


def _padded(row: Row, other: Row) -> Row:
    return row + [""] * (len(other) - len(row))


def _has_values(row: Row) -> bool:
    return any(is_number(text) or dates.is_date(text) for text in row if text)


def _is_reading(row: Row) -> bool:
    return any(dates.is_date(text) and any(map(is_number, row[:i] + row[i + 1 :])) for i, text in enumerate(row[:8]))


def _is_unit(text: str) -> bool:
    return len(text) <= 8 and name(text).unit is not None and name(text).key in _UNIT_WORDS


def _is_units_row(row: Row) -> bool:
    return any(map(_is_unit, row)) and not any(character.isdigit() for text in row for character in text)
