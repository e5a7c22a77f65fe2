"""Finding codes for files, sheets and cells."""

from plff_cli.model.findings.code import Code

CODES = {
    "unreadable-file": Code("error", "The file is missing, damaged, or of a kind that plff does not read."),
    "over-limit": Code("error", "The file is past one of the stated limits."),
    "no-rows": Code("error", "The file holds no data."),
    "which-sheet": Code("error", "Several sheets could hold the table, or the named one is absent. `--sheet` chooses."),
    "ragged-row": Code("error", "A row has more or fewer cells than the header, or an unclosed quotation mark."),
    "bad-number": Code("error", "A cell that should hold a number holds text, NaN or infinity."),
    "ambiguous-number": Code("error", "A mark could be a decimal or a thousands separator. `--decimal` settles it."),
    "above-header": Code("doubt", "A row that looks like data stands above the header, and was not read."),
    "swapped-dates": Code("doubt", "A workbook shows the trace of a spreadsheet that swapped day and month."),
    "heading-row": Code("doubt", "A heading stands among the rows, and had no effect on those below it."),
    "row-below": Code("doubt", "A row that stands apart below the table may be a summary, but was read as data."),
    "unseen-marks": Code("doubt", "A list shows signs of marks or merged cells that plff cannot see in its format."),
    "footnote-mark": Code("note", "A cell was read without its footnote mark."),
    "ignored-rows": Code("note", "Totals, comments, repeated headers or notes below the table were passed over."),
    "number-style": Code("doubt", "A load's decimal mark was assumed from the separator. `--decimal` settles it."),
}
