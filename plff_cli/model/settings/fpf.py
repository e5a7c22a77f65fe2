"""The settings of a Flattening Power Factor study."""

import datetime as dt
from dataclasses import MISSING, dataclass, field
from pathlib import Path
from typing import Any

from plff_cli.model import values
from plff_cli.model.settings.declare import Panel, amount, data_file, setting
from plff_cli.model.settings.paper import FpfPaper
from plff_cli.model.settings.run import RunSettings

LAST_YEAR = 2018  # the Capacity Payment Mechanism, and the factor with it, was due to end that May
_FACTOR_OF_2017 = 0.35  # as the proposal for 2018 records it


def _factor(help: str, default: float | None = None, panel: Panel = Panel.METHOD) -> Any:
    return setting(values.power_factor, "FPF", help, panel, default)


@dataclass(frozen=True, kw_only=True)
class FpfSettings(RunSettings):
    units: Path = data_file("Generator units, their outage rates and plant types.", MISSING)
    system: Path = data_file("Forecast and outturn demand in every period.", MISSING)
    availability: Path = data_file("Every unit's availability in every period.", MISSING)
    lolp: Path | None = data_file("LOLP table. Default: built from the units.")
    lolp_factor: float | None = _factor(
        "The factor that the table given to --lolp already carries.", panel=Panel.INPUTS
    )
    pots: Path | None = data_file("Monthly pots, in place of --annual-sum.")
    annual_sum: float | None = amount("EUR", "The sum to be paid out.", instead_of="pots")
    factor: float = _factor("The Flattening Power Factor to propose. Default {default}.", 0.35)
    current_factor: float | None = _factor(
        "The factor in force, to set the proposal against. Default 0.35 for 2018, else none."
    )
    split: tuple[float, ...] = setting(
        values.split, "F:V:E", "Fixed, variable and ex-post shares. Default {shares}.", Panel.METHOD, (30.0, 40.0, 30.0)
    )
    paper: FpfPaper = field(default_factory=FpfPaper)

    @property
    def factor_in_force(self) -> float | None:
        return self.current_factor or (_FACTOR_OF_2017 if self.year == LAST_YEAR else None)

    @property
    def due(self) -> dt.date:
        """The proposal is due at least four months before the year starts."""
        return dt.date(self.year - 1, 9, 1)
