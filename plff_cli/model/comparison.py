"""How two sets of weekly values differ. A revised paper stores this, so fields are only added, with defaults."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Cause:
    name: str  # calendar, load, capacity, requirement or reserve
    effect: float  # on the week's unrounded value, with the causes before it already applied


@dataclass(frozen=True)
class WeekChange:
    week: int
    a: float | None
    b: float | None
    causes: tuple[Cause, ...] = ()


@dataclass(frozen=True)
class ParameterChange:
    name: str
    a: str
    b: str


@dataclass(frozen=True)
class Comparison:
    """How values B differ from the values A of `other`, in totals only."""

    other: str
    weeks: int
    changed: tuple[WeekChange, ...]
    parameters: tuple[ParameterChange, ...] = ()
    entries_changed: int | None = None
