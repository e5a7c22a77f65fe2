"""Finding codes for the capacity register."""

from plff_cli.model.findings.code import Code

CODES = {
    "bad-entry": Code("error", "The cells of a row contradict each other."),
    "no-commissioning-date": Code("error", "A new entry has no commissioning date."),
    "no-long-stop-date": Code("error", "Under `--basis long-stop`, an entry that needs a long stop date has none."),
    "no-capacity": Code("error", "The capacity that counts is zero or less."),
    "capacity-varies": Code("warning", "Under a one-total basis, the total in force changes within the year."),
    "terminated-in-year": Code(
        "warning", "Under a one-total basis, a termination inside the year applies to all of it."
    ),
    "listed-twice": Code("warning", "An earlier year's row counts, but a later one may stand for the same award."),
    "capacity-varies-slightly": Code("note", "The total in force changes within the year, by less than 0.1%."),
    "year-unchecked": Code("note", "Entries have no dates or Capacity Year, so they count for the whole year."),
}
