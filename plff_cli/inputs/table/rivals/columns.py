"""The meanings that an unread column could have in any table, judged by what it holds."""

import math
import re
import statistics
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from plff_cli.inputs.table import cures, header_words
from plff_cli.inputs.table.rivals import vocabulary, words
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.inputs.table.rivals.stake import Rival, Stake
from plff_cli.model.columns import NUMERIC, Column
from plff_cli.model.settings.reading import folded
from plff_cli.model.text import quoted

_LEFT_OUT = "say that what is on {} does not count"
_NEARLY_ALL = 0.8


def first_rival(spare: Spare, stake: Stake) -> tuple[Rival, str] | None:
    """The likeliest meaning that would change the result, and its effect."""
    if not spare.filled:
        return None
    for rival in _rivals(spare, stake):
        if effect := stake.effect(rival.frame):
            return rival, f"{effect[:-1]} if none of that counted." if rival.is_at_most else effect
    return None


def _rivals(spare: Spare, stake: Stake) -> Iterator[Rival]:
    is_flag = {folded(text) for text in spare.filled.values()} <= vocabulary.YES | vocabulary.NO
    is_typed = bool(spare.numbers or spare.days or spare.years)
    own = stake.guesses(spare)
    yield from own or ()
    if (
        own is None
        and spare.numbers
        and not (spare.is_constant and len(spare.cells) > 1)
        and not spare.is_other_measure
    ):
        yield from _as_quantity(spare, stake) if not is_flag else ()
        yield from _as_absent_column(spare, stake)
    if own is None:
        yield from stake.further_guesses(spare)
    if not stake.records.schema.rows_add_up:  # leaving a row out changes no other row's result
        return
    if is_flag and not all(folded(text) in stake.meanings for text in spare.filled.values()):
        yield from _as_flag(spare, stake)
    elif texts := words.suspects(spare, stake, only_endings=own is not None or (is_typed and not _is_coded(spare))):
        rival = stake.as_exclusion(spare, texts, _LEFT_OUT, _code(spare, stake, texts))
        if figure := next(filter(words.gives_a_figure, texts), None):
            cure = f"bring the quantities into line with remarks such as {quoted(figure)}"
            rival = rival._replace(claim=f"{rival.claim} in full", cure=cure, is_at_most=True)
        yield rival


def _code(spare: Spare, stake: Stake, texts: list[str]) -> str:
    """A cell that is the table's own word for an ended row is an error, and a column of statuses has its own code."""
    status = next((column for column in stake.records.schema.columns if column.name == "status"), None)
    if status and {folded(text) for text in texts} & {"terminated", "withdrawn", "cancelled", "expired", "inactive"}:
        return "suspect-column"
    return "unread-column" if status and spare.words & {status.name, status.default} else "rival-column"


def _is_coded(spare: Spare) -> bool:
    """Whether single digits stand for states: few of them, and one on most rows."""
    rows = Counter(spare.cells.values())
    is_digit = all(number in range(10) for number in spare.numbers.values()) and not spare.is_other_measure
    if spare.words & {"version", "revision", "rev"} or re.match(r"(?i)(?:no\.?|number|count|#)[ _]of", spare.header):
        return False
    return (
        bool(spare.numbers)
        and spare.is_full
        and is_digit
        and len(rows) <= 3
        and max(rows.values()) >= 0.7 * len(spare.cells)
    )


def _as_flag(spare: Spare, stake: Stake) -> Iterator[Rival]:
    """Yes and no. Either could be the one that leaves a row out, so the cure offers both."""
    is_yes = {line: folded(text) in vocabulary.YES for line, text in spare.cells.items()}
    if spare.is_about_harmless_topic or spare.is_other_measure or restates_a_column(is_yes, stake):
        return
    sides = [{line for line in stake.bearing if is_yes[line] == answer} for answer in (False, True)]
    if not all(sides):
        return
    is_tick = {folded(text) for text in spare.filled.values()} <= vocabulary.YES
    if spare.is_about_ending or ((is_tick or not spare.words & vocabulary.STANDING) and len(sides[1]) < len(sides[0])):
        sides.reverse()
    if sides[0] & stake.unexplained:
        out, other = (sorted({spare.cells[line] for line in side}) for side in sides)
        rival = stake.as_exclusion(spare, out, _LEFT_OUT, _code(spare, stake, out))
        opposite = cures.to_leave_out(stake.table, spare.index, other)
        yield rival._replace(cure=f"{rival.cure} (or {opposite}, if it is the other rows that do not count)")


def restates_a_column(marked: dict[int, bool], stake: Stake) -> bool:
    """Whether the marked rows are just those with one word in a column that was read, such as the new entries."""
    for column in stake.records.schema.columns:
        if column.words and column.name in stake.records.found:
            pairs = {(marked[line], word) for line, word in stake.frame.select("line", column.name).iter_rows()}
            if len(pairs) == len({word for _, word in pairs}) == len({mark for mark, _ in pairs}) == 2:
                return min(Counter(marked.values()).values()) > 1
    return False


def _as_quantity(spare: Spare, stake: Stake) -> Iterator[Rival]:
    records = stake.records
    read = [one for one in records.schema.columns if one.kind in NUMERIC and one.name in records.found]
    if (spare.is_about_harmless_topic and not header_words.name(spare.header).unit) or _is_running_number(spare):
        return
    if spare.words & vocabulary.FLOORS or any(stake.values(one.name) == spare.numbers for one in read):
        return
    for column in read:
        is_open = column.needed and column.name != records.schema.label and stake.table.mapped(column.name) is None
        if is_open and is_of_a_size(spare, stake.values(column.name), stake.spread) and _fits(spare, column):
            claim = f"be the right figure in place of {quoted(stake.table.label(records.found[column.name]))}"
            rival = stake.as_field(spare, column.name, stake.with_values(column.name, spare.numbers), claim)
            is_whole = len(spare.numbers) == len(spare.cells)
            yield rival if is_whole else rival._replace(cure=f"fill its gaps and {rival.cure}")


def is_of_a_size(spare: Spare, quantities: dict[int, float], spread: float) -> bool:
    """Whether numbers follow the quantities row by row, as another measure of the same thing would."""
    pairs = [(abs(spare.numbers[line]), abs(mw)) for line, mw in quantities.items() if mw and line in spare.numbers]
    if len(pairs) < max(1, _NEARLY_ALL * sum(map(bool, quantities.values()))):
        return False
    if spare.words & vocabulary.CEILINGS and all(one >= mw for one, mw in pairs):
        return False
    ratios = [one / mw for one, mw in pairs if one]
    if len(ratios) < len(pairs) / 2 or not 1 / 4 <= sum(one for one, _ in pairs) / sum(mw for _, mw in pairs) <= 4:
        return False
    if all(0.5 <= ratio <= 2 for ratio in ratios) and len(ratios) >= _NEARLY_ALL * len(pairs):
        return _moves_with(pairs)
    is_power = header_words.name(spare.header).unit not in (None, "%")
    if not is_power and len(pairs) < 4 and sum(one for one, _ in pairs) < 0.4 * sum(mw for _, mw in pairs):
        return False
    is_near = sum(1 / spread <= ratio <= spread for ratio in ratios) >= _NEARLY_ALL * len(ratios)
    is_one_sided = max(sum(r <= 1 for r in ratios), sum(r >= 1 for r in ratios)) >= _NEARLY_ALL * len(ratios)
    return spread > 2 and (is_power or (is_near and is_one_sided and _moves_with(pairs)))


def _moves_with(pairs: list[tuple[float, float]]) -> bool:
    """Prices and scores do not rise with the quantity. Few rows, or quantities much alike, cannot show that."""
    ones, sizes = zip(*((math.log(one), math.log(mw)) for one, mw in pairs if one), strict=True)
    if len(ones) < 4 or max(sizes) - min(sizes) < math.log(2):
        return True
    return len(set(ones)) > 1 and statistics.correlation(ones, sizes) > 0.6


def _is_running_number(spare: Spare) -> bool:
    numbers = list(spare.numbers.values())
    return len(numbers) > 1 and all(b - a == 1 for a, b in pairwise(numbers))


def _fits(spare: Spare, column: Column) -> bool:
    return all(column.low <= number <= column.high for number in spare.numbers.values())


def _as_absent_column(spare: Spare, stake: Stake) -> Iterator[Rival]:
    """Numbers that are all typical of an optional column that the table lacks."""
    if spare.is_about_harmless_topic or _is_running_number(spare) or header_words.name(spare.header).unit:
        return
    for column in stake.records.schema.columns:
        if column.typical and column.name not in stake.records.found and _is_typical(spare, column.typical):
            frame = stake.with_values(column.name, spare.numbers)
            if stake.is_plausible(column.name, spare):
                yield stake.as_field(spare, column.name, frame, f"be the {column.name.replace('_', ' ')}")


def _is_typical(spare: Spare, typical: tuple[float, float]) -> bool:
    low, high = typical
    return all(low <= one <= high and (isinstance(low, float) or one % 1 == 0) for one in spare.numbers.values())
