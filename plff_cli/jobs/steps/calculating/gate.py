"""The one gate that every result passes: an open doubt stops it, and under `--strict` so does a warning."""

from collections.abc import Sequence
from dataclasses import replace

from plff_cli.jobs.steps.calculating.confirming import settled
from plff_cli.jobs.steps.settings.file_settings import refuse_unmet
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import CODES, CONFIRMABLE, Finding, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import count, listed


def judged(findings: Sequence[Finding], reading: Reading) -> tuple[Finding, ...]:
    """The findings as they are reported: settled, and with what `--accept` and `--strict` add to them."""
    found = list(settled(findings, reading))
    if any(one.severity == "error" for one in found):  # a refused file may hold what a setting names
        return tuple(found)
    refuse_unmet(reading.tally)
    raised = {one.code for one in found}
    if "unused-accept" not in raised and (unused := [code for code in reading.accept if code not in raised]):
        found.append(finding("unused-accept", f"Nothing raised {listed(unused)}, which --accept names."))
    if doubts := sorted((one for one in found if one.stops), key=at_stake, reverse=True):
        last = replace(doubts[-1], cure=f"{doubts[-1].cure}\n{_how_to_settle(doubts, reading)}".strip())
        found = [*(one for one in found if not one.stops), *doubts[:-1], last]
    passing = {*reading.accept, *(name for name, code in CODES.items() if code.passes_strict)}
    warned = [one for one in found if one.severity == "warning" and not one.is_doubt and one.code not in passing]
    if reading.strict and warned:
        text = f"--strict refuses the run because of {listed(dict.fromkeys(one.code for one in warned))}."
        found.append(finding("strict", text, f"Mend the inputs, or pass {_accepting(warned)}."))
    return tuple(found)


def passed(findings: Sequence[Finding], reading: Reading) -> tuple[Finding, ...]:
    """The findings as they are reported, if none of them stops the run."""
    found = judged(findings, reading)
    if any(one.stops for one in found):
        raise InputRefused(found)
    return found


def at_stake(doubt: Finding) -> float:
    """In MW. A doubt about what was read comes before any about what was not."""
    return (doubt.item.mw or 0) if doubt.item else float("inf")


def _how_to_settle(doubts: Sequence[Finding], reading: Reading) -> str:
    others = [one for one in doubts if not (reading.watch.command and one.code in CONFIRMABLE)]
    lines = [f"If you have looked and all is well, pass {_accepting(others)}."] if others else []
    if mine := len(doubts) - len(others):
        lines.append(
            f"To settle {'this doubt' if mine == 1 else 'these ' + count(mine, 'doubt')}, run:\n{reading.watch.command}"
        )
    return "\n".join(lines)


def _accepting(findings: Sequence[Finding]) -> str:
    return " ".join(f"--accept {code}" for code in dict.fromkeys(one.code for one in findings))


def refuse_open(findings: Sequence[Finding], accept: Sequence[str]) -> None:
    """Stop at any error, and at any doubt or warning that is not settled and would stop a `--strict` run."""
    reading = Reading(strict=True, accept=tuple(accept))
    if stopping := [one for one in findings if any(judgement.stops for judgement in judged([one], reading))]:
        codes = dict.fromkeys(one.code for one in stopping)
        text, cure = f"The run goes no further, because of {listed(codes)}.", "Mend the cause and compute again."
        if all(one.severity != "error" for one in stopping):
            cure += f"\nIf you have looked and all is well, pass {_accepting(stopping)}."
        raise InputRefused([*stopping, finding("strict", text, cure)])
