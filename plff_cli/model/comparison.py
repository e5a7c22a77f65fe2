"""How two sets of weekly values differ. A revised paper stores this, so fields are only added, with defaults."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Cause:
    name: str  # calendar, load, capacity, requirement or reserve
    effect: float  # on the week's unrounded value


@dataclass(frozen=True)
class WeekChange:
    week: int
    a: float | None
    b: float | None
    causes: tuple[Cause, ...] = ()
    capped: bool = False  # whether the cap of 1 hid part of the change

    @property
    def change(self) -> float | None:
        return None if self.a is None or self.b is None else round(self.b - self.a, 9)


@dataclass(frozen=True)
class ParameterChange:
    name: str
    a: str
    b: str


@dataclass(frozen=True)
class CapacityChange:
    """Why C moved. It names units, so no public paper has it."""

    steps: tuple[tuple[str, float, float], ...]  # each step of the bridge, in A and in B. The last is C
    movers: tuple[tuple[str, float], ...]  # each unit that counts for more or less, with the largest change first


@dataclass(frozen=True)
class Comparison:
    """How values B differ from the values A of `other`, in totals only."""

    other: str
    weeks: int
    changed: tuple[WeekChange, ...]
    parameters: tuple[ParameterChange, ...] = ()
    entries_changed: int | None = None
    without_cap: tuple[WeekChange, ...] = ()  # the weeks whose change the cap hid, with their values if it had not
    cited: str = "an earlier table of values"  # `other` as a paper names it, with no file, folder or run

    @property
    def largest(self) -> WeekChange | None:
        """The earliest of the weeks that moved most. One that is on one side only has not moved."""
        return max((one for one in self.changed if one.change), key=lambda one: abs(one.change or 0), default=None)

    @property
    def main_cause(self) -> str | None:
        """The cause whose effects are largest over all weeks, whatever their signs."""
        sizes: dict[str, float] = {}
        for cause in (cause for week in self.changed for cause in week.causes):
            sizes[cause.name] = sizes.get(cause.name, 0) + abs(cause.effect)
        return max(sizes, key=sizes.__getitem__, default=None)
