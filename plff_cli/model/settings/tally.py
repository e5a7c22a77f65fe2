"""Which of the reading settings have found what they name. One that finds nothing is most likely misspelt."""

from dataclasses import dataclass, field

ANY_WORKBOOK = "a workbook of several sheets"  # only these take notice of --sheet

Item = str | tuple[str, str]  # one value of a setting that repeats


@dataclass(frozen=True)
class Owed:
    setting: str
    item: Item
    after: frozenset[str] = frozenset()  # it is owed only once all of these inputs have been read
    origin: str = ""  # the table of plff.toml that gave it, if no flag did


@dataclass
class Tally:
    """It is shared by every copy of one job's settings, and filled as the inputs are read."""

    owed: list[Owed] = field(default_factory=list)
    read: set[str] = field(default_factory=set)
    fields: dict[str, None] = field(default_factory=dict)  # those that --map could have given, in order
    applied: set[tuple[str, Item]] = field(default_factory=set)

    def unmet(self) -> list[Owed]:
        due = [one for one in self.owed if one.setting != "sheet" or ANY_WORKBOOK in self.read]
        return [one for one in due if one.after <= self.read and (one.setting, one.item) not in self.applied]
