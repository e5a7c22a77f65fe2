"""Finding codes for a load that is built from demand history."""

from plff_cli.model.findings.code import Code

CODES = {
    "no-base-year": Code("error", "The history has no usable Capacity Year, or too few for a backcast."),
    "impossible-figures": Code("error", "A base year cannot be scaled to `--peak` and `--energy`."),
    "history-stretched": Code("doubt", "A base year's swings are multiplied by under 0.7 or over 1.5."),
    "history-step": Code("doubt", "Demand steps by over 10% where two files meet within a base year."),
    "history-year-unusable": Code("warning", "A whole year of the history has too many faults to be a base year."),
    "history-years-left-out": Code("note", "Part years, and years that are not in the past, are no base years."),
    "history-days-left-out": Code("note", "Days of a base year that have a gap or a faulty stretch were not used."),
}
