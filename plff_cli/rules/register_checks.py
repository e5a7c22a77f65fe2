"""What must be true of a register. A doubt is raised only where it could change C, in this year and on this basis."""

import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from datetime import date
from fractions import Fraction
from itertools import combinations, combinations_with_replacement

from plff_cli.model import text
from plff_cli.model.findings import Finding, finding
from plff_cli.model.method import Basis, is_daily
from plff_cli.rules import entries as rules
from plff_cli.rules.entries import Entry, Fault, exclusion, first_year, grouped, is_of_year, reported, units_of
from plff_cli.rules.years import first_day, last_day, year_of

_SLIGHT = Fraction(1, 1000)  # of C: a trade between units with two loss factors moves the total by less
_MARKET_BEGAN = 2007
_TELLING = (  # the fields that tell one entry of a unit from another
    *("entry", "type", "loss_factor", "capacity_year", "start_date", "end_date", "duration_years"),
    *("commissioning_date", "long_stop_date", "side", "counterparty"),
)

Breach = tuple[str, str, str]  # a code, the text and the cure


def findings(entries: list[Entry], totals: dict[date, Fraction], year: int, basis: Basis) -> list[Finding]:
    bearing = [entry for entry in entries if is_daily(basis) or not entry.is_trade]
    counted = [entry for entry in bearing if not exclusion(entry, year, basis)]
    breaches = [(one, entry) for entry in entries for one in _errors(entry, year, basis)]
    breaches += [(one, entry) for entry in bearing for one in _doubts(entry, year, basis)]
    having: dict[Breach, list[Entry]] = {}
    for breach, entry in breaches:
        having.setdefault(breach, []).append(entry)
    faults = [
        *(Fault(code, those, said, cure) for (code, said, cure), those in having.items()),
        _listed_twice(bearing, year),
        *_blank_cells(bearing, counted, year, basis),
        *_blank_terms(bearing, year),
        *_repeated_numbers(entries),
        *_sums(entries, counted, year, basis),
    ]
    found = reported(faults)
    if not any(is_of_year(entry, year) for entry in entries):
        return [*found, _other_year(entries[0], year)]
    return found if is_daily(basis) else [*found, *_variation(counted, totals, year, basis)]


def needs_date(entry: Entry, name: str, year: int, basis: Basis) -> bool:
    """Whether a date or a duration that the entry lacks could change its verdict."""
    if entry.is_trade and not is_daily(basis):
        return False
    if name == "long_stop_date":
        is_waiting = (entry.commissioning_date or date.min) > first_day(year)
        return basis == "long-stop" and is_waiting and _might_count(entry, year, basis)
    if name == "duration_years":
        return _is_standing(entry, year) and not entry.end_date and (first_year(entry) or year) < year
    if name in ("start_date", "end_date"):
        is_outside = (entry.start_date or date.min) > last_day(year) or (entry.end_date or date.max) < first_day(year)
        return _is_standing(entry, year) and (entry.capacity_year or year) <= year and not is_outside
    return _might_count(entry, year, basis)


def is_possible(day: date, name: str, is_new: bool) -> bool:
    """Whether a field could truly hold this date. A round year far ahead, such as 9999, stands for never."""
    is_of_market = is_new or name in ("end_date", "termination_date")
    is_never = day.year > 2100 and (day.year % 100 in (0, 99) or day.year >= 4000)
    return is_never or (_MARKET_BEGAN if is_of_market else 1920) <= day.year <= 2100


def _is_standing(entry: Entry, year: int) -> bool:
    return not rules.is_ended(entry) or (entry.termination_date or date.min) > first_day(year)


def _might_count(entry: Entry, year: int, basis: Basis) -> bool:
    """Whether an entry counts, or would if it commissioned in time."""
    excluded = exclusion(entry, year, basis)
    return excluded is None or excluded.verdict == "late"


def _unended(entry: Entry) -> Entry:
    return replace(entry, status="active", terminated_mw=0, termination_date=None)


def _errors(entry: Entry, year: int, basis: Basis) -> Iterator[Breach]:
    """What is missing or impossible in one entry."""
    if entry.terminated_mw > entry.capacity_mw >= 0:
        yield "bad-entry", "terminated_mw is more than the award.", "Correct one of them."
    if entry.terminated_mw and entry.capacity_mw < 0:
        cure = "Give what remains in capacity_mw, or set status to terminated."
        yield "bad-entry", "the selling side of a trade has a terminated_mw.", cure
    if entry.end_date and entry.end_date.year >= _MARKET_BEGAN and entry.end_date < (entry.start_date or date.min):
        yield "bad-entry", "the entry's last day is before its first.", "Correct the dates, or pass --date-order."
    if entry.is_trade and not is_daily(basis):
        return
    if entry.type == "new" and not entry.commissioning_date and _might_count(entry, year, basis):
        cure = 'Give its actual or forecast commissioning_date, or name its column: --map "commissioning_date=HEADER".'
        yield "no-commissioning-date", "a new entry has no commissioning date.", cure
    if not entry.long_stop_date and needs_date(entry, "long_stop_date", year, basis):
        said = "the entry commissions after the year's first day and has no long stop date."
        yield "no-long-stop-date", said, "Give its long_stop_date, or pass --basis awarded."
    if _is_standing(entry, year) and _year_contradicts_dates(entry, year):
        said = f"the entry's Capacity Year lies outside its own dates, and only one gives {text.year_label(year)}."
        cure = "Correct the year or the dates. If one column means something else, pass --ignore with its header."
        yield "bad-entry", said, cure
    if entry.status == "partially terminated" and not entry.terminated_mw and not exclusion(entry, year, basis):
        cure = 'Give its terminated_mw, or name that column: --map "terminated_mw=HEADER".'
        yield "bad-entry", "the entry is partially terminated, but nothing says by how much.", cure


def _doubts(entry: Entry, year: int, basis: Basis) -> Iterator[Breach]:
    """What is doubtful in one entry."""
    if not (entry.start_date or entry.end_date or entry.capacity_year):
        said = "the entry has no dates or Capacity Year, so its year was not checked: it counts for the whole year."
        yield "year-unchecked", said, "Add capacity_year to have it checked."
    has_two_ends = entry.end_date and entry.duration_years and first_year(entry) and _is_standing(entry, year)
    if has_two_ends and is_of_year(entry, year) != is_of_year(entry.without("end_date"), year):
        said = f"only one of its end date and its duration puts the entry in {text.year_label(year)}."
        yield "cells-disagree", said, "Correct one of them, or pass --ignore with the header of the one that is wrong."
    if exclusion(_unended(entry), year, basis):
        return
    ends, is_part = entry.termination_date or date.max, 0 < entry.terminated_mw < entry.capacity_mw
    if first_day(year) < ends <= last_day(year) and not is_daily(basis):
        said = "a termination takes effect inside the year, and is applied to the whole of it."
        yield "terminated-in-year", said, "--basis per-period counts the capacity until that day."
    if ends < (entry.start_date or date.min) and entry.status == "active" and not entry.terminated_mw:
        said = "the termination date is before the entry's own start, and nothing else says that it was terminated."
        yield "impossible-date", said, "Correct the date, or pass --date-order."
    if entry.status == "terminated" and is_part:
        said = "the status ends all of the award, and the terminated quantity only part. All of it was taken out."
        yield "cells-disagree", said, 'If only the part is gone, give the status as "partially terminated".'
    if entry.status == "partially terminated" and entry.terminated_mw == entry.capacity_mw:
        said = "the status ends part of the award, and the terminated quantity all of it. All of it was taken out."
        yield "cells-disagree", said, "Correct one of them."
    if entry.capacity_mw < 0 and (entry.side == "buy" or entry.origin == "primary") and _is_standing(entry, year):
        said = "the entry is an award or a purchase, but takes capacity away."
        yield "cells-disagree", said, "Correct its quantity, its side or its origin."


def _listed_twice(entries: list[Entry], year: int) -> Fault:
    carried = rules.later_listings(entries, year)
    is_yearly = all(any(row.capacity_year == year for row in rows) for rows in carried.values())
    return Fault(
        "listed-twice",
        [one for one, rows in carried.items() if _is_standing(one, year) and _may_be_relisted(one, rows, is_yearly)],
        "the entry runs on into this year, and counts, but its unit has a later row with the same term.",
        "If each row stands for its own year alone, pass --ignore with the header of the duration or the end date.",
    )


def _may_be_relisted(entry: Entry, later: list[Entry], is_yearly: bool) -> bool:
    return len(later) > 1 or any(is_yearly or row.capacity_mw == entry.capacity_mw for row in later)


def _year_contradicts_dates(entry: Entry, year: int) -> bool:
    def has_days_in(one: int) -> bool:
        return (entry.start_date or date.min) <= last_day(one) and (entry.end_date or date.max) >= first_day(one)

    own = entry.capacity_year
    return own is not None and not has_days_in(own) and (own == year or has_days_in(year))


def _blank_cells(entries: list[Entry], counted: list[Entry], year: int, basis: Basis) -> Iterator[Fault]:
    """A blank may stand for the usual word, but not in a table that mostly spells that word out."""
    if any("loss_factor" not in entry.blank for entry in entries):
        yield Fault(
            "blank-cell",
            [entry for entry in counted if "loss_factor" in entry.blank and entry.capacity_mw],
            "the entry has no loss factor, where others have one, and was counted with 1.",
            "Give it one, on its own row or in a table of loss factors.",
            "loss_factor",
        )
    for table in grouped(entries, lambda entry: entry.table).values():
        for name, usual in (("status", "active"), ("type", "existing"), ("origin", "primary")):
            blank = [entry for entry in table if name in entry.blank]
            if sum(getattr(entry, name) == usual and name not in entry.blank for entry in table) <= len(blank):
                continue
            deciding = {"status": True, "origin": not is_daily(basis)}
            those = [e for e in blank if deciding.get(name, not e.commissioning_date) and not exclusion(e, year, basis)]
            said = f"{name} is empty, where most entries have it, and was taken as {usual}."
            yield Fault("blank-cell", those, said, "Fill it in.", name)


def _blank_terms(entries: list[Entry], year: int) -> Iterator[Fault]:
    """Entries that lack a year, a start or an end, where those of their type would decide the matter otherwise."""
    has_years = len({entry.capacity_year for entry in entries} - {None}) > 1
    for like in grouped(entries, lambda entry: (entry.type, entry.is_trade)).values():
        standing = [entry for entry in like if _is_standing(entry, year)]
        started = [first for entry in like if (first := first_year(entry))]
        is_usual = 2 * len(started) > len(like)
        unstarted = [e for e in standing if not first_year(e) and is_of_year(e, year)]
        yield Fault(
            "blank-cell",
            [e for e in unstarted if (is_usual and max(started) > year if e.end_date else is_usual or has_years)],
            "the entry has no Capacity Year or start date, where others have one, and counts for the year.",
            "Fill it in.",
            "capacity_year",
        )
        ending = [entry for entry in like if entry.end_date or entry.duration_years]
        if 2 * len(ending) < len(like):
            continue
        lasts = [(entry, year_of(rules.term(replace(entry, is_relisted=False))[1])) for entry in ending]
        lengths = {last - first + 1 for entry, last in lasts if (first := first_year(entry))}
        has_expired = any(last < year for _, last in lasts)
        those = []
        for entry in (one for one in standing if not (one.end_date or one.duration_years)):
            age = year - (first_year(entry) or year)
            if entry.capacity_year:  # it lasts one year as it is read, and without a Capacity Year for ever
                those += [entry] if 0 < age < max(lengths, default=0) else []
            elif (age > 0 or not entry.start_date) and (has_expired or min(lengths, default=age + 1) <= age):
                those.append(entry)
        said = (
            "the entry has no duration or end date, where like entries have one, and whether it counts hangs on that."
        )
        yield Fault("blank-cell", those, said, "Fill it in.", "duration_years")


def _number(entry: Entry) -> Hashable:
    """An entry's number need be unique only within its unit, its first year and its side."""
    return entry.unit, str(entry.entry).casefold(), first_year(entry), entry.side


def _repeated_numbers(entries: list[Entry]) -> Iterator[Fault]:
    numbered = (entry for entry in entries if entry.entry)
    for first, *rest in grouped(numbered, _number).values():
        yield Fault(
            "repeated-name",
            [entry for entry in rest if entry.place != first.place],
            f"{first.place} has the same unit and the same entry, {text.quoted(first.entry)}.",
            "Remove one, or give it its own entry.",
        )


def repeats(entries: list[Entry], year: int, basis: Basis) -> dict[Entry, Entry]:
    """Each entry that counts and may only repeat or revise an earlier one, with that one.

    Rows are taken for one unit on any two of these: one's id holds the other's, the same name, the same quantity. A
    termination does not tell those apart. Members whose ids hold an aggregate's repeat it, if they add up to it.
    """
    held = [entry for entry in entries if entry.capacity_mw and not exclusion(_unended(entry), year, basis)]
    counted = dict.fromkeys(entry for entry in held if not exclusion(entry, year, basis))
    held.sort(key=counted.__contains__)  # a row that counts repeats one that is terminated, wherever they stand
    ids = {entry: _ids_in(entry.unit) for entry in held}
    known = {(ids[entry][-1], entry.capacity_mw) for entry in held}
    wholes = {ids[entry][-1]: entry for entry in counted}

    def by_id(entry: Entry) -> Hashable:
        return next(key for one in ids[entry] if (key := (one, entry.capacity_mw)) in known)

    def root(entry: Entry) -> Entry:
        return next(filter(None, map(wholes.get, ids[entry])))

    twins: dict[Entry, Entry] = {}
    for own in grouped(counted, lambda entry: entry.unit).values():
        twins |= _twins(own, (*_TELLING, "name", "termination_date"), year)
    named = [entry for entry in held if entry.name]
    by_name = grouped(named, lambda one: (str(one.name).casefold(), one.capacity_mw))
    by_both = grouped(filter(counted.__contains__, named), lambda one: (str(one.name).casefold(), root(one).unit))
    for alike in (*grouped(held, by_id).values(), *by_name.values(), *by_both.values()):
        twins |= _twins(alike, _TELLING, year)
    for whole, own in grouped(counted, root).items():
        parts = [part for part in own if part.unit != whole.unit]
        if parts[1:] and abs(sum(part.capacity_mw for part in parts) - whole.capacity_mw) < 0.002:
            twins |= dict.fromkeys(parts, whole)
    unnumbered = ((one, other) for one, other in twins.items() if not one.entry or _number(one) != _number(other))
    return {one: other for one, other in unnumbered if one in counted}


def _ids_in(unit: str) -> list[str]:
    """The ids that this one holds, without punctuation, and last of all itself. GU_10 does not hold GU_1."""
    parts = re.findall(r"\d+|[^\W\d_]+", unit)[:8]
    spans = {"".join(parts[start:end]) for start, end in combinations(range(len(parts) + 1), 2)}
    whole = re.sub(r"[\W_]", "", unit)
    held = {one for one in spans if re.search(r"\d{4}|\D\d", one)} | ({whole[:-1]} if whole[-1:].isalpha() else set())
    return [*sorted(held - {whole, ""}, key=lambda one: (len(one), one)), whole]


def _twins(entries: list[Entry], names: tuple[str, ...], year: int) -> dict[Entry, Entry]:
    """Each entry that is in force with an earlier one, and differs from it in nothing that both their tables give."""
    twins: dict[Entry, Entry] = {}
    tables = grouped(entries if entries[1:] else [], lambda entry: entry.table).values()
    for first, second in combinations_with_replacement(tables, 2):
        given = [n for n in names if all(any(e.given(n) is not None for e in table) for table in (first, second))]

        def key(entry: Entry, given: list[str] = given) -> Hashable:
            return entry.is_trade, entry.capacity_mw > 0, *(getattr(entry, name) for name in given)

        earliest = {key(entry): entry for entry in reversed(first)}
        for entry in second:
            if (other := earliest.get(key(entry))) and other.place != entry.place:
                starts, ends = zip(rules.in_force(entry, year), rules.in_force(other, year), strict=True)
                twins |= {entry: other} if max(starts) <= min(ends) else {}
    return twins


def _sums(entries: list[Entry], counted: list[Entry], year: int, basis: Basis) -> Iterator[Fault]:
    """These are before losses, since the two sides of a trade may have different factors."""

    def totals(some: list[Entry]) -> Iterable[Fraction]:
        return rules.daily_totals([replace(entry, loss_factor=1) for entry in some], year, basis).values()

    selling = [
        own for own in grouped(counted, lambda entry: entry.unit).values() if any(e.capacity_mw < 0 for e in own)
    ]
    yield Fault(
        "below-zero",
        [entry for own in selling if min(totals(own)) < 0 for entry in own if entry.capacity_mw < 0],
        "the entry leaves its unit with less than nothing.",
        "Correct the quantity. If it is a code for a missing figure, leave the row out with --where.",
    )
    whole = sum(entry.capacity_mw for entry in counted)
    outsize = [entry for entry in counted if len(counted) >= 12 and entry.capacity_mw > 2 * (whole - entry.capacity_mw)]
    yield Fault("unlikely-entry", outsize, "the entry is over twice all the others together.", "Give it in MW.")
    samples = [entry for entry in counted if re.fullmatch(r"\D*(0{4,}|9{4,})", entry.cmu)]
    yield Fault("unlikely-entry", samples, "the id looks like a placeholder.", "If it is one, remove the row.")
    trades = [entry for entry in counted if entry.is_trade]
    if trades and (gap := max(totals(trades), key=abs)):
        by_term = grouped(trades, lambda entry: rules.counted_days(entry, year, basis)).values()
        yield Fault(
            "trades-unbalanced",
            [entry for like in by_term if abs(sum(one.capacity_mw for one in like)) > 1e-6 for entry in like] or trades,
            f"the secondary trades do not balance: on some days they change C by {text.signed(float(gap))} MW.",
            "Give both sides of each trade, for the same days. --basis awarded counts no trades.",
        )
    own = [entry for entry in entries if is_of_year(entry, year) and not is_daily(basis)]
    if sum(entry.capacity_mw * (1 if entry.is_trade else -1) for entry in own) > 0:
        yield Fault(
            "trades-unbalanced",
            [entry for entry in own if entry.is_trade],
            "the entry was taken for a secondary trade, and does not count, but the trades outweigh the awards.",
            "If they are awards, pass --ignore with the header of their side or origin.",
        )


def _variation(counted: list[Entry], totals: dict[date, Fraction], year: int, basis: Basis) -> list[Finding]:
    least, fullest = min(totals.values()), max(totals, key=totals.__getitem__)
    if least == totals[fullest]:
        return []
    whole_year = first_day(year), last_day(year)
    passing = [entry for entry in counted if rules.counted_days(entry, year, basis) != whole_year]
    file = passing[0].file
    message = (
        f"In {file}, the total in force varies within the year, from {text.trimmed(float(least))} MW to "
        f"{text.trimmed(float(totals[fullest]))} MW. The largest, first reached on {text.day(fullest)}, is used."
    )
    is_slight = totals[fullest] - least < totals[fullest] * _SLIGHT
    code, subject = ("capacity-varies-slightly", "") if is_slight else ("capacity-varies", units_of(passing))
    return [finding(code, message, "--basis per-period follows it day by day.", file, subject=subject)]


def _other_year(entry: Entry, year: int) -> Finding:
    names = ("capacity_year", "start_date", "end_date")
    held = ", ".join(f"{name} {value}" for name in names if (value := getattr(entry, name)))
    message = f"{entry.file} has no entry in force in {text.year_label(year)}. Its first has {held}."
    return finding("wrong-year", message, "Check --year, and that this is the year's register.", entry.file)
