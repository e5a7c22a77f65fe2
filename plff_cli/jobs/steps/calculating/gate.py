"""The one gate that every result passes: an open doubt stops it, and under `--strict` so does a warning."""

from collections.abc import Sequence
from dataclasses import replace

from plff_cli.jobs.steps.settings.file_settings import refuse_unmet
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import CODES, Finding, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import listed


def settled(findings: Sequence[Finding], reading: Reading) -> tuple[Finding, ...]:
    """The findings, with each doubt that the user has settled marked as such. It may be applied again."""
    return tuple(
        replace(one, reason="") if one.is_doubt and one.stops and one.code in reading.accept else one
        for one in findings
    )


def judged(findings: Sequence[Finding], reading: Reading) -> tuple[Finding, ...]:
    """The findings as they are reported: settled, and with what `--accept` and `--strict` add to them."""
    if not any(one.severity == "error" for one in findings):  # a refused file may hold what a setting names
        refuse_unmet(reading.tally)
    found = list(settled(findings, reading))
    raised = {one.code for one in found}
    if "unused-accept" not in raised and (unused := [code for code in reading.accept if code not in raised]):
        found.append(finding("unused-accept", f"Nothing raised {listed(unused)}, which --accept names."))
    passing = {*reading.accept, *(name for name, code in CODES.items() if code.passes_strict)}
    warned = [one.code for one in found if one.severity == "warning" and not one.is_doubt and one.code not in passing]
    if reading.strict and (codes := list(dict.fromkeys(warned))):
        cure = f"Mend the inputs, or pass {' '.join(f'--accept {code}' for code in codes)}."
        found.append(finding("strict", f"--strict refuses the run because of {listed(codes)}.", cure))
    return tuple(found)


def passed(findings: Sequence[Finding], reading: Reading) -> tuple[Finding, ...]:
    """The findings as they are reported, if none of them stops the run."""
    found = judged(findings, reading)
    if any(one.stops for one in found):
        raise InputRefused(found)
    return found
