"""The method of a PLFF calculation: every choice and parameter that its values depend on, apart from the data."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal, NamedTuple, assert_never

from plff_cli.model import text

# A revised rule takes the next number, and sits beside the old one in `rules`. A stored run keeps its own version.
# Version 2 counts a secondary trade only under per-period, leaves faulty stretches of any length out of a history,
# and takes no day in lieu of a holiday for an ordinary day.
MethodVersion = Literal[1, 2]
LATEST: MethodVersion = 2
Basis = Literal["awarded", "long-stop", "per-period"]
WeekScheme = Literal["capacity-year", "iso"]
DayStart = Literal["00:00", "23:00"]
Verdict = Literal["counted", "outside-year", "terminated", "late", "other-days", "trade"]

# Where a year's published paper chose otherwise than today's defaults.
PAPER_DEFAULTS = {2020: {"weeks": "iso", "basis": "long-stop"}}


class Quantity(NamedTuple):
    """A parameter in MW, with the name that each kind of list gives it."""

    key: str  # its setting
    symbol: str
    term: str  # in papers and workbooks
    short: str  # in the terminal
    cause: str  # in comparisons
    mw: float


@dataclass(frozen=True, kw_only=True)
class Method:
    version: MethodVersion = LATEST
    year: int
    from_: dt.date
    to: dt.date
    weeks: WeekScheme
    day_start: DayStart
    basis: Basis
    required: float
    reserve: float

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        return (
            Quantity("required", "qCREQ", "Required Capacity", "Required", "Requirement", self.required),
            Quantity("reserve", "qCREQAR", "Reserve adjustment", "Reserve", "Reserve", self.reserve),
        )

    @property
    def choices(self) -> dict[str, str]:
        """The parameters that are not quantities, as they are printed."""
        return {
            "Capacity Year": text.year_label(self.year),
            "Window": f"{text.day(self.from_)} to {text.day(self.to)}",
            "Week scheme": self.weeks,
            "Day start": self.day_start,
            "Basis": self.basis,
        }


def is_daily(basis: Basis) -> bool:
    """Whether each day has its own C, where the other bases have one total for the year."""
    match basis:
        case "awarded" | "long-stop":
            return False
        case "per-period":
            return True
        case _:
            assert_never(basis)
