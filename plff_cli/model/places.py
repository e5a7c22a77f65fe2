"""Where a row stands in its file, when a table may have come from several sheets."""

from collections.abc import Sequence
from dataclasses import dataclass

from plff_cli.model.findings import Finding, at_lines, finding
from plff_cli.model.text import count, first_few, quoted

SHEET_STRIDE = 10_000_000  # more rows than any sheet has


def cited(file: str, sheet: str | None, line: int) -> str:
    """As in "register.xlsx, sheet 'Awards', line 3"."""
    return f"{file}, {Places(file, sheet).describe(line)}"


@dataclass(frozen=True)
class Places:
    """A table's `line` is its row number, plus `SHEET_STRIDE` for each of `sheets` that comes before its own."""

    file: str
    sheets: tuple[str, ...] = ()  # empty unless several sheets of the file are read

    def __init__(self, file: str, sheet: str | tuple[str, ...] | None = None) -> None:
        object.__setattr__(self, "file", file)
        object.__setattr__(self, "sheets", (sheet,) if isinstance(sheet, str) else sheet or ())

    def sheet(self, line: int) -> str | None:
        return self.sheets[line // SHEET_STRIDE] if self.sheets else None

    def row(self, line: int) -> int:
        """The number that the user sees beside the row."""
        return line % SHEET_STRIDE if self.sheets else line

    def describe(self, line: int) -> str:
        """As in "line 3", or "sheet 'New', line 3"."""
        return f"sheet {quoted(self.sheet(line))}, line {self.row(line)}" if self.sheets else f"line {line}"

    def at_lines(self, code: str, lines: Sequence[int], text: str, cure: str = "", total: int = 0) -> Finding:
        """As `findings.at_lines`, naming the sheet."""
        if not self.sheets:
            return at_lines(code, self.file, lines, text, cure, total)
        total, first = max(total, len(lines)), self.sheet(lines[0])
        rows = [f"{self.row(n)}" + ("" if self.sheet(n) == first else f" of {quoted(self.sheet(n))}") for n in lines]
        others = f" {count(total, 'line')} in all: {first_few(rows, total)}." if total > 1 else ""
        text = f"{self.file}, {self.describe(lines[0])}: {text}{others}"
        return finding(code, text, cure, self.file, self.row(lines[0]))
