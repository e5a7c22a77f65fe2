"""The settings that say how to read what a file leaves open, and how to treat warnings."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self

from plff_cli.model import values
from plff_cli.model.how_read import Confirmed, Watch
from plff_cli.model.settings.declare import Panel, Storage, choice, repeated, setting, switch
from plff_cli.model.text import printable
from plff_cli.model.units import TO_MEGA

ANY_WORKBOOK = "a workbook of several sheets"  # only these take notice of --sheet

Item = str | tuple[str, str]  # one value of a setting that repeats
_PANEL = Panel.READING

Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Owed:
    setting: str
    item: Item
    after: frozenset[str] = frozenset()  # it is owed only once all of these inputs have been read
    origin: str = ""  # the table of plff.toml that gave it, if no flag did


@dataclass
class Tally:
    """Which reading settings have found what they name. One that finds nothing is most likely misspelt.

    It is shared by every copy of one job's settings, and filled as the inputs are read.
    """

    owed: list[Owed] = field(default_factory=list)
    read: set[str] = field(default_factory=set)
    fields: dict[str, None] = field(default_factory=dict)  # those that --map could have given, in order
    applied: set[tuple[str, Item]] = field(default_factory=set)

    def unmet(self) -> list[Owed]:
        due = [one for one in self.owed if one.setting != "sheet" or ANY_WORKBOOK in self.read]
        return [one for one in due if one.after <= self.read and (one.setting, one.item) not in self.applied]


def folded(text: str) -> str:
    """A name or a word as it is compared with a file's: whatever its case and spacing, and 50.0 as 50."""
    return re.sub(r"^(\d+)\.0$", r"\1", " ".join(unicodedata.normalize("NFKC", text).casefold().split()))


def field_key(name: str) -> str:
    return re.sub("[ -]", "_", folded(name))


def _pairs(example: str, *, may_be_empty: bool = False) -> Callable[[Any], Pairs]:
    """NAME=VALUE, a list of such, or a table in which a name may have a list of values."""

    def parse(value: Any) -> Pairs:
        if isinstance(value, Mapping):
            value = [(key, one) for key, held in value.items() for one in (held if isinstance(held, list) else [held])]
        pairs = []
        for item in value if isinstance(value, list | tuple) else [value]:
            pair = item.split("=", 1) if isinstance(item, str) else item
            if not isinstance(pair, list | tuple) or len(pair) != 2 or not all(isinstance(p, str | int) for p in pair):
                raise ValueError(f"give two parts, as in {example}")
            name, said = (str(part).strip() for part in pair)
            if not name or not (said or may_be_empty):
                raise ValueError(f"give something on each side, as in {example}")
            pairs.append((name, said))
        return tuple(dict.fromkeys(pairs))

    return parse


def _line_number(value: Any) -> int:
    if not re.fullmatch("[1-9][0-9]{0,5}", str(value).strip()):
        raise ValueError("give the number of a line, such as 6")
    return int(value)


_single = partial(setting, panel=_PANEL, bars_example=True)
_one_of = partial(choice, panel=_PANEL, bars_example=True)
_repeated = partial(repeated, panel=_PANEL, bars_example=True)
_names = values.several(values.text, commas=False)


@dataclass(frozen=True, kw_only=True)
class FileReading:
    """The settings that one file may have for itself."""

    column: str | None = _single(values.text, "NAME", "The column that holds the load.")
    sheet: tuple[str, ...] = _repeated(_names, "NAME", "Sheet to read.")
    header_row: int | None = _single(_line_number, "N", "The header is on this line. Default: it is looked for.")
    unit: str | None = _one_of(tuple(TO_MEGA), "Unit of the load. Default: the header's, else MW.")
    timezone: str | None = _single(
        values.zone, "ZONE", "Zone of stamps with no offset. Default: the header's, else Irish time."
    )
    stamps: str | None = _one_of(("start", "end"), "Whether a stamp starts or ends its period.")
    date_order: str | None = _one_of(
        ("dmy", "mdy"),
        "Day first or month first, in dates such as 01/10/2025.",
        synonyms={"day-first": "dmy", "month-first": "mdy", "day": "dmy", "month": "mdy"},
    )
    decimal: str | None = _one_of(("point", "comma"), "The decimal mark, where a file does not show it.")
    map: Pairs = _repeated(
        _pairs('"capacity_mw=Qty won"'),
        "FIELD=HEADER",
        "The column with this header is that field; of A|B, the first that a row fills.",
    )
    means: Pairs = _repeated(
        _pairs('"Ended early=terminated"', may_be_empty=True), "WORD=VALUE", "A word in a file stands for one of ours."
    )
    where: Pairs = _repeated(
        _pairs("Scenario=Median", may_be_empty=True), "HEADER=VALUE", "Read only these rows; with != all but these."
    )
    ignore: tuple[str, ...] = _repeated(_names, "NAME", "A column or a sheet that has no bearing.")


@dataclass(frozen=True, kw_only=True)
class Reading(FileReading):
    files: dict[str, FileReading] = field(default_factory=dict, hash=False)  # by the input's name in the run
    tally: Tally = field(default_factory=Tally, compare=False, repr=False)  # never stored
    watch: Watch = field(default_factory=Watch, compare=False, repr=False)  # likewise
    confirmed: tuple[Confirmed, ...] = ()  # a run stores only what it used
    roles: dict[str, str] = field(default_factory=dict, hash=False)  # of the inputs, by their names in the run
    allow_gaps: bool = switch("Leave out periods with no load, and list them in the paper.", _PANEL)
    strict: bool = switch("Refuse the run on any warning that is not accepted.", _PANEL, storage=Storage.RECORDED)
    accept: tuple[str, ...] = repeated(
        values.several(values.text),
        "CODE",
        "Let every doubt or warning of this code pass.",
        _PANEL,
        storage=Storage.RECORDED,
    )

    def for_file(self, name: str) -> Self:
        """These settings as they stand for one input."""
        return replace(self, **vars(self.files[name]), files={}) if name in self.files else self


def stated(reading: Reading) -> list[tuple[str | None, str]]:
    """The reading settings as sentences for a paper. Each comes with its input's name, or None if it is for all."""
    common = _sentences(reading)
    own = [(name, text) for name, one in reading.files.items() for text in _sentences(one) if text not in common]
    return [*((None, text) for text in common), *own]


def _sentences(reading: FileReading) -> list[str]:
    order = {"dmy": "day", "mdy": "month"}.get(reading.date_order or "")
    single = [
        (reading.header_row, f"The header is on line {reading.header_row}."),
        (reading.column, f"The load is in the column '{reading.column}'."),
        (reading.unit, f"The load is in {reading.unit}."),
        (reading.timezone, f"Times with no offset are in {reading.timezone}."),
        (reading.stamps, f"Each time marks the {reading.stamps} of its period."),
        (order, f"Dates give the {order} first."),
        (reading.decimal, f"The decimal mark is a {reading.decimal} where a file does not show it."),
    ]
    sentences = [
        *(f"The sheet '{name}' is read." for name in reading.sheet),
        *(text for value, text in single if value),
        *(f"The column '{header}' is read as {name}." for name, header in reading.map),
        *(f"'{word}' is read as " + (f"'{value}'." if value else "an empty cell.") for word, value in reading.means),
        *(
            f"Rows are left out where '{header[:-1].strip()}' is '{value}'."
            if header.endswith("!")
            else f"Rows are chosen by '{header}', and read where it is '{value}'."
            for header, value in reading.where
        ),
        *(f"The column or sheet '{name}' is taken to have no bearing." for name in reading.ignore),
    ]
    return [printable(text) for text in sentences]
