"""The first half of every PLFF job: read the inputs, check them, and work out the values."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, cast

import polars as pl

from plff_cli.inputs.readers.load import Load, read_load
from plff_cli.inputs.readers.load.words import REGION_NAMES
from plff_cli.jobs.steps.calculating.counting import count_capacity, open_register, register_files
from plff_cli.jobs.steps.calculating.gate import figures_of, moved, settled
from plff_cli.jobs.steps.calculating.input_files import Inputs
from plff_cli.model.findings import Finding, collecting, refuse_errors
from plff_cli.model.how_read import Figure, HowRead, Quantity
from plff_cli.model.record import Facts, History
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.plff import Settings
from plff_cli.rules import calendar, fsqc, load_checks, register

if TYPE_CHECKING:  # history is imported only by a run that has some
    from plff_cli.jobs.steps.calculating.history import BuiltLoad


class Inspection(NamedTuple):
    files: list[HowRead]
    findings: list[Finding]
    calculation: Calculation | None  # None if there is too little to calculate from; unsound if there are errors
    figures: Mapping[Quantity, Figure]  # C and the peak, as far as they could be worked out


def calculate(settings: Settings, inputs: Inputs, *, wants_outturn: bool = False) -> Calculation:
    inspection = inspect(settings, inputs, wants_outturn=wants_outturn)
    refuse_errors(inspection.findings)
    assert inspection.calculation is not None
    return inspection.calculation


def inspect(
    settings: Settings, inputs: Inputs, *, wants_outturn: bool = False, stored: History | None = None
) -> Inspection:
    """Go as far as the inputs allow, so that every fault is found in one pass.

    `stored` is a finished run's record of its history, whose pairs of days are then used again.
    """
    files: list[HowRead] = []
    findings = list(inputs.findings)
    load: Load | BuiltLoad | None = None
    capacity = None
    with collecting(findings):
        if (paths := (*settings.forecast, *settings.past.history)) and all(path in inputs.sources for path in paths):
            due = window(settings)
            if settings.past.history:
                from plff_cli.jobs.steps.calculating.history import build_load, read_history

                demand = read_history(settings, inputs)
                files += demand.how
                load = build_load(demand, settings, due, stored)
            else:
                sources = [inputs.sources[path] for path in settings.forecast]
                load = read_load(sources, due, settings.method, settings.reading, wants_outturn=wants_outturn)
                files += load.how
            findings += load.findings
    if settings.register and all(path in inputs.sources for path in register_files(settings)):
        with collecting(findings):
            read = open_register(inputs.sources, settings)
            files += [records.how for records in read.tables]
            capacity = count_capacity(read, settings)
            findings += capacity.findings
    peak = cast(float | None, load.periods["load_mw"].max()) if load else None
    figures = figures_of(settings, inputs.sources, capacity.bridge.total_mw if capacity else None, peak)
    findings += moved(figures, settings.reading)
    if load is None or (settings.register is not None and capacity is None):
        return Inspection(files, findings, None, figures)

    periods = _with_capacity(load.periods, settings, capacity)
    if impossible := load_checks.positive_capacity(periods, files[-1].file):
        return Inspection(files, findings + impossible, None, figures)
    factors = fsqc.scaling_factors(periods, settings.method)
    calculated = factors.drop_nulls("fsqc").drop("file", "sheet", "line", "base_year", strict=False)
    if calculated.is_empty():
        return Inspection(files, findings, None, figures)
    weeks = fsqc.weekly_values(calculated)
    findings += _plausibility(factors, weeks, load, settings, capacity)
    facts = _facts(calculated.height, load, settings, capacity)
    if settings.method_version > 1 and any(how.is_synthetic for how in files):
        settings, facts = replace(settings, example=True), replace(facts, load_kind="synthetic")
    calculation = Calculation(
        settings=settings,
        weeks=weeks,
        periods=calculated,
        register=capacity.entries if capacity else None,
        facts=facts,
        findings=settled(findings, settings.reading),
    )
    return Inspection(files, findings, calculation, figures)


def window(settings: Settings) -> pl.DataFrame:
    return calendar.periods(settings.year, settings.from_, settings.to, settings.weeks, settings.day_start)


def _with_capacity(periods: pl.DataFrame, settings: Settings, capacity: register.Capacity | None) -> pl.DataFrame:
    if capacity is None:
        return periods.with_columns(capacity_mw=pl.lit(settings.capacity, pl.Float64))
    return periods.join(capacity.daily, on="day", how="left", maintain_order="left")


def _facts(periods: int, load: "Load | BuiltLoad", settings: Settings, capacity: register.Capacity | None) -> Facts:
    bridge = capacity.bridge if capacity else None
    if isinstance(load, Load):
        return Facts(periods, load.kind, tuple(load.gaps), bridge)
    from plff_cli.jobs.steps.calculating.history import with_factors

    candidates = fsqc.scaling_factors(_with_capacity(load.candidates, settings, capacity), settings.method)
    return Facts(periods, "forecast", bridge=bridge, history=with_factors(load.history, candidates))


def _plausibility(
    factors: pl.DataFrame,
    weeks: pl.DataFrame,
    load: "Load | BuiltLoad",
    settings: Settings,
    capacity: register.Capacity | None,
) -> list[Finding]:
    found = load_checks.scale(factors)
    if any(one.severity == "error" for one in found):
        return found
    found += load_checks.parameters(factors["capacity_mw"].sort()[-1], settings.method)
    if not isinstance(load, Load):  # its days were screened for the faults below
        return found
    if not load.skipped.is_empty():
        skipped = _with_capacity(load.skipped, settings, capacity)
        found += load_checks.skipped_hour(fsqc.scaling_factors(skipped, settings.method), weeks)
    regions = {REGION_NAMES[region]: periods for region, periods in load.regions.items()}
    return found + load_checks.stretches(factors, regions, settings.method)
