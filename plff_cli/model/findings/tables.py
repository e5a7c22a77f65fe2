"""Finding codes for the columns and rows of any table."""

from plff_cli.model.findings.code import Code

CODES = {
    "missing-column": Code("error", "A needed column is absent."),
    "repeated-column": Code("error", "Two columns claim to be the same thing."),
    "suspect-column": Code("error", "A column that is not understood looks as if it should change the result."),
    "missing-value": Code("error", "A needed cell is empty."),
    "out-of-range": Code("error", "A number is outside what its column allows."),
    "bad-date": Code("error", "A date, time, settlement period or Capacity Year cannot be read."),
    "bad-word": Code("error", "A cell holds a word that its column does not know."),
    "repeated-name": Code("error", "Two rows have a name that must be unique."),
    "repeated-row": Code("warning", "Two rows are the same in every column, and both count."),
    "possible-total": Code("warning", "A row counts as data but looks like a total of other rows."),
    "unread-column": Code("warning", "As `rival-column`, for a register's dates or statuses."),
    "rival-column": Code(
        "warning", "A column that was not read could change the result. `--map`, `--where` or `--ignore` settles it."
    ),
    "rival-sheet": Code(
        "warning", "A sheet that was not read could change the result. `--sheet` or `--ignore` settles it."
    ),
    "rival-title": Code("warning", "A title or a note names another year, region or unit, or qualifies some rows."),
    "rival-mark": Code("warning", "A row is struck through, hidden, coloured, merged or annotated, yet was read."),
    "blank-cell": Code("warning", "A factor is empty in some rows only, and its default was used there."),
    "column-inferred": Code("note", "A header is none of a column's names, but only it could be that column."),
    "unused-columns": Code("note", "Some columns were not understood, and were not used."),
}
