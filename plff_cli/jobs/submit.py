"""`plff submit`: a numbered copy of a verified run that nothing replaces, and the files to send."""

import datetime as dt
import json
from dataclasses import replace

from plff_cli.jobs.steps.calculating.gate import judged
from plff_cli.jobs.steps.calculating.plff import inspect
from plff_cli.jobs.steps.issuing.signatures import signer
from plff_cli.jobs.steps.issuing.unit_names import named_units
from plff_cli.jobs.steps.record.chosen_run import Chosen, choose, paper_anew
from plff_cli.jobs.steps.record.named_runs import locate, open_desk
from plff_cli.jobs.steps.record.on_record import already_on_record
from plff_cli.jobs.steps.record.stored_runs import own_inputs
from plff_cli.jobs.steps.settings.given import parse_flags, parsed
from plff_cli.jobs.verify import verify
from plff_cli.model import values
from plff_cli.model.errors import InputRefused, UsageError
from plff_cli.model.findings import Finding, finding
from plff_cli.model.results.submit import Submission
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.settings.options import SUBMIT
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import listed, printable
from plff_cli.outputs import tables
from plff_cli.outputs.office.sent_workbook import sent_workbook
from plff_cli.runs import record
from plff_cli.runs.submission import SEND, freeze, own_files


def submit(run: StrPath, *, on: dt.date | str, config: StrPath | None = None, **options: object) -> Submission:
    """Keep a run as the year's next submission. Nothing is sent: `files` are for the user to send."""
    flags, day = parse_flags(options, SUBMIT), parsed("--on", values.day, on)
    desk = open_desk(config, flags.get("out"))
    chosen = choose(locate(run, config, desk.given_out), desk, verify)
    _refuse_unfit(chosen)
    calculation, manifest = chosen.calculation, chosen.manifest
    year, out = calculation.settings.year, desk.given_out or record.home(chosen.folder)
    given = desk.settings(year) | flags
    sign = signer(given.get("sign"))

    accept = (*calculation.settings.reading.accept, *given.get("accept", ()))
    warnings = _warnings(chosen)
    _refuse_unaccepted(warnings, accept)
    pdf, notes = _paper_to_send(chosen)
    warnings += named_units(calculation, pdf, _carried_text(chosen))
    _refuse_unaccepted(warnings, accept)

    to_send = {
        f"{SEND}/{manifest.name}.pdf": sign(pdf) if sign else pdf,
        f"{SEND}/{manifest.name}.csv": tables.csv(tables.weekly(calculation), places=3),
        f"{SEND}/{manifest.name}.xlsx": sent_workbook(calculation, manifest.run_id, manifest.date),
    }
    notes += already_on_record(out, year, "This submission replaces nothing.")
    kept = {name: chosen.copy(name, out) for name in own_files(manifest)}
    folder, number = freeze(out, manifest, {**kept, **to_send}, day, tuple(dict.fromkeys(one.code for one in warnings)))
    return Submission(
        year=year,
        submission=number,
        submitted_on=day,
        run_id=manifest.run_id,
        folder=folder,
        files=tuple(folder / name for name in to_send),
        is_signed=sign is not None,
        weeks=calculation.weeks,
        findings=(*warnings, *notes),
    )


def _refuse_unfit(chosen: Chosen) -> None:
    folder = printable(chosen.folder)
    if chosen.calculation.settings.example:
        text = f"{folder} was made from the synthetic example, which is not for submission."
        raise InputRefused([finding("example-run", text, "Compute a run from your own files: plff init starts one.")])
    if chosen.calculation.facts.approval:
        raise UsageError(f"{folder} is an approval. Give a proposed run, as plff compute writes it.")


def _warnings(chosen: Chosen) -> list[Finding]:
    """The run's own. An earlier format did not judge unread columns by their content, so its inputs are read again."""
    found = list(chosen.manifest.findings)
    if chosen.manifest.format < 2:
        settings, known = chosen.calculation.settings, {one.code for one in found}
        today = inspect(settings, own_inputs(chosen.stored, settings), stored=chosen.calculation.facts.history).findings
        if faults := [one.text for one in today if one.severity == "error"]:
            found.append(finding("not-reread", f"This version would refuse the run's inputs. {faults[0]}"))
        found += [one for one in today if one.code not in known]
    return [one for one in found if one.severity == "warning"]


def _refuse_unaccepted(warnings: list[Finding], accept: tuple[str, ...]) -> None:
    reading = Reading(strict=True, accept=accept)
    if codes := list(dict.fromkeys(one.code for one in warnings if any(f.stops for f in judged([one], reading)))):
        text = f"The run is not submitted, because of {listed(codes)}."
        cure = f"Mend the cause and compute again, or pass {' '.join(f'--accept {code}' for code in codes)}."
        raise InputRefused([*warnings, finding("strict", text, cure)])


def _paper_to_send(chosen: Chosen) -> tuple[bytes, list[Finding]]:
    """The run's own PDF, unless it has none, or that PDF carries the register."""
    calculation, name = chosen.calculation, chosen.manifest.name
    carries_inputs = calculation.settings.paper.attach == "inputs"
    if f"{name}.pdf" in chosen.manifest.files and not carries_inputs:
        return chosen.copy(f"{name}.pdf").read(), []
    if carries_inputs:
        calculation = replace(calculation, settings=calculation.settings.with_paper(attach="periods"))
        text = "The run attaches its input files, which name units. The PDF to send was made without them."
    else:
        text = "The run has no PDF, so one was made to send."
    made = paper_anew(chosen, calculation, name, has_workbook=True)
    return made.files["pdf"], [*made.findings, finding("paper-made", text, "Read it before you send it.")]


def _carried_text(chosen: Chosen) -> list[str]:
    """The user's own words in the manifest that the PDF carries, which its pages need not print."""
    if chosen.calculation.settings.paper.attach == "none":
        return []
    return [json.dumps(list(chosen.manifest.settings.values()), ensure_ascii=False)]
