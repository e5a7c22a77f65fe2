"""Which entries of the capacity register count towards C, and why the others do not."""

from dataclasses import asdict, dataclass, fields
from datetime import date, timedelta
from fractions import Fraction
from typing import assert_never

import polars as pl

from plff_cli.model import text
from plff_cli.model.findings import Finding, at_lines, finding
from plff_cli.model.method import Basis, Verdict, is_daily
from plff_cli.model.record import Bridge
from plff_cli.model.units import exact
from plff_cli.rules.years import first_day, last_day


@dataclass(frozen=True)
class Entry:
    line: int
    cmu: str
    entry: str | None
    type: str
    status: str
    capacity_mw: float
    terminated_mw: float
    loss_factor: float
    start_date: date | None
    end_date: date | None
    capacity_year: int | None
    commissioning_date: date | None
    long_stop_date: date | None


@dataclass(frozen=True)
class Capacity:
    daily: pl.DataFrame  # day, capacity_mw: C on each day of the Capacity Year
    entries: pl.DataFrame  # the register, with each entry's quantity, verdict and reason
    bridge: Bridge
    findings: list[Finding]


def remaining(entry: Entry) -> Fraction:
    """The award less what is terminated."""
    return Fraction(0) if entry.status == "terminated" else exact(entry.capacity_mw) - exact(entry.terminated_mw)


def quantity(entry: Entry) -> Fraction:
    """qCLF: the loss-adjusted quantity of one entry."""
    return remaining(entry) * exact(entry.loss_factor)


def in_force(entry: Entry, year: int) -> tuple[date, date]:
    """The entry's first and last day within the year. They cross if it lies outside."""
    own_year = entry.capacity_year or year
    first = max(first_day(year), first_day(own_year), entry.start_date or date.min)
    return first, min(last_day(year), last_day(own_year), entry.end_date or date.max)


def commissioning_limit(entry: Entry, year: int, basis: Basis) -> tuple[date, str]:
    """The last day on which an entry may commission and still count, and what that day is."""
    match basis:
        case "awarded":
            return last_day(year), "the year's last day"
        case "per-period":
            return in_force(entry, year)[1], "its last day in force in the year"
        case "long-stop":
            if entry.long_stop_date and entry.long_stop_date > first_day(year):
                return entry.long_stop_date, "its long stop date"
            return first_day(year), "the year's first day"
        case _:
            assert_never(basis)


def exclusion(entry: Entry, year: int, basis: Basis) -> tuple[Verdict, str] | None:
    """The verdict and the reason, for an entry that counts on no day."""
    first, last = in_force(entry, year)
    if first > last:
        return "outside-year", f"Not in force in {text.year_label(year)}"
    if entry.status == "terminated" or (entry.terminated_mw and not remaining(entry)):
        return "terminated", "Terminated in full"
    limit, name = commissioning_limit(entry, year, basis)
    if entry.commissioning_date and entry.commissioning_date > limit:
        return "late", f"Commissions on {text.day(entry.commissioning_date)}, after {name}, {text.day(limit)}"
    return None


def counted_days(entry: Entry, year: int, basis: Basis) -> tuple[date, date]:
    first, last = in_force(entry, year)
    if is_daily(basis) and entry.commissioning_date:
        first = max(first, entry.commissioning_date)
    return first, last


def daily_totals(entries: list[Entry], year: int, basis: Basis) -> dict[date, Fraction]:
    """Σ qCLF over the entries that count, on each day of the year."""
    steps: dict[date, Fraction] = {}
    for entry in entries:
        if not exclusion(entry, year, basis):
            first, last = counted_days(entry, year, basis)
            after = last + timedelta(days=1)
            steps[first] = steps.get(first, 0) + quantity(entry)
            steps[after] = steps.get(after, 0) - quantity(entry)
    totals, total, day = {}, Fraction(0), first_day(year)
    while day <= last_day(year):
        total += steps.get(day, 0)
        totals[day] = total
        day += timedelta(days=1)
    return totals


def verdict(entry: Entry, year: int, basis: Basis, fullest: date) -> tuple[Verdict, str]:
    """What became of an entry, and why. `fullest` is the day with the largest total."""
    if excluded := exclusion(entry, year, basis):
        return excluded
    first, last = counted_days(entry, year, basis)
    days = f"from {text.day(first)} to {text.day(last)}"
    if is_daily(basis):
        return "counted", f"Counts {days}"
    if first <= fullest <= last:
        return "counted", f"In force {days}"
    return "other-days", f"In force {days}, but not on {text.day(fullest)}, the day of the largest total"


def is_held(word: Verdict) -> bool:
    """Whether an entry with this verdict counts on some day of the year, and so is adjusted for losses."""
    match word:
        case "counted" | "other-days":
            return True
        case "outside-year" | "terminated" | "late":
            return False
        case _:
            assert_never(word)


def bridge(entries: list[Entry], verdicts: list[Verdict], total: Fraction, fullest: date) -> Bridge:
    """From the capacity awarded for the year to the largest daily total, in steps that add up."""
    pairs = [(entry, word) for entry, word in zip(entries, verdicts, strict=True) if word != "outside-year"]
    awarded = sum(exact(entry.capacity_mw) for entry, _ in pairs)
    live = sum(remaining(entry) for entry, _ in pairs)
    late = sum(remaining(entry) for entry, word in pairs if word == "late")
    losses = sum(quantity(entry) - remaining(entry) for entry, word in pairs if is_held(word))
    return Bridge(
        entries=len(entries),
        counted=verdicts.count("counted"),
        awarded_mw=float(awarded),
        terminated_mw=float(live - awarded),
        late_mw=float(-late),
        losses_mw=float(losses),
        other_days_mw=float(total - (live - late + losses)),
        total_mw=float(total),
        day=fullest,
    )


def capacity(register: pl.DataFrame, year: int, basis: Basis, file: str) -> Capacity:
    """C for each day. Under a one-total basis it is the largest total in force on any one day."""
    entries = _entries(register)
    totals = daily_totals(entries, year, basis)
    fullest = max(totals, key=totals.__getitem__)
    verdicts = [verdict(entry, year, basis, fullest) for entry in entries]
    words = [word for word, _ in verdicts]
    findings = _missing_dates(entries, year, basis, file)
    if set(words) == {"outside-year"}:
        findings.append(_other_year(entries, year, file))
    elif not is_daily(basis) and (least := min(totals.values())) != totals[fullest]:
        message = (
            f"In {file}, the total in force varies within the year, from {text.trimmed(float(least))} MW to "
            f"{text.trimmed(float(totals[fullest]))} MW. The largest, first reached on {text.day(fullest)}, is used."
        )
        findings.append(finding("capacity-varies", message, "--basis per-period follows it day by day.", file))
    days = [(None, None) if exclusion(entry, year, basis) else counted_days(entry, year, basis) for entry in entries]
    daily = [float(total if is_daily(basis) else totals[fullest]) for total in totals.values()]
    return Capacity(
        pl.DataFrame({"day": list(totals), "capacity_mw": daily}),
        register.with_columns(
            quantity_mw=pl.Series([float(quantity(entry)) for entry in entries]),
            counts_from=pl.Series([first for first, _ in days], dtype=pl.Date),
            counts_to=pl.Series([last for _, last in days], dtype=pl.Date),
            verdict=pl.Series(words),
            reason=pl.Series([reason for _, reason in verdicts]),
        ),
        bridge(entries, words, totals[fullest], fullest),
        findings,
    )


def left_out(entries: pl.DataFrame, basis: Basis, day: date) -> pl.DataFrame:
    """The entries, with their verdicts, that do not count on one day."""
    is_counted = pl.col("verdict") == "counted"
    if is_daily(basis):
        is_later, is_earlier = pl.col("counts_from") > day, pl.col("counts_to") < day
        verdict = pl.when(is_counted & (is_later | is_earlier)).then(pl.lit("other-days")).otherwise("verdict")
        entries = entries.with_columns(verdict=verdict)
    return entries.filter(~is_counted).select("line", "cmu", "entry", "capacity_mw", "verdict", "reason")


def totals_in_force(register: pl.DataFrame, year: int, basis: Basis) -> pl.DataFrame:
    """`daily_totals` as a frame, for the workbook."""
    totals = daily_totals(_entries(register), year, basis)
    return pl.DataFrame({"day": list(totals), "capacity_mw": list(map(float, totals.values()))})


def _entries(register: pl.DataFrame) -> list[Entry]:
    return [Entry(*row) for row in register.select(field.name for field in fields(Entry)).iter_rows()]


def _missing_dates(entries: list[Entry], year: int, basis: Basis, file: str) -> list[Finding]:
    live = [e for e in entries if (exclusion(e, year, basis) or ("late",))[0] == "late"]
    found = []
    if lines := [e.line for e in live if e.type == "new" and not e.commissioning_date]:
        cure = "Give its actual or forecast commissioning_date."
        found.append(at_lines("no-commissioning-date", file, lines, "a new entry has no commissioning date.", cure))
    waiting = [e for e in live if e.commissioning_date and e.commissioning_date > first_day(year)]
    if basis == "long-stop" and (lines := [e.line for e in waiting if not e.long_stop_date]):
        message = "the entry commissions after the year's first day and has no long stop date."
        cure = "Give its long_stop_date, or pass --basis awarded."
        found.append(at_lines("no-long-stop-date", file, lines, message, cure))
    if lines := [e.line for e in entries if not (e.start_date or e.end_date or e.capacity_year)]:
        message = "the entry has no dates or Capacity Year, so its year was not checked: it counts for the whole year."
        found.append(at_lines("year-unchecked", file, lines, message, "Add capacity_year to have it checked."))
    return found


def _other_year(entries: list[Entry], year: int, file: str) -> Finding:
    first = asdict(entries[0])
    held = ", ".join(f"{name} {first[name]}" for name in ("capacity_year", "start_date", "end_date") if first[name])
    message = f"{file} has no entry in force in {text.year_label(year)}. Its first has {held}."
    return finding("wrong-year", message, "Check --year, and that this is the year's register.", file)
