"""The settings that build a year's load from demand history."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from plff_cli.model import values
from plff_cli.model.settings.declare import Panel, data_files, setting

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
