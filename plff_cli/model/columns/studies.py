"""The columns of the tables that `derate`, `delivery`, `lolp` and `fpf` read."""

from plff_cli.model.columns import LOSS_FACTOR, TIMESTAMP, YES_NO, Column, Schema, optional

_UNIT = Column("unit", "text", "The unit's name", "unit id, cmu, cmu id, sem id, unit name, name")

DERATING = Schema(
    "de-rating table",
    (
        _UNIT._replace(meaning="Rows that share a unit are an aggregate"),
        Column("variable", "word", "`yes` for a Variable Generator Unit", "is variable, vu", words=YES_NO),
        Column("drft", "fraction", "De-rating factor for the total capacity", low=0, high=1),
        Column("ict_mw", "power", "Initial capacity, total", "initial capacity total", low=0),
        Column("inctol", "fraction", "Increase tolerance", "increase tolerance", low=0, high=1),
        Column("dectol", "fraction", "Decrease tolerance; may be empty if variable", blank=True, low=0, high=1),
        Column("ndrve_mw", "power", "NDRVE, the existing part of N", low=0),
        Column("ndrvn_mw", "power", "NDRVN, the new part of N", low=0),
        Column("gdrce_mw", "power", "Gross De-Rated Capacity (Existing); an aggregate's rows are added", low=0),
        optional("generator", "text", "The generator within an aggregate", "generator id, generator name"),
        optional("drfe", "fraction", "De-rating factor for the existing capacity")._replace(low=0, high=1),
        optional("ice_mw", "power", "Initial capacity, existing", "initial capacity existing")._replace(low=0),
        optional("claimed_mw", "power", "The unit's claimed GDRCN", "claim, claimed gdrcn")._replace(low=0),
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
        optional("plant_type", "text", "Groups the sensitivity tables; else each unit stands alone", "technology"),
        optional("conventional", "word", "`yes` to count in EA − FUA; else those with an outage rate do")._replace(
            words=YES_NO
        ),
    ),
    label="unit",
)

LOAD_SERIES = Schema(
    "load series",
    (
        Column("load_mw", "power", "Load", "demand, system demand, system load, actual demand", low=0),
        TIMESTAMP._replace(meaning="Shows the interval; without it each row is an hour", needed=False),
    ),
    label="timestamp",
)

SYSTEM = Schema(
    "system table",
    (
        TIMESTAMP,
        Column("forecast_demand_mw", "power", "Forecast demand", "demand forecast, forecast load, forecast", low=0),
        Column("demand_mw", "power", "Outturn demand", "actual demand, outturn demand, load", low=0),
    ),
    label="timestamp",
)

AVAILABILITY = Schema(
    "availability table",
    (
        TIMESTAMP,
        _UNIT._replace(meaning="As in the list of units"),
        Column("available_mw", "power", "Outturn eligible availability", "availability, ea", low=0),
        Column("forecast_available_mw", "power", "Forecast availability", "forecast availability, fua", low=0),
        LOSS_FACTOR,
        optional("price_factor", "fraction", "Price factor, CPGPF", "cpgpf")._replace(default=1.0, low=0, high=2),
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
