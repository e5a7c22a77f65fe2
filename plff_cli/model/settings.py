"""Every setting, declared once: its flag, its key in plff.toml, its parser and its help all come from `OPTIONS`."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from plff_cli.model import values
from plff_cli.model.findings import CODES
from plff_cli.model.text import did_you_mean

FORMATS = ("pdf", "csv", "json", "xlsx", "docx", "html")


class Option(NamedTuple):
    parse: Callable[[Any], Any]
    metavar: str  # empty for a switch. FILE, DIR and RUN are relative to the settings file
    help: str
    repeats: bool = False


def _code(value: Any) -> str:
    if (code := values.text(value)) not in CODES:
        raise ValueError(f"give the code of a finding.{did_you_mean(code, CODES)}".rstrip("."))
    return code


def _formats(value: Any) -> tuple[str, ...]:
    chosen = values.several(values.one_of(*FORMATS))(value)
    if not chosen:
        raise ValueError("give at least one format")
    return tuple(name for name in FORMATS if name in chosen)


def _choice(help: str, *choices: str, **synonyms: str) -> Option:
    return Option(values.one_of(*choices, **synonyms), "|".join(choices), help)


OPTIONS: dict[str, Option] = {
    "forecast": Option(
        values.several(values.path, commas=False), "FILE", "Load forecast. Repeat for several files.", repeats=True
    ),
    "register": Option(values.path, "FILE", "Capacity register."),
    "capacity": Option(values.positive, "MW", "Total loss-adjusted capacity, in place of a register."),
    "required": Option(values.positive, "MW", "Required Capacity, qCREQ. No default."),
    "required_source": Option(values.text, "TEXT", "Where qCREQ is published, for the paper."),
    "reserve": Option(values.not_negative, "MW", "Reserve adjustment, qCREQAR. Default 0."),
    "basis": _choice("Which capacity counts. Default awarded.", "awarded", "long-stop", "per-period"),
    "weeks": _choice("How weeks are cut. Default capacity-year.", "capacity-year", "iso"),
    "from_": Option(values.day, "DATE", "First day of the window. Default 1 October."),
    "to": Option(values.day, "DATE", "Last day of the window. Default 30 September."),
    "day_start": Option(values.day_start, "00:00|23:00", "23:00 uses trading days. Default 00:00."),
    "column": Option(values.text, "NAME", "The column that holds the load."),
    "sheet": Option(values.several(values.text, commas=False), "NAME", "Sheet to read. Repeatable.", repeats=True),
    "unit": _choice("Unit of the load. Default: the header's, else MW.", "MW", "GW", "kW", "MWh", "GWh", "kWh"),
    "timezone": Option(values.zone, "ZONE", "Zone of stamps with no offset. Default: the header's, else Irish time."),
    "stamps": _choice("Whether a stamp starts or ends its period.", "start", "end"),
    "date_order": _choice(
        "Day first or month first, in dates such as 01/10/2025.",
        *("dmy", "mdy"),
        **{"day-first": "dmy", "month-first": "mdy", "day": "dmy", "month": "mdy"},
    ),
    "decimal": _choice("The decimal mark, where a file does not show it.", "point", "comma"),
    "allow_gaps": Option(values.switch, "", "Leave out periods with no load, and list them in the paper."),
    "strict": Option(values.switch, "", "Refuse the run on any warning that is not accepted."),
    "accept": Option(values.several(_code), "CODE", "A warning that --strict lets pass. Repeatable.", repeats=True),
    "layout": _choice("Which published paper to match. Default 2025.", "2025", "2020"),
    "date": Option(values.day, "DATE", "Date on the paper. Default SOURCE_DATE_EPOCH, else today."),
    "revision": Option(values.text, "TEXT", "A line for the cover of a resubmission."),
    "compare_with": Option(values.text, "RUN", "List the weeks that differ from this run, PDF, CSV or approved:YEAR."),
    "no_annex": Option(values.switch, "", "Leave out Appendix B. Warnings are still printed."),
    "format": Option(_formats, "LIST", f"Any of {','.join(FORMATS)}. Default pdf,csv,json."),
    "attach": _choice("What the PDF carries. Default periods.", "none", "periods", "inputs"),
    "organisation": Option(values.text, "TEXT", "Name on the cover."),
    "logo": Option(values.path, "FILE", "SVG, PNG or JPEG for the cover."),
    "templates": Option(values.path, "DIR", "Your own templates, each replacing the bundled one of its name."),
    "out": Option(values.path, "DIR", "Where run folders go. Default out, beside the settings file."),
    "capacity_change": Option(values.several(values.number), "LIST", "Changes to C in MW, such as -300,0."),
    "demand_change": Option(values.several(values.change), "LIST", "Changes to the load, such as 0,5% or 0,0.05."),
    "actuals": Option(
        values.several(values.path, commas=False), "FILE", "Outturn demand. Repeat for several files.", repeats=True
    ),
    "against": Option(values.text, "RUN", "The values to test: a run, its PDF, a weekly CSV or approved:YEAR."),
    "units": Option(values.path, "FILE", "Generator units, their outage rates and plant types."),
    "system": Option(values.path, "FILE", "Forecast and outturn demand in every period."),
    "availability": Option(values.path, "FILE", "Every unit's availability in every period."),
    "lolp": Option(values.path, "FILE", "LOLP table. Default: built from the units."),
    "pots": Option(values.path, "FILE", "Monthly pots, in place of --annual-sum."),
    "annual_sum": Option(values.positive, "EUR", "The sum to be paid out."),
    "factor": Option(values.power_factor, "FPF", "The Flattening Power Factor to propose. Default 0.35."),
    "split": Option(values.split, "F:V:E", "Fixed, variable and ex-post shares. Default 30:40:30."),
    "fairness": Option(values.text, "TEXT", "Your judgement for the section on simplicity and fairness."),
    "gaming": Option(values.text, "TEXT", "Your judgement for the section on the prevention of gaming."),
}


def flag(name: str) -> str:
    return "--" + name.rstrip("_").replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How to read what a file leaves open, and how to treat warnings."""

    column: str | None = None
    sheet: tuple[str, ...] = ()
    unit: str | None = None
    timezone: str | None = None
    stamps: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    allow_gaps: bool = False
    strict: bool = False
    accept: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class RunSettings(Reading):
    """What every job that makes a run folder shares."""

    year: int
    example: bool = False
    date: dt.date | None = None
    format: tuple[str, ...] = FORMATS[:3]
    organisation: str | None = None
    logo: Path | None = None
    templates: Path | None = None
    out: Path = Path("out")


@dataclass(frozen=True, kw_only=True)
class Settings(RunSettings):
    """The settled settings of a PLFF calculation."""

    forecast: tuple[Path, ...]
    register: Path | None = None
    capacity: float | None = None
    required: float
    required_source: str | None = None
    reserve: float = 0.0
    basis: str = "awarded"
    weeks: str = "capacity-year"
    from_: dt.date
    to: dt.date
    day_start: str = "00:00"
    layout: str = "2025"
    revision: str | None = None
    compare_with: str | None = None
    no_annex: bool = False
    attach: str = "periods"


@dataclass(frozen=True, kw_only=True)
class FpfSettings(RunSettings):
    """The settled settings of a Flattening Power Factor study."""

    units: Path
    system: Path
    availability: Path
    lolp: Path | None = None
    pots: Path | None = None
    annual_sum: float | None = None
    factor: float = 0.35
    split: tuple[float, ...] = (30.0, 40.0, 30.0)
    fairness: str | None = None
    gaming: str | None = None
