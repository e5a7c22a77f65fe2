"""Finding codes for parameters and comparisons."""

from plff_cli.model.findings.code import Code

CODES = {
    "read-as-printed": Code("doubt", "A PDF does not match the data that it carries, so its printed table was read."),
    "no-letterhead": Code("note", "A report has no name or logo, as plff.toml or the logo could not be read."),
    "figure-moved": Code("doubt", "New files move C or the peak load by over 2% from what was confirmed."),
    "unused-accept": Code("note", "`--accept` names a code that nothing raised."),
    "strict": Code("error", "`--strict` is on, and a warning has not been accepted."),
    "parameter-scale": Code("doubt", "qCREQ is over three times C or under a third, or qCREQAR is over half of C."),
    "other-parameters": Code("warning", "A backtest's parameters are not those that its table was worked with."),
    "other-weeks": Code("error", "A table's weeks do not fit the year's calendar."),
}
