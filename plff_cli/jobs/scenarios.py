"""`plff scenarios`: the weekly values under changes to capacity and demand."""

from itertools import product

import polars as pl

from plff_cli.jobs.steps.calculating.fresh_or_stored import in_question
from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.settings.given import parse_flags
from plff_cli.model import text
from plff_cli.model.errors import UsageError
from plff_cli.model.method import is_daily
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.scenarios import Scenario, Scenarios
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.options import SCENARIOS
from plff_cli.model.settings.questions import ScenarioSettings
from plff_cli.model.units import PLACES
from plff_cli.model.values import DemandChange
from plff_cli.outputs.views.scenarios import view
from plff_cli.rules import fsqc, register


def scenarios(
    year: int | str | None = None,
    *,
    run: StrPath | None = None,
    config: StrPath | None = None,
    example: bool | None = None,
    output: StrPath | None = None,
    **options: object,
) -> Scenarios:
    """Every combination of `capacity_change` (MW) and `demand_change`, each without the units in `without`.

    With `run`, the base is a finished run, and no input is read.
    """
    base, inputs, given, label = in_question(year, run, parse_flags(options, SCENARIOS), config, example)
    asked = given.settings(ScenarioSettings)
    units = _units(base, asked.without)
    periods = _without(base, units)
    changes = product(asked.capacity_change or [0.0], asked.demand_change or [DemandChange(0.0)])
    worked = tuple(_scenario(base, periods, units, *pair) for pair in changes)
    result = Scenarios(base=base, run=label, scenarios=worked, findings=base.findings)
    return export(result, view, output, inputs, base.settings, config)


def _units(base: Calculation, names: tuple[str, ...]) -> tuple[str, ...]:
    """The units as the register spells them."""
    if not names:
        return ()
    if base.register is None:
        raise UsageError("--without needs the register. Give --register or the run's folder, or use --capacity-change.")
    known = {name.casefold(): name for name in base.register["cmu"]}
    for name in names:
        if name.casefold() not in known:
            hint = text.printable(text.did_you_mean(name, known.values())) or " plff register lists its units."
            raise UsageError(f"--without {text.quoted(name)} is not in the register.{hint}")
    return tuple(dict.fromkeys(known[name.casefold()] for name in names))


def _without(base: Calculation, units: tuple[str, ...]) -> pl.DataFrame:
    """The base's periods, with C worked again from the other units' entries."""
    if base.register is None or not units:
        return base.periods
    gone = {unit.casefold() for unit in units}
    others = base.register.filter(pl.Series([name.casefold() not in gone for name in base.register["cmu"]]))
    daily = register.totals_in_force(others, base.method.year, base.method.basis)
    if not is_daily(base.method.basis):
        daily = daily.with_columns(pl.col("capacity_mw").max())
    periods = base.periods.drop("capacity_mw").join(daily, on="day", how="left", maintain_order="left")
    if (periods["capacity_mw"] <= 0).any():
        raise UsageError("--without leaves no capacity on some days. Leave out fewer units.")
    return periods


def _scenario(
    base: Calculation, periods: pl.DataFrame, units: tuple[str, ...], capacity_change: float, demand: DemandChange
) -> Scenario:
    if (least := min(periods["capacity_mw"])) + capacity_change <= 0:
        has = text.megawatts(least)
        raise UsageError(f"--capacity-change {capacity_change:g} leaves nothing of the {has}. Give a smaller loss.")
    weeks = fsqc.weekly_values(fsqc.scaling_factors(fsqc.changed_inputs(periods, capacity_change, demand), base.method))
    months = " to ".join(dict.fromkeys(text.MONTHS[month - 1] for month in demand.months[:1] + demand.months[-1:]))
    named = {
        f"without {text.listed(units)}": units,
        f"capacity {capacity_change:+.10g} MW": capacity_change,
        f"demand {demand.share * 100:+.10g}%{f' in {months}' if months else ''}": demand.share,
    }
    return Scenario(
        name=", ".join(name for name, change in named.items() if change) or "base",
        capacity_change_mw=capacity_change,
        demand_change=demand.share,
        demand_months=demand.months,
        without=units,
        weeks=weeks.with_columns(change=(pl.col("plff") - base.weeks["plff"]).round(PLACES)),
    )
