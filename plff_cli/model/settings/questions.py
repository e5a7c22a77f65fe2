"""The settings of the commands that ask questions of a calculation."""

from dataclasses import MISSING, dataclass
from pathlib import Path

from plff_cli.model import values
from plff_cli.model.settings.declare import Panel, Role, data_files, needed, setting


@dataclass(frozen=True, kw_only=True)
class ScenarioSettings:
    capacity_change: tuple[float, ...] = setting(
        values.several(values.number), "LIST", "Changes to C in MW, such as -300,0.", Panel.INPUTS, ()
    )
    demand_change: tuple[values.DemandChange, ...] = setting(
        values.several(values.demand_change),
        "LIST",
        "Changes to the load, such as 0,5% or 5%@Nov-Feb.",
        Panel.INPUTS,
        (),
    )
    without: tuple[str, ...] = setting(
        values.several(values.text, commas=False),
        "CMU",
        "Leave this unit out of every scenario. Repeatable.",
        Panel.INPUTS,
        (),
        repeats=True,
    )


@dataclass(frozen=True, kw_only=True)
class BacktestSettings:
    actuals: tuple[Path, ...] = data_files("Outturn demand. Repeat for several files.", MISSING)
    against: str = needed(
        values.text,
        "RUN",
        "The values to test: a run, its PDF, a weekly CSV or approved:YEAR.",
        Panel.INPUTS,
        role=Role.RUN,
    )
