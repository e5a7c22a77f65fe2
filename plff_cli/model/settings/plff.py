"""The settings of a PLFF calculation and its paper."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from plff_cli.model import values
from plff_cli.model.method import Basis, DayStart, Method, MethodVersion, WeekScheme
from plff_cli.model.settings.declare import Panel, Role, StrPath, choice, data_file, data_files, needed, setting, switch
from plff_cli.model.settings.history import HistoryOptions, HistorySettings
from plff_cli.model.settings.reading import LoadOptions
from plff_cli.model.settings.run import PaperOptions, RunSettings
from plff_cli.model.settings.wording import PlffWords, PlffWordsOptions

Layout = Literal["2025", "2020"]
Attach = Literal["none", "periods", "inputs"]


@dataclass(frozen=True, kw_only=True)
class LoadSettings(HistorySettings, PlffWords, RunSettings):
    """All that building a year's load takes. It needs no capacity and no requirement."""

    weeks: WeekScheme = choice(WeekScheme, "How weeks are cut. Default {default}.", Panel.METHOD, "capacity-year")
    day_start: DayStart = setting(
        values.day_start, "00:00|23:00", "23:00 uses trading days. Default {default}.", Panel.METHOD, "00:00"
    )


@dataclass(frozen=True, kw_only=True)
class Settings(LoadSettings):
    forecast: tuple[Path, ...] = data_files("Load forecast. Repeat for several files.")
    register: Path | None = data_file("Capacity register.")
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
    required_source: str | None = setting(
        values.text, "TEXT", "Where qCREQ is published, for the paper.", Panel.INPUTS, bars_example=True
    )
    reserve: float = setting(
        values.not_negative,
        "MW",
        "Reserve adjustment, qCREQAR. Default {default}.",
        Panel.INPUTS,
        0.0,
        bars_example=True,
    )
    basis: Basis = choice(Basis, "Which capacity counts. Default {default}.", Panel.METHOD, "awarded")
    from_: dt.date = needed(values.day, "DATE", "First day of the window. Default 1 October.", Panel.METHOD)
    to: dt.date = needed(values.day, "DATE", "Last day of the window. Default 30 September.", Panel.METHOD)
    layout: Layout = choice(Layout, "Which published paper to match. Default {default}.", Panel.PAPER, "2025")
    revision: str | None = setting(values.text, "TEXT", "A line for the cover of a resubmission.", Panel.PAPER)
    compare_with: str | None = setting(
        values.text,
        "RUN",
        "List the weeks that differ from this run, PDF, CSV or approved:YEAR.",
        Panel.PAPER,
        role=Role.RUN,
    )
    no_annex: bool = switch("Leave out Appendix B. Warnings are still printed.", Panel.PAPER)
    attach: Attach = choice(Attach, "What the PDF carries. Default {default}.", Panel.PAPER, "periods")
    method_version: MethodVersion = 1  # the latest; a stored run keeps its own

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


class MethodOptions(LoadOptions, total=False):
    register: StrPath | None
    capacity: float | str | None
    required: float | str | None
    reserve: float | str | None
    basis: str | None
    weeks: str | None
    from_: dt.date | str | None
    to: dt.date | str | None
    day_start: str | None


class InputOptions(MethodOptions, HistoryOptions, total=False):
    forecast: StrPath | Sequence[StrPath] | None


class ForecastOptions(LoadOptions, HistoryOptions, total=False):
    weeks: str | None
    day_start: str | None
    forecast_source: str | None


class ComputeOptions(InputOptions, PaperOptions, PlffWordsOptions, total=False):
    required_source: str | None
    layout: int | str | None
    revision: str | None
    compare_with: StrPath | None
    no_annex: bool | None
    attach: str | None
