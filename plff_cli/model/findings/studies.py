"""Finding codes for `derate`, `delivery`, `lolp` and `fpf`."""

from plff_cli.model.findings.code import Code

CODES = {
    "claim-differs": Code("warning", "A claimed GDRCN is more than 0.001 MW out.", passes_strict=True),
    "no-credit": Code("warning", "A unit commissioned new capacity, and the current rule gives it no credit."),
    "credit-unbuilt": Code(
        "warning", "The current rule credits a unit with new capacity that it has not built.", passes_strict=True
    ),
    "credit-cut": Code(
        "warning", "One of the rules gives a unit less of its new award than it has built.", passes_strict=True
    ),
    "figures-disagree": Code("doubt", "A row gives one quantity in two ways, and they differ."),
    "repeated-gdrce": Code("doubt", "Each row of an aggregate seems to repeat the whole unit's GDRCE."),
    "never-miswritten": Code("note", "A lone variable unit falls under E.8.2.5, which never had E.8.2.8's fault."),
    "over-delivered": Code("note", "The proposed proportion is above 100%, as drafted."),
    "no-new-award": Code("note", "A unit has no new award, and so no proportion."),
    "lone-generator": Code("note", "A lone non-variable unit was worked as an aggregate of one."),
    "unknown-unit": Code("error", "The availability names a unit that the list of units lacks."),
    "nobody-to-pay": Code("error", "No unit is available in any period that carries a pot's weight."),
    "above-capacity": Code("doubt", "A unit's availability is well above its capacity."),
    "equal-weights": Code("doubt", "All of a month's weights were zero, so its periods weigh equally."),
    "part-year": Code("doubt", "The whole annual sum is shared among other than twelve months."),
    "flattened-table": Code("error", "A LOLP table holds Output LOLP, and `--lolp-factor` is not given."),
    "lolp-range": Code("doubt", "Margins lie beyond either end of the LOLP table that was supplied."),
    "lolp-rounded": Code("doubt", "The LOLP table that was supplied has lost its tail to rounding."),
    "unknown-plant-type": Code("doubt", "A plant type does not say whether its units are conventional."),
    "conventional-assumed": Code(
        "doubt", "Units with no plant type count as conventional if they have an outage rate."
    ),
    "factor-ended": Code("note", "The year is later than 2018, the last for which the factor was proposed."),
    "unit-left-out": Code(
        "doubt", "A unit that may be conventional has no forced outage rate, and is not in the table."
    ),
    "high-outage-rates": Code("doubt", "Most forced outage rates are over 50%, as availabilities would be."),
    "undated-interval": Code("doubt", "A load with no dates has more rows than a year has hours."),
    "undated-load": Code("doubt", "A load has no dates, so each row is taken as an hour."),
    "grouped-units": Code("note", "Rows of the fleet stand for several units each."),
    "unnamed-units": Code("doubt", "A name stands twice in a fleet, and both rows count."),
    "no-outage-rate": Code("note", "Wind and other units with no forced outage rate stay out of the LOLP table."),
}
