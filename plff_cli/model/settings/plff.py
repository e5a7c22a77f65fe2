"""The settings of a PLFF calculation, with those that build its load from demand history."""

import datetime as dt
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from plff_cli.model import values
from plff_cli.model.method import LATEST, Basis, DayStart, Method, MethodVersion, WeekScheme
from plff_cli.model.settings.declare import Panel, choice, data_file, data_files, needed, setting
from plff_cli.model.settings.paper import PlffPaper
from plff_cli.model.settings.run import RunSettings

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
    peak: float | None = setting(
        values.positive, "MW", "With --history: the year's peak demand.", Panel.INPUTS, bars_example=True
    )
    energy: float | None = setting(
        values.positive, "TWh", "With --history: the year's total energy.", Panel.INPUTS, bars_example=True
    )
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
    capacity: float | None = setting(
        values.positive,
        "MW",
        "Total loss-adjusted capacity, in place of a register.",
        Panel.INPUTS,
        bars_example=True,
        instead_of="register",
    )
    required: float = needed(
        values.positive, "MW", "Required Capacity, qCREQ. No default.", Panel.INPUTS, bars_example=True
    )
    reserve: float = setting(
        values.not_negative,
        "MW",
        "Reserve adjustment, qCREQAR. Default {default}.",
        Panel.INPUTS,
        0.0,
        bars_example=True,
    )
    basis: Basis = choice(
        Basis, "Which capacity counts. Default {default}, but long-stop for 2020/21.", Panel.METHOD, "awarded"
    )
    from_: dt.date = needed(values.day, "DATE", "First day of the window. Default 1 October.", Panel.METHOD)
    to: dt.date = needed(values.day, "DATE", "Last day of the window. Default 30 September.", Panel.METHOD)

    @property
    def method(self) -> Method:
        return Method(
            version=self.method_version,
            year=self.year,
            from_=self.from_,
            to=self.to,
            weeks=self.weeks,
            day_start=self.day_start,
            basis=self.basis,
            required=self.required,
            reserve=self.reserve,
        )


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
