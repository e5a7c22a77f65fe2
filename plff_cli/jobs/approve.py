"""`plff approve`: a verified run's own values, reissued as approved."""

import dataclasses
import datetime as dt
import shlex

from plff_cli.jobs.steps.calculating.gate import refuse_open, settled
from plff_cli.jobs.steps.issuing.own_words import Copies, branding_files, branding_of
from plff_cli.jobs.steps.issuing.run_folder import publish_run
from plff_cli.jobs.steps.record.chosen_run import Chosen, choose, cleared, signer
from plff_cli.jobs.steps.record.workspace import described, entering, if_superseded
from plff_cli.jobs.steps.settings.given import parse_flags, parsed
from plff_cli.jobs.steps.settings.settings_file import Layer
from plff_cli.model import values
from plff_cli.model.findings import Finding, InputRefused, UsageError, finding
from plff_cli.model.record import Approval
from plff_cli.model.results.compute import Run
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.options import APPROVE, StrPath
from plff_cli.model.settings.paper import MARKDOWN
from plff_cli.model.settings.reading import Reading
from plff_cli.model.settings.run import RunSettings
from plff_cli.model.text import listed, long_day, printable, year_label
from plff_cli.runs import ledger, record


def approve(
    run: StrPath,
    *,
    on: dt.date | str,
    reference: str | None = None,
    by: str | None = None,
    replace: bool = False,
    config: StrPath | None = None,
    **options: object,
) -> Run:
    """The paper comes from the run and the flags. Of plff.toml, only `out`, `accept` and `sign` are used."""
    flags, day = parse_flags(options, APPROVE), parsed("--on", values.day, on)
    reference = None if reference is None else parsed("--reference", values.text, reference)
    by = None if by is None else parsed("--by", values.text, by)
    chosen = choose(run, config, flags)
    if chosen.calculation.facts.approval:
        raise UsageError(
            f"{printable(chosen.folder)} is an approval. Give the proposed run, with --replace to approve it anew."
        )
    year, example, workspace = chosen.settings.year, chosen.settings.example, chosen.workspace
    out = flags.get("out", record.home(chosen.folder)) if example else workspace.record_for(chosen.folder, year)
    submissions = [] if example else chosen.submissions()
    again = _passed({"on": day, "reference": reference, "by": by, **flags, "config": config}) + ["--replace"] * replace
    if submission := _submission_of(chosen, submissions, again):
        chosen = chosen if submission.folder.samefile(chosen.folder) else choose(submission.folder, config, flags)
        if (receipt := record.receipt_of(chosen.stored)) and receipt.checked_by:
            chosen = chosen.with_paper(checked_by=receipt.checked_by)

    copies, words, findings = _words(chosen, flags)
    paper: Layer = {"date": day, **{name: flags[name] for name in ("date", "format") if name in flags}}
    settings = chosen.settings.with_paper(out=out, **paper, **words)
    if "sign" in flags and "pdf" not in settings.paper.format:
        raise UsageError("--sign signs the PDF, and this approval would have none. Add --format pdf,csv,json.")
    sign = signer(chosen.given.get("sign")) if "pdf" in settings.paper.format else None
    proposal, keeps_commentary = chosen.manifest, bool(settings.paper.commentary) and "commentary" not in flags
    approval = Approval(day, reference, proposal.date, proposal.run_id, by, proposal.version, keeps_commentary)
    facts = dataclasses.replace(chosen.calculation.facts, approval=approval)
    approved = dataclasses.replace(chosen.calculation, settings=settings, facts=facts)

    approved = cleared(chosen, approved, copies, submissions)
    findings += _if_too_early(chosen, submission, day)
    findings += _if_not_last(submission, submissions) if submission else if_superseded(chosen.folder)
    kept = {"register.csv": chosen.copy("register.csv").read()}  # as it was proposed, perhaps by an earlier release
    issued = publish_run(approved, copies, may_replace=replace, sign=sign, kept=kept)
    with entering(path := workspace.ledger(out), findings):
        ledger.catch_up(path, [out], issued.folder)
    return dataclasses.replace(issued, findings=(*issued.findings, *findings))


def _passed(given: Layer) -> list[str]:
    texts = {name: ",".join(one) if isinstance(one, tuple) else str(one) for name, one in given.items() if one}
    return [word for name, text in texts.items() for word in (flag(name), text)]


def _submission_of(chosen: Chosen, submissions: list[record.Entry], flags: list[str]) -> record.Entry | None:
    """The submission that the run is. Where the year has any, it must be one of them."""
    if not submissions:
        return None
    if same := [one for one in submissions if one.run_id == chosen.manifest.run_id]:
        return next((one for one in same if one.folder.samefile(chosen.folder)), same[-1])
    year, folder = year_label(chosen.settings.year), printable(chosen.folder)
    text = f"{folder} holds run {printable(chosen.manifest.run_id)}, which is not one of the submissions for {year}."
    cure = f"If this run was sent, record that first: plff submit {shlex.quote(folder)} --on DATE"
    if meant := [one for one in submissions if one.overlaps(record.window_of(chosen.manifest))]:
        command = printable(shlex.join(["plff", "approve", str(meant[-1].folder), *flags]))
        cure = f"If it was sent, record it with plff submit. You probably mean {described(meant[-1])}: {command}"
    raise InputRefused([finding("not-submitted", text, cure)])


def _words(chosen: Chosen, flags: Layer) -> tuple[Copies, Layer, list[Finding]]:
    """The approval's files, and its settings for the issuer's Markdown. It must not ask for approval again.

    A proposal's summary is where it asks, so that always goes. Its commentary stays unless it speaks of approval.
    """
    copies, new = chosen.copies(), {name: flags[name] for name in MARKDOWN if name in flags}
    proposed = {name: words for name, words in branding_of(copies).markdown.items() if name not in new}
    dropped = [name for name, words in proposed.items() if name == "summary" or "approv" in words.casefold()]
    kept = {one: source for one, source in copies.items() if one.role not in (*new, *dropped)}
    added = branding_files(RunSettings(year=chosen.settings.year).with_paper(**new))
    text = f"The approved paper leaves out the proposal's {listed(dropped)}, which may ask for approval."
    cure = f"To print words of your own, approve again with --replace and {listed(map(flag, dropped))}."
    return {**kept, **added}, dict.fromkeys(dropped) | new, [finding("words-left-out", text, cure)] if dropped else []


def _if_too_early(chosen: Chosen, submission: record.Entry | None, day: dt.date) -> tuple[Finding, ...]:
    """A doubt about the approval and not the run, so it is not stored."""
    earlier_steps = {f"the paper of {long_day(chosen.manifest.date)}": chosen.manifest.date}
    if submission:
        earlier_steps[described(submission)] = submission.day or day
    if not (later := [what for what, on in earlier_steps.items() if on > day]):
        return ()
    text = f"The approval is dated {long_day(day)}, which is before {later[0]} that it approves."
    accept = chosen.given.get("accept", ())
    found = settled([finding("approved-before-paper", text, "Check --on.", subject=str(day))], Reading(accept=accept))
    refuse_open(found, accept)
    return found


def _if_not_last(submission: record.Entry, submissions: list[record.Entry]) -> list[Finding]:
    last = [one for one in submissions if one.overlaps(submission.window)][-1]
    text = f"This approves {described(submission)}, and not the later {described(last)}."
    return [] if last.run_id == submission.run_id else [finding("earlier-submission", text)]
