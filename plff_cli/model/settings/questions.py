"""The settings of the commands that ask questions of a calculation."""

import re
from collections.abc import Callable
from dataclasses import MISSING, dataclass
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from plff_cli.model import values
from plff_cli.model.settings.declare import Panel, data_files, named_run, repeated, setting
from plff_cli.model.text import MONTHS


class Change(NamedTuple):
    amount: float  # MW of capacity, or a share of the load
    months: tuple[int, ...] = ()  # in which it applies; empty for the whole year


def _change(parse_amount: Callable[[Any], float]) -> Callable[[Any], Change]:
    """An amount, in some months only if they follow an @: 5%@Jan or -400@Oct-Mar."""

    def parse(value: Any) -> Change:
        if not isinstance(value, str) or "@" not in value:
            return Change(parse_amount(value))
        amount, _, months = value.partition("@")
        names = {one.lower(): number for number, name in enumerate(MONTHS) for one in (name, name[:3], name[:4])}
        ends = [names.get(name.strip().lower(), -1) for name in re.split("[-–]", months)]
        if len(ends) > 2 or -1 in ends:
            raise ValueError("after the @, give a month or a run of months, as in @Jan or @Nov-Feb")
        length = (ends[-1] - ends[0]) % 12 + 1
        return Change(parse_amount(amount), tuple((ends[0] + step) % 12 + 1 for step in range(length)))

    return parse


def _delay(value: Any) -> tuple[str, date]:
    unit, _, day = values.text(value).rpartition("=")
    if not unit.strip():
        raise ValueError("give a unit and a day, as in GU_400123=2029-04-01")
    return unit.strip(), values.day(day)


def _changes(parse_amount: Callable[[Any], float], help: str) -> Any:
    return setting(values.several(_change(parse_amount)), "LIST", help, Panel.INPUTS, ())


def _of_units(parse: Callable[[Any], Any], metavar: str, help: str) -> Any:
    return repeated(values.several(parse, commas=False), metavar, help, Panel.INPUTS)


@dataclass(frozen=True, kw_only=True)
class ScenarioSettings:
    capacity_change: tuple[Change, ...] = _changes(values.number, "Changes to C in MW, such as -300,0 or -400@Oct-Mar.")
    demand_change: tuple[Change, ...] = _changes(values.change, "Changes to the load, such as 0,5% or 5%@Nov-Feb.")
    without: tuple[str, ...] = _of_units(
        values.text, "CMU", "Leave this unit, given by id or name, out of every scenario."
    )
    delay: tuple[tuple[str, date], ...] = _of_units(
        _delay, "CMU=DATE", "In every scenario this unit, given by id or name, commissions on that day."
    )


@dataclass(frozen=True, kw_only=True)
class BacktestSettings:
    actuals: tuple[Path, ...] = data_files("Outturn demand. Repeat for several files.", MISSING)
    against: str = named_run(
        "The values to test: a run, its PDF, a weekly CSV or approved:YEAR.", Panel.INPUTS, MISSING
    )
