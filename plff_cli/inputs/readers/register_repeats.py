"""Unread columns of a register which show that one award may stand on several rows."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from plff_cli.inputs.table import cures, header_words
from plff_cli.inputs.table.rivals import vocabulary, words
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.inputs.table.rivals.stake import Rival
from plff_cli.model.text import listed
from plff_cli.rules.entries import in_force

if TYPE_CHECKING:
    from plff_cli.inputs.readers.register_stake import RegisterStake

_FEW = 6  # versions or scenarios
_OWN_KEYS = 0.9  # of the rows have a value of their own in a column of references


def as_versions(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """A column that alone tells a unit's rows apart: a scenario, a revision, or the date of a snapshot."""
    awards = defaultdict(list)
    for line in sorted(stake.bearing):
        if (one := stake.entries[line]).capacity_mw > 0 and not one.side:
            awards[one.cmu.casefold(), one.entry, one.type, one.capacity_year, in_force(one, stake.year)].append(line)
    repeated = [lines for lines in awards.values() if len({spare.cells[line] for line in lines}) == len(lines) > 1]
    texts = list(dict.fromkeys(spare.cells[line] for lines in repeated for line in lines))
    is_throughout = 2 * len(repeated) > len(awards)
    if not repeated or len(texts) > _FEW or not _could_be_versions(spare, texts, stake, is_throughout):
        return
    claim = f"tell versions of one award apart, as on {stake.at(set(repeated[0]))}"
    if is_throughout:
        keep = [cures.to_keep(stake.table, spare.index, text) for text in reversed(texts)]
        frame = stake.without({line for line, text in spare.cells.items() if text != texts[-1]})
        yield Rival(frame, claim, f"pass {keep[0]} (or {listed(keep[1:], 'or')})")
    else:
        earlier = {line for lines in repeated for line in lines[:-1]}
        yield Rival(stake.without(earlier), claim, "give each award one row, with the quantity that stands")


def _could_be_versions(spare: Spare, texts: list[str], stake: "RegisterStake", is_throughout: bool) -> bool:
    """Auctions, prices and references tell true awards apart."""
    if spare.is_about_harmless_topic or spare.is_other_measure or "auction" in spare.words:
        return False
    if any(vocabulary.AUCTION.search(cell) for row in stake.table.sample for cell in row) and not is_throughout:
        return False
    if spare.days or spare.years:
        return is_throughout
    if spare.numbers:
        return set(spare.numbers.values()) <= set(range(_FEW + 1))
    senses = {words.sense(text, stake.year) for text in texts if text}
    is_named = not any(
        vocabulary.AUCTION.search(text) or set(text.casefold().split()) & vocabulary.NOUNS for text in texts
    )
    return "ending" not in senses and is_named and ("known" not in senses or is_throughout)


def as_parts(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """Rows that name another unit that counts, of which they may be a part or a transfer."""
    units = {stake.entries[line].cmu.casefold() for line in stake.bearing}
    units -= {entry.cmu.casefold() for entry in stake.entries.values() if entry.capacity_mw < 0}  # a trade's other side
    named = {
        text
        for line, text in spare.filled.items()
        if line in stake.unexplained
        and text.casefold() in units
        and text.casefold() != stake.entries[line].cmu.casefold()
    }
    if named and not (spare.numbers or (spare.is_about_harmless_topic and "parent" not in spare.words)):
        lines = {line for line, text in spare.filled.items() if text in named and stake.entries[line].cmu != text}
        claim = f"say that what is on {stake.at(lines)} is already counted under another unit"
        rival = stake.as_exclusion(spare, sorted(named), claim)
        is_exact = rival.frame.height == stake.frame.height - len(lines)
        yield rival if is_exact else Rival(stake.without(lines), claim, "give either the whole or its parts")


def as_replacements(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """Some rows give the reference of another row, so that one of each pair may stand in place of the other."""
    if not 0 < 2 * len(spare.filled) <= len(spare.cells) or spare.days or spare.years or spare.is_other_measure:
        return
    if spare.numbers and (spare.is_about_harmless_topic or header_words.name(spare.header).unit):
        return
    entry = stake.records.found.get("entry")
    for index in (index for index in (*stake.spares, entry) if index is not None and index != spare.index):
        keys = stake.text_at(index)
        lines = {text.casefold(): line for line, text in keys.items() if text}
        if len(lines) < _OWN_KEYS * len(keys):
            continue
        named = {line: _line_named(text, lines) for line, text in spare.filled.items()}
        pairs = {line: other for line, other in named.items() if other not in (None, line)}
        is_chance = spare.numbers and len(set(pairs.values())) < len(named)  # small counts match row numbers too
        both = {line: other for line, other in pairs.items() if {line, other} <= stake.unexplained}
        if both and not is_chance:
            is_passive = bool(spare.words & {"by", "to"})  # "Replaced by" stands on the row that goes
            gone = {line if is_passive else other for line, other in both.items() if other}
            claim = f"say that other rows stand in place of what is on {stake.at(gone)}"
            flags = cures.to_leave_out(stake.table, index, sorted(keys[line] for line in gone))
            yield Rival(stake.without(gone), claim, f"pass {flags}")


def _line_named(text: str, lines: dict[str, int]) -> int | None:
    """The line whose key is the text, or is a reference within it, as in "Replaces AW-12"."""
    references = [word.strip(".,;:()") for word in text.casefold().split() if len(word) > 3 and not word.isalpha()]
    return next((lines[key] for key in (text.casefold(), *references) if key in lines), None)
