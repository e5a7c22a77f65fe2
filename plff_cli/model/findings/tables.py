"""Finding codes for the columns and rows of any table."""

from plff_cli.model.findings.code import Code

CODES = {
    "missing-column": Code("error", "A needed column is absent."),
    "repeated-column": Code("error", "Two columns claim to be the same thing."),
    "suspect-column": Code("error", "A quantity is in the wrong unit, or would be adjusted for losses twice."),
    "missing-value": Code("error", "A needed cell is empty."),
    "out-of-range": Code("error", "A number is outside what its column allows."),
    "bad-date": Code("error", "A date, time, settlement period or Capacity Year cannot be read."),
    "bad-word": Code("error", "A cell holds a word that its column does not know."),
    "repeated-name": Code("error", "Two rows have a name that must be unique."),
    "repeated-row": Code("doubt", "A row that counts seems to repeat or revise another."),
    "wrong-total": Code("doubt", "A total in the file is not the sum of the rows that were read."),
    "possible-total": Code("doubt", "A row counts as data but looks like a total of other rows."),
    "unread-column": Code("doubt", "A column of dates or statuses was not read, and may bear on the result."),
    "rival-column": Code("doubt", "Another column was not read, and is none that plff knows to be safe."),
    "rival-sheet": Code("doubt", "A sheet that was not read names some of the same units or days, or has quantities."),
    "rival-title": Code(
        "doubt", "A note stands among the rows, or a title names a unit or another year, region or unit of measure."
    ),
    "rival-mark": Code("doubt", "A row is struck through, hidden, coloured, merged, annotated or under a heading."),
    "blank-cell": Code("doubt", "A cell that bears on the result is empty in some rows only."),
    "column-inferred": Code("doubt", "No header names a needed column, and the only one that could be it was read."),
    "unused-columns": Code("note", "Some columns have no bearing, and were not used."),
}
