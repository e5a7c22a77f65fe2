"""The settings of a PLFF calculation, with those that build its load from demand history."""

import datetime as dt
from dataclasses import MISSING, dataclass, field
from pathlib import Path
from typing import Any

from plff_cli.model import values
from plff_cli.model.method import LATEST, Basis, DayStart, Method, MethodVersion, WeekScheme
from plff_cli.model.settings.declare import Panel, amount, choice, data_file, data_files, setting
from plff_cli.model.settings.paper import PlffPaper
from plff_cli.model.settings.run import RunSettings, from_flat

MWH_IN_TWH = 1e6


def _percentile(value: Any) -> float:
    result = values.number(value.strip().removesuffix("%") if isinstance(value, str) else value)
    if not 0 <= result <= 100 or 0 < result < 1:  # 0.9 is far more likely to mean 90 than the lowest year
        raise ValueError("give 0, or a percentile from 1 to 100, such as 50 for the median")
    return result


@dataclass(frozen=True, kw_only=True)
class HistorySettings:
    history: tuple[Path, ...] = data_files(
        "Past demand to build the load from, in place of a forecast. A file or a folder. Repeatable.",
        instead_of="forecast",
    )
    peak: float | None = amount("MW", "With --history: the year's peak demand.")
    energy: float | None = amount("TWh", "With --history: the year's total energy.")
    base_year: int | None = setting(
        values.capacity_year, "YEAR", "With --history: use this past Capacity Year alone.", Panel.METHOD
    )
    percentile: float = setting(
        _percentile,
        "N",
        "With --history: the rank among the base years that each week takes. Default {default}, the median.",
        Panel.METHOD,
        50.0,
        instead_of="base_year",
    )


@dataclass(frozen=True, kw_only=True)
class LoadSettings(RunSettings):
    """All that building a year's load takes. It needs no capacity and no requirement."""

    past: HistorySettings = field(default_factory=HistorySettings)
    paper: PlffPaper = field(default_factory=PlffPaper)
    weeks: WeekScheme = choice(
        WeekScheme, "How weeks are cut. Default {default}, but iso for 2020/21.", Panel.METHOD, "capacity-year"
    )
    day_start: DayStart = setting(
        values.day_start, "00:00|23:00", "23:00 uses trading days. Default {default}.", Panel.METHOD, "00:00"
    )
    method_version: MethodVersion = LATEST  # a stored run keeps its own


@dataclass(frozen=True, kw_only=True)
class Settings(LoadSettings):
    forecast: tuple[Path, ...] = data_files("Load forecast. Repeat for several files.")
    register: Path | None = data_file("Capacity register.")
    add_register: tuple[Path, ...] = data_files(
        "A further table of the register: entries, amendments or trades. Repeatable."
    )
    capacity: float | None = amount(
        "MW", "Total loss-adjusted capacity, in place of a register.", instead_of="register"
    )
    required: float = amount("MW", "Required Capacity, qCREQ. No default.", MISSING)
    reserve: float = amount("MW", "Reserve adjustment, qCREQAR. Default {default}.", 0.0, parse=values.not_negative)
    basis: Basis = choice(
        Basis, "Which capacity counts. Default {default}, but long-stop for 2020/21.", Panel.METHOD, "awarded"
    )
    from_: dt.date = setting(values.day, "DATE", "First day of the window. Default 1 October.", Panel.METHOD, MISSING)
    to: dt.date = setting(values.day, "DATE", "Last day of the window. Default 30 September.", Panel.METHOD, MISSING)

    @property
    def method(self) -> Method:
        return from_flat(Method, vars(self) | {"version": self.method_version})


@dataclass(frozen=True, kw_only=True)
class RegisterSettings(RunSettings):
    """Those of `plff register`, which needs no load and no requirement. All but `by` are declared above."""

    register: Path
    add_register: tuple[Path, ...] = ()
    basis: Basis = "awarded"
    method_version: MethodVersion = LATEST
    by: str = setting(
        values.text, "COLUMN", "Total the entries by this column. Default {default}.", Panel.INPUTS, "type"
    )
