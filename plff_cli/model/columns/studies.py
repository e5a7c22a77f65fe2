"""The columns of the tables that `derate`, `delivery`, `lolp` and `fpf` read."""

from plff_cli.model.columns import LOSS_FACTOR, TIMESTAMP, YES_NO, Column, Schema, optional, tentative
from plff_cli.model.columns.descriptive import OF_A_FLEET, OF_A_SERIES, OF_ANY_LIST, Descriptive

_NAMES = "unit id, cmu, cmu id, sem id, unit name, name, capacity market unit, candidate unit"
AGGREGATE_NAMES = "cmu, cmu id, capacity market unit, aggregated generator unit, agu, aggregate"
_UNIT = Column("unit", "text", "The unit's name", f"{_NAMES}, generator unit, generator", any_case=True)
_VARIABLE = YES_NO | dict.fromkeys(("variable", "vu"), True) | dict.fromkeys(("non-variable", "not variable"), False)


def _mw(name: str, meaning: str, synonyms: str) -> Column:
    return Column(name, "power", meaning, synonyms, low=0)


def _optional_mw(name: str, meaning: str, synonyms: str) -> Column:
    return _mw(name, meaning, synonyms)._replace(needed=False)


def _share(name: str, meaning: str, synonyms: str, *, needed: bool = True) -> Column:
    return Column(name, "fraction", meaning, synonyms, needed, low=0, high=1)


def _by_unit(title: str, *columns: Column, size: str, descriptive: tuple[Descriptive, ...] = OF_ANY_LIST) -> Schema:
    return Schema(title, columns, label="unit", size=size, descriptive=descriptive)


def _by_time(title: str, *columns: Column) -> Schema:
    return Schema(title, columns, label="timestamp", descriptive=OF_A_SERIES)


def _nominated(part: str) -> str:
    terms = ("nominated de-rated capacity", "nominated de-rated value", "nominated de-rating value")
    return ", ".join(f"{term} {part}" for term in terms)


DERATING = _by_unit(
    "de-rating table",
    Column(
        "unit",
        "text",
        "Rows that share a unit are an aggregate",
        f"unit id, {AGGREGATE_NAMES}, {_NAMES}, generator unit",
        any_case=True,
    ),
    Column(
        "variable",
        "word",
        "`yes` for a Variable Generator Unit",
        "is variable, vu, variable generator unit, variable generator, variable unit",
        words=_VARIABLE,
    ),
    _share("drft", "De-rating factor for the total capacity", "de-rating factor total, total de-rating factor"),
    _mw("ict_mw", "Initial capacity, total", "initial capacity total, total initial capacity"),
    _share("inctol", "Increase tolerance", "increase tolerance"),
    _share("dectol", "Decrease tolerance; may be empty if variable", "decrease tolerance")._replace(blank=True),
    _mw("ndrve_mw", "NDRVE, the existing part of N", _nominated("existing")),
    _mw("ndrvn_mw", "NDRVN, the new part of N", _nominated("new")),
    _mw(
        "gdrce_mw",
        "Gross De-Rated Capacity (Existing); an aggregate's rows are added, or one row gives it all",
        "gross de-rated capacity existing, existing gross de-rated capacity",
    )._replace(blank=True),
    optional(
        "generator", "text", "The generator within an aggregate", "generator id, generator name, generator unit"
    )._replace(any_case=True),
    _share(
        "drfe",
        "De-rating factor for the existing capacity",
        "de-rating factor existing, existing de-rating factor",
        needed=False,
    ),
    _optional_mw("ice_mw", "Initial capacity, existing", "initial capacity existing, existing initial capacity"),
    _optional_mw(
        "claimed_mw",
        "The unit's claimed GDRCN",
        "claim, claimed gdrcn, gdrcn claimed, gdrcn, gross de-rated capacity new, new gross de-rated capacity, "
        "claimed gross de-rated capacity new",
    ),
    size="ict_mw",
)

DELIVERY = _by_unit(
    "delivery table",
    _UNIT,
    _mw(
        "awarded_mw",
        "Awarded Capacity, existing and new. Or give `new_award_mw`",
        "awarded capacity, total awarded, awarded capacity total, total awarded capacity",
    )._replace(blank=True, or_else="new_award_mw"),
    _mw("awarded_existing_mw", "Awarded Existing Capacity", "awarded existing capacity, awarded capacity existing"),
    _mw(
        "initial_existing_mw",
        "Initial Capacity (Existing). Or give `initial_existing_derated_mw`",
        "initial capacity existing, existing initial capacity, initial existing capacity, ice",
    )._replace(blank=True, or_else="initial_existing_derated_mw"),
    _share("derating_factor", "Of the auction that awarded the new capacity", "drf"),
    _mw(
        "commissioned_mw",
        "Commissioned capacity, before de-rating. Or give `gccc_derated_mw`",
        "commissioned capacity, grid code commissioned capacity, gccc",
    )._replace(blank=True, or_else="gccc_derated_mw"),
    _optional_mw("new_award_mw", "Awarded New Capacity", "awarded new capacity, awarded capacity new, awarded new"),
    _optional_mw(
        "initial_existing_derated_mw", "De-Rated Initial Capacity (Existing)", "de-rated initial capacity existing"
    ),
    _optional_mw(
        "gccc_derated_mw",
        "De-Rated Grid Code Commissioned Capacity",
        "de-rated grid code commissioned capacity, de-rated commissioned capacity",
    ),
    size="awarded_mw",
)

UNITS = _by_unit(
    "list of units",
    _UNIT._replace(meaning="The unit's name, which `fpf` needs", needed=False),
    _mw(
        "capacity_mw",
        "Capacity of one unit",
        "mec, registered capacity, installed capacity, maximum export capacity, unit capacity, unit size, size",
    )._replace(high=50_000),
    _share(
        "forced_outage_rate",
        "Empty for a unit that stays out of the LOLP table, such as wind. Not needed with `fpf --lolp`",
        "outage rate, for, efor, forced outage probability, fop",
    )._replace(blank=True),
    optional(
        "plant_type",
        "text",
        "Groups the sensitivity tables; else each unit stands alone",
        "technology, technology type, technology class, unit type, type, fuel type, fuel",
    )._replace(any_case=True),
    optional("conventional", "word", "`yes` to count in EA − FUA; else the plant type decides")._replace(words=YES_NO),
    tentative(
        "number_of_units",
        "number",
        "How many such units the row stands for",
        "no of units, no units, num units, n units, unit count, count, number of sets, number of generators, "
        "units, sets, qty",
    )._replace(default=1.0, low=0, high=1e9),
    size="capacity_mw",
    descriptive=OF_A_FLEET,
)

LOAD_SERIES = _by_time(
    "load series",
    _mw("load_mw", "Load", "demand, system demand, system load, actual demand"),
    TIMESTAMP._replace(
        meaning="With dates, any load that `compute` reads will do. Without, each row is an hour", needed=False
    ),
)

SYSTEM = _by_time(
    "system table",
    TIMESTAMP,
    _mw("forecast_demand_mw", "Forecast demand", "demand forecast, forecast load, forecast, fd"),
    _mw("demand_mw", "Outturn demand", "actual demand, outturn demand, load"),
)

AVAILABILITY = _by_time(
    "table of availability",
    TIMESTAMP,
    _UNIT._replace(meaning="As in the list of units"),
    _mw(
        "available_mw",
        "Outturn eligible availability",
        "availability, ea, eligible availability, outturn availability, actual availability",
    ),
    _mw("forecast_available_mw", "Forecast availability", "forecast availability, fua, forecast unit availability"),
    LOSS_FACTOR,
    optional(
        "price_factor",
        "fraction",
        "Price factor, CPGPF",
        "cpgpf, generation price factor, capacity payments generation price factor, "
        "capacity period generation price factor",
    )._replace(default=1.0, low=0, high=2),
)

LOLP_TABLE = Schema(
    "LOLP table",
    (
        Column("margin_mw", "power", "Margin", "input margin"),
        _share("lolp", "Loss-of-load probability", "loss of load probability, input lolp")._replace(
            or_else="output_lolp"
        ),
        _share(
            "output_lolp",
            "LOLP that is already flattened, which needs `--lolp-factor`",
            "output loss of load probability, flattened lolp",
            needed=False,
        ),
    ),
    label="margin_mw",
    descriptive=OF_A_SERIES,
)

POTS = Schema(
    "table of monthly pots",
    (
        Column(
            "month", "month", "Such as 2016-01 or January 2016; 1 or January where that is clear", "capacity period"
        ),
        Column(
            "amount",
            "number",
            "The pot, in euro",
            "pot, amount eur, sum, monthly pot, capacity period payment sum",
            low=0,
            high=1e12,
        ),
    ),
    label="month",
    size="amount",
    descriptive=OF_ANY_LIST,
)
