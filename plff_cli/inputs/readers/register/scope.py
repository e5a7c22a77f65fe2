"""Which entries of a register bear on the year's C, for the inventory of what was not read."""

import polars as pl

from plff_cli.inputs.unread.listing import Scope
from plff_cli.model.method import Basis
from plff_cli.rules.entries import entries_of, quantity, remaining
from plff_cli.rules.verdicts import counted_days, exclusion, settled_on


def scope_of(frame: pl.DataFrame, year: int, basis: Basis) -> Scope:
    entries = entries_of(frame, year)
    excluded = {one.line: found.verdict for one in entries if (found := exclusion(one, year, basis))}
    counted = [one for one in entries if one.line not in excluded]
    days = {one.line: settled_on(year, basis, counted_days(one, year, basis)[0]) for one in counted}
    mw = {one.line: float(quantity(one, days[one.line])) for one in counted}
    return Scope(
        mw=mw,
        held=frozenset(line for line, verdict in excluded.items() if verdict != "outside-year"),
        year=year,
        is_dated=all(one.capacity_year or one.start_date or one.end_date for one in counted),
        worked=(
            mw,
            {one.line: one.capacity_mw for one in counted},
            {one.line: one.capacity_mw * one.loss_factor for one in counted},
            {one.line: float(remaining(one, days[one.line])) for one in counted},
        ),
    )
