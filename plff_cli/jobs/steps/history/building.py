"""Builds a year's load from demand history, and the record of it that a run stores."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

import polars as pl

from plff_cli.inputs.holidays import irish_holidays
from plff_cli.jobs.steps.history.reading import PastDemand, exclusion, left_out, steps_within, too_few_years
from plff_cli.model import text
from plff_cli.model.errors import InputRefused, refuse_errors
from plff_cli.model.findings import Finding, finding
from plff_cli.model.history import BaseYear, DayLeftOut, History, WeekSource, YearLeftOut
from plff_cli.model.settings.plff import LoadSettings
from plff_cli.rules import fsqc
from plff_cli.rules.history import pairing, shaping
from plff_cli.rules.history.screening import PastYear

Pairing = Callable[[PastYear], tuple[date, ...] | None]


@dataclass(frozen=True)
class BuiltLoad:
    periods: pl.DataFrame  # the window, with `load_mw` and the `base_year` that it comes from
    candidates: pl.DataFrame  # the same, once for each base year
    history: History
    findings: list[Finding]


def build_load(
    demand: PastDemand, settings: LoadSettings, window: pl.DataFrame, stored: History | None = None
) -> BuiltLoad:
    """With `stored`, the days are paired as that run paired them, and no list of holidays is consulted."""
    pair = _by_rule(demand, settings) if stored is None else _as_stored(stored, settings)
    paired, unused = [], []
    for past in demand.years:
        reason = exclusion(past, settings.year, settings.past.base_year)
        if reason is None and (source_days := pair(past)):
            paired.append((past, source_days))
        else:
            unused.append(YearLeftOut(past.year, reason or "no-match", len(past.usable)))
    used = [past for past, _ in paired]
    findings = demand.findings + left_out(used, unused, demand.years) + steps_within(used, demand.steps)
    if not paired:
        chosen = settings.past.base_year and f"{text.year_label(settings.past.base_year)} as a base year"
        raise too_few_years(demand, chosen or f"a base year before {text.year_label(settings.year)}", findings)

    year = shaping.whole_year(settings.year, settings.weeks, settings.day_start)
    base_years, loads = [], {}
    assert settings.past.peak is not None and settings.past.energy is not None
    for past, source_days in paired:
        load = shaping.laid_over(year, settings.year, past, source_days)
        line = shaping.scaling(load, settings.past.peak, settings.past.energy)
        loads[past.year] = line.of(load)
        faults = tuple(DayLeftOut(*fault) for fault in past.faults.items())
        base_years.append(BaseYear(past.year, *line, len(past.usable), faults, source_days))
    findings += _scaling_faults(base_years, loads, settings.past.peak, settings.past.energy)
    refuse_errors(findings)

    every = shaping.stacked(year.select("time", "start"), loads)
    whole = shaping.chosen_weeks(every, settings.past.percentile)
    periods, candidates = (window.join(one.drop("start"), on="time", maintain_order="left") for one in (whole, every))
    history = History(
        base_years=tuple(base_years),
        years_left_out=tuple(unused),
        weeks=_weeks(periods, candidates),
        given_peak_mw=settings.past.peak,
        given_energy_twh=settings.past.energy,
        percentile=settings.past.percentile,
        peak_mw=shaping.peak_mw(whole["load_mw"]),
        energy_twh=round(shaping.energy_twh(whole["load_mw"]), 6),
    )
    return BuiltLoad(periods, candidates, history, findings)


def with_factors(history: History, factors: pl.DataFrame) -> History:
    """Add each week's range of values. `factors` is the candidates, each period with its FSQC."""
    ranges = (
        shaping.weekly_range(factors.with_columns(plff=fsqc.rounded(pl.col("fsqc"))), "plff")
        .select("low", "high")
        .iter_rows()
    )
    weeks = zip(history.weeks, ranges, strict=True)
    return replace(history, weeks=tuple(replace(week, low_plff=low, high_plff=high) for week, (low, high) in weeks))


def _by_rule(demand: PastDemand, settings: LoadSettings) -> Pairing:
    holidays = irish_holidays([settings.year, *(past.year for past in demand.years if past.has_enough_days)])
    return lambda past: pairing.pair_days(settings.year, past.usable, holidays)


def _as_stored(stored: History, settings: LoadSettings) -> Pairing:
    def pair(past: PastYear) -> tuple[date, ...] | None:
        source_days = next((one.source_days for one in stored.base_years if one.year == past.year), None)
        if source_days is not None and not pairing.can_stand_for(settings.year, source_days, past.usable):
            said = f"The days stored for base year {text.year_label(past.year)} are not usable days of the history."
            raise InputRefused([finding("value-differs", said, "Get the original again, or compute the run afresh.")])
        return source_days

    return pair


def _scaling_faults(years: list[BaseYear], loads: dict[int, pl.Series], peak: float, energy: float) -> list[Finding]:
    figures = f"a peak of {text.megawatts(peak)} and an energy of {text.trimmed(energy, 6)} TWh"
    cure = "Check --peak, which is in MW, and --energy, which is in TWh for the whole year."
    for one in years:
        cannot = f"Base year {text.year_label(one.year)} cannot be scaled to {figures}"
        if one.multiplier <= 0:
            return [finding("impossible-figures", f"{cannot}: its load is flat.", "Check the history, and --column.")]
        if (lowest := loads[one.year].bottom_k(1).item()) <= 0:
            said = f"{cannot}: its lowest load would be {text.megawatts(round(lowest))}. The energy is too small for"
            return [finding("impossible-figures", f"{said} that peak.", cure)]
    least, most = shaping.USUAL_MULTIPLIER
    odd = [one for one in years if not least <= one.multiplier <= most]
    if not odd:
        return []
    cases = text.first_few([f"{text.year_label(one.year)} by {text.trimmed(one.multiplier)}" for one in odd])
    said = (
        f"To meet {figures}, the swings of demand are multiplied in {cases}. "
        f"Outside {least} to {most}, a base year may be a poor guide to the shape of the load."
    )
    return [finding("history-stretched", said, cure, subject=figures)]


def _weeks(periods: pl.DataFrame, candidates: pl.DataFrame) -> tuple[WeekSource, ...]:
    weeks = periods.select("week", "start", "end", "base_year").unique(maintain_order=True)
    ranged = weeks.join(shaping.weekly_range(candidates, "load_mw"), on="start", maintain_order="left")
    return tuple(WeekSource(*row) for row in ranged.iter_rows())
