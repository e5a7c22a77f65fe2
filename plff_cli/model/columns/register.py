"""The columns of the capacity register."""

from dataclasses import replace

from plff_cli.model.columns import LOSS_FACTOR, Column, Schema, optional, tentative, word_list
from plff_cli.model.columns.descriptive import OF_A_REGISTER

_CMU = ("cmu unit", "id ref reference code no number identifier name capacity market sem cm candidate")
_AWARD = (
    "award awarded contracted cleared won obligation quantity qty volume derated de",
    "rated capacity contract amount total net final auction",
)
_TERMINATED = ("terminated", "capacity quantity qty volume amount since total")
_YEAR = ("year yr cy", "capacity cap delivery first start")
_COMMISSIONING = (
    "commissioning commissioned commission",
    "date of or actual expected forecast forecasted planned target estimated anticipated latest current",
)

PRIMARY_SIDES = ("primary", "auction", "award")

REGISTER = Schema(
    "capacity register",
    (
        Column(
            "cmu", "text", "Capacity Market Unit", "cmu id, capacity market unit, cmu name, unit id, unit", wording=_CMU
        ),
        Column(
            "capacity_mw",
            "power",
            "Awarded quantity; negative for the selling side of a secondary trade",
            "awarded capacity, capacity awarded, awarded, awarded quantity, capacity quantity, quantity, qc, qclf, "
            "loss adjusted capacity, mw",
            low=-1e6,
            high=1e6,
            wording=_AWARD,
        ),
        optional(
            "entry", "text", "Contract register entry", "entry id, contract register entry, register entry, entry no"
        ),
        tentative(
            "type",
            "word",
            "`existing` or `new`",
            "capacity type, entry type, new or existing, existing or new, new existing, existing new",
        )._replace(default="existing", words=word_list(existing="existing capacity", new="new capacity")),
        LOSS_FACTOR,
        optional(
            "terminated_mw",
            "power",
            "The part that is terminated",
            "terminated capacity, terminated quantity, termination quantity",
        )._replace(default=0.0, low=0, wording=_TERMINATED),
        optional(
            "status",
            "word",
            "`active`, `terminated` for the whole entry, or `partially terminated` beside a `terminated_mw`",
            "state, contract status, entry status, award status",
        )._replace(
            default="active",
            words=word_list(
                active="live, in force, awarded",
                terminated="fully terminated",
                **{"partially terminated": "partly terminated, part terminated, terminated in part"},
            ),
        ),
        optional(
            "start_date",
            "date",
            "First day in force",
            "start, from, valid from, effective from, start time, "
            "date from, from date, contract start, contract start date, delivery start",
        ),
        optional(
            "end_date",
            "date",
            "Last day in force",
            "end, to, valid to, effective to, end time, expiry date, "
            "date to, to date, valid until, contract end, contract end date, delivery end",
        ),
        optional(
            "capacity_year",
            "year",
            "The Capacity Year in force, such as 2025/26; the first, beside an end date or a duration",
            "year, cy, delivery year",
        )._replace(wording=_YEAR),
        optional(
            "commissioning_date",
            "date",
            "Actual or forecast",
            "commissioning, commissioned, commissioned date, forecast commissioning date, "
            "forecasted commissioning date, expected commissioning date, substantial completion date, "
            "substantial completion",
        )._replace(wording=_COMMISSIONING),
        optional("long_stop_date", "date", "Used by `--basis long-stop`", "long stop"),
        tentative(
            "name",
            "text",
            "The unit's name, for people",
            "unit name, cmu name, project name, plant name, station name, site name, project, plant, station, site",
        ),
        tentative(
            "duration_years",
            "years",
            "How many Capacity Years the entry lasts, counting its first",
            "capacity duration, capacity duration years, contract duration, contract duration years, award duration, "
            "awarded duration, contract length, contract length years, contract term, contract term years, "
            "agreement duration, term years, length years, contract years, number of years, no of years, "
            "duration yrs, duration in years, years, duration, term",
        ),
        tentative(
            "side",
            "word",
            "`buy`, or `sell` to make a positive quantity negative",
            "buy sell, buy or sell, sell buy, bought sold, buyer seller, b s, trade side, trade direction, direction",
        )._replace(
            words=word_list(buy=f"b, buyer, bought, purchase, {', '.join(PRIMARY_SIDES)}", sell="s, seller, sold, sale")
        ),
        tentative(
            "termination_date",
            "date",
            "The day from which the entry, or its `terminated_mw`, no longer counts",
            "date of termination, date terminated, terminated on, terminated from, terminated date, "
            "termination effective date, effective termination date",
        ),
        tentative(
            "origin",
            "word",
            "`primary` for an award, or `secondary` for a trade, which counts only under `--basis per-period`",
            "primary secondary, primary or secondary, primary secondary flag, p s, entry origin, trade type, "
            "auction or trade, auction trade, entry type, type",
        )._replace(
            words=word_list(
                primary="p, auction, award, primary auction, primary award, primary trade",
                secondary="s, trade, secondary trade",
            )
        ),
        optional(
            "seller",
            "text",
            "In a table of trades, the unit that gives the quantity up",
            "seller cmu, seller cmu id, seller unit, seller id, selling cmu, selling unit, sold by, "
            "from cmu, from unit",
        ),
        optional(
            "buyer",
            "text",
            "In a table of trades, the unit that takes it on",
            "buyer cmu, buyer cmu id, buyer unit, buyer id, buying cmu, buying unit, bought by, "
            "sold to, to cmu, to unit",
        ),
    ),
    label="cmu",
    descriptive=OF_A_REGISTER,
    summed="capacity_mw",
    dates_may_wait=True,
)

DEFAULTS = {column.name: column.default for column in REGISTER.columns if column.default is not None}
DATES = tuple(column.name for column in REGISTER.columns if column.kind == "date")
AMENDED = ("loss_factor", "status", "duration_years", *DATES)  # beside `terminated_mw`, which adds up


def _without_defaults(*names: str) -> tuple[Column, ...]:
    """A table's empty cell stays empty until every amendment is in."""
    return tuple(REGISTER[name]._replace(default=None) for name in names)


ENTRIES = replace(
    REGISTER, columns=_without_defaults(*(one.name for one in REGISTER.columns if one.name not in ("seller", "buyer")))
)
AMENDMENTS = replace(
    REGISTER,
    title="table of amendments",
    columns=_without_defaults("cmu", "entry", "capacity_year", "name", "terminated_mw", *AMENDED),
    size="terminated_mw",
    summed="",
)
TRADES = replace(
    REGISTER,
    title="table of trades",
    columns=(
        *(REGISTER[name]._replace(needed=True) for name in ("seller", "buyer")),
        REGISTER["capacity_mw"]._replace(
            synonyms="traded, traded quantity, traded capacity, traded volume, trade quantity, trade volume, "
            f"quantity traded, capacity traded, volume, qty, {REGISTER['capacity_mw'].synonyms}",
            low=0,
        ),
        REGISTER["entry"]._replace(synonyms="trade, trade id, trade no, trade number, trade ref, trade reference"),
        *_without_defaults("capacity_year", "start_date", "end_date", "status", "loss_factor"),
    ),
    label="seller",
    size="capacity_mw",
    summed="",
)

# A run's register.csv has these last, and one from an earlier release lacks some or all of them.
ADDED_SINCE_RELEASE = (
    *("reason_code", "name", "duration_years", "side", "termination_date"),
    *("origin", "counterparty", "file", "sheet", "amended"),
)
