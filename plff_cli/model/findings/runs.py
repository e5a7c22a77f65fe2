"""Finding codes for run folders and papers."""

from plff_cli.model.findings.code import Code

CODES = {
    "not-a-run": Code("error", "The path is not a run folder or a paper that this version of plff can open."),
    "file-changed": Code("error", "A file of a run is missing, or does not match its hash."),
    "value-differs": Code("error", "A stored or printed value differs from the one recalculated."),
    "not-recalculated": Code("warning", "The PDF carries no load, so its values could not be worked again."),
    "added-files": Code("note", "A run folder holds files that plff did not write."),
}
