"""The keyword arguments that each job takes. The command line offers the same ones as flags.

Values are parsed as flags are, so text is accepted for all of them. `None` means not given.
"""

import datetime as dt
from collections.abc import Sequence
from os import PathLike
from typing import TypedDict

StrPath = str | PathLike[str]


class TableOptions(TypedDict, total=False):
    sheet: str | Sequence[str] | None
    decimal: str | None
    strict: bool | None
    accept: str | Sequence[str] | None


class DatedTableOptions(TableOptions, total=False):
    date_order: str | None


class TimeOptions(DatedTableOptions, total=False):
    timezone: str | None
    stamps: str | None


class MethodOptions(TimeOptions, total=False):
    register: StrPath | None
    capacity: float | str | None
    required: float | str | None
    reserve: float | str | None
    basis: str | None
    weeks: str | None
    from_: dt.date | str | None
    to: dt.date | str | None
    day_start: str | None
    column: str | None
    unit: str | None
    allow_gaps: bool | None


class InputOptions(MethodOptions, total=False):
    forecast: StrPath | Sequence[StrPath] | None


class ScenarioOptions(InputOptions, total=False):
    capacity_change: str | Sequence[float] | None
    demand_change: str | Sequence[float | str] | None


class BacktestOptions(MethodOptions, total=False):
    actuals: StrPath | Sequence[StrPath] | None
    against: StrPath | None


class IssueOptions(TypedDict, total=False):
    date: dt.date | str | None
    format: str | Sequence[str] | None
    out: StrPath | None


class PaperOptions(IssueOptions, total=False):
    organisation: str | None
    logo: StrPath | None
    templates: StrPath | None


class ComputeOptions(InputOptions, PaperOptions, total=False):
    required_source: str | None
    layout: int | str | None
    revision: str | None
    compare_with: StrPath | None
    no_annex: bool | None
    attach: str | None


class FpfOptions(TimeOptions, PaperOptions, total=False):
    units: StrPath | None
    system: StrPath | None
    availability: StrPath | None
    lolp: StrPath | None
    pots: StrPath | None
    annual_sum: float | str | None
    factor: float | str | None
    split: str | Sequence[float] | None
    fairness: str | None
    gaming: str | None
