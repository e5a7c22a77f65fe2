"""What is missing, contradictory or doubtful in a register, for one year and one basis."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import date
from fractions import Fraction

from plff_cli.model import text
from plff_cli.model.findings import Finding, finding
from plff_cli.model.method import Basis, is_daily
from plff_cli.model.places import Places
from plff_cli.rules.entries import Entry, in_force, is_ended, later_listings
from plff_cli.rules.verdicts import exclusion
from plff_cli.rules.years import first_day, last_day, year_of

_SLIGHT = Fraction(1, 1000)  # of C: a trade between units with two loss factors moves the total by less

Fault = tuple[str, list[Entry], str, str]  # a code, the entries that have it, the text and the cure


def findings(
    entries: list[Entry], totals: dict[date, Fraction], year: int, basis: Basis, places: Places
) -> list[Finding]:
    faults = [*_missing_dates(entries, year, basis), *_doubtful_dates(entries, year, basis)]
    found = [
        places.at_lines(code, [entry.line for entry in those], message, cure)
        for code, those, message, cure in faults
        if those
    ]
    if not any(_is_of_year(entry, year) for entry in entries):
        return [*found, _other_year(entries[0], year, places.file)]
    return found if is_daily(basis) else [*found, *_variation(totals, places.file)]


def needs_date(entry: Entry, name: str, year: int, basis: Basis) -> bool:
    """Whether a date or a duration that the entry lacks could change its verdict."""
    if name == "long_stop_date":
        return basis == "long-stop" and _might_count(entry, year, basis) and _is_waiting(entry, year)
    if name == "duration_years":
        first = entry.capacity_year or (year_of(entry.start_date) if entry.start_date else year)
        return _is_standing(entry, year) and not entry.end_date and first < year
    if name in ("start_date", "end_date"):
        return _is_standing(entry, year) and (entry.capacity_year or year) <= year
    return _might_count(entry, year, basis)


def _is_standing(entry: Entry, year: int) -> bool:
    return not is_ended(entry) or (entry.termination_date or date.min) > first_day(year)


def _might_count(entry: Entry, year: int, basis: Basis) -> bool:
    """Whether an entry counts, or would if it commissioned in time."""
    excluded = exclusion(entry, year, basis)
    return excluded is None or excluded.verdict == "late"


def _is_waiting(entry: Entry, year: int) -> bool:
    """Whether an entry commissions after the year's first day, so that its long stop date matters."""
    return entry.commissioning_date is not None and entry.commissioning_date > first_day(year)


def _is_of_year(entry: Entry, year: int) -> bool:
    first, last = in_force(entry, year)
    return first <= last


def _missing_dates(entries: list[Entry], year: int, basis: Basis) -> Iterator[Fault]:
    live = [entry for entry in entries if _might_count(entry, year, basis)]
    yield (
        "no-commissioning-date",
        [entry for entry in live if entry.type == "new" and not entry.commissioning_date],
        "a new entry has no commissioning date.",
        'Give its actual or forecast commissioning_date, or name its column: --map "commissioning_date=HEADER".',
    )
    yield (
        "no-long-stop-date",
        [entry for entry in live if basis == "long-stop" and _is_waiting(entry, year) and not entry.long_stop_date],
        "the entry commissions after the year's first day and has no long stop date.",
        "Give its long_stop_date, or pass --basis awarded.",
    )
    yield (
        "year-unchecked",
        [entry for entry in entries if not (entry.start_date or entry.end_date or entry.capacity_year)],
        "the entry has no dates or Capacity Year, so its year was not checked: it counts for the whole year.",
        "Add capacity_year to have it checked.",
    )


def _doubtful_dates(entries: list[Entry], year: int, basis: Basis) -> Iterator[Fault]:
    standing = [entry for entry in entries if _is_standing(entry, year)]
    yield (
        "bad-entry",
        [entry for entry in standing if _year_contradicts_dates(entry, year)],
        f"the entry's Capacity Year lies outside its own dates, and only one of them gives {text.year_label(year)}.",
        "Correct the year or the dates. If one column means something else, pass --ignore with its header.",
    )
    carried = later_listings(entries, year)
    is_yearly = all(any(row.capacity_year == year for row in rows) for rows in carried.values())
    yield (
        "listed-twice",
        [one for one, rows in carried.items() if _is_standing(one, year) and _may_be_relisted(one, rows, is_yearly)],
        "the entry runs on into this year, and counts, but its unit has a later row with the same term.",
        "If they are two awards, pass --accept listed-twice. If each row stands for its own year alone, "
        "pass --ignore with the header of the duration or the end date.",
    )
    within = [e for e in entries if e.termination_date and first_day(year) < e.termination_date <= last_day(year)]
    yield (
        "terminated-in-year",
        [entry for entry in within if _is_of_year(entry, year) and not is_daily(basis)],
        "a termination takes effect inside the year, and is applied to the whole of it.",
        "--basis per-period counts the capacity until that day.",
    )


def _may_be_relisted(entry: Entry, later: list[Entry], is_yearly: bool) -> bool:
    return len(later) > 1 or any(is_yearly or row.capacity_mw == entry.capacity_mw for row in later)


def _year_contradicts_dates(entry: Entry, year: int) -> bool:
    def has_days_in(one: int) -> bool:
        return (entry.start_date or date.min) <= last_day(one) and (entry.end_date or date.max) >= first_day(one)

    own = entry.capacity_year
    return own is not None and not has_days_in(own) and (own == year or has_days_in(year))


def _variation(totals: dict[date, Fraction], file: str) -> list[Finding]:
    least, fullest = min(totals.values()), max(totals, key=totals.__getitem__)
    if least == totals[fullest]:
        return []
    message = (
        f"In {file}, the total in force varies within the year, from {text.trimmed(float(least))} MW to "
        f"{text.trimmed(float(totals[fullest]))} MW. The largest, first reached on {text.day(fullest)}, is used."
    )
    code = "capacity-varies-slightly" if totals[fullest] - least < totals[fullest] * _SLIGHT else "capacity-varies"
    return [finding(code, message, "--basis per-period follows it day by day.", file)]


def _other_year(entry: Entry, year: int, file: str) -> Finding:
    first = asdict(entry)
    held = ", ".join(f"{name} {first[name]}" for name in ("capacity_year", "start_date", "end_date") if first[name])
    message = f"{file} has no entry in force in {text.year_label(year)}. Its first has {held}."
    return finding("wrong-year", message, "Check --year, and that this is the year's register.", file)
