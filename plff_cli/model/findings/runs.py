"""Finding codes for run folders and papers."""

from plff_cli.model.findings.code import Code

CODES = {
    "not-a-run": Code("error", "The path is not a run folder or a paper that this version of plff can open."),
    "file-changed": Code("error", "A file of a run is missing, or does not match its hash."),
    "value-differs": Code("error", "A stored or printed value differs from the one issued, or the one recalculated."),
    "read-differently": Code("error", "This version reads a run's inputs differently from the version that made it."),
    "not-reread": Code("warning", "This version would refuse the inputs of an earlier run, so they were not read."),
    "not-recalculated": Code("warning", "The PDF carries no load, so its values could not be worked again."),
    "own-templates": Code("warning", "The issuer's own templates wrote or styled some of the paper."),
    "added-files": Code("note", "A run folder holds files that plff did not write."),
    "added-pages": Code("note", "A PDF holds pages that are no part of the paper, such as a cover letter."),
    "table-not-printed": Code("error", "Your templates do not print Table 1, or print other values in it."),
    "words-not-printed": Code(
        "warning",
        "Your templates leave out words that you gave, or that the load is synthetic or was built from history.",
        passes_strict=True,
    ),
    "names-unit": Code("doubt", "Your own words name a unit, and the paper may be published."),
    "typed-figure": Code("doubt", "A figure in your Markdown is close to one of the run's own, and not equal to it."),
    "unknown-field": Code("note", "Your Markdown holds something in double braces that is no field."),
    "false-status": Code("warning", "Your templates call proposed values approved, so the paper will not verify."),
    "no-font": Code("warning", "The PDF cannot print a character as it was typed.", passes_strict=True),
}
# What making a paper finds. It is stored with the run, and found afresh when the run's paper is made again.
OF_THE_PAPER = ("words-not-printed", "false-status", "no-font")
