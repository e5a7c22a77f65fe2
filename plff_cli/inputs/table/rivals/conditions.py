"""Titles and notes that may make an unread column the test of which rows count."""

import re
from collections import Counter
from collections.abc import Iterator

from plff_cli.inputs.table import cures, header_words
from plff_cli.inputs.table.rivals import surroundings, vocabulary, words
from plff_cli.inputs.table.rivals.columns import first_rival
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.inputs.table.rivals.stake import Stake
from plff_cli.model.findings import Finding
from plff_cli.model.text import quoted

_COUNTING = re.compile(r"(?i)(?:\bnot|n't|\bonly|\bno longer)\b.{0,60}\bcount(?:s|ed)?\b|\bcount(?:s|ed)? only\b")
_ALREADY_OUT = re.compile(r"(?i)\bnot (?:listed|shown|included)\b|\b(?:been|were|are) (?:removed|omitted|left out)\b")
_STEM = 5  # letters, so that "accepted" names "Acceptance"
_FEW = 5  # texts, as a column of states has


def from_conditions(stake: Stake) -> Iterator[Finding]:
    """One warning for each column that a note may turn on, unless the column has a warning of its own."""
    notes = [*surroundings.titles(stake), *stake.table.notes] if stake.is_wary else []
    known = surroundings.names(stake) if notes else {}
    notes = [one for one in notes if not (surroundings.named_in(one.text, known) or vocabulary.LOOKS.search(one.text))]
    for spare in stake.spares.values() if notes else ():
        if spare.index in stake.table.filtered or len({spare.cells[line] for line in stake.bearing}) < 2:
            continue
        note = next((one for one in notes if _turns_on(one.text, spare, stake)), None)
        if note and not first_rival(spare, stake):
            yield _warning(note.line, spare, stake)


def _turns_on(remark: str, spare: Spare, stake: Stake) -> bool:
    """A note that voids some rows need not name a column that nearly all of them have filled in."""
    is_voiding = words.says_ending(remark, stake.year) or bool(_COUNTING.search(remark))
    is_voiding = is_voiding and not _ALREADY_OUT.search(remark)
    is_aside = spare.is_about_harmless_topic or spare.is_other_measure
    has_gaps = bool(stake.unexplained - spare.filled.keys())
    if not _names(remark, spare):
        return is_voiding and has_gaps and not is_aside and 2 * len(spare.filled) > len(spare.cells)
    is_in_doubt = surroundings.bears(remark, stake) and bool(_words(remark) & vocabulary.DOUBT or has_gaps)
    return is_voiding or (is_in_doubt and not is_aside and bool(_odd_texts(spare, stake)))


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", text.casefold()))


def _names(remark: str, spare: Spare) -> bool:
    """Whether a remark has the whole header, or a word of it that is not said of every register."""
    said = {word[:_STEM] for word in _words(remark)}
    telling = spare.words - vocabulary.FILLERS - vocabulary.STAKES - vocabulary.PLAIN - vocabulary.WHEN
    is_whole = len(header_words.name(spare.header).words) > 1 and spare.header.casefold() in remark.casefold()
    return is_whole or any(word[:_STEM] in said for word in telling)


def _odd_texts(spare: Spare, stake: Stake) -> list[str]:
    """What sets some rows apart: an empty cell, or else any but the commonest of a few texts."""
    if gaps := {spare.cells[line] for line in stake.unexplained - spare.filled.keys()}:
        is_usual = 2 * len(spare.filled) >= len(spare.cells)
        return sorted(gaps if is_usual else {spare.filled[line] for line in stake.bearing & spare.filled.keys()})
    held = Counter(spare.cells[line] for line in sorted(stake.bearing))
    return sorted(text for text, _ in held.most_common()[1:]) if len(held) <= _FEW else []


def _warning(line: int, spare: Spare, stake: Stake) -> Finding:
    table, odd = stake.table, _odd_texts(spare, stake)
    text = f"a note may mean that the column {quoted(table.label(spare.index))}, which was not read, says what counts."
    rival = stake.as_exclusion(spare, odd, "{}")
    cure = "leave out the rows that do not count with --where"
    if odd and (effect := stake.effect(rival.frame)):
        text, cure = f"{text} It sets apart {rival.claim}. {effect}", rival.cure
    cure = f"If so, {cure}. If not, pass {cures.to_ignore(table, spare.index)}."
    return table.places.at_lines("rival-title", [line], text, cure)
