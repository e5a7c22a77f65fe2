"""`--strict`. It is applied once, to a finished result, by `export` or by `issue`."""

from collections.abc import Sequence

from plff_cli.jobs.steps.settings.file_settings import refuse_unmet
from plff_cli.model.errors import refuse_errors
from plff_cli.model.findings import CODES, Finding, finding
from plff_cli.model.settings.reading import Reading
from plff_cli.model.text import listed


def strictness(findings: Sequence[Finding], reading: Reading) -> list[Finding]:
    """The error that `--strict` makes of warnings that are not accepted. A flag that found nothing is raised."""
    if not any(f.severity == "error" for f in findings):  # a refused file may hold what a setting names
        refuse_unmet(reading.tally)
    accepted = {*reading.accept, *(name for name, code in CODES.items() if code.passes_strict)}
    codes = list(dict.fromkeys(f.code for f in findings if f.severity == "warning" and f.code not in accepted))
    if not (reading.strict and codes):
        return []
    cure = f"Mend the inputs, or pass {' '.join(f'--accept {code}' for code in codes)}."
    return [finding("strict", f"--strict refuses the run because of {listed(codes)}.", cure)]


def refuse_warnings(findings: Sequence[Finding], reading: Reading) -> None:
    refuse_errors([*findings, *strictness(findings, reading)])
