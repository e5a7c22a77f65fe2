"""Reads demand history and builds a year's load from it, with the record that a run stores of what was left out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.holidays import irish_holidays
from plff_cli.inputs.readers.load import LoadPeriods, coarse_readings, read_periods
from plff_cli.jobs.steps.calculating.input_files import Inputs
from plff_cli.model import record, text
from plff_cli.model.findings import Finding, InputRefused, at_lines, finding, refuse_errors
from plff_cli.model.how_read import HowRead
from plff_cli.model.record import History, YearLeftOut
from plff_cli.model.settings.plff import LoadSettings
from plff_cli.model.source import Source
from plff_cli.rules import fsqc
from plff_cli.rules import history as rules
from plff_cli.rules.screening import USABLE_PERCENT, PastYear, past_years, seams


class PastDemand(NamedTuple):
    years: list[PastYear]
    steps: pl.DataFrame  # where two files meet at different levels
    how: list[HowRead]
    findings: list[Finding]


def read_history(settings: LoadSettings, inputs: Inputs) -> PastDemand:
    read, findings = _demand_in([inputs.sources[path] for path in settings.past.history], settings)
    findings += read.findings
    refuse_errors(findings)
    whole = read.periods.filter(~pl.col("is_partial"))  # a half hour that lacks a reading is a gap
    findings += [*coarse_readings(whole), *_skipped_hour(read.skipped)]
    steps, regions = seams(whole), list(read.regions.values())
    years = past_years(whole, settings.day_start, settings.method_version, steps["time"].to_list(), regions)
    return PastDemand(years, steps, read.how, findings)


def _demand_in(sources: list[Source], settings: LoadSettings) -> tuple[LoadPeriods, list[Finding]]:
    """A folder of downloads often holds wind beside demand. A file that says it is something else is left out."""
    read = partial(read_periods, wanted="outturn", day_start=settings.day_start, version=settings.method_version)
    try:
        return read(sources, settings.reading), []
    except InputRefused as refused:
        others = sorted({one.file for one in refused.findings if one.code == "not-demand" and one.file})
        kept = [source for source in sources if source.name not in others]
        if not 0 < len(kept) < len(sources):
            raise
    note = finding("series-unused", f"Not used, as it is not demand: {text.first_few(others)}.", "", others[0])
    return read(kept, settings.reading), [note]


def _skipped_hour(skipped: pl.DataFrame) -> Iterator[Finding]:
    said = "a load is stamped in the hour that clocks skip, and is left out."
    cure = "If the stamps are UTC, pass --timezone UTC. Otherwise blank those rows."
    for rows in skipped.partition_by("file"):
        days = text.listed(map(text.day, rows["time"].dt.date().unique().sort()))
        yield at_lines("skipped-hour", rows["file"][0], sorted(set(rows["line"])), said, cure, subject=days)


def exclusion(past: PastYear, before: int | None, only: int | None = None) -> record.Exclusion | None:
    """Why a year can be no base year, as far as that is known before its days are paired."""
    if before is not None and past.year >= before:
        return "too-late"
    if only not in (None, past.year):
        return "not-chosen"
    return None if past.has_enough_days else "too-few-days"


def findings_of(demand: PastDemand, used: Sequence[PastYear], unused: Sequence[YearLeftOut]) -> list[Finding]:
    """A part year at either end of the history is to be expected. A whole year that is lost is a warning."""
    by_year = {past.year: past for past in demand.years}
    findings, expected = list(demand.findings), []
    for one in unused:
        said = f"{text.year_label(one.year)}, {record.why_left_out(one)}"
        if by_year[one.year].is_spanned and one.reason in ("too-few-days", "no-match"):
            cure = f"Mend its days, or pass --accept history-year-unusable. They are {_faults(by_year[one.year])}."
            findings.append(finding("history-year-unusable", f"The history is not used for {said}.", cure))
        else:
            expected.append(said)
    if expected:
        findings.append(finding("history-years-left-out", f"Not used as a base year: {'; '.join(expected)}."))
    for past in used:
        if past.faults:
            said = f"Base year {text.year_label(past.year)} is used without {text.count(len(past.faults), 'day')}"
            findings.append(finding("history-days-left-out", f"{said}: {_faults(past)}."))
    return [*findings, *_steps_within(used, demand.steps)]


def _steps_within(used: Sequence[PastYear], steps: pl.DataFrame) -> Iterator[Finding]:
    """Each base year is scaled on its own, so a step between two of them does no harm. One within a year bends it."""
    for past in used:
        inside = steps.filter(pl.col("time").is_between(past.periods["time"][0], past.periods["time"][-1], "right"))
        for time, file, earlier_file, change in inside.iter_rows():
            said = (
                f"In base year {text.year_label(past.year)}, demand {'rises' if change > 0 else 'falls'} at once by "
                f"{abs(change):.0%} at {text.moment(time)}, where {file} follows {earlier_file}."
            )
            cure = "Check that both files cover the same area in the same unit."
            yield finding("history-step", said, cure, file, subject=text.moment(time))


def _faults(past: PastYear) -> str:
    most = 18  # the most that a base year can lack
    return text.first_few([f"{text.day(day)} ({record.FAULTS[fault]})" for day, fault in past.faults.items()], few=most)


def too_few_years(demand: PastDemand, needed: str, findings: list[Finding]) -> InputRefused:
    files = text.first_few([how.file for how in demand.how])
    rule = f"A base year runs from 1 October to 30 September, and at least {USABLE_PERCENT}% of its days are usable."
    held = [f"{text.year_label(past.year)} has {len(past.usable)}" for past in demand.years]
    message = (
        f"The history in {files} does not hold {needed}. {rule} Of usable days, {text.listed(held) or 'it has 0'}."
    )
    cure = "Add the files for the rest of those years with --history."
    return InputRefused([*findings, finding("no-base-year", message, cure, demand.how[0].file)])


class BuiltLoad(NamedTuple):
    periods: pl.DataFrame  # the window, with `load_mw` and the `base_year` that it comes from
    candidates: pl.DataFrame  # the same, once for each base year
    history: History
    findings: list[Finding]


def build_load(
    demand: PastDemand, settings: LoadSettings, window: pl.DataFrame, stored: History | None = None
) -> BuiltLoad:
    """With `stored`, the days are paired as that run paired them, and no list of holidays is consulted."""

    def pair(past: PastYear) -> tuple[date, ...] | None:
        if stored is not None:
            return _as_stored(stored, past, settings.year)
        return rules.pair_days(settings.year, past.usable, holidays)

    years = [settings.year, *(past.year for past in demand.years if past.has_enough_days)]
    holidays = irish_holidays(years) if stored is None else {}
    paired, unused = [], []
    for past in demand.years:
        reason = exclusion(past, settings.year, settings.past.base_year)
        if reason is None and (source_days := pair(past)):
            paired.append((past, source_days))
        else:
            unused.append(YearLeftOut(past.year, reason or "no-match", len(past.usable)))
    used = [past for past, _ in paired]
    findings = findings_of(demand, used, unused)
    if not paired:
        chosen = settings.past.base_year and f"{text.year_label(settings.past.base_year)} as a base year"
        raise too_few_years(demand, chosen or f"a base year before {text.year_label(settings.year)}", findings)

    year = rules.whole_year(settings.year, settings.weeks, settings.day_start)
    base_years, loads = [], {}
    assert settings.past.peak is not None and settings.past.energy is not None
    for past, source_days in paired:
        load = rules.laid_over(year, settings.year, past, source_days)
        line = rules.scaling(load, settings.past.peak, settings.past.energy)
        loads[past.year] = line.of(load)
        faults = tuple(record.DayLeftOut(*fault) for fault in past.faults.items())
        base_years.append(record.BaseYear(past.year, *line, len(past.usable), faults, source_days))
    findings += _scaling_faults(base_years, loads, settings.past.peak, settings.past.energy)
    refuse_errors(findings)

    every = rules.stacked(year.select("time", "start"), loads)
    whole = rules.chosen_weeks(every, settings.past.percentile)
    periods, candidates = (window.join(one.drop("start"), on="time", maintain_order="left") for one in (whole, every))
    weeks = periods.select("week", "start", "end", "base_year").unique(maintain_order=True)
    ranged = weeks.join(rules.weekly_range(candidates, "load_mw"), on="start", maintain_order="left")
    history = History(
        base_years=tuple(base_years),
        years_left_out=tuple(unused),
        weeks=tuple(record.WeekSource(*row) for row in ranged.iter_rows()),
        given_peak_mw=settings.past.peak,
        given_energy_twh=settings.past.energy,
        percentile=settings.past.percentile,
        peak_mw=rules.peak_mw(whole["load_mw"]),
        energy_twh=round(rules.energy_twh(whole["load_mw"]), 6),
    )
    return BuiltLoad(periods, candidates, history, findings)


def with_factors(history: History, factors: pl.DataFrame) -> History:
    """Add each week's range of values. `factors` is the candidates, each period with its FSQC."""
    ranges = rules.weekly_range(factors.with_columns(plff=fsqc.rounded(pl.col("fsqc"))), "plff")
    weeks = zip(history.weeks, ranges.select("low", "high").iter_rows(), strict=True)
    return replace(history, weeks=tuple(replace(week, low_plff=low, high_plff=high) for week, (low, high) in weeks))


def _as_stored(stored: History, past: PastYear, year: int) -> tuple[date, ...] | None:
    source_days = next((one.source_days for one in stored.base_years if one.year == past.year), None)
    if source_days is not None and not rules.can_stand_for(year, source_days, past.usable):
        said = f"The days stored for base year {text.year_label(past.year)} are not usable days of the history."
        raise InputRefused([finding("value-differs", said, "Get the original again, or compute the run afresh.")])
    return source_days


def _scaling_faults(
    years: list[record.BaseYear], loads: dict[int, pl.Series], peak: float, energy: float
) -> list[Finding]:
    figures = f"a peak of {text.megawatts(peak)} and an energy of {text.trimmed(energy, 6)} TWh"
    cure = "Check --peak, which is in MW, and --energy, which is in TWh for the whole year."
    for one in years:
        cannot = f"Base year {text.year_label(one.year)} cannot be scaled to {figures}"
        if one.multiplier <= 0:
            return [finding("impossible-figures", f"{cannot}: its load is flat.", "Check the history, and --column.")]
        if (lowest := loads[one.year].bottom_k(1).item()) <= 0:
            said = f"{cannot}: its lowest load would be {text.megawatts(round(lowest))}. The energy is too small for"
            return [finding("impossible-figures", f"{said} that peak.", cure)]
    least, most = rules.USUAL_MULTIPLIER
    odd = [one for one in years if not least <= one.multiplier <= most]
    if not odd:
        return []
    cases = text.first_few([f"{text.year_label(one.year)} by {text.trimmed(one.multiplier)}" for one in odd])
    said = (
        f"To meet {figures}, the swings of demand are multiplied in {cases}. "
        f"Outside {least} to {most}, a base year may be a poor guide to the shape of the load."
    )
    return [finding("history-stretched", said, cure, subject=figures)]
