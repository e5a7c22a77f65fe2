"""Titles and notes that bear on many rows at once: a factor for the quantities, or a remark on a group of rows."""

import re
from collections.abc import Iterator

from plff_cli.inputs.table.rivals import surroundings, vocabulary, words
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.inputs.table.rivals.stake import Stake
from plff_cli.model.findings import Finding
from plff_cli.model.text import quoted

_FACTOR = re.compile(r"(?<![\w.,/-])(0[.,][5-9]\d+|1[.,]0\d+)(?![\w%]|[.,/-]\d| ?[MGk]W)")
_LOSS = re.compile(r"(?i)(?=.*\bloss).*?(?<![\d.])(\d(?:\.\d+)?) ?(?:%|per ?cent)")
_NO_FACTOR = re.compile(
    r"(?i)\b(?:version|rev|revision|issue|section|clause|table|exchange|fx|cpi|index\w*|inflat\w+)\b"
)
_LEGAL_FORM = re.compile(r"(?i)[ ,]+(?:ltd|limited|dac|plc|llp|inc|gmbh)\.?$")


def from_factors(stake: Stake) -> Iterator[Finding]:
    """A figure near 1 that is not shown to be something else, where no column allows for losses."""
    notes = [*surroundings.titles(stake), *stake.table.notes] if stake.lacks_losses else []
    factors = {note.line: factor for note in notes if (factor := _factor(note.text))}
    if not factors:
        return
    first = factors[min(factors)]
    if effect := stake.effect(stake.with_values("loss_factor", dict.fromkeys(stake.bearing, first))):
        text = f"this line may give a factor that the quantities still need. {effect[:-1]} at {first:g} on every row."
        cure = "If so, give each row its loss_factor in a column. If not, pass --accept rival-title."
        yield stake.table.places.at_lines("rival-title", sorted(factors), text, cure)


def _factor(text: str) -> float | None:
    if loss := _LOSS.match(text[:500]):
        return 1 - float(loss[1]) / 100
    is_money = vocabulary.CURRENCY.search(text) or set(text.casefold().split()) & vocabulary.MONEY
    found = None if is_money or _NO_FACTOR.search(text) else _FACTOR.search(text)
    return float(found[1].replace(",", ".")) if found else None


def from_groups(stake: Stake) -> Iterator[Finding]:
    """A remark that names what some rows have in an unread column, such as their owner."""
    notes = [*surroundings.titles(stake), *stake.table.notes] if stake.is_wary else []
    for note in (note for note in notes if surroundings.bears(note.text, stake)):
        if surroundings.named_in(note.text, surroundings.names(stake)) or vocabulary.LOOKS.search(note.text):
            continue  # a remark on one unit, or a key to colours, has its own finding
        for spare in stake.spares.values():
            named = _named(note.text, spare, stake)
            lines = {line for line, text in spare.filled.items() if text in named}
            rival = stake.as_exclusion(spare, named, "{}") if lines & stake.unexplained else None
            if rival and stake.bearing - lines and (effect := stake.effect(rival.frame)):
                text = f"a note may say that what is on {rival.claim} does not count. {effect}"
                cure = f"It names {quoted(named[0])}. If so, {rival.cure}. If not, pass --accept rival-title."
                yield stake.table.places.at_lines("rival-title", [note.line], text, cure)
                break


def _named(remark: str, spare: Spare, stake: Stake) -> list[str]:
    """The column's texts that a remark names. A common word, such as a fuel, counts only beside a word of ending."""
    is_ending, found = words.says_ending(remark, stake.year), []
    for text in sorted(set(spare.filled.values())):
        name = _LEGAL_FORM.sub("", text)
        if name.casefold() not in remark.casefold() or words.sense(name, stake.year) not in ("known", "label"):
            continue
        is_proper = any(word.isalpha() and word not in vocabulary.HARMLESS for word in name.casefold().split())
        is_credit = re.search(rf"(?i)\b(?:by|contact|source)\W+{re.escape(name)}", remark)
        if (is_ending or (is_proper and not is_credit)) and re.search(rf"(?i)(?<!\w){re.escape(name)}(?!\w)", remark):
            found.append(text)
    return found
