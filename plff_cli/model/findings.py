"""What plff noticed in its inputs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from plff_cli.model.codes import CODES, Kind, Severity
from plff_cli.model.text import count, first_few, fixed, quoted
from plff_cli.model.unread import Unread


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
    """One finding for many rows. `text` describes the first; `total` counts them where `lines` is only a sample."""
    total = max(total, len(lines))
    others = f" {count(total, 'line')} in all: {first_few(lines, total)}." if total > 1 else ""
    return finding(code, f"{file}, line {lines[0]}: {text}{others}", cure, file, lines[0], subject=subject)


def doubts_of(inventory: Iterable[Unread]) -> list[Finding]:
    """A doubt for each item that plff cannot account for."""
    return [
        replace(finding(one.code, _unread(one), one.cure, one.file, one.line), item=one)
        for one in inventory
        if one.code
    ]


def _unread(item: Unread) -> str:
    where = (
        item.file
        + (f", sheet {quoted(item.sheet)}" if item.sheet else "")
        + (f", line {item.line}" if item.line else "")
    )
    what = f"a {item.name}" if item.kind == "note" else f"the {item.kind} {quoted(item.name)}"
    largest = sorted(item.remarks, key=lambda one: -(one.mw or 0))
    remarks = [quoted(one.text) + (f" ({fixed(one.mw)} MW)" if one.mw else "") for one in largest]
    held = "; ".join(filter(None, [first_few(remarks) if remarks else "", item.summary]))
    effects = "".join(f" As {one.field}, {one.outcome}." for one in item.effects)
    fate = "has more than a name or a date" if (item.kind, item.code) == ("column", "rival-mark") else "was not read"
    return f"{where}: {what} {fate}{held and ': '}{held}.{effects}"
