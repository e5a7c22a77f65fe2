"""C from the capacity register: the total that counts on each day, and each entry's part in it."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction

import polars as pl

from plff_cli.model.columns.register import ADDED_SINCE_RELEASE, DEFAULTS
from plff_cli.model.findings import Finding
from plff_cli.model.method import Basis, Verdict, is_daily
from plff_cli.model.record import Bridge
from plff_cli.model.units import PLACES, exact
from plff_cli.rules import entries as rules
from plff_cli.rules import register_checks
from plff_cli.rules.entries import Entry, counted_days, exclusion, quantity, remaining, settled_on
from plff_cli.rules.years import last_day, year_of

_LEFT_OUT = ("line", "cmu", "entry", "capacity_mw", "verdict", "reason", "file", "sheet", "amended")


@dataclass(frozen=True)
class Capacity:
    daily: pl.DataFrame  # day, capacity_mw: C on each day of the Capacity Year
    entries: pl.DataFrame  # the register, with each entry's quantity, verdict and reason
    bridge: Bridge
    findings: list[Finding]


def bridge(
    judged: list[tuple[Entry, Verdict]], filtered: Fraction, total: Fraction, fullest: date, settled: date
) -> Bridge:
    """From the capacity awarded for the year to the largest daily total, in steps that add up."""
    own = [(entry, word) for entry, word in judged if word != "outside-year"]
    live = [(entry, word, remaining(entry, settled)) for entry, word in own if word not in ("terminated", "trade")]
    awarded = sum(exact(entry.capacity_mw) for entry, word in own if word != "trade")
    standing = sum(mw for _, _, mw in live)
    late = sum(mw for _, word, mw in live if word == "late")
    losses = sum(quantity(entry, settled) - mw for entry, word, mw in live if word != "late")
    return Bridge(
        entries=len(judged),
        counted=sum(word == "counted" for _, word in judged),
        awarded_mw=float(awarded + filtered),
        terminated_mw=float(standing - awarded),
        late_mw=float(-late),
        losses_mw=float(losses),
        other_days_mw=float(total - (standing - late + losses)),
        total_mw=float(total),
        day=fullest,
        filtered_mw=float(-filtered),
        of_year=len(own),
        trades=sum(entry.is_trade for entry, _ in own),
    )


def capacity(register: pl.DataFrame, year: int, basis: Basis, filtered: pl.DataFrame | None = None) -> Capacity:
    """C for each day. Under a one-total basis it is the largest total in force on any one day.

    `filtered` has the rows that the user left out, which show only in the bridge.
    """
    entries = rules.entries_of(register, year)
    gone_mw = sum((exact(one.capacity_mw) for one in filtered_entries(filtered, year, basis)), Fraction(0))
    totals = rules.daily_totals(entries, year, basis)
    fullest = max(totals, key=totals.__getitem__)
    judged = [rules.judge(entry, year, basis, fullest) for entry in entries]
    days = [(None, None) if exclusion(entry, year, basis) else counted_days(entry, year, basis) for entry in entries]
    closing = [settled_on(year, basis, last or last_day(year)) for _, last in days]
    worked = register.with_columns(
        *(pl.col(name).fill_null(default) for name, default in DEFAULTS.items()),
        capacity_mw=pl.Series([entry.capacity_mw for entry in entries]),
        quantity_mw=pl.Series([float(quantity(entry, day)) for entry, day in zip(entries, closing, strict=True)]),
        counts_from=pl.Series([first for first, _ in days], dtype=pl.Date),
        counts_to=pl.Series([last for _, last in days], dtype=pl.Date),
        verdict=pl.Series([one.verdict for one in judged]),
        reason=pl.Series([one.reason for one in judged]),
        reason_code=pl.Series([one.code for one in judged]),
    )
    added = [name for name in ADDED_SINCE_RELEASE if name in worked.columns]
    daily = [float(total if is_daily(basis) else totals[fullest]) for total in totals.values()]
    words = [(entry, one.verdict) for entry, one in zip(entries, judged, strict=True)]
    return Capacity(
        pl.DataFrame({"day": list(totals), "capacity_mw": daily}),
        worked.select(pl.exclude(added), *added),
        bridge(words, gone_mw, totals[fullest], fullest, settled_on(year, basis, fullest)),
        register_checks.findings(entries, totals, year, basis),
    )


def filtered_entries(rows: pl.DataFrame | None, year: int, basis: Basis) -> list[Entry]:
    """Of the rows that the user left out, those that the bridge starts from."""
    entries = [] if rows is None else rules.entries_of(rows, year)
    return [one for one in entries if rules.is_of_year(one, year) and (is_daily(basis) or not one.is_trade)]


def on_day(entries: pl.DataFrame, basis: Basis, day: date) -> pl.DataFrame:
    """The entries with their verdicts for one day, and `counted_mw`, which adds up to that day's C."""
    is_counted, whole = pl.col("verdict") == "counted", pl.lit(False)
    if is_daily(basis):
        is_off = (pl.col("counts_from") > day) | (pl.col("counts_to") < day)
        verdict = pl.when(is_counted & is_off).then(pl.lit("other-days")).otherwise("verdict")
        entries = entries.with_columns(verdict=verdict)
        whole = pl.col("termination_date") > day
    award = (pl.col("capacity_mw") * pl.col("loss_factor")).round(PLACES)
    return entries.with_columns(
        counted_mw=pl.when(~is_counted).then(0.0).when(whole).then(award).otherwise("quantity_mw")
    )


def left_out(entries: pl.DataFrame, basis: Basis, day: date) -> pl.DataFrame:
    """The entries, with their verdicts, that do not count on one day. Other years' rows are among them."""
    return on_day(entries, basis, day).filter(pl.col("verdict") != "counted").select(_LEFT_OUT)


def left_out_of_year(entries: pl.DataFrame, basis: Basis, day: date) -> pl.DataFrame:
    """The year's own entries that do not count in full on one day. `left_out_mw` is before losses."""
    is_due = pl.col("termination_date").fill_null(date.min) <= settled_on(year_of(day), basis, day)
    is_part = (pl.col("terminated_mw") > 0) & is_due
    is_counted = pl.col("verdict") == "counted"
    own = on_day(entries, basis, day).filter(pl.col("verdict") != "outside-year", ~is_counted | is_part)
    since = (" from " + pl.col("termination_date").dt.to_string("%d/%m/%Y")).fill_null("")
    own = own.with_columns(reason=pl.when(is_counted).then("Terminated in part" + since).otherwise("reason"))
    left_out_mw = pl.when(is_counted).then("terminated_mw").otherwise("capacity_mw")
    return own.select(*_LEFT_OUT, left_out_mw.alias("left_out_mw"), "name")


def totals_by_group(entries: pl.DataFrame) -> pl.DataFrame:
    """The entries that the bridge starts from, by `group`, whatever its case, with the largest first."""
    own = entries.filter(~pl.col("verdict").is_in(["outside-year", "trade"]))
    totals = own.group_by(key=pl.col("group").str.to_lowercase(), maintain_order=True).agg(
        pl.col("group").first(),
        entries=pl.len(),
        awarded_mw=pl.col("capacity_mw").sum().round(PLACES),
        counted_mw=pl.col("counted_mw").sum().round(PLACES),
    )
    return totals.drop("key").sort("counted_mw", descending=True, maintain_order=True)


def totals_in_force(register: pl.DataFrame, year: int, basis: Basis) -> pl.DataFrame:
    """`daily_totals` as a frame, for the workbook."""
    totals = rules.daily_totals(rules.entries_of(register, year), year, basis)
    return pl.DataFrame({"day": list(totals), "capacity_mw": list(map(float, totals.values()))})
