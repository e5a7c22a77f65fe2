"""Finding codes for the capacity register."""

from plff_cli.model.findings.code import Code

CODES = {
    "bad-entry": Code("error", "The cells of a row contradict each other."),
    "no-commissioning-date": Code("error", "A new entry has no commissioning date."),
    "no-long-stop-date": Code("error", "Under `--basis long-stop`, an entry that needs a long stop date has none."),
    "no-capacity": Code("error", "The capacity that counts is zero or less."),
    "capacity-varies": Code("doubt", "Under a one-total basis, the total in force changes within the year."),
    "terminated-in-year": Code("doubt", "Under a one-total basis, a termination inside the year applies to all of it."),
    "amendments-disagree": Code("error", "Two amendments give one entry different values of one field."),
    "amendment-unclear": Code(
        "error", "A terminated quantity fits several entries that differ in loss factor or dates."
    ),
    "amendment-unmatched": Code("doubt", "An amendment names no entry."),
    "impossible-date": Code("doubt", "A date that decides whether an entry counts cannot be true."),
    "cells-disagree": Code("doubt", "The cells of an entry can be read in two ways, which give different results."),
    "unlikely-entry": Code("doubt", "An entry is over twice all the others together, or its id is a placeholder."),
    "below-zero": Code("doubt", "A unit holds less than nothing on some day."),
    "trades-unbalanced": Code("doubt", "Secondary trades do not add up to nothing, or outweigh the awards."),
    "listed-twice": Code("doubt", "An earlier year's row counts, but a later one may stand for the same award."),
    "capacity-varies-slightly": Code("note", "The total in force changes within the year, by less than 0.1%."),
    "year-unchecked": Code("note", "Entries have no dates or Capacity Year, so they count for the whole year."),
}
