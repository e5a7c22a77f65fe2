"""The one gate of submit, approve and publish. It is the gate of `--strict`, and it remembers what was accepted."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from plff_cli.jobs.steps.calculating.confirming import settled
from plff_cli.jobs.steps.calculating.gate import judged
from plff_cli.jobs.steps.calculating.plff import inspect
from plff_cli.jobs.steps.issuing.draft import Copies
from plff_cli.jobs.steps.issuing.own_words import plff_words_findings
from plff_cli.jobs.steps.record.chosen_run import Chosen
from plff_cli.jobs.steps.record.stored_runs import own_inputs
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.findings.runs import OF_THE_PAPER
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import listed
from plff_cli.runs.record import Entry
from plff_cli.runs.submission import receipt_of

_FIRST_WITH_DOUBTS = 3  # the stored format


def cleared(
    chosen: Chosen, to_issue: Calculation, copies: Copies, accept: Sequence[str], submissions: Iterable[Entry] = ()
) -> Calculation:
    """`to_issue` with its doubts settled. It is the chosen run as it is about to be issued, with `copies` as its words.

    What the run or a submission of it accepted is not asked again. Only `accept` settles a doubt about new words.
    """
    reading, approval = to_issue.settings.reading, chosen.calculation.facts.approval
    run_id = approval.proposed_run if approval else chosen.manifest.run_id
    receipts = [receipt for one in submissions if one.run_id == run_id and (receipt := receipt_of(one.run))]
    earlier = (*reading.accept, *(code for receipt in receipts for code in receipt.accepted), *accept)

    known = {(one.code, one.subject) for one in plff_words_findings(chosen.calculation, chosen.copies())}
    words = plff_words_findings(to_issue, copies)
    own = [one for one in to_issue.findings if one.code not in OF_THE_PAPER and (one.code, one.subject) not in known]
    if chosen.manifest.format < _FIRST_WITH_DOUBTS and not (receipts or approval):
        own += _read_again(chosen)
    found = (
        *settled([*own, *(one for one in words if (one.code, one.subject) in known)], replace(reading, accept=earlier)),
        *settled([one for one in words if (one.code, one.subject) not in known], Reading(accept=tuple(accept))),
    )
    refuse_open(found, [code for code in earlier if not any(one.stops and one.code == code for one in found)])
    reading = replace(reading, accept=tuple(dict.fromkeys(earlier)))
    return replace(to_issue, settings=replace(to_issue.settings, reading=reading), findings=found)


def refuse_open(findings: Sequence[Finding], accept: Sequence[str]) -> None:
    """Stop at any error, and at any doubt or warning that is not settled and would stop a `--strict` run."""
    reading = Reading(strict=True, accept=tuple(accept))
    if stopping := [one for one in findings if any(judgement.stops for judgement in judged([one], reading))]:
        codes = list(dict.fromkeys(one.code for one in stopping))
        text, cure = f"The run goes no further, because of {listed(codes)}.", "Mend the cause and compute again."
        if all(one.severity != "error" for one in stopping):
            cure += f"\nIf you have looked and all is well, pass {' '.join(f'--accept {code}' for code in codes)}."
        raise InputRefused([*stopping, finding("strict", text, cure)])


def _read_again(chosen: Chosen) -> list[Finding]:
    """An earlier release guessed where this one asks, so a run of its that was never sent is asked now."""
    settings, stored = chosen.calculation.settings, {one.code for one in chosen.manifest.findings if one.is_doubt}
    today = inspect(settings, own_inputs(chosen.stored, settings), stored=chosen.calculation.facts.history).findings
    if faults := [one.text for one in today if one.severity == "error"]:
        text = f"This version would refuse the run's inputs. {faults[0]}"
        return [replace(finding("not-reread", text), is_doubt=True)]
    return [one for one in today if one.is_doubt and one.code not in stored]
