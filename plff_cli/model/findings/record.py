"""Finding codes for submissions, approvals, the state of the record, and signatures."""

from plff_cli.model.findings.code import Code

CODES = {
    "example-run": Code("error", "The run was made from the bundled example, and cannot be submitted."),
    "not-submitted": Code("error", "The year has submissions, and the run given to `approve` is none of them."),
    "run-not-found": Code("error", "No run in the out folder has the paper that was given."),
    "not-approved": Code("error", "The run given to `publish` is not a standing approval."),
    "approved-before-paper": Code("doubt", "An approval is dated before the paper or submission that it approves."),
    "superseded-run": Code("warning", "The draft given to `submit` or `approve` has since been replaced by another."),
    "earlier-submission": Code("warning", "The submission that was approved is not the last of its window."),
    "words-left-out": Code("warning", "The approved paper leaves out the proposal's summary or commentary."),
    "ledger-behind": Code("warning", "The ledger could not be written. The folder was."),
    "output-kept": Code("warning", "`--output` kept the earlier file as `NAME.~1~`.", passes_strict=True),
    "deadline-near": Code("warning", "A year's deadline is within 30 days of today, and nothing is submitted."),
    "draft-differs": Code("warning", "A draft's values are not those that were submitted or approved."),
    "record-damaged": Code("warning", "A folder of the record has changed, is misnamed, or is missing."),
    "no-record": Code("warning", "`status` found no out folder, and no settings file that names one."),
    "on-record": Code("note", "The year already has a submission or an approval, which was left as it is."),
    "other-window": Code("note", "Another window of the year has the usual folder, so this run has its own."),
    "paper-made": Code("note", "The PDF to send was made afresh, and the run has none like it."),
    "changed-after-signing": Code("error", "A PDF was changed after it was signed."),
    "not-trusted": Code("error", "No intact signature chains to the certificate given with `--trust`."),
    "signature-unread": Code("error", "A signature is damaged, or of a kind that cannot be checked."),
}
