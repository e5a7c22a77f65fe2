"""What plff noticed in its inputs. Codes are stable: scripts and `--accept` rely on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from pkgutil import iter_modules

from plff_cli.model.findings.code import Code, Severity
from plff_cli.model.text import count, first_few

# Each module of this package declares the codes of one subject. The manual's list is generated from them.
CODES: dict[str, Code] = {
    name: code
    for module in iter_modules(__path__)
    for name, code in getattr(import_module(f"{__name__}.{module.name}"), "CODES", {}).items()
}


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

    @property
    def message(self) -> str:
        return f"{self.text} {self.cure}".strip()


def finding(code: str, text: str, cure: str = "", file: str | None = None, line: int | None = None) -> Finding:
    return Finding(code, CODES[code].severity, text, cure, file, line)


def at_lines(code: str, file: str, lines: Sequence[int], text: str, cure: str = "", total: int = 0) -> Finding:
    """One finding for many rows. `text` describes the first; `total` counts them where `lines` is only a sample."""
    total = max(total, len(lines))
    others = f" {count(total, 'line')} in all: {first_few(lines, total)}." if total > 1 else ""
    return finding(code, f"{file}, line {lines[0]}: {text}{others}", cure, file, lines[0])
