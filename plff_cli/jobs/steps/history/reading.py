"""Reads demand history, and says which of its days and years are left out."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.readers.load import LoadPeriods, coarse_readings, read_periods
from plff_cli.jobs.steps.calculating.input_files import Inputs
from plff_cli.model import text
from plff_cli.model.errors import InputRefused, refuse_errors
from plff_cli.model.findings import Finding, at_lines, finding
from plff_cli.model.history import FAULTS, Exclusion, YearLeftOut, why_left_out
from plff_cli.model.how_read import HowRead
from plff_cli.model.settings.plff import LoadSettings
from plff_cli.model.source import Source
from plff_cli.rules.history.screening import USABLE_PERCENT, PastYear, past_years, seams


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
    findings += coarse_readings(whole) + _skipped_hour(read.skipped)
    steps = seams(whole)
    years = past_years(
        whole, settings.day_start, settings.method_version, steps["time"].to_list(), list(read.regions.values())
    )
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


def _skipped_hour(skipped: pl.DataFrame) -> list[Finding]:
    said = "a load is stamped in the hour that clocks skip, and is left out."
    cure = "If the stamps are UTC, pass --timezone UTC. Otherwise blank those rows."
    return [
        at_lines(
            "skipped-hour",
            str(file),
            sorted(set(rows["line"])),
            said,
            cure,
            subject=text.listed(map(text.day, rows["time"].dt.date().unique().sort())),
        )
        for (file,), rows in skipped.partition_by("file", as_dict=True).items()
    ]


def exclusion(past: PastYear, before: int | None, only: int | None = None) -> Exclusion | None:
    """Why a year can be no base year, as far as that is known before its days are paired."""
    if before is not None and past.year >= before:
        return "too-late"
    if only not in (None, past.year):
        return "not-chosen"
    return None if past.has_enough_days else "too-few-days"


def left_out(used: Sequence[PastYear], unused: Sequence[YearLeftOut], every: Sequence[PastYear]) -> list[Finding]:
    """A part year at either end of the history is to be expected. A whole year that is lost is a warning."""
    by_year = {past.year: past for past in every}
    findings, expected = [], []
    for one in unused:
        said = f"{text.year_label(one.year)}, {why_left_out(one)}"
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
    return findings


def steps_within(used: Sequence[PastYear], steps: pl.DataFrame) -> list[Finding]:
    """Each base year is scaled on its own, so a step between two of them does no harm. One within a year bends it."""
    findings = []
    for past in used:
        inside = steps.filter(pl.col("time").is_between(past.periods["time"][0], past.periods["time"][-1], "right"))
        for time, file, earlier_file, change in inside.iter_rows():
            said = (
                f"In base year {text.year_label(past.year)}, demand {'rises' if change > 0 else 'falls'} at once by "
                f"{abs(change):.0%} at {text.moment(time)}, where {file} follows {earlier_file}."
            )
            cure = "Check that both files cover the same area in the same unit."
            findings.append(finding("history-step", said, cure, file, subject=text.moment(time)))
    return findings


def _faults(past: PastYear) -> str:
    most = 18  # the most that a base year can lack
    return text.first_few([f"{text.day(day)} ({FAULTS[fault]})" for day, fault in past.faults.items()], few=most)


def too_few_years(demand: PastDemand, needed: str, findings: list[Finding]) -> InputRefused:
    files = text.first_few([how.file for how in demand.how])
    rule = f"A base year runs from 1 October to 30 September, and at least {USABLE_PERCENT}% of its days are usable."
    held = [f"{text.year_label(past.year)} has {len(past.usable)}" for past in demand.years]
    message = (
        f"The history in {files} does not hold {needed}. {rule} Of usable days, {text.listed(held) or 'it has 0'}."
    )
    cure = "Add the files for the rest of those years with --history."
    return InputRefused([*findings, finding("no-base-year", message, cure, demand.how[0].file)])
