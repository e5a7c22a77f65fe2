"""`plff scenarios`: the weekly values under changes to capacity and demand."""

from dataclasses import replace
from datetime import date
from itertools import product

from plff_cli.jobs.steps.issuing.export import export
from plff_cli.jobs.steps.record.stored_runs import in_question
from plff_cli.jobs.steps.settings.given import parse_flags
from plff_cli.model import limits, text
from plff_cli.model.findings import UsageError, refuse_errors
from plff_cli.model.results.compute import Calculation
from plff_cli.model.results.forecasts import Scenarios
from plff_cli.model.settings.options import SCENARIOS, StrPath
from plff_cli.model.settings.questions import ScenarioSettings
from plff_cli.model.settings.run import from_flat
from plff_cli.outputs.views.forecasts import scenarios_view
from plff_cli.rules.scenarios import NO_CHANGE, WhatIf

_BESIDE_A_RUN = ("basis", "required", "reserve")


def scenarios(
    year: int | str | None = None,
    *,
    run: StrPath | None = None,
    config: StrPath | None = None,
    example: bool = False,
    output: StrPath | None = None,
    **options: object,
) -> Scenarios:
    """Every combination of `capacity_change` (MW) and `demand_change`, each with all of `without` and `delay`.

    With `run`, the base is a finished run and no input is read. `basis`, `required` and `reserve` are then what-ifs.
    """
    flags = parse_flags(options, SCENARIOS)
    _refuse_too_many(from_flat(ScenarioSettings, flags))
    reworked = {name: flags.pop(name) for name in _BESIDE_A_RUN if run is not None and name in flags}
    base, inputs, given, label = in_question(year, run, flags, config, example)
    asked = given.settings(ScenarioSettings)
    _refuse_too_many(asked)  # with those of plff.toml
    method = replace(base.method, **reworked)
    if method.basis != base.method.basis and base.settings.register and base.register is None:
        raise UsageError("--basis needs the register, which this paper does not carry. Give the run's folder.")

    without = tuple(dict.fromkeys(_unit(base, "--without", name) for name in asked.without))
    what_if = WhatIf(base, method, without, _delays(base, asked, without))
    refuse_errors(what_if.findings)
    raised, recounted = {(one.code, one.subject) for one in base.findings}, what_if.findings
    of_basis = [one for one in recounted if method.basis != base.method.basis and (one.code, one.subject) not in raised]
    changes = product(asked.capacity_change or [NO_CHANGE], asked.demand_change or [NO_CHANGE])
    worked = tuple(what_if.scenario(*pair) for pair in changes)
    result = Scenarios(base=base, run=label, scenarios=worked, findings=(*base.findings, *of_basis))
    return export(result, scenarios_view, output, inputs, base.settings, config)


def _refuse_too_many(asked: ScenarioSettings) -> None:
    if (count := max(len(asked.capacity_change), 1) * max(len(asked.demand_change), 1)) > limits.SCENARIOS:
        raise UsageError(f"These changes make {count:,} scenarios, and the limit is {limits.SCENARIOS:,}. Give fewer.")


def _unit(base: Calculation, flag: str, asked: str) -> str:
    """The id, as the register spells it, of the unit that has this id or else this name."""
    if base.register is None:
        raise UsageError(f"{flag} needs the register. Give --register or the run's folder, or use --capacity-change.")
    ids = list(base.register["cmu"])
    names = list(base.register["name"]) if "name" in base.register.columns else []
    words = asked.casefold().split()
    for known in (ids, names):
        same = [unit for unit, one in zip(ids, known, strict=False) if (one or "").casefold().split() == words]
        found = {unit.casefold(): unit for unit in same}
        if len(found) > 1:
            units = text.printable(text.first_few(list(found.values())))
            raise UsageError(f"{flag} {text.quoted(asked)} is the name of several units: {units}. Give an id.")
        if found:
            return str(found.popitem()[1])
    hint = text.printable(text.did_you_mean(asked, [*ids, *filter(None, names)])) or " plff register lists its units."
    raise UsageError(f"{flag} {text.quoted(asked)} is not in the register.{hint}")


def _delays(base: Calculation, asked: ScenarioSettings, without: tuple[str, ...]) -> dict[str, date]:
    delays: dict[str, date] = {}
    for name, day in asked.delay:
        unit = _unit(base, "--delay", name)
        if unit in without or delays.setdefault(unit, day) != day:
            raise UsageError(f"{text.quoted(unit)} is delayed to two days, or is also left out. Name it once.")
    return delays
