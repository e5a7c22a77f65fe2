"""Finding codes for `derate`, `delivery`, `lolp` and `fpf`."""

from plff_cli.model.findings.code import Code

CODES = {
    "claim-differs": Code("warning", "A claimed GDRCN is more than 0.001 MW out.", passes_strict=True),
    "no-credit": Code("warning", "A unit commissioned new capacity, and the current rule gives it no credit."),
    "over-delivered": Code("note", "The proposed proportion is above 100%, as drafted."),
    "no-new-award": Code("note", "A unit has no new award, and so no proportion."),
    "lone-generator": Code("note", "A lone non-variable unit was worked as an aggregate of one."),
    "unknown-unit": Code("error", "The availability names a unit that the list of units lacks."),
    "nobody-to-pay": Code("error", "No unit is available in any period that carries a pot's weight."),
    "above-capacity": Code("warning", "A unit's availability is well above its capacity."),
    "equal-weights": Code("warning", "All of a month's weights were zero, so its periods weigh equally."),
    "part-year": Code("warning", "The whole annual sum is shared among other than twelve months."),
    "unnamed-units": Code("note", "Units with a blank or repeated name were counted all the same."),
    "no-outage-rate": Code("note", "Units with no forced outage rate stay out of the LOLP table."),
}
