"""Other sheets of a workbook that may bear on a table's rows."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from plff_cli.inputs.table import Row, Table, cures, is_number
from plff_cli.inputs.table.columns import rank
from plff_cli.inputs.table.loose_headers import is_loosely
from plff_cli.inputs.table.rivals import columns, surroundings, vocabulary, words
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.inputs.table.rivals.stake import Stake
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import count, quoted

_OWN_KEYS = 0.8  # of a lookup's rows have a key of their own
_REMARKS = 500  # of another sheet's rows are searched for sentences that name a row


class _Doubt(NamedTuple):
    text: str  # follows "was not read, and"
    cure: str


def from_sheets(stake: Stake) -> Iterator[Finding]:
    known, file = _keys(stake) if stake.table.others else {}, stake.table.file
    for name, table, rows in stake.sheets:
        if doubt := _doubt(name, table, rows, known, stake) or _of_lookup(table, rows, stake):
            text = f"In {file}, the sheet {quoted(name)} was not read, and {doubt.text}"
            cure = f"{doubt.cure} If it has no bearing, pass {cures.flag('--ignore', name)}."
            yield finding("rival-sheet", text, cure, file)


def _keys(stake: Stake) -> dict[str, set[int]]:
    """The lines of each name by which another sheet could point to a row, whether or not its column was read."""
    known = surroundings.names(stake)
    for index in stake.records.unread:
        cells = stake.text_at(index)
        is_name = all(words.sense(text, None) == "label" or " " in text for text in cells.values())
        if is_name and len(set(cells.values())) == len(cells):
            known = {text.casefold(): {line} for line, text in cells.items()} | known
    return known


def _doubt(name: str, table: Table, rows: list[Row], known: dict[str, set[int]], stake: Stake) -> _Doubt | None:
    everything = [*table.titles, table.header, *rows]
    places = Counter(i for row in everything for i, text in enumerate(row) if text.casefold() in known)
    schema = stake.records.schema
    is_twin = all(any(rank(text, one) is not None for text in table.header) for one in schema.columns if one.needed)
    is_twin |= all(
        stake.table.header[stake.records.found[one.name]] in table.header
        for one in schema.columns
        if one.needed and one.name in stake.records.found
    )
    heading = " ".join([name, *(text for row in table.titles for text in row)])
    is_ending = words.says_ending(heading, stake.year)
    if not (is_twin or is_ending or stake.table.reading.sheet) and _could_be_the_table(table, rows, stake):
        own = cures.flag("--sheet", name)
        return _Doubt(f"has {count(len(rows), 'row')} that could be the table.", f"If so, pass {own}.")
    if places:
        key = places.most_common(1)[0][0]
        listed = {line: row for row in everything if key < len(row) for line in known.get(row[key].casefold(), ())}
        listed = {line: row for line, row in listed.items() if line in stake.bearing}
        is_version = is_twin and bool(stake.table.reading.sheet) and 2 * len(listed) > len(stake.bearing)
        if listed and (is_ending or not (is_version or stake.is_of_another_year(heading, table, rows))):
            return _of_listed(table, listed, key, stake, is_ending=is_ending, is_twin=is_twin)
        return None
    has_label = any(rank(text, schema[schema.label]) is not None for text in table.header) and bool(known)
    if (
        not is_ending
        and not stake.is_of_another_year(heading, table, rows)
        and (more := _alike(rows, known, has_label))
    ):
        both = " ".join(
            cures.flag("--sheet", one) for one in (*(stake.table.reading.sheet or [stake.table.sheet or ""]), name)
        )
        cure = f"If they belong, pass {both}." if is_twin else "If they belong, add them to the sheet that was read."
        return _Doubt(f"has {count(more, 'row')} that could be more of the table.", cure)
    lines: set[int] = set()
    for row in everything[:_REMARKS]:
        for text in (text for text in row if " " in text):
            named = surroundings.named_in(text, known) & stake.unexplained
            remark = surroundings.without_names(text, known)
            if named and (surroundings.bears(remark, stake) or words.says_ending(" ".join(row), stake.year)):
                lines |= named
    return _leaving_out(lines, stake)


def _could_be_the_table(table: Table, rows: list[Row], stake: Stake) -> bool:
    """Whether a sheet is longer than the one that was read, and has each needed column under a looser name."""
    needed = [column for column in stake.records.schema.columns if column.needed]
    return len(rows) > stake.frame.height and all(
        any(rank(text, column) is not None or is_loosely(text, column) for text in table.header) for column in needed
    )


def _of_listed(
    table: Table, listed: dict[int, Row], key: int, stake: Stake, *, is_ending: bool, is_twin: bool
) -> _Doubt | None:
    """A sheet that names the table's rows. Its columns are judged as if they stood beside them."""
    news = set(listed) & stake.unexplained
    is_some = len(listed) < len(stake.bearing)
    spares = _beside(table, listed, key, stake)
    if is_ending or (is_some and (is_twin or not spares)):
        return _leaving_out(news, stake)
    return _first_doubt(spares, stake)


def _of_lookup(table: Table, rows: list[Row], stake: Stake) -> _Doubt | None:
    """A sheet with a row for each owner, schedule or other group. Its figures, dates and endings reach their rows."""
    for key in range(len(table.header)):
        by_key = {row[key].casefold(): row for row in rows if key < len(row) and row[key] and not is_number(row[key])}
        if not by_key or len(by_key) < _OWN_KEYS * len(rows):
            continue
        for group in stake.spares.values():
            listed = {line: by_key[name] for line, text in group.filled.items() if (name := text.casefold()) in by_key}
            if not listed or columns.first_rival(group, stake):  # such a column has its own finding
                continue
            spares = _beside(table, listed, key, stake)
            if doubt := _first_doubt([spare for spare in spares if _is_telling(spare, stake)], stake):
                return doubt
    return None


def _is_telling(spare: Spare, stake: Stake) -> bool:
    """Whether a column of a lookup has dates, factors or endings. A group's other figures are not those of a row."""
    is_factor = spare.numbers and all(0 < one < 2 for one in spare.numbers.values())
    is_ending = any(words.says_ending(text, stake.year) for text in set(spare.filled.values()))
    return bool(spare.days or spare.years or spare.spans or is_factor or is_ending)


def _beside(table: Table, listed: dict[int, Row], key: int, stake: Stake) -> list[Spare]:
    """Another sheet's columns, as they would stand beside the rows that are listed."""
    spares = [
        Spare(i, header, {line: row[i] if i < len(row := listed.get(line, [])) else "" for line in stake.frame["line"]})
        for i, header in enumerate(table.header)
        if i != key
    ]
    return [spare for spare in spares if spare.filled]


def _first_doubt(spares: list[Spare], stake: Stake) -> _Doubt | None:
    for spare in spares:
        if found := columns.first_rival(spare, stake):
            text = f"its column {quoted(spare.header or spare.index + 1)} could {found[0].claim}. {found[1]}"
            return _Doubt(text, "If so, say that in a column of the sheet that was read.")
    return None


def _leaving_out(lines: set[int], stake: Stake) -> _Doubt | None:
    if not lines or not (effect := stake.effect(stake.without(lines))):
        return None
    leave = f"{surroundings.to_leave_out(stake, lines)} If only a part is gone, say so in the sheet that was read."
    return _Doubt(f"names what is on {stake.at(lines)}, which may then not count. {effect}", leave)


def _alike(rows: list[Row], known: dict[str, set[int]], has_label: bool) -> int:
    """How many rows have a number and a name, known by its header or by its shape: GU_500100 is like GU_400200."""
    shapes = {re.sub(r"\d", "0", name) for name in known if re.search(r"[a-z].*\d\d", name)}
    alike = [row for row in rows if has_label or any(re.sub(r"\d", "0", text.casefold()) in shapes for text in row)]
    return sum(any(map(is_number, row)) and not vocabulary.ENDING.search(" ".join(row).casefold()) for row in alike)
