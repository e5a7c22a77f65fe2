"""The totals in a list. One that equals the sum of its rows is passed over, and any other is a doubt."""

import math
import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, takewhile
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.cells.numbers import NumberReader, has_digit, is_number
from plff_cli.inputs.table import NAMED_AS_TOTAL, PASSED_OVER, TOTAL, Note, Table, cell, cures
from plff_cli.inputs.table.cells import as_text
from plff_cli.model.findings import Finding
from plff_cli.model.text import quoted, trimmed

_SLACK = 0.002  # MW
_LONGEST_GROUP = 1_000  # rows
_IN_A_TITLE = re.compile(r"(?i)\btotal\b.{0,40}?(?<![\d/.,])(\d[\d,.]*) ?MW\b")
_LONGEST_LABEL = 4  # words. More make a sentence, which the inventory quotes


class Totals(NamedTuple):
    lines: frozenset[int] = frozenset()  # of the rows and notes that are totals, whether or not they add up
    doubted: frozenset[int] = frozenset()  # of the rows that look like totals, but still count unless filtered out
    findings: tuple[Finding, ...] = ()


class _Row(NamedTuple):
    line: int
    name: str
    words: tuple[str, ...]  # each cell that was not read as a number
    amounts: tuple[float, ...]


class _Stated(NamedTuple):
    line: int
    words: tuple[str, ...]
    figures: list[list[float]]  # for each quantity, each way in which its figure can be read


def find_totals(
    table: Table, whole: pl.DataFrame, label: int, quantities: Sequence[int], *, by_sums_alone: bool
) -> Totals:
    """`whole` has every row, since a total may take in those that `--where` leaves out, or may not.

    Rows are told by the first of `quantities`. With `by_sums_alone`, a row need not be called a total to be one.
    """
    worded = [as_text(column) for column in whole if isinstance(column.dtype, pl.Categorical)]
    amounts = whole.select(pl.col(map(cell, quantities)).fill_nan(0).fill_null(0)).rows()
    names = as_text(whole[cell(label)]) if isinstance(whole[cell(label)].dtype, pl.Categorical) else [""] * whole.height
    words = list(zip(*worded, strict=True)) or [()] * whole.height
    every = list(map(_Row, whole["line"], names, words, amounts))
    kept = [row for row in every if row.line not in table.left_out]
    notes = [Note(note.line, [re.sub(r"(?<=\d) ?MW$", "", text) for text in note.cells]) for note in table.notes]
    notes = list(filter(_is_total, notes))
    views = [kept, every] if table.left_out else [kept]
    lines = {note.line for note in notes}.union(*(_sums(rows, by_sums_alone) for rows in views))
    views = [[row for row in rows if row.line not in lines] for rows in views]
    doubted = [_suspects(rows, by_sums_alone) for rows in views]
    views = [[row for row in rows if row.line not in (table.left_out & doubted[-1])] for rows in views]

    stated = [_stated(table, note, quantities) for note in notes]
    stated += [_Stated(row.line, row.words, [[one] for one in row.amounts]) for row in kept if row.line in lines]
    for title in table.titles if by_sums_alone else ():
        if said := _IN_A_TITLE.search(title.text):
            figure = Note(table.header_line or 1, [*[""] * quantities[0], said[1], "total in the title"])
            stated.append(_stated(table, figure, quantities[:1]))
    found = [_wrong(table, quantities, views, lines, one) for one in stated]
    if suspects := [row for row in views[0] if row.line in doubted[0]]:
        named = sorted({row.name for row in suspects})
        text = "the row counts, but its name or its quantity suggests a total of other rows."
        cure = f"If it is a total, pass {cures.to_leave_out(table, label, named)}."
        places = [row.line for row in suspects]
        found.append(table.places.at_lines("possible-total", places, text, cure, subject=", ".join(named)))
    if passed := [row.line for row in kept if row.line in lines]:
        table.faults.add("ignored-rows", passed, PASSED_OVER)
    return Totals(frozenset(lines), frozenset(doubted[-1]), tuple(filter(None, found)))


def _is_total(note: Note) -> bool:
    words = [text.strip() for text in note.cells if text.strip() and not is_number(text)]
    is_named = not words or any(re.search(f"{NAMED_AS_TOTAL}|{TOTAL[4:]}", text) for text in words)
    return is_named and any(map(is_number, note.cells)) and len(" ".join(words).split()) <= _LONGEST_LABEL


def _is_close(one: float, other: float) -> bool:
    return one != 0 and abs(one - other) <= _SLACK


def _sums(rows: list[_Row], by_sums_alone: bool) -> set[int]:
    """The rows that are surely totals: those of the rows just above that say so or have no name, and bare figures."""
    sure = {row.line for row in _of_groups(rows) if re.search(NAMED_AS_TOTAL, row.name)}
    unsaid = set()
    running, start = [0.0], 0  # running[n] is the sum of the first n entries, and `start` is at the last total
    for row in rows:
        amount, is_nameless = row.amounts[0], by_sums_alone and not row.name
        is_group, is_whole = (_is_close(amount, running[-1] - running[at]) for at in (start, 0))
        is_sum = (is_group and len(running) - start > 2) or (is_whole and not is_group)
        is_said = (is_group or is_whole) and any(re.search(NAMED_AS_TOTAL, text) for text in row.words)
        is_named = re.search(NAMED_AS_TOTAL, row.name) and any(_is_close(amount, running[-1] - one) for one in running)
        is_bare = is_nameless and amount and (is_sum or not any(row.words))
        if row.line in sure or is_named or (by_sums_alone and is_said) or is_bare:
            sure.add(row.line)
        elif is_sum and by_sums_alone and not has_digit(row.name):
            unsaid.add(row.line)
        else:
            running.append(running[-1] + amount)
            continue
        start = len(running) - 1
    wordy = {row.line for row in rows if not has_digit(row.name)} - sure
    return sure | unsaid if len(unsaid) > 1 and wordy == unsaid else sure  # if every other row has an id


def _suspects(rows: list[_Row], by_sums_alone: bool) -> set[int]:
    """The rows that are named as totals, or whose quantities are sums in a way that is hardly chance."""
    amounts = [row.amounts[0] for row in rows]
    found = {at for at, row in enumerate(rows) if re.search(NAMED_AS_TOTAL, row.name)}
    if len(rows) > 3 and _is_close(amounts[-1], sum(amounts[:-1])):
        found.add(len(rows) - 1)
    if by_sums_alone:
        found |= {*_heads(amounts), *(len(rows) - 1 - at for at in _heads(amounts[::-1]))}
        odd = [at for at, row in enumerate(rows) if not has_digit(row.name)]
        for at in odd if 2 * len(odd) < len(rows) else ():  # a name among ids, as a pivot has for each group
            sides = (amounts[at + 1 : at + _LONGEST_GROUP], amounts[max(at - _LONGEST_GROUP, 0) : at][::-1])
            found |= {at} if any(_rows_in(amounts[at], side) > 1 for side in sides) else set()
    return {rows[at].line for at in found} | {row.line for row in _of_groups(rows)}


def _groups(rows: list[_Row], at: int = 0) -> dict[tuple[int, str], float]:
    """One quantity's sum for each text of each column, other than the rows' names."""
    groups: dict[tuple[int, str], float] = defaultdict(float)
    for row in rows:
        for column, text in enumerate(row.words):
            if text.casefold() != row.name.casefold():
                groups[column, text.casefold()] += row.amounts[at]
    return groups


def _of_groups(rows: list[_Row]) -> list[_Row]:
    """The rows that are named after a group, as "Gas" and "Total NI" are, and have its sum."""
    groups = _groups([row for row in rows if not re.search(NAMED_AS_TOTAL, row.name)])
    names = ((row, re.sub(NAMED_AS_TOTAL, "", row.name).strip().casefold()) for row in rows)
    sums = ((row, [groups.get((at, name), 0) for at in range(len(row.words))]) for row, name in names if name)
    return [row for row, totals in sums if any(_is_close(row.amounts[0], total) for total in totals)]


def _heads(amounts: list[float]) -> list[int]:
    """Where each sum stands, if the whole list is made of sums that are each followed by their own rows."""
    heads, at = [], 0
    while at < len(amounts) and (size := _rows_in(amounts[at], amounts[at + 1 :])):
        heads.append(at)
        at += size + 1
    return heads if at == len(amounts) > max(2 * len(heads), 3) and len(set(amounts)) > 3 else []


def _rows_in(total: float, amounts: list[float]) -> int:
    """How many of the first amounts add up to the total, or 0."""
    runs = takewhile(lambda run: run <= total + _SLACK, accumulate(amounts))
    return next((count for count, run in enumerate(runs, 1) if _is_close(total, run)), 0)


def _stated(table: Table, note: Note, quantities: Sequence[int]) -> _Stated:
    """A total that was set aside as text."""
    numbers = [text for text in note.cells if is_number(text)]
    texts = ["".join(note.cells[index : index + 1]) for index in quantities]
    if not any(texts) and note.cells[1:2] == numbers:
        texts[0] = numbers[0]  # it stands beside its label, whatever that column holds
    marks = ("point", "comma")
    values = [[NumberReader(";", mark).values(pl.Series([text]), "MW")[0] for mark in marks] for text in texts]
    words = tuple(text.strip() for text in note.cells if not is_number(text))
    return _Stated(note.line, words, [[one for one in read if one is not None] for read in values])


def _wrong(
    table: Table, quantities: Sequence[int], views: list[list[_Row]], lines: set[int], stated: _Stated
) -> Finding | None:
    said = " ".join(filter(None, stated.words))
    for at, figures in enumerate(stated.figures):
        if not any(figures):
            continue
        sums = [one for rows in views for one in _could_be(stated.line, said, rows, at, lines)]
        parts = [one.amounts[at] for one in views[0]]
        rounding = min(map(_half_digit, parts)) * math.sqrt(len(parts)) if any(one % 1 for one in parts) else 0
        if any(abs(one - total) <= _SLACK + rounding + _half_digit(one) for one in figures for total in sums):
            continue
        figure, nearest = min(((one, total) for one in figures for total in sums), key=lambda two: abs(two[0] - two[1]))
        name = table.label(quantities[at])
        text = f"the total of {quoted(name)} is {trimmed(figure)}, but the rows that were read give {trimmed(nearest)}."
        cure = "Look for a row that is missing, counted twice, or left out of the total."
        subject = f"{said or 'total'} of {name}, out by {trimmed(figure - nearest)}"
        return table.places.at_lines("wrong-total", [stated.line], text, cure, subject=subject)
    return None


def _half_digit(number: float) -> float:
    """How far from a figure its unrounded value may lie."""
    return 0.5 * 10.0 ** -next((places for places in range(9) if round(number, places) == number), 9)


def _could_be(line: int, said: str, rows: list[_Row], at: int, totals: set[int]) -> Iterator[float]:
    """The sum of all rows, and of those between a total and any other. With words of its own, that of any group too."""
    running, places = [0.0, *accumulate(row.amounts[at] for row in rows)], [row.line for row in rows]
    own = bisect(places, line)
    yield running[-1]
    for edge in {0, len(rows), *(bisect(places, other) for other in totals)} - {own}:
        yield running[max(edge, own)] - running[min(edge, own)]
    if said and not re.match(TOTAL, said.replace("(", "")):
        yield from _groups(rows, at).values()
