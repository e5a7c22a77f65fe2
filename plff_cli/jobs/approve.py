"""`plff approve`: a verified run's own values, reissued as approved."""

import dataclasses
import datetime as dt
import shlex
from pathlib import Path
from typing import Any

from plff_cli.jobs.steps.issuing.folders import folder_name
from plff_cli.jobs.steps.issuing.plff_files import publish_run
from plff_cli.jobs.steps.issuing.signatures import Sign, signer
from plff_cli.jobs.steps.record.chosen_run import Chosen, choose
from plff_cli.jobs.steps.record.named_runs import Desk, locate, open_desk
from plff_cli.jobs.steps.record.on_record import described
from plff_cli.jobs.steps.settings.given import parse_flags, parsed
from plff_cli.jobs.verify import verify
from plff_cli.model import values
from plff_cli.model.errors import InputRefused, UsageError
from plff_cli.model.findings import Finding, finding
from plff_cli.model.record import Approval
from plff_cli.model.results.compute import Calculation, Run
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.options import APPROVE
from plff_cli.model.text import long_day, printable, year_label
from plff_cli.runs import record
from plff_cli.runs.publish import exists_error
from plff_cli.runs.submission import day_of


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
    """The paper comes wholly from the run. plff.toml only says where runs are kept, and which key signs."""
    flags, day = parse_flags(options, APPROVE), parsed("--on", values.day, on)
    reference = None if reference is None else parsed("--reference", values.text, reference)
    by = None if by is None else parsed("--by", values.text, by)
    desk, findings = _desk(config, flags.get("out"))
    chosen = choose(locate(run, config, desk.given_out), desk, verify)
    proposed, home = chosen.calculation, record.home(chosen.folder)
    if proposed.facts.approval:
        raise UsageError(
            f"{printable(chosen.folder)} is an approval. Give the proposed run, with --replace to approve it anew."
        )

    year, key = proposed.settings.year, flags.pop("sign", None)
    defaults: dict[str, Any] = {"date": day, "out": home}
    settings = proposed.settings.with_paper(**(defaults | flags))
    places = dict.fromkeys([settings.paper.out, home, *([desk.out(year)] if config is not None else [])])
    submissions = [] if settings.example else [one for out in places for one in record.entries(out, year, "submission")]
    again = ["--on", str(day), *_passed({"--reference": reference, "--by": by, "--sign": key, "--out": desk.given_out})]
    submission = _submission_of(chosen, submissions, again + ["--replace"] * replace)
    if submission and submission.run and submission.run.manifest.date != chosen.manifest.date:
        chosen = choose(submission.folder, desk, verify)  # the same run, but this is the paper that was sent
    findings += _doubts(chosen, submission, submissions, day)

    if key and "pdf" not in settings.paper.format:
        raise UsageError("--sign signs the PDF, and this approval would have none. Add --format pdf,csv,json.")
    sign = signer(key or desk.settings(year).get("sign")) if "pdf" in settings.paper.format else None
    approval = Approval(day, reference, chosen.manifest.date, chosen.manifest.run_id, by, chosen.manifest.version)
    facts = dataclasses.replace(proposed.facts, approval=approval)
    approved = dataclasses.replace(proposed, settings=settings, facts=facts)
    issued = _issue(approved, chosen, sign, may_replace=replace)
    return dataclasses.replace(issued, findings=(*issued.findings, *findings))


def _desk(config: StrPath | None, out: Path | None) -> tuple[Desk, list[Finding]]:
    """A run's folder is enough to approve it, so a settings file that nobody named cannot stop that."""
    try:
        return open_desk(config, out), []
    except UsageError:
        if config is not None:
            raise
        text = "plff.toml could not be read, so any key or out folder that it names was not used."
        return Desk(None, out), [finding("settings-unread", text, "plff status says what is wrong with it.")]


def _passed(flags: dict[str, object]) -> list[str]:
    return [word for flag, value in flags.items() if value is not None for word in (flag, str(value))]


def _submission_of(chosen: Chosen, submissions: list[record.Entry], flags: list[str]) -> record.Entry | None:
    """The submission that the run is. Where the year has any, it must be one of them."""
    if not submissions:
        return None
    same = [one for one in submissions if one.run_id == chosen.manifest.run_id]
    if same:
        return next((one for one in same if one.folder.samefile(chosen.folder)), same[-1])
    year, folder = year_label(chosen.calculation.settings.year), printable(chosen.folder)
    text = f"{folder} holds run {printable(chosen.manifest.run_id)}, which is not one of the submissions for {year}."
    cure = f"If this run was sent, record that first: plff submit {shlex.quote(folder)} --on DATE"
    if meant := [one for one in submissions if one.overlaps(record.window_of(chosen.manifest))]:
        command = printable(shlex.join(["plff", "approve", str(meant[-1].folder), *flags]))
        cure = f"If it was sent, record it with plff submit. You probably mean {described(meant[-1])}: {command}"
    raise InputRefused([finding("not-submitted", text, cure)])


def _doubts(
    chosen: Chosen, submission: record.Entry | None, submissions: list[record.Entry], day: dt.date
) -> list[Finding]:
    found = []
    earlier_steps = {f"the paper of {long_day(chosen.manifest.date)}": chosen.manifest.date}
    if submission:
        earlier_steps[described(submission)] = day_of(submission) or day
        last = [one for one in submissions if one.overlaps(submission.window)][-1]
        if last.run_id != chosen.manifest.run_id:
            text = f"This approves {described(submission)}, and not the later {described(last)}."
            found.append(finding("earlier-submission", text))
    if later := [what for what, on in earlier_steps.items() if on > day]:
        text = f"The approval is dated {long_day(day)}, which is before {later[0]} that it approves."
        found.append(finding("approved-before-paper", text, "If --on is wrong, approve again with --replace."))
    return found


def _issue(approved: Calculation, chosen: Chosen, sign: Sign | None, *, may_replace: bool) -> Run:
    settings, name = approved.settings, folder_name(approved)
    window = record.Window(settings.from_, settings.to)
    if not may_replace and (earlier := record.displaced(settings.paper.out, name, window)):
        raise exists_error(earlier[0])
    kept = {"register.csv": chosen.copy("register.csv").read()}  # as it was proposed, perhaps by an earlier release
    return publish_run(approved, chosen.copies(), may_replace=may_replace, sign=sign, kept=kept)
