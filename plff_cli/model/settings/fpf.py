"""The settings of a Flattening Power Factor study."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import MISSING, dataclass
from pathlib import Path

from plff_cli.model import values
from plff_cli.model.settings.declare import Panel, StrPath, data_file, setting
from plff_cli.model.settings.reading import TimeOptions
from plff_cli.model.settings.run import PaperOptions, RunSettings
from plff_cli.model.settings.wording import OwnWords, OwnWordsOptions

LAST_YEAR = 2018  # the Capacity Payment Mechanism, and the factor with it, was due to end that May
_FACTOR_OF_2017 = 0.35  # as the proposal for 2018 records it


@dataclass(frozen=True, kw_only=True)
class FpfSettings(OwnWords, RunSettings):
    units: Path = data_file("Generator units, their outage rates and plant types.", MISSING)
    system: Path = data_file("Forecast and outturn demand in every period.", MISSING)
    availability: Path = data_file("Every unit's availability in every period.", MISSING)
    lolp: Path | None = data_file("LOLP table. Default: built from the units.")
    pots: Path | None = data_file("Monthly pots, in place of --annual-sum.")
    annual_sum: float | None = setting(
        values.positive, "EUR", "The sum to be paid out.", Panel.INPUTS, bars_example=True, instead_of="pots"
    )
    factor: float = setting(
        values.power_factor, "FPF", "The Flattening Power Factor to propose. Default {default}.", Panel.METHOD, 0.35
    )
    current_factor: float | None = setting(
        values.power_factor,
        "FPF",
        "The factor in force, to set the proposal against. Default 0.35 for 2018, else none.",
        Panel.METHOD,
    )
    split: tuple[float, ...] = setting(
        values.split, "F:V:E", "Fixed, variable and ex-post shares. Default {shares}.", Panel.METHOD, (30.0, 40.0, 30.0)
    )
    fairness: str | None = setting(
        values.text, "TEXT", "Your judgement for the section on simplicity and fairness.", Panel.PAPER
    )
    gaming: str | None = setting(
        values.text, "TEXT", "Your judgement for the section on the prevention of gaming.", Panel.PAPER
    )
    reasons: str | None = setting(values.text, "TEXT", "Your reasons for the value, for the conclusion.", Panel.PAPER)

    @property
    def factor_in_force(self) -> float | None:
        return self.current_factor or (_FACTOR_OF_2017 if self.year == LAST_YEAR else None)

    @property
    def due(self) -> dt.date:
        """The proposal is due at least four months before the year starts."""
        return dt.date(self.year - 1, 9, 1)


class FpfOptions(TimeOptions, PaperOptions, OwnWordsOptions, total=False):
    units: StrPath | None
    system: StrPath | None
    availability: StrPath | None
    lolp: StrPath | None
    pots: StrPath | None
    annual_sum: float | str | None
    factor: float | str | None
    current_factor: float | str | None
    split: str | Sequence[float] | None
    fairness: str | None
    gaming: str | None
    reasons: str | None
