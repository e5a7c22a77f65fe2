"""What plff noticed in its inputs, and the failures that are not bugs.

Codes are stable: scripts and `--accept` rely on them. Each failure carries the exit code of the command line.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

from plff_cli.model.codes import CODES, Kind, Severity
from plff_cli.model.how_read import Unread
from plff_cli.model.text import count, first_few, fixed, quoted


@dataclass(frozen=True)
class Finding:
    """One thing noticed. `line` counts from 1, as an editor does.

    The PLFF paper prints the `text` of warnings, so that names no single unit; `cure` is for the analyst.
    """

    code: str
    severity: Severity
    text: str
    cure: str = ""
    file: str | None = None
    line: int | None = None
    subject: str = ""  # what a doubt is about, in words that next month's file would give again: a header, a half hour
    reason: str | None = None  # why the user settled a doubt, which may be empty. None while it is open
    item: Unread | None = None  # the part of a file that was not read, if the doubt is about one
    is_doubt: bool = False  # as its code was when it was raised, which a stored finding keeps

    @property
    def kind(self) -> Kind:
        return "doubt" if self.is_doubt else self.severity

    @property
    def is_settled(self) -> bool:
        return self.reason is not None

    @property
    def stops(self) -> bool:
        return self.severity == "error" or (self.is_doubt and not self.is_settled)

    @property
    def message(self) -> str:
        return f"{self.text} {self.cure}".strip()


def finding(
    code: str, text: str, cure: str = "", file: str | None = None, line: int | None = None, *, subject: str = ""
) -> Finding:
    return Finding(code, CODES[code].severity, text, cure, file, line, subject, is_doubt=CODES[code].kind == "doubt")


def at_lines(
    code: str, file: str, lines: Sequence[int], text: str, cure: str = "", total: int = 0, *, subject: str = ""
) -> Finding:
    return Places(file).at_lines(code, lines, text, cure, total, subject=subject)


def doubts_of(inventory: Iterable[Unread]) -> list[Finding]:
    """A doubt for each item that plff cannot account for."""
    return [
        replace(finding(one.code, _unread(one), one.cure, one.file, one.line), item=one)
        for one in inventory
        if one.code
    ]


def _unread(item: Unread) -> str:
    sheet = f", sheet {quoted(item.sheet)}" if item.sheet else ""
    line = f", line {item.line}" if item.line else ""
    what = f"a {item.name}" if item.kind == "note" else f"the {item.kind} {quoted(item.name)}"
    largest = sorted(item.remarks, key=lambda one: -(one.mw or 0))
    remarks = [quoted(one.text) + (f" ({fixed(one.mw)} MW)" if one.mw else "") for one in largest]
    held = "; ".join(filter(None, [first_few(remarks) if remarks else "", item.summary]))
    effects = "".join(f" As {one.field}, {one.outcome}." for one in item.effects)
    fate = "has more than a name or a date" if (item.kind, item.code) == ("column", "rival-mark") else "was not read"
    return f"{item.file}{sheet}{line}: {what} {fate}{held and ': '}{held}.{effects}"


def cited(file: str, sheet: str | None, line: int) -> str:
    """As in "register.xlsx, sheet 'Awards', line 3"."""
    return f"{file}, {Places(file, sheet).describe(line)}"


class Places(NamedTuple):
    """Puts the lines of one table into words."""

    file: str
    sheet: str | None = None  # only where it must be named, as it must when several are read
    # Of a table that is several sheets laid end to end: each sheet, and how many lines come before it.
    parts: tuple[tuple[str, int], ...] = ()

    def of(self, line: int) -> tuple[str | None, int]:
        """The sheet, and the number that the user sees beside the row."""
        sheet, before = next((part for part in reversed(self.parts) if part[1] < line), (self.sheet, 0))
        return sheet, line - before

    def describe(self, line: int) -> str:
        """As in "line 3", or "sheet 'New', line 3"."""
        sheet, row = self.of(line)
        return f"sheet {quoted(sheet)}, line {row}" if sheet else f"line {row}"

    def at_lines(
        self, code: str, lines: Sequence[int], text: str, cure: str = "", total: int = 0, *, subject: str = ""
    ) -> Finding:
        """One finding for many rows. `text` describes the first; `total` counts them where `lines` is a sample."""
        total, (first, row) = max(total, len(lines)), self.of(lines[0])
        rows = [f"{n}" + ("" if sheet == first else f" of {quoted(sheet)}") for sheet, n in map(self.of, lines)]
        others = f" {count(total, 'line')} in all: {first_few(rows, total)}." if total > 1 else ""
        text = f"{self.file}, {self.describe(lines[0])}: {text}{others}"
        return finding(code, text, cure, self.file, row, subject=subject)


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
