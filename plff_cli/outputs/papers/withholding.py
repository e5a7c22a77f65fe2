"""What a paper's templates may be told. A paper is published, so what they are not given, no copy of them can leak."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.findings import Finding
from plff_cli.model.publishable import run_figures
from plff_cli.model.record import Manifest
from plff_cli.model.settings.options import OPTIONS
from plff_cli.model.settings.reading import Reading
from plff_cli.model.settings.run import RunSettings, flat, names


class StandIn(str):
    """Printed in place of something confidential, whatever filter it is put through."""


WITHHELD = StandIn("withheld")

ROLES = {
    "forecast": "Load",
    "history": "Demand history",
    "register": "Capacity register",
    "add_register": "Further table of the register",
    "system": "System demand and margins",
    "availability": "Availability",
    "units": "List of units",
    "lolp": "LOLP table",
    "pots": "Monthly sums",
}
_QUALIFICATIONS = {
    "outturn-demand": "The load is outturn demand, and not a forecast.",
    "forecast-incomplete": "Outturn demand was used in place of a forecast that lacks some weeks.",
    "date-order": "The dates of the load could be read with either the day or the month first.",
    "assumed-year": "The dates of the load give no year, and were taken to be in this Capacity Year.",
    "zone-in-title": "The source of the load mentions another time zone than the one that was used.",
    "trading-dates": "The load is dated by Trading Day, and its days were taken to begin at midnight.",
    "one-region": "The load may cover only a part of the island.",
    "regions-disagree": "In some weeks the all-island load and the sum of its regions give different peaks.",
    "hourly-readings": "The load was given by the hour. Each reading stands for two periods, which understates peaks.",
    "partial-periods": "The load of some periods is the mean of fewer readings than that of the others.",
    "skipped-hour": "Readings in the hour that the clocks skip in March were left out.",
    "load-scale": "The peak load is unusually far from the capacity.",
    "parameter-scale": "The Required Capacity Quantity or the reserve adjustment is unusually far from the capacity.",
    "zero-load": "The load is zero in some periods.",
    "load-spike": "A load that stands well above the periods on either side sets a week’s value.",
    "load-dip": "A load that stands well below the periods on either side lies near a week’s peak.",
    "load-stuck": "The load stays at one value for several periods.",
    "load-straight": "The load runs in a straight line for several periods, as it would if a gap had been filled.",
    "supplier-gaps": "A Supplier Unit has no Metered Quantity in some periods.",
    "interval-jump": "The load steps where the interval between its readings changes.",
    "history-stretched": "A base year’s variation was scaled unusually far to meet the peak and the energy.",
    "history-step": "The demand of a base year steps where two of its sources meet.",
    "history-year-unusable": "A year of the demand history had too many faults to be a base year.",
    "above-capacity": "The availability of a unit is well above its capacity.",
    "equal-weights": "All of a month’s weights were zero, so its Trading Periods weigh equally.",
    "part-year": "The whole annual sum is shared among other than twelve months.",
    "lolp-range": "Some margins lie beyond the ends of the LOLP table.",
    "lolp-rounded": "The smallest probabilities of the LOLP table were rounded to zero.",
    "unit-left-out": "A unit that has no forced outage rate is left out of the LOLP table.",
    "high-outage-rates": "Most of the forced outage rates are over 50%.",
    "unknown-plant-type": "Some units were classed as conventional, or not, by their forced outage rates alone.",
}
_HALF_HOUR = re.compile(r"\d\d/\d\d/\d{4} \d\d:\d\d")


@dataclass(frozen=True)
class Qualification:
    """A finding as a regulator is told of it."""

    code: str
    text: str
    is_settled: bool


def qualifications(
    findings: Iterable[Finding], about: str, is_relevant: Collection[Finding], periods: pl.DataFrame | None = None
) -> list[Qualification]:
    """No word comes from a finding. One of `is_relevant` that has no sentence here is only said to have arisen."""
    other = f"A question arose about {about}."
    said: dict[str, list[Finding]] = {}
    for one in findings:
        if one.severity == "warning" and (one.code in _QUALIFICATIONS or one in is_relevant):
            said.setdefault(_QUALIFICATIONS.get(one.code, other), []).append(one)
    return [
        Qualification(same[0].code, words + _half_hours(same, periods), all(one.is_settled for one in same))
        for words, same in said.items()
    ]


def _half_hours(findings: list[Finding], periods: pl.DataFrame | None) -> str:
    named = [moment for one in findings for moment in _HALF_HOUR.findall(one.subject)]
    if periods is None or not named:
        return ""
    clock = pl.col("time").dt.convert_time_zone(text.IRISH_TIME).dt.to_string("%d/%m/%Y %H:%M")
    rows = periods.filter(clock.is_in(named)).select(clock, "load_mw", "week").rows()
    cases = [f"{text.megawatts(load)} at {moment} (week {week})" for moment, load, week in rows]
    return f" The load is {text.first_few(cases, few=10)}." if cases else ""


def settings_shown(settings: RunSettings, qualified: Iterable[Qualification], **more: object) -> SimpleNamespace:
    """The settings by name, without any path or anything that says how a file was read."""
    reading = set(names(Reading))
    shown = {
        name: WITHHELD if value and (name in reading or (name in OPTIONS and OPTIONS[name].role)) else value
        for name, value in flat(settings).items()
    }
    accepted = (*settings.reading.accept, *(one.code for one in qualified if one.is_settled))
    return SimpleNamespace(**shown | {"accept": accepted} | more)


def inputs_shown(manifest: Manifest) -> list[Mapping[str, Any]]:
    """Each input is named by its role."""
    return [one | {"name": StandIn(ROLES.get(one["role"], "Other input"))} for one in run_figures(manifest)["inputs"]]
