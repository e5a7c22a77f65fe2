"""The columns of the capacity register."""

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
            "`active`, or `terminated` for the whole entry",
            "state, contract status, entry status, award status",
        )._replace(default="active", words=word_list(active="live, in force, awarded", terminated="fully terminated")),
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
            words=word_list(buy="b, buyer, bought, purchase, primary, auction, award", sell="s, seller, sold, sale")
        ),
        tentative(
            "termination_date",
            "date",
            "The day from which the entry, or its `terminated_mw`, no longer counts",
            "date of termination, date terminated, terminated on, terminated from, terminated date, "
            "termination effective date, effective termination date",
        ),
    ),
    label="cmu",
    descriptive=OF_A_REGISTER,
    summed="capacity_mw",
    dates_may_wait=True,
)

# A run's register.csv has these last, and one from the first release has none of them.
ADDED_SINCE_RELEASE = ("reason_code", "name", "duration_years", "side", "termination_date")
