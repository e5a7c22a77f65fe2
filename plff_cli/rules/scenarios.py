"""What-ifs: a calculation's weekly values under another method, another register, or changes to C and the load."""

from collections.abc import Mapping, Sequence
from datetime import date

import polars as pl

from plff_cli.model import text
from plff_cli.model.findings import Finding, UsageError
from plff_cli.model.method import Method
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.forecasts import Scenario
from plff_cli.model.settings.questions import Change
from plff_cli.model.units import PLACES
from plff_cli.rules import fsqc, register
from plff_cli.rules.years import deadline

NO_CHANGE = Change(0.0)


class WhatIf:
    """What a set of scenarios shares: the method, the units that are left out, and the days that others commission."""

    def __init__(self, base: Calculation, method: Method, without: Sequence[str], delays: Mapping[str, date]) -> None:
        self.base, self.method, self.without, self.delays = base, method, tuple(without), dict(delays)
        self.periods = base.periods
        self.findings: list[Finding] = []  # of the register as it is counted here, if that is not as in the base
        if base.register is not None and (without or delays or method.basis != base.method.basis):
            self._recount(base.register)

    def _recount(self, entries: pl.DataFrame) -> None:
        for unit, day in self.delays.items():
            entries = _delayed(entries, unit, day, self.method.year)
        entries = entries.filter(~_is_of(entries, self.without))
        if (entries["verdict"] == "outside-year").all():
            raise UsageError("--without leaves no capacity. Leave out fewer units.")
        counted = register.capacity(entries, self.method.year, self.method.basis)
        self.findings = counted.findings
        self.periods = self.periods.drop("capacity_mw").join(counted.daily, on="day", maintain_order="left")
        if (empty := self.periods.filter(pl.col("capacity_mw") <= 0)).height:
            raise UsageError(f"The scenario leaves no capacity on {text.day(empty['day'][0])}. Change fewer units.")

    def scenario(self, capacity: Change, demand: Change) -> Scenario:
        """C moves by some MW and the load by a share of itself, each in its own months."""
        periods = self.periods.with_columns(
            (pl.col("capacity_mw") + _in_its_months(capacity)).round(PLACES),
            pl.col("load_mw") * (1 + _in_its_months(demand)),
        )
        totals = periods["capacity_mw"].unique().sort()
        if totals[0] <= 0:
            has = text.megawatts(totals[0] - capacity.amount)
            raise UsageError(f"--capacity-change {capacity.amount:g} leaves nothing of the {has}. Give a smaller loss.")
        weeks = fsqc.weekly_values(fsqc.scaling_factors(periods, self.method))
        return Scenario(
            name=self._name(capacity, demand),
            capacity_mw=totals[0] if len(totals) == 1 else None,
            capacity_change_mw=capacity.amount,
            capacity_months=capacity.months,
            demand_change=demand.amount,
            demand_months=demand.months,
            without=self.without,
            delays=self.delays,
            weeks=weeks.with_columns(change=(pl.col("plff") - self.base.weeks["plff"]).round(PLACES)),
        )

    def _name(self, capacity: Change, demand: Change) -> str:
        own, method = self.base.method, self.method
        parts = {
            f"basis {method.basis}": method.basis != own.basis,
            **{f"{one.key} {text.megawatts(one.mw)}": one not in own.quantities for one in method.quantities},
            f"without {text.listed(self.without)}": self.without,
            **{f"{unit} commissions on {text.day(day)}": True for unit, day in self.delays.items()},
            f"capacity {capacity.amount:+.10g} MW{_months(capacity)}": capacity.amount,
            f"demand {demand.amount * 100:+.10g}%{_months(demand)}": demand.amount,
        }
        return ", ".join(part for part, applies in parts.items() if applies) or "base"


def _is_of(entries: pl.DataFrame, units: Sequence[str]) -> pl.Series:
    wanted = {unit.casefold() for unit in units}
    return pl.Series([unit.casefold() in wanted for unit in entries["cmu"]], dtype=pl.Boolean)


def _delayed(entries: pl.DataFrame, unit: str, day: date, year: int) -> pl.DataFrame:
    """Of a unit that is partly built, only the rest is late.

    That is its entries that were still to commission when the values were due, or else its new ones, or else all.
    """
    own = _is_of(entries, [unit]) & (entries["verdict"] != "outside-year")
    is_awaited = (entries["commissioning_date"] >= deadline(year)).fill_null(False)
    late = next((rows for rows in (own & is_awaited, own & (entries["type"] == "new")) if rows.any()), own)
    return entries.with_columns(commissioning_date=pl.when(late).then(day).otherwise("commissioning_date"))


def _in_its_months(change: Change) -> pl.Expr:
    if not change.months:
        return pl.lit(change.amount)
    return pl.when(pl.col("day").dt.month().is_in(change.months)).then(change.amount).otherwise(0.0)


def _months(change: Change) -> str:
    ends = dict.fromkeys(text.MONTHS[month - 1] for month in change.months[:1] + change.months[-1:])
    return f" in {' to '.join(ends)}" if ends else ""
