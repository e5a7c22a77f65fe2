"""Unread columns of a register that could change the size or the sign of an award."""

import math
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import TYPE_CHECKING

from plff_cli.inputs.cells import texts
from plff_cli.inputs.readers import register_times
from plff_cli.inputs.table import cures, header_words
from plff_cli.inputs.table.only_columns import may_be_award
from plff_cli.inputs.table.rivals import vocabulary
from plff_cli.inputs.table.rivals.columns import is_of_a_size
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.inputs.table.rivals.stake import Rival
from plff_cli.model.units import TO_MEGA
from plff_cli.rules.entries import Entry

if TYPE_CHECKING:
    from plff_cli.inputs.readers.register_stake import RegisterStake

_SELL = re.compile(r"(?i)^(?:s|-|(?:\w+ )?(?:sell|seller|selling|sold|sale)(?: \w+)?)$")
_BUY = re.compile(r"(?i)^(?:b|\+|(?:\w+ )?(?:buy|buyer|buying|bought|purchased?)(?: \w+)?)$")
_PERCENT = re.compile(r"(\d{1,3}(?:\.\d+)?) ?%")
_SCALES = {unit.casefold(): TO_MEGA[unit] for unit in ("kW", "MW", "GW")}
_LOSSES = 0.06  # more than a unit is likely to lose in the network
_HOURS = {0.5, 1, 2, 3, 4, 6, 8}  # for which batteries run


def guesses(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    yield from (*_as_losses(spare, stake), *_as_share(spare, stake))
    if spare.numbers:
        yield from (*_as_months(spare, stake), *_as_part(spare, stake), *_as_factor(spare, stake))


def as_side(spare: Spare, stake: "RegisterStake") -> list[Rival] | None:
    """Buy and sell, or one of them beside another word."""
    read = texts.reader(stake.records.schema["side"]).read
    said = {one for one in spare.cells.values() if texts.is_filled(one) or (one == "-" and "+" in spare.cells.values())}
    sells, buys = ({one for one in said if sign.search(one)} for sign in (_SELL, _BUY))
    if {one.casefold() for one in said} == {"p", "s"}:  # primary and secondary
        return []
    sells = sells or (said - buys if any(len(one) > 1 for one in buys) and len(said) == 2 else set())
    if (
        not sells
        or len(said) > 3
        or spare.is_about_harmless_topic
        or spare.is_constant
        or not (buys or all(map(read, sells)))
    ):
        return None
    frame = stake.with_values("side", {line: "sell" for line, one in spare.cells.items() if one in sells})
    rival = stake.as_field(spare, "side", frame, "say which side of a trade each row is")
    means = [
        cures.flag("--means", f"{one}={'sell' if one in sells else 'buy'}") for one in sorted(said) if not read(one)
    ]
    return [rival._replace(cure=" ".join([rival.cure, *means]))]


def as_units(spare: Spare, stake: "RegisterStake") -> list[Rival] | None:
    """kW, MW or GW for each row's quantity."""
    scales = {line: _SCALES.get(said.casefold()) for line, said in spare.filled.items()}
    if None in scales.values():
        return None
    if stake.quantity_header.unit not in (None, "MW") or stake.records.own_unit:
        return None if len(set(scales.values())) > 1 else []
    awards = stake.values("capacity_mw")
    frame = stake.with_values("capacity_mw", {line: awards[line] * scale for line, scale in scales.items() if scale})
    return [Rival(frame, "give the unit of each quantity", "give every quantity in MW, in a copy of the file")]


def _percentages(spare: Spare) -> dict[int, float]:
    """As shares of one, whether the sign is in the cells or in the header."""
    signed = {line: float(found[1]) for line, said in spare.filled.items() if (found := _PERCENT.fullmatch(said))}
    is_headed = header_words.name(spare.header).unit == "%" and any(one > 1 for one in spare.numbers.values())
    return {line: one / 100 for line, one in (signed or (spare.numbers if is_headed else {})).items()}


def _as_losses(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """A few per cent on most rows, where nothing else allows for losses."""
    is_said = bool(spare.words & {"loss", "losses"})
    shares = _percentages(spare) or (spare.numbers if is_said else {})
    is_small = 2 * len(shares) > len(spare.cells) and all(
        abs(one) <= _LOSSES * (1 + is_said) for one in shares.values()
    )
    is_market_share = not is_said and abs(sum(shares.values()) - 1) < 0.02
    is_other = is_market_share or vocabulary.CLERICAL.search(spare.header.casefold())
    if is_small and stake.lacks_losses and not is_other:
        frame = stake.with_values("loss_factor", {line: 1 - share for line, share in shares.items()})
        yield Rival(frame, "be the share of each award that is lost", "give one less that share in loss_factor")


def _as_share(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """All of it on most rows and less on some, or none of it on most rows and more on some."""
    shares = _percentages(spare) or spare.numbers
    is_gone = spare.is_about_ending or 2 * sum(map(bool, shares.values())) < len(spare.cells)
    if (
        is_gone
        and header_words.name(spare.header).unit not in TO_MEGA
        and all(0 <= one <= 1 for one in shares.values())
    ):
        gone = {line: stake.entries[line].capacity_mw * share for line, share in shares.items() if share}
        if set(shares.values()) - {0, 1} and (spare.is_about_ending or 0 in shares.values()):
            claim = "be the share of each award that no longer counts"
            yield Rival(stake.with_values("terminated_mw", gone), claim, "give that part in MW, in terminated_mw")
    wholes = list(shares.values()).count(1)
    is_flag = spare.numbers and set(shares.values()) <= {0, 1}
    if shares and not is_flag and all(0 <= share <= 1 for share in shares.values()) and 2 * wholes >= len(shares):
        awards = stake.values("capacity_mw")
        frame = stake.with_values("capacity_mw", {line: awards[line] * share for line, share in shares.items()})
        yield Rival(frame, "be the share of each award that counts", "give what does not count in terminated_mw")


def follows_from_the_rest(spare: Spare, stake: "RegisterStake") -> bool:
    """Whether the numbers are worked from what is read already: a running total, or the award net or in its parts."""
    awards = [stake.entries[line].capacity_mw for line in spare.numbers]
    if all(map(math.isclose, spare.numbers.values(), accumulate(awards))) and len(awards) > 1:
        return True
    is_part = all(0 <= number <= mw for number, mw in zip(spare.numbers.values(), awards, strict=True))
    header = stake.table.header
    if is_part and spare.words & {"existing", "new"} and any("existing" in text.casefold() for text in header):
        return any("new" in header_words.name(text).words for text in header)
    rows = [(stake.entries[line], number) for line, number in spare.numbers.items() if line in stake.bearing]

    def is_worked(entry: Entry, number: float) -> bool:
        awards = (entry.capacity_mw, entry.capacity_mw - entry.terminated_mw)
        worked = [abs(mw * factor) for mw in awards for factor in (1, entry.loss_factor)]
        return any(abs(abs(number) - mw) <= (0.5 if number % 1 == 0 else 0.05) for mw in worked)

    return bool(rows) and len(rows) == len(stake.bearing) and all(is_worked(*row) for row in rows)


def _as_part(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """Quantities on some rows only: a part that is terminated, or a revised award."""
    given = {line: abs(number) for line, number in spare.numbers.items() if number}
    awards = stake.values("capacity_mw")
    is_said = spare.is_about_ending or header_words.name(spare.header).unit in TO_MEGA
    fills_gaps = 2 * sum(not awards[line] for line in given) > len(given) and not spare.words & vocabulary.CEILINGS
    if is_said and fills_gaps and not spare.is_about_ending:
        yield _as_further(given, stake)
    is_setting = len(given) >= 5 * len(set(given.values()))  # parts of different awards would differ
    if (
        not given
        or ((set(given.values()) <= _HOURS or is_setting) and not is_said)
        or len(given) > 0.8 * len(spare.cells)
        or spare.words & vocabulary.CEILINGS
    ):
        return
    if is_of_a_size(spare, awards, stake.spread) and not spare.is_about_ending and len(given) > len(spare.cells) / 2:
        return
    if all(mw <= awards[line] for line, mw in given.items()):
        frame = stake.with_values("terminated_mw", given)
        rival = stake.as_field(spare, "terminated_mw", frame, "be a part of the award that no longer counts")
        is_free = "terminated_mw" not in stake.records.found and min(spare.numbers.values()) >= 0
        yield rival if is_free else rival._replace(cure="give it in terminated_mw, as a positive quantity")
    elif (is_said and not spare.is_about_ending) or not any(awards[line] for line in given):
        yield _as_further(given, stake)
    elif all(mw <= 2 * abs(awards[line]) for line, mw in given.items()):
        frame = stake.with_values("capacity_mw", {line: spare.numbers[line] for line in given})
        yield Rival(frame, "revise some of the awards", "put those figures in the column of awards")


def _as_further(given: dict[int, float], stake: "RegisterStake") -> Rival:
    awards = stake.values("capacity_mw")
    frame = stake.with_values("capacity_mw", {line: awards[line] + mw for line, mw in given.items()})
    return Rival(frame, "be further capacity", "add it to the column of awards")


def _as_factor(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    """De-rating factors, beside a quantity whose header does not say that it is the award."""
    header = stake.table.label(stake.records.found["capacity_mw"])
    is_bare = stake.quantity_header.key in ("mw", "capacity", "quantity") and "_" not in header
    is_award = may_be_award(header) and not is_bare
    factors = spare.numbers.values()
    if not is_award and all(0 < factor <= 1 for factor in factors) and min(factors) < 1:
        frame = stake.with_values("loss_factor", spare.numbers)
        yield Rival(frame, "be a factor that the quantities still need", "give the de-rated quantities")


def _as_months(spare: Spare, stake: "RegisterStake") -> Iterator[Rival]:
    if "duration_years" not in stake.records.found and all(n in range(12, 241, 12) for n in spare.numbers.values()):
        years = {line: months / 12 for line, months in spare.numbers.items()}
        last = {line: (stake.entries[line].capacity_year or 0) + int(n) - 1 for line, n in years.items()}
        if register_times.carried_on(spare, last, stake):
            yield Rival(stake.with_values("duration_years", years), "be a duration in months", "give duration_years")
