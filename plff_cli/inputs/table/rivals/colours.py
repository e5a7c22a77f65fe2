"""Rows that are singled out only by how they look: a fill, a font colour or italics."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

from plff_cli.inputs.table.rivals import surroundings, vocabulary
from plff_cli.inputs.table.rivals.stake import Stake
from plff_cli.model.findings import Finding
from plff_cli.model.text import first_few, quoted

_KEY_WORDS = re.compile(r"(?i)\b(?:key|legend|rows?|cells?|text|font|means?|shows?|marks?|denotes?|indicates?)\b|[=:]")
_ALTERNATING = 0.8  # of the steps from row to row: an inserted row breaks the bands
_GROUP = 3  # rows: fewer may share a colour and a value by chance


def from_colours(stake: Stake) -> Iterator[Finding]:
    """One finding for each look that neither banding, nor a column, nor a harmless key explains."""
    looks = _looks(stake)
    marked = {line for lines in looks for line in lines}
    looks = [lines for lines in looks if not _is_banding(lines, marked - lines, stake)]
    coded = {index for lines in looks for index in _columns_followed(lines, stake, _GROUP)}
    looks = [lines for lines in looks if not coded & _columns_followed(lines, stake, 1)]
    keys = _keys(stake) if looks else []
    is_explained = len(keys) >= len(looks) or not stake.is_wary
    if is_explained and not any(surroundings.bears(_meaning(key), stake) for key in keys):
        return
    for lines in looks:
        if (lines := lines & stake.unexplained) and (effect := stake.effect(stake.without(lines))):
            text = f"the row's colour or font sets it apart, but it was read like any other. {effect}"
            key = f"The sheet says {first_few([quoted(key) for key in keys])}. " if keys else ""
            cure = key + surroundings.either_way(stake, lines, "rival-mark")
            yield stake.table.places.at_lines("rival-mark", sorted(lines), text, cure)


def _looks(stake: Stake) -> list[set[int]]:
    """The lines of each look. A row that is struck through has its own finding."""
    table, looks = stake.table, defaultdict(set)
    lines = set(stake.frame["line"]) - {mark.line for mark in table.marks if mark.kind == "struck"}
    ignored = table.ignored
    for mark in table.marks:
        if mark.kind == "coloured" and mark.line in lines and mark.column not in ignored:
            looks[mark.text].add(mark.line)
    return [set(lines) for lines in sorted({tuple(sorted(lines)) for lines in looks.values()})]


def _is_banding(lines: set[int], others: set[int], stake: Stake) -> bool:
    """Whether a look is on every other row, or on every other unit."""
    labels = stake.text_at(stake.records.found[stake.records.schema.label])
    rows = [line for line in labels if line not in others]
    for run in (rows, [next(same) for _, same in groupby(rows, labels.get)]):
        steps = [(a in lines) != (b in lines) for a, b in pairwise(run)]
        if len(steps) >= 3 and sum(steps) >= _ALTERNATING * (len(steps) - len(others)):
            return len(lines) > 1
    return False


def _columns_followed(lines: set[int], stake: Stake, group: int) -> set[int]:
    """The columns that a look only repeats, with `group` rows to a value. Each is read or judged in its own right."""
    found, followed = stake.records.found, set()
    names = {found.get(name) for name in (stake.records.schema.label, "name")}
    for index in (index for index in range(len(stake.table.header)) if index not in names):
        cells = stake.text_at(index)
        inside = {cells[line] for line in lines}
        if len(lines) >= group * len(inside) and not any(cells[line] in inside for line in cells.keys() - lines):
            followed.add(index)
    return followed


def _keys(stake: Stake) -> list[str]:
    """The notes that explain a look. One beside a sample of the colour starts with an equals sign."""
    notes = [note.text for note in (*surroundings.titles(stake), *stake.table.notes)]
    return [text for text in notes if vocabulary.LOOKS.search(text) or re.match(r"(?i)(?:key|legend)?\W*=", text)]


def _meaning(key: str) -> str:
    return _KEY_WORDS.sub("", vocabulary.LOOKS.sub("", key)).strip()
