"""In a register with no years, unread auctions that may have bought for different Capacity Years."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from plff_cli.inputs.readers.register_times import years_in
from plff_cli.inputs.table import header_words
from plff_cli.inputs.table.rivals import surroundings, vocabulary
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.inputs.table.rivals.stake import Rival
from plff_cli.model.text import year_label

if TYPE_CHECKING:
    from plff_cli.inputs.readers.register_stake import RegisterStake

_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
_NEAR = 6  # years: no auction is held further from its Capacity Year


def guesses(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """Where the file gives both the auction's year and its lead time, the column with the year has the warning."""
    if not stake.is_undated:
        return
    held, leads = _held(spare, stake), _leads(spare)
    if not (held or leads) or _is_spelled_out(stake):
        return
    others = stake.spares.values()
    if held and (leads := leads or next(filter(None, map(_leads, others)), {})):
        missed = {line for line, year in held.items() if stake.year not in (year, year + leads.get(line, 0))}
        yield from _without(spare, missed, stake) if set(held.values()) != {stake.year} else ()
    elif not _is_headed_by_the_year(stake) and (held or not any(_held(other, stake) for other in others)):
        said = held or leads
        usual = Counter(said.values()).most_common(1)[0][0]
        yield from _without(spare, {line for line, one in said.items() if one != usual}, stake)


def _leads(spare: Spare) -> dict[int, int]:
    """The 4 of T-4, by line, if most rows have one."""
    leads = {
        line: int(found[0][-1]) for line, text in spare.filled.items() if (found := vocabulary.AUCTION.search(text))
    }
    return leads if 2 * len(leads) > len(spare.cells) else {}


def _held(spare: Spare, stake: "RegisterStake") -> dict[int, int]:
    """Years near the one asked for, alone or in the names of auctions. Those of building or ending are not meant."""
    key = header_words.name(spare.header).key
    if spare.is_other_measure or spare.is_about_ending or vocabulary.BEGINNING.search(key):
        return {}
    named = {line: int(found[0]) for line, text in spare.filled.items() if (found := _YEAR.search(text))}
    years = spare.years or (named if _leads(spare) else {})
    is_near = all(abs(year - stake.year) <= _NEAR for year in years.values())
    return years if is_near and 2 * len(years) > len(spare.cells) else {}


def _is_spelled_out(stake: "RegisterStake") -> bool:
    """Whether a column names each row's Capacity Year, and so is judged as that."""
    return any(all(map(years_in, spare.cells.values())) for spare in stake.spares.values())


def _is_headed_by_the_year(stake: "RegisterStake") -> bool:
    headings = [*(note.text for note in surroundings.titles(stake)), stake.table.sheet or "", *stake.table.header]
    return years_in(" | ".join(headings)) == {stake.year}


def _without(spare: Spare, lines: set[int], stake: "RegisterStake") -> Iterator[Rival]:
    if not lines & stake.bearing:
        return
    claim = f"show that what is on {stake.at(lines & stake.bearing)} is not for {year_label(stake.year)}"
    yield Rival(stake.without(lines), claim, "give each entry's year in a column named capacity_year")
