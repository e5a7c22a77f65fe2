"""The columns of each input table. The reader and the manual are both built from these."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from plff_cli.model.columns.descriptive import Descriptive

# power and energy: MW and MWh, converted from the header's unit. fraction: may carry %.
# year: a Capacity Year. years: a whole number of them. clock: text that `inputs.time.instants` reads.
Kind = Literal["text", "word", "number", "power", "energy", "fraction", "date", "year", "years", "month", "clock"]
NUMERIC = ("number", "power", "energy", "fraction")


class Column(NamedTuple):
    name: str
    kind: Kind
    meaning: str
    synonyms: str = ""  # between commas, best first
    needed: bool = True  # whether the header must have it
    blank: bool = False  # whether a needed column may have empty cells
    default: object = None
    low: float = -math.inf
    high: float = math.inf
    words: Mapping[str, object] | None = None
    or_else: str = ""  # an optional column that may be given in place of this needed one
    wording: tuple[str, str] | None = None  # key words, and others that may join them, in a header that is no synonym
    any_case: bool = False  # names that differ only in case are one, spelled as on its first row
    is_tentative: bool = False  # a synonym is taken for it only if the cells fit, and a near miss is no fault


@dataclass(frozen=True)
class Schema:
    title: str
    columns: tuple[Column, ...]
    label: str  # the column in which a row of totals says so
    size: str = ""  # the column that a total adds up, and whose MW a remark on a row puts at stake
    descriptive: tuple[Descriptive, ...] = ()  # a schema with none has no inventory of its own
    summed: str = ""  # the column in which a row with no name may be the total of those above it
    dates_may_wait: bool = False  # an unreadable date or duration, such as TBC, is left for its reader to judge
    year: int | None = None  # the Capacity Year that is asked for, in a table whose columns may be known by their cells

    def __getitem__(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)


def word_list(**meanings: str) -> dict[str, object]:
    return {word: meaning for meaning, words in meanings.items() for word in [meaning, *words.split(", ")]}


def optional(name: str, kind: Kind, meaning: str, synonyms: str = "") -> Column:
    return Column(name, kind, meaning, synonyms, needed=False)


def tentative(name: str, kind: Kind, meaning: str, synonyms: str = "") -> Column:
    return Column(name, kind, meaning, synonyms, needed=False, is_tentative=True)


YES_NO = dict.fromkeys(("yes", "y", "true", "1"), True) | dict.fromkeys(("no", "n", "false", "0"), False)
TIME_NAMES = (
    "timestamp, datetime, date time, date and time, start time, start, period start, interval start, start datetime, "
    "start date time, time start, period starting, period beginning, time from, mtu, interval, effective time, "
    "zeitstempel, zeitpunkt, datum uhrzeit, datum zeit, end time, period end, period ending, interval end, end, "
    "interval ending, end datetime, timestamp end, time ending, time to, half hour ending, hour ending, time, zeit"
)
DATE_NAMES = "date, settlement date, delivery date, trade date, trading date, trading day, day, datum"
TIMESTAMP = Column("timestamp", "clock", "The start of the half hour", f"{TIME_NAMES}, {DATE_NAMES}")
LOSS_FACTOR = optional(
    "loss_factor",
    "fraction",
    "Loss adjustment factor",
    "tlaf, claf, laf, loss adjustment factor, loss adj factor, transmission loss adjustment factor",
)._replace(default=1.0, low=0.5, high=1.5)
