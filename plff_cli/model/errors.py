"""Failures that are not bugs. Each carries the exit code of the command line."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from plff_cli.model.findings import Finding, finding

RESTORE = "Do not rely on this copy. Ask its issuer for the original."


class PlffError(Exception):
    """A failure whose message names its cause and its cure."""

    exit_code = 5
    findings: tuple[Finding, ...] = ()


class UsageError(PlffError):
    """A flag, an argument or the settings file is wrong."""

    exit_code = 2


class NothingGiven(UsageError):
    """There is no settings file and no input flag."""

    has_example = False  # for the year that was asked for


class InputRefused(PlffError):
    """The inputs have faults, which `findings` lists. Nothing was written."""

    exit_code = 3

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__("\n".join(f"{f.code}: {f.message}" for f in self.findings if f.stops))

    def __reduce__(self) -> tuple[type["InputRefused"], tuple[tuple[Finding, ...]]]:
        """So that it can cross from one process to another."""
        return type(self), (self.findings,)


class MachineError(PlffError):
    """The machine is at fault: a folder cannot be written or is locked, or Pango is missing."""

    exit_code = 4


def past_limit(file: str, limit: str) -> InputRefused:
    cure = "Check that it is the file that was issued."
    return InputRefused([finding("over-limit", f"{file} is past the limit of {limit}.", cure, file)])


def refuse_errors(findings: Iterable[Finding]) -> None:
    """Stop here if any finding so far is an error."""
    findings = tuple(findings)
    if any(finding.severity == "error" for finding in findings):
        raise InputRefused(findings)


@contextmanager
def collecting(findings: list[Finding]) -> Iterator[None]:
    """Add a refusal's findings to the list and go on, so that the next file's faults are reported too."""
    try:
        yield
    except InputRefused as refused:
        findings += refused.findings
