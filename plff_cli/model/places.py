"""Where a row stands: its file, its sheet and its line."""

from collections.abc import Sequence
from typing import NamedTuple

from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import count, first_few, quoted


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
