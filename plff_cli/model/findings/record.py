"""Finding codes for submissions, approvals, the state of the record, and signatures."""

from plff_cli.model.findings.code import Code

CODES = {
    "example-run": Code("error", "The run was made from the bundled example, and cannot be submitted."),
    "not-submitted": Code("error", "The year has submissions, and the run given to `approve` is none of them."),
    "run-not-found": Code("error", "No run in the out folder has the paper that was given."),
    "not-approved": Code("error", "The run given to `publish` is not a standing approval."),
    "approved-before-paper": Code("warning", "An approval is dated before the paper or submission that it approves."),
    "deadline-near": Code("warning", "A year's deadline is within 30 days of today, and nothing is submitted."),
    "draft-differs": Code("warning", "A draft's values are not those that were submitted or approved."),
    "record-damaged": Code("warning", "A draft, submission or approval has changed, or a submission is missing."),
    "no-record": Code("warning", "`status` found no out folder, and no settings file that names one."),
    "on-record": Code("note", "The year already has a submission or an approval, which was left as it is."),
    "other-window": Code("note", "Another window of the year has the usual folder, so this run has its own."),
    "paper-made": Code("note", "`submit` made the PDF to send, as the run has none or its own carries the inputs."),
    "earlier-submission": Code("note", "The submission that was approved is not the last of its window."),
    "settings-unread": Code("note", "`approve` could not read `plff.toml`, and went on without it."),
    "changed-after-signing": Code("error", "A PDF was changed after it was signed."),
    "not-trusted": Code("error", "No intact signature chains to the certificate given with `--trust`."),
    "signature-unread": Code("warning", "A signature is damaged, or of a kind that cannot be checked."),
}
