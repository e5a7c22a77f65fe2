"""The columns of each input table. The reader and the manual are both built from these."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

# power: MW, converted from the header's unit. fraction: may carry %. clock: text that `inputs.instants` reads.
Kind = Literal["text", "word", "number", "power", "fraction", "date", "year", "month", "clock"]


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


@dataclass(frozen=True)
class Schema:
    title: str
    columns: tuple[Column, ...]
    label: str  # the column in which a row of totals says so


def _words(**meanings: str) -> dict[str, object]:
    return {word: meaning for meaning, words in meanings.items() for word in [meaning, *words.split(", ")]}


def _optional(name: str, kind: Kind, meaning: str, synonyms: str = "") -> Column:
    return Column(name, kind, meaning, synonyms, needed=False)


_YES_NO = dict.fromkeys(("yes", "y", "true", "1"), True) | dict.fromkeys(("no", "n", "false", "0"), False)
_UNIT = Column("unit", "text", "The unit's name", "unit id, cmu, cmu id, sem id, unit name, name")
TIME_NAMES = (
    "timestamp, datetime, date time, date and time, start time, start, period start, interval start, start datetime, "
    "start date time, time start, period starting, period beginning, time from, mtu, interval, effective time, "
    "zeitstempel, zeitpunkt, datum uhrzeit, datum zeit, end time, period end, period ending, interval end, end, "
    "interval ending, end datetime, timestamp end, time ending, time to, half hour ending, hour ending, time, zeit"
)
DATE_NAMES = "date, settlement date, delivery date, trade date, trading date, trading day, day, datum"
_TIMESTAMP = Column("timestamp", "clock", "The start of the half hour", f"{TIME_NAMES}, {DATE_NAMES}")
_LOSS_FACTOR = _optional(
    "loss_factor",
    "fraction",
    "Loss adjustment factor",
    "tlaf, claf, laf, loss adjustment factor, loss adj factor, transmission loss adjustment factor",
)._replace(default=1.0, low=0.5, high=1.5)

REGISTER = Schema(
    "capacity register",
    (
        Column("cmu", "text", "Capacity Market Unit", "cmu id, capacity market unit, cmu name, unit id, unit"),
        Column(
            "capacity_mw",
            "power",
            "Awarded quantity; negative for the selling side of a secondary trade",
            "awarded capacity, capacity awarded, awarded, awarded quantity, capacity quantity, quantity, qc, qclf, "
            "loss adjusted capacity, mw",
            low=-1e6,
            high=1e6,
        ),
        _optional(
            "entry", "text", "Contract register entry", "entry id, contract register entry, register entry, entry no"
        ),
        _optional(
            "type",
            "word",
            "`existing` or `new`",
            "capacity type, entry type, new or existing, existing or new, new existing, existing new",
        )._replace(default="existing", words=_words(existing="existing capacity", new="new capacity")),
        _LOSS_FACTOR,
        _optional(
            "terminated_mw",
            "power",
            "The part that is terminated",
            "terminated capacity, terminated quantity, termination quantity",
        )._replace(default=0.0, low=0),
        _optional(
            "status",
            "word",
            "`active`, or `terminated` for the whole entry",
            "state, contract status, entry status, award status",
        )._replace(default="active", words=_words(active="live, in force, awarded", terminated="fully terminated")),
        _optional(
            "start_date",
            "date",
            "First day in force",
            "start, from, valid from, effective from, start time, "
            "date from, from date, contract start, contract start date, delivery start",
        ),
        _optional(
            "end_date",
            "date",
            "Last day in force",
            "end, to, valid to, effective to, end time, expiry date, "
            "date to, to date, valid until, contract end, contract end date, delivery end",
        ),
        _optional("capacity_year", "year", "The Capacity Year in force, such as 2025/26", "year, cy, delivery year"),
        _optional(
            "commissioning_date",
            "date",
            "Actual or forecast",
            "commissioning, commissioned, commissioned date, forecast commissioning date, "
            "forecasted commissioning date, expected commissioning date, substantial completion date, "
            "substantial completion",
        ),
        _optional("long_stop_date", "date", "Used by `--basis long-stop`", "long stop"),
    ),
    label="cmu",
)

WEEKLY_VALUES = Schema(
    "weekly values",
    (
        Column("week", "number", "Week number", "week number, week no", low=1, high=53),
        Column("plff", "fraction", "The week's value", "plff value, product load following factor", low=0, high=1),
        _optional("start", "date", "First day", "start date, week commencing"),
        _optional("end", "date", "Last day", "end date, week ending"),
    ),
    label="week",
)

DERATING = Schema(
    "de-rating table",
    (
        _UNIT._replace(meaning="Rows that share a unit are an aggregate"),
        Column("variable", "word", "`yes` for a Variable Generator Unit", "is variable, vu", words=_YES_NO),
        Column("drft", "fraction", "De-rating factor for the total capacity", low=0, high=1),
        Column("ict_mw", "power", "Initial capacity, total", "initial capacity total", low=0),
        Column("inctol", "fraction", "Increase tolerance", "increase tolerance", low=0, high=1),
        Column("dectol", "fraction", "Decrease tolerance; may be empty if variable", blank=True, low=0, high=1),
        Column("ndrve_mw", "power", "NDRVE, the existing part of N", low=0),
        Column("ndrvn_mw", "power", "NDRVN, the new part of N", low=0),
        Column("gdrce_mw", "power", "Gross De-Rated Capacity (Existing); an aggregate's rows are added", low=0),
        _optional("generator", "text", "The generator within an aggregate", "generator id, generator name"),
        _optional("drfe", "fraction", "De-rating factor for the existing capacity")._replace(low=0, high=1),
        _optional("ice_mw", "power", "Initial capacity, existing", "initial capacity existing")._replace(low=0),
        _optional("claimed_mw", "power", "The unit's claimed GDRCN", "claim, claimed gdrcn")._replace(low=0),
    ),
    label="unit",
)

DELIVERY = Schema(
    "delivery table",
    (
        _UNIT,
        Column(
            "awarded_mw",
            "power",
            "Awarded Capacity, existing and new",
            "awarded capacity, total awarded, awarded capacity total",
            low=0,
        ),
        Column(
            "awarded_existing_mw",
            "power",
            "Awarded Existing Capacity",
            "awarded existing capacity, awarded capacity existing",
            low=0,
        ),
        Column("initial_existing_mw", "power", "Initial Capacity (Existing)", "initial capacity existing", low=0),
        Column("derating_factor", "fraction", "Of the auction that awarded the new capacity", "drf", low=0, high=1),
        Column("commissioned_mw", "power", "Commissioned capacity, before de-rating", "commissioned capacity", low=0),
    ),
    label="unit",
)

UNITS = Schema(
    "list of units",
    (
        _UNIT._replace(blank=True),
        Column("capacity_mw", "power", "Capacity", "mec, registered capacity, installed capacity", low=0, high=50_000),
        Column(
            "forced_outage_rate",
            "fraction",
            "Empty for a unit that stays out of the LOLP table, such as wind",
            "outage rate, for, efor",
            blank=True,
            low=0,
            high=1,
        ),
        _optional("plant_type", "text", "Groups the sensitivity tables; else each unit stands alone", "technology"),
        _optional("conventional", "word", "`yes` to count in EA − FUA; else those with an outage rate do")._replace(
            words=_YES_NO
        ),
    ),
    label="unit",
)

LOAD_SERIES = Schema(
    "load series",
    (
        Column("load_mw", "power", "Load", "demand, system demand, system load, actual demand", low=0),
        _TIMESTAMP._replace(meaning="Shows the interval; without it each row is an hour", needed=False),
    ),
    label="timestamp",
)

SYSTEM = Schema(
    "system table",
    (
        _TIMESTAMP,
        Column("forecast_demand_mw", "power", "Forecast demand", "demand forecast, forecast load, forecast", low=0),
        Column("demand_mw", "power", "Outturn demand", "actual demand, outturn demand, load", low=0),
    ),
    label="timestamp",
)

AVAILABILITY = Schema(
    "availability table",
    (
        _TIMESTAMP,
        _UNIT._replace(meaning="As in the list of units"),
        Column("available_mw", "power", "Outturn eligible availability", "availability, ea", low=0),
        Column("forecast_available_mw", "power", "Forecast availability", "forecast availability, fua", low=0),
        _LOSS_FACTOR,
        _optional("price_factor", "fraction", "Price factor, CPGPF", "cpgpf")._replace(default=1.0, low=0, high=2),
    ),
    label="timestamp",
)

LOLP_TABLE = Schema(
    "LOLP table",
    (
        Column("margin_mw", "power", "Margin", "input margin"),
        Column("lolp", "fraction", "Loss-of-load probability", "loss of load probability", low=0, high=1),
    ),
    label="margin_mw",
)

POTS = Schema(
    "monthly pots",
    (
        Column("month", "month", "Such as 2016-01 or January 2016; 1 or January where that is clear"),
        Column("amount", "number", "The pot, in euro", "pot, amount eur, sum", low=0, high=1e12),
    ),
    label="month",
)

SUPPLIER_UNITS = Schema(
    "supplier-unit table",
    (
        _TIMESTAMP,
        Column("supplier_unit", "text", "Supplier Unit", "supplier, supplier unit id, su, resource name, unit"),
        Column(
            "qmlf_mwh",
            "number",
            "Loss-adjusted metered quantity; consumption is negative",
            "metered quantity, loss adjusted metered quantity",
            blank=True,
            low=-1e8,
            high=1e8,
        ),
    ),
    label="timestamp",
)
