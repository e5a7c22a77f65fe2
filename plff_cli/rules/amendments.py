"""Tables of loss factors, terminations, dates and statuses, applied to the entries that they name."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from plff_cli.model import text
from plff_cli.model.columns.register import AMENDED
from plff_cli.model.findings import Finding
from plff_cli.model.units import exact
from plff_cli.rules.entries import DAY, Entry, Fault, first_year, grouped, is_of_year, reported, term
from plff_cli.rules.years import first_day, last_day

Amendment = Entry  # one with no quantity. Its `given` fields are those that it fills or replaces
_TERM = ("start_date", "end_date", "duration_years")


def amended(entries: list[Entry], amendments: list[Amendment], year: int) -> tuple[list[Entry], list[Finding]]:
    """The entries as they stand after the amendments, whose order is of no account."""
    held = grouped(entries, lambda entry: entry.unit)
    faults: list[Fault] = []
    unmatched: list[Amendment] = []
    result: dict[Entry, list[Entry]] = {}
    for unit, own in grouped(amendments, lambda one: one.unit).items():
        named = {one: _named(one, held[unit], year) for one in own}
        unmatched += [one for one in own if _is_lost(one, named, held[unit], year)]
        parts = {entry: [_filled(entry, named, year, faults)] for entry in held[unit]}
        for one in (one for one in own if one.terminated_mw):
            _terminate(one, [parts[entry] for entry in named[one]], year, faults)
        faults += _repeats(named, year)
        result |= parts
    entries = [part for entry in entries for part in result.get(entry, [entry])]
    if not any(entry.given("loss_factor") for entry in entries):  # a table of them is for other years alone
        unmatched += [one for one in amendments if one.given("loss_factor")]
    cure = "Correct its unit, entry or year, or leave it out with --where."
    faults.append(Fault("amendment-unmatched", unmatched, "the amendment matches no entry.", cure))
    return entries, reported(faults)


def _named(one: Amendment, entries: list[Entry], year: int) -> list[Entry]:
    """The year that is asked for also names a longer award that runs on into it. Only a loss factor reaches a trade."""
    entries = [e for e in entries if not one.entry or one.entry.casefold() == (e.entry or "").casefold()]
    if not (one.entry or _is_factor(one)):
        entries = [entry for entry in entries if not entry.is_trade] or entries
    if not one.capacity_year:
        return entries
    own = [entry for entry in entries if (first_year(entry) or year) == one.capacity_year]
    running = [entry for entry in entries if one.capacity_year == year and is_of_year(entry, year)]
    return list(dict.fromkeys(own + running)) if _is_factor(one) else own or running


def _is_factor(one: Amendment) -> bool:
    """Whether an amendment takes nothing away, and gives no more than a loss factor."""
    return not one.terminated_mw and all(one.given(name) is None for name in AMENDED if name != "loss_factor")


def _is_lost(one: Amendment, named: dict[Amendment, list[Entry]], entries: list[Entry], year: int) -> bool:
    """Whether it matches nothing, and yet may be meant for an entry of this year."""
    if named[one] or (own := one.capacity_year or year) > year:
        return False
    return own == year or (not _is_factor(one) and any(is_of_year(e, year) and is_of_year(e, own) for e in entries))


def _filled(entry: Entry, named: dict[Amendment, list[Entry]], year: int, faults: list[Fault]) -> Entry:
    """With every field but the terminated quantity. The year's own loss factor comes before that of a first year."""
    own, clashes = [one for one, entries in named.items() if entry in entries], {}
    for name in AMENDED:
        giving = [one for one in own if one.given(name) is not None]
        if name == "termination_date":  # beside a quantity, it is the date of that part
            giving = [one for one in giving if not one.terminated_mw]
        if name == "loss_factor":
            giving = [one for one in giving if one.capacity_year in (None, year)] or giving
        if giving:
            entry = entry.with_field(name, getattr(giving[0], name), giving[0])
            clashes[name] = giving[0], [one for one in giving if getattr(one, name) != getattr(entry, name)]
    for name, (first, others) in clashes.items():
        if name in _TERM or is_of_year(entry, year):
            said = f"this amendment and that of {first.place} give one entry different values of {name}."
            cure = "Give each its entry or Capacity Year, or leave one out with --where."
            faults.append(Fault("amendments-disagree", others, said, cure))
    return entry


def _terminate(one: Amendment, named: list[list[Entry]], year: int, faults: list[Fault]) -> None:
    """Take a quantity from the entries that it names, each of which is a list of parts. It fills them in turn."""
    named = [parts for parts in named if parts[0].status != "terminated" or parts[0].terminated_mw] or named
    if not any(is_of_year(parts[0], year) for parts in named):
        return
    first, *others = (parts[0] for parts in named)
    if unlike := [entry for entry in others if _worth(entry) != _worth(first)]:
        said = f"the quantity fits both {first.place} and {unlike[0].place}, which differ in loss factor or dates."
        faults.append(Fault("amendment-unclear", [one], said, "Give its entry or its Capacity Year."))
        return
    left = exact(one.terminated_mw)
    for parts in named:
        if (share := min(left, exact(parts[0].capacity_mw) - exact(parts[0].terminated_mw))) > 0:
            parts[:1] = _less(parts[0], float(share), one, year)
            left -= share
    if left:
        said = f"{text.megawatts(float(left))} more is terminated than is left of the award of {first.place}."
        faults.append(Fault("bad-entry", [one], said, "Correct one of them."))


def _worth(entry: Entry) -> tuple[object, ...]:
    """All that decides what one of an entry's megawatts counts for."""
    ends = None if entry.terminated_mw else entry.termination_date
    return entry.loss_factor, term(entry), entry.commissioning_date, entry.long_stop_date, ends


def _less(entry: Entry, mw: float, one: Amendment, year: int) -> list[Entry]:
    """An entry has one termination date, so a quantity that ends on another day becomes a part of its own."""

    def effective(day: date | None) -> date:
        return min(max(day or date.min, first_day(year)), last_day(year) + DAY)

    day, own = one.termination_date, entry.termination_date
    if not entry.terminated_mw and (day == own or not (day and own)):
        day = day or own
    elif entry.terminated_mw and effective(day) == effective(own):
        day = max(filter(None, (day, own)), default=None)
    else:
        part = replace(entry, capacity_mw=mw, termination_date=day, status="terminated")
        rest = replace(entry, capacity_mw=float(exact(entry.capacity_mw) - exact(mw)))
        return [rest, part.with_field("terminated_mw", mw, one)]
    total = float(exact(entry.terminated_mw) + exact(mw))
    return [replace(entry, termination_date=day).with_field("terminated_mw", total, one)]


def _repeats(named: dict[Amendment, list[Entry]], year: int) -> Iterator[Fault]:
    """Terminated quantities add up, so one that is given again is taken away twice."""
    seen: dict[tuple[Entry, float], Entry] = {}
    for one, entries in named.items():
        for entry in [entry for entry in entries if one.terminated_mw and is_of_year(entry, year)][:1]:
            own = entry if entry.terminated_mw == one.terminated_mw else one
            if (first := seen.setdefault((entry, one.terminated_mw), own)) is not one:
                said = f"the same quantity is terminated on {first.place}, and both were taken away."
                yield Fault("repeated-row", [one], said, "If they are one termination, leave one out with --where.")
