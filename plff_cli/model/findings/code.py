"""What a finding code declares."""

from typing import Literal, NamedTuple

Kind = Literal["error", "doubt", "warning", "note"]
Severity = Literal["error", "warning", "note"]


class Code(NamedTuple):
    """An error cannot be got past. A doubt could be, but the result may be wrong, so it stops the run until settled.

    With a warning the result is right as asked. A note says how a file was read.
    """

    kind: Kind
    meaning: str  # for the manual
    passes_strict: bool = False  # a warning that the user asked for, or that has an exit code of its own

    @property
    def severity(self) -> Severity:
        return "warning" if self.kind == "doubt" else self.kind
