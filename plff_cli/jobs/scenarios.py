"""`plff scenarios`: the weekly values under changes to capacity and demand."""

from itertools import product
from typing import Unpack

from plff_cli.jobs.steps.calculating import calculate
from plff_cli.jobs.steps.export import export
from plff_cli.jobs.steps.input_files import read_inputs
from plff_cli.jobs.steps.plff_settings import gather_plff, plff_settings
from plff_cli.jobs.steps.settings import parse_flags
from plff_cli.model import text
from plff_cli.model.errors import UsageError
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.scenarios import Scenario, Scenarios
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.questions import ScenarioOptions, ScenarioSettings
from plff_cli.rules import fsqc


def scenarios(
    year: int | str,
    *,
    config: StrPath | None = None,
    example: bool | None = None,
    output: StrPath | None = None,
    **options: Unpack[ScenarioOptions],
) -> Scenarios:
    """Every combination of `capacity_change` (MW) and `demand_change` (fractions), from one read of the inputs."""
    given = gather_plff(year, parse_flags(options, ScenarioOptions), config, example)
    settings = plff_settings(given)
    inputs = read_inputs(settings)
    base = calculate(settings, inputs)
    asked = given.settings(ScenarioSettings)
    changes = product(asked.capacity_change or [0.0], asked.demand_change or [0.0])
    result = Scenarios(base=base, scenarios=tuple(_scenario(base, *pair) for pair in changes), findings=base.findings)
    return export(result, output, inputs.sources, settings)


def _scenario(base: Calculation, capacity_change: float, demand_change: float) -> Scenario:
    if base.capacity_range[0] + capacity_change <= 0:
        has = text.megawatts(base.capacity_range[0])
        raise UsageError(f"--capacity-change {capacity_change:g} leaves nothing of the {has}. Give a smaller loss.")
    periods = fsqc.changed_inputs(base.periods, capacity_change, demand_change)
    factors = fsqc.scaling_factors(periods, base.method)
    named = {
        f"capacity {capacity_change:+.10g} MW": capacity_change,
        f"demand {demand_change * 100:+.10g}%": demand_change,
    }
    return Scenario(
        name=", ".join(name for name, change in named.items() if change) or "base",
        capacity_change_mw=capacity_change,
        demand_change=demand_change,
        weeks=fsqc.weekly_values(factors),
    )
