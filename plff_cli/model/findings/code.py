"""What a finding code declares."""

from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "note"]


class Code(NamedTuple):
    severity: Severity
    meaning: str  # for the manual
    passes_strict: bool = False  # a warning that the user asked for, or that has an exit code of its own
